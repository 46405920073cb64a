//! Shell completions and man pages, from the clap definitions.

use std::path::{Path, PathBuf};

use clap::{Args, Command};

use crate::cli::console::write_raw;
use crate::error::{Error, Result};
use crate::output::OutputFile;

#[derive(Args)]
pub struct CompletionsArguments {
    /// The shell
    shell: clap_complete::Shell,
}

#[derive(Args)]
pub struct ManArguments {
    /// Write a page for every command into this folder instead
    #[arg(long, value_name = "DIR")]
    dir: Option<PathBuf>,
}

pub fn completions(arguments: &CompletionsArguments, mut definition: Command) -> Result<()> {
    let name = definition.get_name().to_owned();
    // Through a buffer, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut definition, name, &mut script);
    write_raw(|output| output.write_all(&script))
}

pub fn man(arguments: &ManArguments, definition: Command) -> Result<()> {
    let mut command = definition.disable_help_subcommand(true);
    command.build();
    let Some(folder) = &arguments.dir else {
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
