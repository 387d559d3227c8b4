//! The parts of the sandbox that only Linux has: the `full` level, and a watcher of folders.
//!
//! A process with several threads cannot enter a user namespace, and code between `fork` and `exec`
//! would be `unsafe`. So the running program is started again, in one of three roles:
//!
//! | Role | Lives as long as | Does |
//! |---|---|---|
//! | holder | a view | makes the user, mount and network namespaces, and mounts the overlays |
//! | launcher | an engine's process | joins those, and makes a namespace for process ids |
//! | init | the same | is process 1 there, and runs the engine. When it ends, the kernel ends the rest |
//!
//! The mounts exist only in those namespaces, so they vanish with the processes.

mod helper;
mod mounts;
mod overlays;
mod processes;
mod watcher;

use std::fmt::Display;
use std::io;

pub(super) use helper::init;
pub(super) use overlays::{Overlays, probe};
pub(super) use processes::processes;
pub(super) use watcher::Watcher;

/// Words an error as `cannot ACTION: REASON`.
fn cannot<E: Into<io::Error>>(action: impl Display) -> impl FnOnce(E) -> io::Error {
    move |error| io::Error::other(format!("cannot {action}: {}", error.into()))
}
