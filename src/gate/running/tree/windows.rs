//! A job object, which no descendant can leave.

use std::io;
use std::process::{Command, ExitStatus};

use process_wrap::std::{ChildWrapper, CommandWrap, JobObject};
use signal_hook::consts::{SIGBREAK, SIGINT, SIGTERM};

/// The signals that ask this process to stop.
pub fn prepare() -> Vec<i32> {
    vec![SIGINT, SIGTERM, SIGBREAK]
}

/// A crash shows as an exit code.
pub fn signal_of(_: ExitStatus) -> Option<i32> {
    None
}

pub struct Tree(Box<dyn ChildWrapper>);

impl Tree {
    pub fn spawn(command: Command) -> io::Result<Self> {
        CommandWrap::from(command).wrap(JobObject).spawn().map(Self)
    }

    /// Asks after the command alone: a descendant that lingers is no hang.
    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.inner_mut().try_wait()
    }

    pub fn end(mut self) -> io::Result<()> {
        self.0.start_kill()?;
        self.0.wait().map(drop)
    }
}
