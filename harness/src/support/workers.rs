//! Spreads work over threads and gives the results back in order.

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use crate::model::{Cause, Error};

/// Engines recurse deeply. A large stack costs only address space until it is used.
const STACK_SIZE: usize = 256 << 20;
const TICK: Duration = Duration::from_millis(100);

/// How many threads to start for so many pieces of work: `jobs`, or else one for each processor.
pub(crate) fn count(jobs: Option<NonZero<usize>>, pieces: usize) -> usize {
    if pieces <= 1 {
        return 1;
    }
    jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get).min(pieces)
}

/// Calls `work` with each index below `count`, on `jobs` threads that each have a state made
/// by `start`. The calling thread runs `tick` while it waits. The first error ends the work.
pub(crate) fn map<S, T: Send>(
    count: usize,
    jobs: usize,
    start: impl Fn() -> Result<S, Error> + Sync,
    work: impl Fn(&mut S, usize) -> Result<T, Error> + Sync,
    mut tick: impl FnMut(),
) -> Result<Vec<T>, Error> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut state = start()?;
        let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indexes
            .take_while(|&index| index < count)
            .map(|index| Ok((index, work(&mut state, index)?)))
            .collect::<Result<Vec<_>, Error>>()
    };
    let mut results = thread::scope(|scope| {
        // Nothing is sent: the channel closes when the last worker drops its end.
        let (alive, all_done) = mpsc::channel::<()>();
        let mut threads = Vec::new();
        for _ in 0..jobs {
            let (alive, worker, next) = (alive.clone(), &worker, &next);
            let spawned = builder().spawn_scoped(scope, move || {
                let _alive = alive;
                worker().inspect_err(|_| next.store(count, Ordering::Relaxed))
            });
            match spawned {
                Ok(thread) => threads.push(thread),
                Err(error) if threads.is_empty() => return Err(Error::from(Cause::Thread(error))),
                Err(_) => break,
            }
        }
        drop(alive);
        while all_done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            tick();
        }
        let mut results = Vec::with_capacity(count);
        for thread in threads {
            results.extend(join(thread)?);
        }
        Ok(results)
    })?;
    results.sort_unstable_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// Runs `work` on the calling thread, and `aside`, if there is one, on another at the same time.
pub(crate) fn beside<A: Send, T>(
    aside: Option<impl FnOnce() -> A + Send>,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<(Option<A>, T), Error> {
    thread::scope(|scope| {
        let spawned = aside.map(|aside| builder().spawn_scoped(scope, aside));
        let thread = spawned.transpose().map_err(Cause::Thread)?;
        let result = work()?;
        Ok((thread.map(join), result))
    })
}

fn builder() -> thread::Builder {
    thread::Builder::new().name("semeq worker".into()).stack_size(STACK_SIZE)
}

fn join<T>(thread: thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
}
