//! Running one command under limits, and leaving no process or file behind.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::excerpts;
use super::tree::{self, Tree};
use crate::error::{Error, Result};
use crate::gate::plan::Plan;
use crate::gate::template::Template;

/// What a program may write to a stream that is not its answer.
const MAX_CHATTER_BYTES: u64 = 64 << 20;
/// A stream is read this far past what is wanted, so that no half-written label passes for digits,
/// unless it has paused for `PAUSE`.
const SPARE_DIGITS: u64 = 20;
const PAUSE: Duration = Duration::from_millis(200);

/// Why a run gave no output to judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakdown {
    Exit(i32),
    Signal(i32),
    Timeout(Duration),
    EndlessOutput(u64),
}

/// Whether a stream's output holds what is wanted and this many digits more.
pub type IsEnough<'a> = &'a dyn Fn(u64, &[u8]) -> bool;

pub struct Finished {
    pub breakdown: Option<Breakdown>,
    /// An error if the file that should hold it was not written.
    pub output: Result<Vec<u8>>,
    pub stderr: Vec<String>,
}

/// Output goes to files, so that neither a full pipe nor one that a grandchild holds can block.
pub struct Runner {
    folder: tempfile::TempDir,
    /// Where the answer is, and its name for users, unless it is standard output.
    answer_file: Option<(PathBuf, String)>,
    timeout: Duration,
    signal: Arc<AtomicUsize>,
}

impl Runner {
    /// From here on, a signal to stop is held until the running command has been killed.
    pub fn new(plan: &Plan) -> Result<Self> {
        if let Some(file) = plan.output_file.as_ref().filter(|file| file.symlink_metadata().is_ok()) {
            return Err(Error::usage(format!(
                "{} exists, and the gate would remove it after each run; move it away first",
                file.display()
            )));
        }
        let signal = Arc::new(AtomicUsize::new(0));
        for number in tree::prepare() {
            signal_hook::flag::register_usize(number, signal.clone(), number as usize)
                .map_err(|error| Error::io("handle signals", &error))?;
        }
        let folder = tempfile::tempdir().map_err(|error| Error::io("make a temporary folder", &error))?;
        let mut runner = Self { folder, answer_file: None, timeout: plan.timeout, signal };
        runner.answer_file = match &plan.output_file {
            Some(file) => Some((file.clone(), file.display().to_string())),
            None => plan.template.has("{out}").then(|| (runner.out(), "{out}".to_owned())),
        };
        Ok(runner)
    }

    /// What `{out}` stands for.
    pub fn out(&self) -> PathBuf {
        self.folder.path().join("out.txt")
    }

    /// The signal that asked the gate to stop, if one has.
    pub fn interruption(&self) -> Option<i32> {
        Some(self.signal.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0)
    }

    pub fn run(
        &self,
        filled: &Template,
        max_answer_bytes: u64,
        is_enough: Option<IsEnough>,
    ) -> Result<Finished> {
        let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| self.folder.path().join(name));
        let answer = self.answer_file.as_ref().map_or(&stdout, |(path, _)| path);
        let input = match filled.stdin() {
            Some(text) => {
                fs::write(&stdin, text).and_then(|()| File::open(&stdin)).map_err(temporary)?.into()
            }
            None => Stdio::null(),
        };
        let mut command = Command::new(&filled.words()[0]);
        command
            .args(&filled.words()[1..])
            .stdin(input)
            .stdout(File::create(&stdout).map_err(temporary)?)
            .stderr(File::create(&stderr).map_err(temporary)?);
        let mut tree = Tree::spawn(command)
            .map_err(|error| Error::io(format_args!("start {}", filled.words()[0].display()), &error))?;
        let limits = [
            (&**answer, max_answer_bytes),
            (&stdout, max_answer_bytes.max(MAX_CHATTER_BYTES)),
            (&stderr, MAX_CHATTER_BYTES),
        ];
        let mut stream = is_enough.map(|is_enough| Stream {
            path: answer,
            max_bytes: max_answer_bytes,
            is_enough,
            output: Vec::new(),
            grew: Instant::now(),
            last_question: None,
            is_complete: false,
        });
        let breakdown = self.watch(&mut tree, &limits, stream.as_mut());
        tree.end().map_err(|error| Error::io("wait for the command", &error))?;
        let output = match stream.filter(|stream| stream.is_complete) {
            Some(stream) => Ok(stream.output),
            None => read(answer, max_answer_bytes).map_err(|error| match &self.answer_file {
                Some((_, name)) => Error::input(format!("the command did not write the file {name}")),
                None => temporary(error),
            }),
        };
        // An answer must not pass for the next size's.
        if let Some((path, name)) =
            self.answer_file.as_ref().filter(|(path, _)| path.symlink_metadata().is_ok())
        {
            fs::remove_file(path).map_err(|error| Error::io(format_args!("remove {name}"), &error))?;
        }
        Ok(Finished {
            breakdown: breakdown?,
            output,
            stderr: excerpts::of_stderr(&stderr).unwrap_or_default(),
        })
    }

    fn watch(
        &self,
        tree: &mut Tree,
        limits: &[(&Path, u64)],
        mut stream: Option<&mut Stream>,
    ) -> Result<Option<Breakdown>> {
        let started = Instant::now();
        loop {
            let status = tree.try_wait().map_err(|error| Error::io("wait for the command", &error))?;
            let is_over =
                |(path, limit): &&(&Path, u64)| fs::metadata(path).is_ok_and(|file| file.len() > *limit);
            let passed = limits.iter().find(is_over);
            // What a stream does after it has printed enough is no matter.
            if stream.as_mut().is_some_and(|stream| stream.poll(status.is_some())) {
                return Ok(None);
            }
            if let Some((_, limit)) = passed {
                return Ok(Some(Breakdown::EndlessOutput(*limit)));
            }
            if let Some(status) = status {
                let exit = status.code().filter(|&code| code != 0).map(Breakdown::Exit);
                return Ok(tree::signal_of(status).map(Breakdown::Signal).or(exit));
            }
            if let Some(signal) = self.interruption() {
                return Ok(Some(Breakdown::Signal(signal)));
            }
            if started.elapsed() > self.timeout {
                return Ok(Some(Breakdown::Timeout(self.timeout)));
            }
            std::thread::sleep(
                (started.elapsed() / 8).clamp(Duration::from_micros(200), Duration::from_millis(10)),
            );
        }
    }
}

struct Stream<'a> {
    path: &'a Path,
    max_bytes: u64,
    is_enough: IsEnough<'a>,
    output: Vec<u8>,
    grew: Instant,
    /// The length and the spare digits that `is_enough` was last asked about.
    last_question: Option<(usize, u64)>,
    is_complete: bool,
}

impl Stream<'_> {
    /// Reads only what is new, and judges only when the output or the margin has changed.
    fn poll(&mut self, has_ended: bool) -> bool {
        let known = self.output.len();
        // A file that cannot be read yet is the same as one that has not grown.
        let _ = read_on(self.path, self.max_bytes, &mut self.output);
        if self.output.len() != known {
            self.grew = Instant::now();
        }
        let spare = if has_ended || self.grew.elapsed() > PAUSE { 0 } else { SPARE_DIGITS };
        let question = Some((self.output.len(), spare));
        if std::mem::replace(&mut self.last_question, question) != question {
            self.is_complete = (self.is_enough)(spare, &self.output);
        }
        self.is_complete
    }
}

fn read(path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    read_on(path, max_bytes, &mut bytes).map(|()| bytes)
}

/// Adds to `bytes` what the file holds beyond them. A file that has shrunk is read afresh.
fn read_on(path: &Path, max_bytes: u64, bytes: &mut Vec<u8>) -> io::Result<()> {
    // Opening a named pipe would wait for ever.
    if !path.is_file() {
        return Err(io::ErrorKind::NotFound.into());
    }
    let mut file = File::open(path)?;
    if file.metadata()?.len() < bytes.len() as u64 {
        bytes.clear();
    }
    let known = file.seek(SeekFrom::Start(bytes.len() as u64))?;
    file.take(max_bytes - known).read_to_end(bytes).map(drop)
}

fn temporary(error: io::Error) -> Error {
    Error::io("use a temporary file", &error)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_stream_is_followed_and_judged_only_when_it_changes() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let questions = Cell::new(0);
        let is_enough = &|_, output: &[u8]| {
            questions.set(questions.get() + 1);
            output == b"3.1416"
        };
        let mut stream = Stream {
            path: file.path(),
            max_bytes: 6,
            is_enough,
            output: Vec::new(),
            grew: Instant::now(),
            last_question: None,
            is_complete: false,
        };
        for (text, is_complete) in [("3.2", false), ("3.2", false), ("3.", false), ("3.14160", true)] {
            fs::write(file.path(), text).unwrap();
            assert_eq!(stream.poll(true), is_complete, "{text}");
        }
        assert_eq!(questions.get(), 3);
    }
}
