//! The harness's end of a `full` view: it starts the holder, and reads what was written.

use std::env;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};

use rustix::fs::Dir;
use rustix::process::{getegid, geteuid};

use super::{cannot, helper, mounts};
use crate::engine::sandbox::changes::Snapshot;
use crate::engine::sandbox::scratch::Scratch;

/// Copy-on-write views of the project, the home folder and the temporary folders.
pub struct Overlays {
    holder: Child,
    offline: bool,
    layers: Vec<Layer>,
    scratch: Scratch,
}

/// One overlay.
struct Layer {
    /// The folder that takes the changes, as a path and opened.
    upper: PathBuf,
    opened: File,
    permissions: Permissions,
    /// The real folder that it covers.
    covered: PathBuf,
}

/// Builds a view and enters it, to learn whether this system allows that.
pub fn probe(offline: bool) -> io::Result<()> {
    let overlays = Overlays::new(offline)?;
    let output = overlays.launcher()?.stdin(Stdio::null()).output()?;
    if output.status.success() { Ok(()) } else { Err(complaint(&output.stderr)) }
}

impl Overlays {
    pub fn new(offline: bool) -> io::Result<Self> {
        let mut command = helper::command(helper::HOLDER)?;
        // Helpers are found by their ids, which mean other processes in another namespace's `/proc`.
        if !fs::read_link("/proc/self").is_ok_and(|own| own == process::id().to_string()) {
            return Err(io::Error::other("/proc does not show this process"));
        }
        let scratch = Scratch::new()?;
        scratch.tie(&mut command);
        command.arg(helper::network_argument(offline)).arg(scratch.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let holder = command.spawn().map_err(cannot("start a helper"))?;
        let mut overlays = Self { holder, offline, layers: Vec::new(), scratch };

        overlays.wait_for_holder()?;
        map_ids(&overlays.holder_folder()).map_err(cannot("map ids in a user namespace"))?;
        overlays.holder.stdin.iter_mut().try_for_each(|input| input.write_all(b"\n"))?;
        overlays.wait_for_holder()?;
        let mut scratch_inside = overlays.holder_folder().join("root").into_os_string();
        scratch_inside.push(overlays.scratch.path());
        let layers = mounts::layers(Path::new(&scratch_inside))?.into_iter();
        overlays.layers = layers.map(Layer::open).collect::<Result<_, _>>()?;
        Ok(overlays)
    }

    /// The one real folder that can be written from inside the view.
    pub fn shared_folder(&self) -> &Path {
        self.scratch.path()
    }

    /// See [`View::command`](crate::engine::sandbox::View::command).
    pub fn command(&self, program: &Path) -> io::Result<Command> {
        // The launcher would start, and a missing program would look like an engine that crashed.
        if !exists(program) {
            return Err(io::ErrorKind::NotFound.into());
        }
        let mut command = self.launcher()?;
        command.arg(program);
        Ok(command)
    }

    /// All that has been written, and the marks for what has been removed.
    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        for layer in self.layers.iter().filter(|layer| !layer.is_untouched()) {
            snapshot.add(&layer.upper, &layer.covered, is_change);
        }
        snapshot
    }

    fn launcher(&self) -> io::Result<Command> {
        let mut command = helper::command(helper::LAUNCHER)?;
        command.arg(helper::network_argument(self.offline)).arg(self.holder_folder());
        Ok(command)
    }

    fn holder_folder(&self) -> PathBuf {
        format!("/proc/{}", self.holder.id()).into()
    }

    /// Waits for the holder's next report. If it ends instead, its standard error says why.
    fn wait_for_holder(&mut self) -> io::Result<()> {
        if self.holder.stdout.as_mut().is_some_and(|output| output.read_exact(&mut [0]).is_ok()) {
            return Ok(());
        }
        let mut text = Vec::new();
        self.holder
            .stderr
            .iter_mut()
            .try_for_each(|errors| errors.read_to_end(&mut text).map(drop))?;
        Err(complaint(&text))
    }
}

impl Drop for Overlays {
    fn drop(&mut self) {
        // Both fail only if the holder is gone already.
        let _ = self.holder.kill();
        let _ = self.holder.wait();
    }
}

impl Layer {
    fn open((upper, covered): (PathBuf, PathBuf)) -> io::Result<Self> {
        let opened = File::open(&upper)?;
        Ok(Self { upper, permissions: opened.metadata()?.permissions(), opened, covered })
    }

    /// A quick test for the usual case, which is made for each document.
    fn is_untouched(&self) -> bool {
        // An empty folder lists only `.` and `..`.
        Dir::read_from(&self.opened).is_ok_and(|entries| entries.take(3).count() == 2)
            && self.opened.metadata().is_ok_and(|now| now.permissions() == self.permissions)
    }
}

fn complaint(standard_error: &[u8]) -> io::Error {
    match String::from_utf8_lossy(standard_error).trim() {
        "" => io::Error::other("its helper was ended"),
        text => io::Error::other(text),
    }
}

/// Gives users and groups the same ids in the holder's namespace as they have here.
///
/// Root maps them all, and so keeps its access to the files of others. Any other user may map only
/// its own.
fn map_ids(holder: &Path) -> io::Result<()> {
    for (file, own) in [("uid_map", geteuid().as_raw()), ("gid_map", getegid().as_raw())] {
        let ranges = fs::read_to_string(Path::new("/proc/self").join(file))?;
        let identity = ranges.lines().filter_map(|line| {
            let [first, _, count] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                return None;
            };
            Some(format!("{first} {first} {count}\n"))
        });
        if fs::write(holder.join(file), identity.collect::<String>()).is_err() {
            fs::write(holder.join("setgroups"), "deny")?;
            fs::write(holder.join(file), format!("{own} {own} 1\n"))?;
        }
    }
    Ok(())
}

/// Whether an entry of an overlay's upper folder is a change. A folder may be there only because
/// something below it was written. One that was removed and made again is marked as opaque.
fn is_change(upper: &Path, real: &Path, metadata: &Metadata) -> bool {
    !metadata.is_dir()
        || !fs::metadata(real).is_ok_and(|real| real.permissions() == metadata.permissions())
        || rustix::fs::lgetxattr(upper, "user.overlay.opaque", &mut [0; 1]).is_ok()
}

/// Whether a program is at its path or, if it is a bare name, on the `PATH`.
fn exists(program: &Path) -> bool {
    match env::var_os("PATH") {
        _ if program.components().count() > 1 => program.exists(),
        Some(folders) => env::split_paths(&folders).any(|folder| folder.join(program).exists()),
        None => true,
    }
}
