//! Drops containers nested to any depth in a bounded amount of stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const MAX_DEPTH: u32 = 64;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops a container's contents: now, or if too many drops are in progress, when they have ended.
#[inline]
pub fn release(contents: impl Any) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return postpone(Box::new(contents));
    }
    DEPTH.set(depth + 1);
    drop(contents);
    if depth == 0 && ANY_POSTPONED.get() {
        drop_postponed();
    }
    DEPTH.set(depth);
}

#[cold]
fn postpone(contents: Box<dyn Any>) {
    ANY_POSTPONED.set(true);
    POSTPONED.with_borrow_mut(|postponed| postponed.push(contents));
}

#[cold]
fn drop_postponed() {
    while let Some(contents) = POSTPONED.with_borrow_mut(Vec::pop) {
        drop(contents);
    }
    ANY_POSTPONED.set(false);
}
