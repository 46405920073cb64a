//! What users may leave out of a command line, put back before clap reads it.

use std::ffi::OsString;

use clap::Command;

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
                if definition.find_subcommand(name).is_none() {
                    arguments.insert(1, "check".into());
                }
                break;
            }
        }
    }
    arguments
}

/// A leading space, which formulas ignore, keeps clap from taking one for a flag.
fn protect_minus(argument: &mut OsString) {
    if let Some(text) = argument.to_str().filter(|text| {
        text.starts_with('-') && !text.starts_with("--") && text.contains(['[', '(', '{', '='])
    }) {
        *argument = format!(" {text}").into();
    }
}
