//! `scan`: wrong constants in source code.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::error::Result;
use crate::pi::Method;
use crate::{report, scan};

#[derive(Args)]
pub struct Arguments {
    /// Files and folders; hidden files and what .gitignore lists are left out
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Also list the constants that are correct or only near
    #[arg(long)]
    all: bool,
    /// Correct the wrong constants, and change no other byte
    #[arg(long)]
    fix: bool,
    /// Leave out what matches this glob, as .gitignore writes it; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.paths.iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: &Arguments, methods: &[Method], arith: &Arith, console: &mut Console) -> Result<()> {
    let action = if arguments.fix { scan::Action::Fix } else { scan::Action::Report };
    let scan = scan::run(arith, methods, &arguments.paths, &arguments.exclude, action)?;
    for (file, located) in
        scan.scanned.iter().flat_map(|file| file.findings.iter().map(move |located| (file, located)))
    {
        match located.finding.reason.verdict() {
            verdict if arguments.all || verdict == scan::Verdict::Wrong => {
                console.emit(report::scan::finding(file, located))
            }
            scan::Verdict::Correct => console.count(|| report::scan::finding(file, located)),
            _ => {}
        }
    }
    for (path, error) in &scan.unreadable {
        let name = path.display().to_string();
        console.emit(report::Report::error(&name, error, serde_json::json!({ "path": name })));
    }
    console.conclude(report::scan::summary(&scan));
    Ok(())
}
