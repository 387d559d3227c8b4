//! Tells whether anything in some folders was written, which spares comparing all of their files.

use std::io;
use std::os::fd::OwnedFd;
use std::path::PathBuf;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

/// Watches folders with inotify(7).
pub struct Watcher(OwnedFd);

impl Watcher {
    /// Fails if the system's limit on watches is reached.
    pub fn new(folders: &[PathBuf]) -> io::Result<Self> {
        let events = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
        let writes = WatchFlags::ALL_EVENTS
            - (WatchFlags::ACCESS | WatchFlags::OPEN | WatchFlags::CLOSE_NOWRITE);
        for folder in folders {
            inotify::add_watch(&events, folder, writes)?;
        }
        Ok(Self(events))
    }

    /// Whether anything has been written. It stays true, since a new folder is not watched.
    pub fn has_fired(&self) -> bool {
        rustix::io::ioctl_fionread(&self.0) != Ok(0)
    }
}
