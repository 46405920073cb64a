//! The examples in the help run as they are printed.

use machin_verify::Base;

use crate::support::{Sandbox, places};

/// A command's example, and then those of the commands under it.
fn examples(sandbox: &Sandbox, command: &str) -> Vec<String> {
    let help = sandbox.run(&format!("{command} --help")).stdout;
    let section = |title: &str| {
        let lines = help.lines().skip_while(|line| *line != title).skip(1);
        lines.take_while(|line| !line.is_empty()).map(str::to_owned).collect::<Vec<_>>()
    };
    let names = section("Commands:")
        .into_iter()
        .filter_map(|line| Some(line.strip_prefix("  ")?.split(' ').next()?.to_owned()));
    let below = names
        .filter(|name| !matches!(&**name, "help" | ""))
        .flat_map(|name| examples(sandbox, &format!("{command} {name}")));
    assert_eq!(section("Example:").len(), 1, "{help}");
    section("Example:").into_iter().chain(below).collect()
}

#[test]
fn every_example_runs() {
    let sandbox = crate::audit::run_files();
    sandbox.write("digits.txt", format!("3.{}\n", places(1000, Base::Decimal)));
    sandbox.write("long.dat", format!("3.{}\n", places(10000, Base::Decimal)));
    sandbox.write("my-pi", "#!/bin/sh\nhead -c $(($1 + 2)) long.dat\n");
    sandbox.shell("chmod +x my-pi");
    let examples = examples(&sandbox, "");
    assert!(examples.len() >= 19);
    for example in examples {
        let run = sandbox.shell(&example);
        assert_eq!(run.code, 0, "{example}\n{}{}", run.stdout, run.stderr);
    }
}
