//! Running one command under limits, and leaving no process behind.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use crate::error::{Error, Result};

const STDERR_TAIL_BYTES: u64 = 2000;
const STDERR_TAIL_LINES: usize = 8;
/// What a program may write to a stream that is not its answer.
const MAX_CHATTER_BYTES: u64 = 64 << 20;

/// Why a run gave no output to judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breakdown {
    Exit(i32),
    Signal(i32),
    Timeout(Duration),
    EndlessOutput(u64),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    OnStandardOutput,
    InFile,
}

pub struct Finished {
    pub breakdown: Option<Breakdown>,
    pub stderr_tail: Vec<String>,
}

/// Output goes to files, so that neither a full pipe nor one that a grandchild holds can block.
pub struct Runner {
    folder: tempfile::TempDir,
    timeout: Duration,
    signal: Arc<AtomicUsize>,
}

impl Runner {
    /// From here on, a signal to stop is held until the running command has been killed.
    pub fn new(timeout: Duration) -> Result<Self> {
        let signal = Arc::new(AtomicUsize::new(0));
        for number in [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&number| !is_ignored(number)) {
            signal_hook::flag::register_usize(number, signal.clone(), number as usize)
                .map_err(|error| Error::io("handle signals", &error))?;
        }
        orphans::adopt();
        let folder = tempfile::tempdir().map_err(|error| Error::io("make a temporary folder", &error))?;
        Ok(Self { folder, timeout, signal })
    }

    pub fn answer_path(&self, answer: Answer) -> PathBuf {
        self.folder.path().join(if answer == Answer::InFile { "out.txt" } else { "stdout" })
    }

    /// The signal that asked the gate to stop, if one has.
    pub fn interruption(&self) -> Option<i32> {
        Some(self.signal.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0)
    }

    pub fn run(&self, command: &[OsString], answer: Answer, max_answer_bytes: u64) -> Result<Finished> {
        let (stdout, stderr) =
            (self.answer_path(Answer::OnStandardOutput), self.folder.path().join("stderr"));
        // An answer from an earlier size must not pass for this one's.
        let out = self.answer_path(Answer::InFile);
        fs::remove_file(&out)
            .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
            .map_err(temporary)?;
        let bystanders = orphans::children();
        let mut child = Command::new(&command[0])
            .args(&command[1..])
            .stdin(Stdio::null())
            .stdout(File::create(&stdout).map_err(temporary)?)
            .stderr(File::create(&stderr).map_err(temporary)?)
            .process_group(0)
            .spawn()
            .map_err(|error| Error::io(format_args!("start {}", command[0].display()), &error))?;
        let limits = [
            (self.answer_path(answer), max_answer_bytes),
            (stdout, max_answer_bytes.max(MAX_CHATTER_BYTES)),
            (stderr.clone(), MAX_CHATTER_BYTES),
        ];
        let breakdown = self.watch(&mut child, &limits);
        // The group is already gone if the command left nothing running.
        let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
        let _ = child.kill();
        child.wait().map_err(|error| Error::io("wait for the command", &error))?;
        orphans::kill_all_but(&bystanders);
        Ok(Finished { breakdown: breakdown?, stderr_tail: tail(&stderr).unwrap_or_default() })
    }

    fn watch(&self, child: &mut Child, limits: &[(PathBuf, u64)]) -> Result<Option<Breakdown>> {
        let started = Instant::now();
        loop {
            let status = child.try_wait().map_err(|error| Error::io("wait for the command", &error))?;
            if let Some((_, limit)) =
                limits.iter().find(|(path, limit)| fs::metadata(path).is_ok_and(|file| file.len() > *limit))
            {
                return Ok(Some(Breakdown::EndlessOutput(*limit)));
            }
            if let Some(status) = status {
                return Ok(status
                    .signal()
                    .map(Breakdown::Signal)
                    .or(status.code().filter(|&code| code != 0).map(Breakdown::Exit)));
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

/// Whether the caller, such as `nohup`, has arranged that a signal does nothing.
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with a null action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

fn temporary(error: io::Error) -> Error {
    Error::io("use a temporary file", &error)
}

fn tail(path: &Path) -> io::Result<Vec<String>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(STDERR_TAIL_BYTES)))?;
    file.take(STDERR_TAIL_BYTES).read_to_end(&mut bytes)?;
    let lines: Vec<String> = String::from_utf8_lossy(&bytes).trim_end().lines().map(str::to_owned).collect();
    Ok(lines[lines.len().saturating_sub(STDERR_TAIL_LINES)..].to_vec())
}

/// Descendants that left the command's process group. Linux hands them to this process.
#[cfg(target_os = "linux")]
mod orphans {
    use rustix::process::{
        Pid, Signal, WaitOptions, getpgid, getpgrp, getpid, kill_process, set_child_subreaper, waitpid,
    };

    pub fn adopt() {
        // Without it, killing the process group is all that can be done.
        let _ = set_child_subreaper(Some(getpid()));
    }

    pub fn children() -> Vec<Pid> {
        std::fs::read_dir("/proc")
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| own_child(&entry.path()))
            .collect()
    }

    /// Spares the children that came with this process, such as a shell's `>(tee log)`, and their
    /// orphans, which are in this process's group.
    pub fn kill_all_but(bystanders: &[Pid]) {
        // Each death can hand over more children, so look again until there are none.
        loop {
            let mut orphans = children();
            orphans.retain(|&child| {
                !bystanders.contains(&child)
                    && getpgid(Some(child)) != Ok(getpgrp())
                    && kill_process(child, Signal::KILL).is_ok()
            });
            if orphans.is_empty() {
                return;
            }
            for orphan in orphans {
                let _ = waitpid(Some(orphan), WaitOptions::empty());
            }
        }
    }

    fn own_child(folder: &std::path::Path) -> Option<Pid> {
        let stat = std::fs::read(folder.join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let parent: u32 = stat.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?;
        Pid::from_raw(stat.split(' ').next()?.parse().ok()?).filter(|_| parent == std::process::id())
    }
}

#[cfg(not(target_os = "linux"))]
mod orphans {
    pub fn adopt() {}
    pub fn children() -> Vec<rustix::process::Pid> {
        Vec::new()
    }
    pub fn kill_all_but(_: &[rustix::process::Pid]) {}
}
