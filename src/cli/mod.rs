//! Arguments, progress and exit codes. Only this layer prints.

#[cfg(test)]
mod campaign;
mod commands;
mod console;
mod global;
mod progress;
mod shorthand;
mod values;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{CommandFactory, FromArgMatches};
use serde_json::json;

use self::commands::{Cli, Command, NAME};
use self::console::Console;
use self::global::{Format, Global};
use crate::error::Error;
use crate::oracle::Oracle;
use crate::output::{self, OutputFile};
use crate::report::{Report, Status, junit};

/// Runs the command line.
pub fn main() -> ExitCode {
    ExitCode::from(run(shorthand::arguments(), Oracle::new()).exit_code())
}

fn run(arguments: Vec<OsString>, oracle: Oracle) -> Status {
    let definition = Cli::command();
    let arguments = shorthand::expand(arguments, &definition);
    let parsed = definition.try_get_matches_from(arguments).and_then(|matches| {
        Ok((
            Cli::from_arg_matches(&matches)?,
            format!("{NAME} {}", matches.subcommand_name().unwrap_or_default()),
        ))
    });
    let (Cli { command, global }, suite) = match parsed {
        Ok(parsed) => parsed,
        Err(error) => {
            // Help that goes into a closed pipe is no failure.
            let _ = error.print();
            return if error.use_stderr() { Status::Undecided } else { Status::Right };
        }
    };
    let format = if global.json { Format::Json } else { global.format.unwrap_or(Format::Text) };
    if format == Format::Sarif && !matches!(command, Command::Scan(_)) {
        return last_words([Error::usage("--format sarif works only for scan")]);
    }
    let (oracle, mut console) = (configured(oracle, &global), Console::new(format, global.quiet));
    console.has_junit = global.junit.is_some();
    let mut junit_file = None;
    let create = |path| output::ensure_apart(path, &command.paths()).and_then(|()| OutputFile::create(path));
    let outcome = global.junit.as_deref().map(create).transpose().and_then(|file| {
        junit_file = file;
        oracle.run(|arith| command.run(global.named_evidence(), &oracle.methods, arith, &mut console))
    });
    if let Err(error) = outcome {
        console.emit(Report::error(NAME, &error, json!({})));
    }
    let (status, cases, write_failure) = console.finish();
    let saved = junit_file.map_or(Ok(()), |file| {
        file.write_whole(|output| output.write_all(junit::document(&suite, &cases).as_bytes()))
    });
    status.max(last_words(write_failure.into_iter().chain(saved.err())))
}

/// Errors that the chosen format cannot carry.
fn last_words(errors: impl IntoIterator<Item = Error>) -> Status {
    let mut console = Console::new(Format::Text, false);
    for error in errors {
        console.emit(Report::error(NAME, &error, json!({})));
    }
    console.finish().0
}

fn configured(mut oracle: Oracle, global: &Global) -> Oracle {
    let computing = global.computing_methods();
    if !computing.is_empty() {
        oracle = oracle.methods(computing);
    }
    if let Some(threads) = global.threads {
        oracle = oracle.threads(threads);
    }
    if !global.quiet {
        oracle.progress = Arc::new(progress::Terminal::new());
    }
    oracle.arithmetic = global.arithmetic;
    oracle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_an_example() {
        let mut commands = vec![Cli::command().disable_help_subcommand(true)];
        commands[0].build();
        Cli::command().debug_assert();
        while let Some(command) = commands.pop() {
            assert!(
                command
                    .get_after_help()
                    .is_some_and(|help| help.to_string().contains("Example:\n  machin-verify ")),
                "{command}"
            );
            commands.extend(command.get_subcommands().cloned());
        }
    }
}
