//! Replaces a file's content all at once, so that a failed write leaves the old file whole.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

/// Writes through any symbolic link, and keeps the file's mode.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Err(_) => create(path, bytes),
        Ok(_) if path.is_file() => replace(path, bytes, || Ok(())),
        // A device or a pipe must not be replaced.
        Ok(_) => fs::write(path, bytes),
    }
}

/// Writes a new file under another name first, since half of one might pass for a whole one.
fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    let _signals = HeldSignals::new();
    let folder = path.parent().unwrap_or(path);
    let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path().persist(path)?)
}

/// Like [`write()`], for a file that exists. An error from `last_check` cancels the replacement.
pub(crate) fn replace(
    path: &Path,
    bytes: &[u8],
    last_check: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    // Renaming would succeed over a file that may not be written.
    let metadata = File::options().write(true).open(&path)?.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let folder = path.parent().unwrap_or(&path);
    // It is dropped last, when the new file has taken the old one's place or has been removed.
    #[cfg(unix)]
    let _signals = HeldSignals::new();
    let fill = |file: &File| fill(file, bytes, &metadata);
    let new_file = write_unnamed(folder, fill).or_else(|_| {
        let file = NamedTempFile::new_in(folder)?;
        fill(file.as_file()).map(|()| file.into_temp_path())
    })?;
    last_check()?;
    Ok(new_file.persist(&path)?)
}

/// Writes a new file, and gives it the owner and the mode of the `old` one.
fn fill(mut file: &File, bytes: &[u8], old: &Metadata) -> io::Result<()> {
    file.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Changing the owner may be forbidden to a user who can write the file.
        fchown(file, Some(old.uid()), Some(old.gid())).ok();
    }
    file.set_permissions(old.permissions())?;
    file.sync_all()
}

/// Writes a file that gets a temporary name only once it is whole, so that even `kill -9` during the
/// write leaves nothing behind. Not every file system can do that.
#[cfg(target_os = "linux")]
fn write_unnamed(folder: &Path, fill: impl Fn(&File) -> io::Result<()>) -> io::Result<TempPath> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(open(folder, flags, Mode::RUSR | Mode::WUSR)?);
    fill(&file)?;
    let unnamed = format!("/proc/self/fd/{}", file.as_raw_fd());
    let link = |name: &Path| Ok(linkat(CWD, &unnamed, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Ok(tempfile::Builder::new().make_in(folder, link)?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
fn write_unnamed(_folder: &Path, _fill: impl Fn(&File) -> io::Result<()>) -> io::Result<TempPath> {
    Err(io::ErrorKind::Unsupported.into())
}

/// While this lives, the signals that ask the process to end are not taken by this thread.
#[cfg(unix)]
struct HeldSignals(Option<nix::sys::signal::SigSet>);

#[cfg(unix)]
impl HeldSignals {
    fn new() -> Self {
        use nix::sys::signal::{SigSet, SigmaskHow, Signal};
        let ending = [Signal::SIGHUP, Signal::SIGINT, Signal::SIGQUIT, Signal::SIGTERM];
        Self(SigSet::from_iter(ending).thread_swap_mask(SigmaskHow::SIG_BLOCK).ok())
    }
}

#[cfg(unix)]
impl Drop for HeldSignals {
    fn drop(&mut self) {
        // Setting a mask that the system gave cannot fail.
        let _ = self.0.map(|earlier| earlier.thread_set_mask());
    }
}
