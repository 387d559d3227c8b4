//! Ties the life of an engine, and of all that it starts, to the life of this process.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command};

/// What the guard runs, given the name of a script for cleaning up and the folder that may hold it.
/// A line on its input means that semeq is still running, and will remove the folder itself.
/// Otherwise the guard does, and tries again if the folder was being written or has read-only parts.
#[cfg(unix)]
const GUARD: &str = r#"
    trap '' HUP INT TERM TTIN TTOU
    read -r alive
    [ "$alive" ] || kill -s TERM 0
    if [ $# = 1 ]; then
        [ ! -f "$1/$0" ] || /bin/sh "$1/$0"
        [ "$alive" ] || rm -rf -- "$1" || { sleep 1; chmod -R u+rwx "$1"; rm -rf -- "$1"; }
    fi
    kill -s KILL 0
"#;

/// A process group that is killed when this value is dropped or this process ends in any way.
///
/// The group's leader is a guard that waits on a pipe whose other end only we hold. The kernel
/// closes that end even on Ctrl-C, `kill -9` or `process::exit`, where no destructor runs, so no
/// signal handler is needed. A system with no process groups or no `sh` has no guard.
pub(in crate::engine) struct Group {
    guard: Option<Child>,
}

impl Group {
    /// Makes a group. `folder` is removed if this process ends without dropping the group.
    #[cfg(unix)]
    pub fn new(folder: Option<&Path>) -> Self {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let guard = Command::new("/bin/sh")
            .args(["-c", GUARD, super::Script::CLEANUP])
            .args(folder)
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .ok();
        Self { guard }
    }

    /// Has `command` join the group when it is spawned.
    #[cfg(unix)]
    pub fn admit(&self, command: &mut Command) {
        if let Some(leader) = self.guard.as_ref().and_then(|guard| guard.id().try_into().ok()) {
            std::os::unix::process::CommandExt::process_group(command, leader);
        }
    }

    #[cfg(not(unix))]
    pub fn new(_folder: Option<&Path>) -> Self {
        Self { guard: None }
    }

    #[cfg(not(unix))]
    pub fn admit(&self, _command: &mut Command) {}
}

impl Drop for Group {
    fn drop(&mut self) {
        if let Some(guard) = &mut self.guard {
            // Both fail only if the guard is gone already.
            let _ = guard.stdin.take().map(|mut input| input.write_all(b"yes\n"));
            let _ = guard.wait();
        }
    }
}
