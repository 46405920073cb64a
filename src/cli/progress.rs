//! Progress on standard error: a bar with an estimate on a terminal, and notices anywhere.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};

use crate::progress::Progress;

/// Work that ends sooner than this shows no bar.
const QUIET_PERIOD: Duration = Duration::from_millis(700);
const STEPS: u64 = 1000;

pub struct Terminal {
    /// Absent unless standard error is a terminal.
    bar: Option<ProgressBar>,
    done: AtomicU64,
    work_per_step: AtomicU64,
}

impl Terminal {
    pub fn new() -> Self {
        let bar = || {
            // The task's name takes what is left of the line, so that no terminal wraps it.
            let style =
                ProgressStyle::with_template("{percent:>2}% [{bar:12}] about {left} left: {wide_msg}")
                    .expect("the template is valid");
            // The average rate so far: the work comes in bursts that a recent rate would chase.
            let left = |state: &ProgressState, text: &mut dyn std::fmt::Write| {
                let left = state.elapsed().mul_f64((STEPS - state.pos()) as f64 / state.pos().max(1) as f64);
                let _ = write!(text, "{}", indicatif::HumanDuration(left));
            };
            ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
                .with_style(style.with_key("left", left).progress_chars("=> "))
        };
        Self {
            bar: io::stderr().is_terminal().then(bar),
            done: AtomicU64::new(0),
            work_per_step: AtomicU64::new(u64::MAX),
        }
    }
}

impl Progress for Terminal {
    fn begin(&self, task: &str, work: u64) {
        if let Some(bar) = &self.bar {
            self.done.store(0, Relaxed);
            self.work_per_step.store((work / STEPS).max(1), Relaxed);
            bar.reset();
            bar.set_message(task.to_owned());
        }
    }

    fn advance(&self, work: u64) {
        let Some(bar) = &self.bar else { return };
        let (before, per_step) = (self.done.fetch_add(work, Relaxed), self.work_per_step.load(Relaxed));
        let step = (before + work) / per_step;
        if step != before / per_step {
            if bar.is_hidden() && bar.elapsed() > QUIET_PERIOD {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            // The total is an estimate, so the bar stops short of the end.
            bar.set_position(step.min(STEPS * 99 / 100));
        }
    }

    fn end(&self) {
        if let Some(bar) = &self.bar {
            self.work_per_step.store(u64::MAX, Relaxed);
            bar.finish_and_clear();
            bar.set_draw_target(ProgressDrawTarget::hidden());
        }
    }

    fn is_watched(&self) -> bool {
        true
    }

    fn notice(&self, message: &str) {
        let print = || drop(writeln!(io::stderr(), "note: {message}"));
        self.bar.as_ref().map_or_else(print, |bar| bar.suspend(print));
    }
}
