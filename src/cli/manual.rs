//! Shell completions and man pages, from the clap definitions.

use std::path::Path;

use clap::{Command, CommandFactory};

use super::arguments::{Cli, NAME};
use super::console::write_raw;
use crate::error::{Error, Result};
use crate::output::OutputFile;

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    // Through a buffer, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), NAME, &mut script);
    write_raw(|output| output.write_all(&script))
}

pub fn man(folder: Option<&Path>) -> Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let Some(folder) = folder else {
        return write_raw(|output| clap_mangen::Man::new(command).render(output));
    };
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::io(format_args!("create {}", folder.display()), &error))?;
    write_pages(&command, folder)
}

fn write_pages(command: &Command, folder: &Path) -> Result<()> {
    let page = clap_mangen::Man::new(command.clone());
    OutputFile::create(&folder.join(page.get_filename()))?.write_whole(|output| page.render(output))?;
    command.get_subcommands().try_for_each(|command| write_pages(command, folder))
}
