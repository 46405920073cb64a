//! What users may leave out of a command line, put back before clap reads it.

use std::ffi::OsString;

use clap::Command;

/// Windows' shells leave wildcards to the program. What follows `--` is another program's.
pub fn arguments() -> Vec<OsString> {
    let is_ours = |argument: &OsString| argument != "--";
    let theirs = std::env::args_os().skip_while(is_ours);
    wild::args_os().take_while(is_ours).chain(theirs).collect()
}

/// `machin-verify PATH…` is `machin-verify check PATH…`, and a formula may start with a minus sign.
pub fn expand(mut arguments: Vec<OsString>, definition: &Command) -> Vec<OsString> {
    let takes_value = |flag: &str| {
        let mut common = definition.get_arguments();
        common
            .find(|argument| flag.strip_prefix("--") == argument.get_long())
            .map(|argument| argument.get_action().takes_values())
    };
    let mut index = 1;
    while let Some(argument) = arguments.get(index).map(|argument| argument.to_string_lossy().into_owned()) {
        match (&*argument, takes_value(argument.split('=').next().unwrap_or(""))) {
            ("-h" | "--help" | "-V" | "--version" | "help", _) => break,
            ("-q", _) => index += 1,
            (_, Some(takes_value)) => index += 1 + usize::from(takes_value && !argument.contains('=')),
            ("identity", _) => {
                arguments[index..].iter_mut().for_each(protect_minus);
                break;
            }
            (name, _) => {
                if definition.find_subcommand(name).is_none() && !is_mistyped(name, definition) {
                    arguments.insert(1, "check".into());
                }
                break;
            }
        }
    }
    arguments
}

/// No such file, and nearly a command: clap then suggests that command.
fn is_mistyped(name: &str, definition: &Command) -> bool {
    let is_near =
        |command: &Command| strsim::damerau_levenshtein(name, command.get_name()) <= 1 + name.len() / 6;
    name.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !std::path::Path::new(name).exists()
        && definition.get_subcommands().any(is_near)
}

/// A leading space, which formulas ignore, keeps clap from taking one for a flag.
fn protect_minus(argument: &mut OsString) {
    if let Some(text) = argument.to_str().filter(|text| {
        text.starts_with('-') && !text.starts_with("--") && text.contains(['[', '(', '{', '='])
    }) {
        *argument = format!(" {text}").into();
    }
}
