//! A process group, and on Linux also the descendants that leave it.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

use rustix::process::{Pid, Signal, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/// Readies this process, and gives the signals that ask it to stop.
pub fn prepare() -> Vec<i32> {
    orphans::adopt();
    [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&number| !is_ignored(number)).collect()
}

pub fn signal_of(status: ExitStatus) -> Option<i32> {
    status.signal()
}

pub struct Tree {
    child: Child,
    bystanders: Vec<Pid>,
}

impl Tree {
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        let bystanders = orphans::children();
        Ok(Self { child: command.process_group(0).spawn()?, bystanders })
    }

    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }

    pub fn end(mut self) -> io::Result<()> {
        // The group is already gone if the command left nothing running.
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.kill();
        self.child.wait()?;
        orphans::kill_all_but(&self.bystanders);
        Ok(())
    }
}

/// Whether the caller, such as `nohup`, has arranged that a signal does nothing.
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with a null action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Descendants that left the command's process group. Linux hands them to this process.
#[cfg(target_os = "linux")]
mod orphans {
    use rustix::process::{
        Pid, Signal, WaitOptions, getpgid, getpgrp, getpid, kill_process, set_child_subreaper, waitpid,
    };

    pub fn adopt() {
        // Without it, killing the process group is all that can be done.
        let _ = set_child_subreaper(Some(getpid()));
    }

    pub fn children() -> Vec<Pid> {
        std::fs::read_dir("/proc")
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| own_child(&entry.path()))
            .collect()
    }

    /// Spares the children that came with this process, such as a shell's `>(tee log)`, and their
    /// orphans, which are in this process's group.
    pub fn kill_all_but(bystanders: &[Pid]) {
        // Each death can hand over more children, so look again until there are none.
        loop {
            let mut orphans = children();
            orphans.retain(|&child| {
                !bystanders.contains(&child)
                    && getpgid(Some(child)) != Ok(getpgrp())
                    && kill_process(child, Signal::KILL).is_ok()
            });
            if orphans.is_empty() {
                return;
            }
            for orphan in orphans {
                let _ = waitpid(Some(orphan), WaitOptions::empty());
            }
        }
    }

    fn own_child(folder: &std::path::Path) -> Option<Pid> {
        let stat = std::fs::read(folder.join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let parent: u32 = stat.rsplit_once(')')?.1.split_whitespace().nth(1)?.parse().ok()?;
        Pid::from_raw(stat.split(' ').next()?.parse().ok()?).filter(|_| parent == std::process::id())
    }
}

#[cfg(not(target_os = "linux"))]
mod orphans {
    pub fn adopt() {}
    pub fn children() -> Vec<rustix::process::Pid> {
        Vec::new()
    }
    pub fn kill_all_but(_: &[rustix::process::Pid]) {}
}
