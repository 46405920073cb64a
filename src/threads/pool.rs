//! The threads of one job. Most jobs are over before a second thread could help, so the others start late.

use std::io;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use super::timing;
use crate::error::{Error, Result};

const TIME_ALONE: Duration = Duration::from_millis(5);
/// A thread that waits for a fork takes up other work on top of its own stack.
const STACK_BYTES: usize = 16 << 20;

/// The job's forks use up to `count` threads, which is not zero. Only the first must start.
pub fn run<T: Send>(count: usize, job: impl FnOnce() -> T + Send) -> Result<T> {
    let mut waiting = Vec::new();
    let pool = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|worker| {
        waiting.push(worker);
        Ok(())
    });
    #[cfg(test)]
    let pool = pool.start_handler(crate::fault::inherit());
    let not_started = |error| Error::io("start threads", &error);
    let pool = pool.build().map_err(|error| not_started(io::Error::other(error)))?;
    let mut started = vec![start(waiting.remove(0)).map_err(not_started)?];
    let ((running, ended), mut result) = (channel::<()>(), None);
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let _running = running;
            result = Some(timing::reported(job));
        });
        if ended.recv_timeout(TIME_ALONE) == Err(RecvTimeoutError::Timeout) {
            started.extend(waiting.into_iter().map_while(|worker| start(worker).ok()));
        }
    });
    drop(pool);
    // Under Wine, a process can hang if it exits while a thread is ending. The wait costs a millisecond.
    if cfg!(windows) {
        started.into_iter().for_each(|worker| drop(worker.join()));
    }
    Ok(result.expect("a scope waits for its work, and passes on a panic"))
}

fn start(worker: ThreadBuilder) -> io::Result<JoinHandle<()>> {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_job_that_lasts_gets_every_thread() {
        let all = Barrier::new(5);
        let leaders = run(5, || rayon::broadcast(|_| all.wait().is_leader())).unwrap();
        assert_eq!((leaders.len(), leaders.iter().filter(|&&is_leader| is_leader).count()), (5, 1));
    }
}
