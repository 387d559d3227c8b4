//! The limits on one example, and the meter that enforces them.
//!
//! The meter belongs to the thread, so that values can account for themselves as they are made and
//! dropped. Three habits keep all code inside the limits: a loop calls [`tick`], a recursion goes
//! through [`nest`], and an allocation whose size the program chose calls [`reserve`] first.

use std::cell::Cell;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use super::error::{Error, Kind, Result};
use super::value::cycles;

/// What one example may use. Its time comes with each request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of live values.
    pub memory: usize,
    /// Calls in progress. Tail calls do not count.
    pub depth: usize,
    /// Levels of code or data inside one another.
    pub nesting: usize,
    /// Bytes printed, and bytes in the text of one value.
    pub output: usize,
}

const MIB: usize = 1 << 20;
const DEFAULT: Limits =
    Limits { memory: 512 * MIB, depth: 200_000, nesting: 10_000, output: 16 * MIB };

impl Default for Limits {
    fn default() -> Self {
        DEFAULT
    }
}

/// Few enough that even slow library calls overrun the deadline only briefly.
const TICKS_PER_CHECK: u32 = 128;
/// Below this many live bytes, garbage cycles are not worth looking for.
const FIRST_COLLECTION: usize = 24 * MIB;
/// More stack than any code uses between two calls of [`with_stack`].
const RED_ZONE: usize = MIB;
const STACK_SEGMENT: usize = 16 * MIB;

/// While this is set, all code stops at its next check.
pub static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

struct Meter {
    limits: Cell<Limits>,
    timeout: Cell<Duration>,
    deadline: Cell<Option<Instant>>,
    fuel: Cell<u32>,
    live: Cell<usize>,
    /// The live bytes at which cycles are next collected.
    alarm: Cell<usize>,
    /// The live bytes at which the example stops.
    ceiling: Cell<usize>,
    nesting: Cell<usize>,
    stack: Cell<usize>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            limits: Cell::new(DEFAULT),
            timeout: Cell::new(Duration::MAX),
            deadline: Cell::new(None),
            fuel: Cell::new(TICKS_PER_CHECK),
            live: Cell::new(0),
            alarm: Cell::new(FIRST_COLLECTION),
            ceiling: Cell::new(DEFAULT.memory),
            nesting: Cell::new(0),
            stack: Cell::new(0),
        }
    };
}

/// Starts metering an example.
pub fn start(limits: Limits, timeout: Duration) {
    METER.with(|meter| {
        meter.limits.set(limits);
        meter.timeout.set(timeout);
        let deadline = || Instant::now().checked_add(timeout);
        meter.deadline.set(if timeout == Duration::MAX { None } else { deadline() });
        meter.fuel.set(TICKS_PER_CHECK);
        meter.nesting.set(0);
        meter.stack.set(0);
        // A runaway example may have left the state full; those after it still get some room.
        meter.ceiling.set(limits.memory.max(meter.live.get() + limits.memory / 8));
        meter.alarm.set(meter.alarm.get().min(meter.next_alarm()));
    });
}

/// Lifts the deadline, for work between examples.
pub fn pause() {
    start(current(), Duration::MAX);
}

/// The limits in force.
pub fn current() -> Limits {
    METER.with(|meter| meter.limits.get())
}

/// Counts one step, and now and then checks time and memory.
#[inline]
pub fn tick() -> Result<()> {
    let fuel = METER.with(|meter| meter.fuel.replace(meter.fuel.get().wrapping_sub(1)));
    if fuel == 0 { METER.with(Meter::check) } else { Ok(()) }
}

/// Counts a pass over `bytes` that cannot stop to [`tick`]: after a long one, the next tick checks.
#[inline]
pub fn scanned(bytes: usize) {
    if bytes > MIB / 16 {
        METER.with(|meter| meter.fuel.set(0));
    }
}

/// Fails unless `count` more elements of type `T` fit in memory.
#[inline]
pub fn reserve<T>(count: usize) -> Result<()> {
    METER.with(|meter| {
        let bytes = count.saturating_mul(size_of::<T>());
        let fits = meter.live.get().saturating_add(bytes) <= meter.ceiling.get();
        if fits { Ok(()) } else { meter.make_room(bytes) }
    })
}

/// Counts `bytes` as live.
#[inline]
pub fn charge(bytes: usize) {
    METER.with(|meter| {
        meter.live.set(meter.live.get() + bytes);
        if bytes > MIB || meter.live.get() > meter.alarm.get() {
            meter.fuel.set(0);
        }
    });
}

/// Undoes a [`charge`].
#[inline]
pub fn refund(bytes: usize) {
    METER.with(|meter| meter.live.set(meter.live.get() - bytes));
}

/// The bytes of live values on this thread.
#[cfg(test)]
pub fn live_bytes() -> usize {
    METER.with(|meter| meter.live.get())
}

/// Runs one level of a recursion over code or data.
#[inline]
pub fn nest<T>(level: impl FnOnce() -> Result<T>) -> Result<T> {
    tick()?;
    let (depth, limit) = METER.with(|meter| (meter.nesting.get(), meter.limits.get().nesting));
    if depth >= limit {
        return Err(passed("nesting", format_args!("{limit} levels")));
    }
    METER.with(|meter| meter.nesting.set(depth + 1));
    let result = with_stack(level);
    METER.with(|meter| meter.nesting.set(depth));
    result
}

/// Runs a reader with one more level than the limit allows. A reader counts the innermost atom as a
/// level and the printer does not, so it takes this to read back all that can be printed.
pub fn with_spare_level<T>(read: impl FnOnce() -> T) -> T {
    let limits = current();
    let nesting = limits.nesting.saturating_add(1);
    METER.with(|meter| meter.limits.set(Limits { nesting, ..limits }));
    let result = read();
    METER.with(|meter| meter.limits.set(limits));
    result
}

/// Runs `work` with room on the stack, which grows by segments as far as the limits allow.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    if stacker::remaining_stack().is_some_and(|left| left > RED_ZONE) {
        work()
    } else {
        on_new_segment(work)
    }
}

#[cold]
fn on_new_segment<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let used = METER.with(|meter| meter.stack.get());
    let limit = current().memory.max(DEFAULT.memory).saturating_mul(2);
    if used >= limit {
        return Err(passed("call depth", format_args!("{} of stack", size(limit))));
    }
    METER.with(|meter| meter.stack.set(used + STACK_SEGMENT));
    let result = stacker::grow(STACK_SEGMENT, work);
    METER.with(|meter| meter.stack.set(used));
    result
}

/// Fails if `bytes` of text are more than may be printed.
pub fn check_output(bytes: usize) -> Result<()> {
    let limit = current().output;
    if bytes > limit { Err(passed("output", size(limit))) } else { Ok(()) }
}

/// The error for passing the limit of this name.
#[cold]
pub fn passed(name: &str, amount: impl std::fmt::Display) -> Error {
    Error::new(Kind::Stopped, format!("passed the {name} limit of {amount}"))
}

fn size(bytes: usize) -> String {
    if bytes.is_multiple_of(MIB) {
        format!("{} MiB", bytes / MIB)
    } else {
        format!("{bytes} bytes")
    }
}

impl Meter {
    #[cold]
    fn check(&self) -> Result<()> {
        self.fuel.set(TICKS_PER_CHECK);
        if INTERRUPTED.load(Ordering::Relaxed) {
            return Err(Error::new(Kind::Stopped, "interrupted"));
        }
        if self.deadline.get().is_some_and(|deadline| Instant::now() > deadline) {
            let seconds = self.timeout.get().as_secs_f64();
            return Err(passed("time", format_args!("{seconds} s (timeout)")));
        }
        if self.live.get() > self.alarm.get() { self.make_room(0) } else { Ok(()) }
    }

    #[cold]
    fn make_room(&self, bytes: usize) -> Result<()> {
        cycles::collect();
        self.alarm.set(self.next_alarm());
        if self.live.get().saturating_add(bytes) > self.ceiling.get() {
            return Err(passed("memory", size(self.limits.get().memory)));
        }
        Ok(())
    }

    /// A collection takes time in proportion to what is live, so tripling keeps the total linear.
    fn next_alarm(&self) -> usize {
        self.live.get().saturating_mul(3).max(FIRST_COLLECTION).min(self.ceiling.get())
    }
}

/// A box for the nodes of a tree, which can be dropped however deep the tree is.
pub struct Deep<T>(Option<Box<T>>);

impl<T> Deep<T> {
    pub fn new(node: T) -> Self {
        charge(size_of::<T>());
        Self(Some(Box::new(node)))
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect("the node is taken only by `drop`")
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        refund(size_of::<T>());
        stacker::maybe_grow(RED_ZONE / 4, STACK_SEGMENT, || self.0 = None);
    }
}
