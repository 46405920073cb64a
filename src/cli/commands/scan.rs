//! `scan`: wrong constants in source code.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};

use crate::arith::Arith;
use crate::cli::console::{Console, write_raw};
use crate::cli::global::Format;
use crate::error::{Error, Result};
use crate::pi::Method;
use crate::report::{self, Report};
use crate::scan::{self, Action, FailOn, Fixes, Outcome, Request, Scan, Settings, SettingsFile, Verdict};
use crate::wording::printable;

#[derive(Args)]
#[command(group = ArgGroup::new("correcting").args(["fix", "diff"]).multiple(true))]
pub struct Arguments {
    /// Files and folders; hidden files and what .gitignore lists are left out
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Also list the constants that are correct or only near
    #[arg(long)]
    all: bool,
    /// Make the safe corrections, and change no other byte
    #[arg(long)]
    fix: bool,
    /// Print the corrections as a patch, and change nothing
    #[arg(long)]
    diff: bool,
    /// With --fix or --diff: also the corrections that might break what is right
    #[arg(long, requires = "correcting")]
    unsafe_fixes: bool,
    /// Which wrong constants give exit code 1 [default: any]
    #[arg(long, value_name = "TYPE")]
    fail_on: Option<FailOn>,
    /// Leave out what matches this line of a .gitignore; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Also read hidden files and folders
    #[arg(long)]
    hidden: bool,
    /// Also read what .gitignore and .ignore list
    #[arg(long)]
    no_ignore: bool,
    /// Read the settings from this file [default: the nearest machin-verify.toml or pyproject.toml]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no settings file
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.paths.iter().chain(&self.config).map(PathBuf::as_path).collect()
    }

    fn request(&self) -> Request<'_> {
        let fixes = if self.unsafe_fixes { Fixes::All } else { Fixes::Safe };
        let action = match (self.diff, self.fix) {
            (true, _) => Action::Diff(fixes),
            (_, true) => Action::Fix(fixes),
            _ => Action::Report,
        };
        let settings_file = match &self.config {
            Some(path) => SettingsFile::Named(path.clone()),
            None if self.no_config => SettingsFile::None,
            None => SettingsFile::Nearest,
        };
        let flags = Settings {
            exclude: self.exclude.clone(),
            allow: Vec::new(),
            fail_on: self.fail_on,
            hidden: self.hidden,
            no_ignore: self.no_ignore,
        };
        Request { paths: &self.paths, flags, settings_file, action }
    }
}

pub fn run(arguments: &Arguments, methods: &[Method], arith: &Arith, console: &mut Console) -> Result<()> {
    let request = arguments.request();
    match console.format {
        Format::Text if arguments.diff => console.leave_standard_output(),
        Format::Github | Format::Sarif if arguments.diff => {
            return Err(Error::usage("--diff prints a patch, so it goes only with --format text or json"));
        }
        _ => {}
    }
    let scan = scan::run(arith, methods, &request)?;
    for (file, located) in scan.findings() {
        let report = || report::scan::finding(file, located, request.action);
        match located.finding.reason.verdict() {
            verdict if arguments.all || verdict == Verdict::Wrong => console.emit(report()),
            Verdict::Correct => console.count(report),
            _ => {}
        }
    }
    for (path, error) in &scan.unreadable {
        let name = path.display().to_string();
        console.emit(Report::error(&name, error, serde_json::json!({ "path": name })));
    }
    print_patches(&scan, console)?;
    let summary = report::scan::summary(&scan, request.action);
    console.count_if_none(|| report::scan::clean(&summary));
    console.conclude(summary);
    if scan.files == 0 && scan.unreadable.is_empty() {
        console.warn("no file was scanned: each is excluded, ignored, hidden or binary, or there is none");
    }
    Ok(())
}

fn print_patches(scan: &Scan, console: &mut Console) -> Result<()> {
    for file in &scan.scanned {
        let Outcome::Patch(patch) = &file.outcome else { continue };
        if console.format == Format::Json {
            console.emit(report::scan::patch(&file.path, patch));
        } else if std::io::stdout().is_terminal() {
            let text = String::from_utf8_lossy(patch).replace('\t', "    ");
            write_raw(|output| text.lines().try_for_each(|line| writeln!(output, "{}", printable(line))))?;
        } else {
            write_raw(|output| output.write_all(patch))?;
        }
    }
    Ok(())
}
