//! Running the binary in a folder of its own.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use machin_verify::{Base, Method, Oracle};
use serde_json::Value;

/// packaging/test names a wrapper around another platform's binary.
pub fn binary() -> String {
    std::env::var("MACHIN_VERIFY_UNDER_TEST").unwrap_or(env!("CARGO_BIN_EXE_machin-verify").to_owned())
}

/// Pins a text in `snapshots/`.
macro_rules! snapshot {
    ($name:literal, $text:expr) => {
        insta::with_settings!({ snapshot_path => concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots"), prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!($name, $text)
        })
    };
}
pub(crate) use snapshot;

pub fn places(count: u64, base: Base) -> String {
    Oracle::new().methods([Method::Series]).digits(count, base).unwrap().split_once('.').unwrap().1.to_owned()
}

/// `text` with the digit at `index` changed.
pub fn with_digit_changed(text: &str, index: usize) -> String {
    let other = char::from(b'0' + (text.as_bytes()[index] - b'0' + 5) % 10);
    format!("{}{other}{}", &text[..index], &text[index + 1..])
}

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn json(&self) -> Value {
        let [only] = <[Value; 1]>::try_from(self.json_lines()).unwrap();
        only
    }

    /// Asserts the exit code, and a phrase on either stream.
    #[track_caller]
    pub fn says(&self, code: i32, phrase: &str) {
        let output = format!("{}{}", self.stdout, self.stderr);
        assert!(
            self.code == code && output.contains(phrase),
            "wanted exit {code} and {phrase:?}, got exit {}:\n{output}",
            self.code
        );
    }
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn list(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("MV", binary())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR")
            .stdin(Stdio::null());
        command
    }

    /// Runs a shell line in which `machin-verify` is the binary under test.
    pub fn shell(&self, line: &str) -> Run {
        let output =
            self.command("sh").arg("-c").arg(line.replace("machin-verify", "\"$MV\"")).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { code: output.status.code().unwrap(), stdout, stderr }
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.shell(&format!("machin-verify {arguments}"))
    }

    /// Each command, what it printed, and its exit code.
    pub fn transcript<T: AsRef<str>>(&self, commands: impl IntoIterator<Item = T>) -> String {
        let entry = |arguments: T| {
            let run = self.run(arguments.as_ref());
            let stderr: String = run.stderr.lines().flat_map(|line| ["(stderr) ", line, "\n"]).collect();
            format!("$ machin-verify {}\n{}{stderr}[exit {}]\n\n", arguments.as_ref(), run.stdout, run.code)
        };
        commands.into_iter().map(entry).collect()
    }
}
