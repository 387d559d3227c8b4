//! Wrappers around the system, which know nothing of documents: files, panics and threads.

pub(crate) mod atomic;
mod panics;
pub(crate) mod workers;

pub(crate) use panics::caught;
