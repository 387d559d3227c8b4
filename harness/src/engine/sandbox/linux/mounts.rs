//! Arranges the mounts of a `full` view, from inside its namespace.
//!
//! Every mount becomes read-only, and then overlays cover the folders that may be written. Mount
//! options name folders as `/proc/self/fd/N`. Such a path has no comma or colon to escape, and still
//! leads to the real folder after an overlay has covered that.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{CString, OsString};
use std::fs::{self, File};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use rustix::fs::{Mode, OFlags, XattrFlags};
use rustix::io::Errno;
use rustix::mount::{
    MountFlags, MountPropagationFlags, UnmountFlags, mount, mount_bind_recursive, mount_change,
    mount_remount, unmount,
};

use super::cannot;
use crate::engine::sandbox::changes::Places;

/// The folder, in the scratch folder, that holds a numbered folder for each overlay.
const LAYERS: &str = "layers";
/// The limits on what is made writable, entry by entry, in a folder that has a mount below it.
const MOST_ENTRIES: usize = 256;
const LARGEST_FILE: u64 = 1 << 20;

/// Builds the view. `scratch` stays writable, and is the same folder as outside.
pub(super) fn build_view(scratch: &Path) -> io::Result<()> {
    let Places { project, home, temporary } = Places::current();
    if project.parent().is_none() {
        return Err(io::Error::other("the working folder is `/`, which no overlay can cover"));
    }
    mount_change("/", MountPropagationFlags::PRIVATE | MountPropagationFlags::REC)
        .map_err(cannot("change mounts"))?;
    let mounts = parse_mounts(&fs::read("/proc/self/mountinfo")?);
    // In this order, a folder is covered before those inside it.
    let folders: BTreeSet<PathBuf> = temporary.into_iter().chain(home).chain([project]).collect();
    let handles: Vec<Handle> =
        folders.iter().map(|it| Handle::open(it)).collect::<Result<_, _>>()?;

    mount_bind_recursive(scratch, scratch).map_err(cannot("change mounts"))?;
    let shared = Handle::open(scratch)?;
    let layers = shared.path().join(LAYERS);
    make_store(&layers).map_err(cannot("mount a tmpfs"))?;
    for (point, &flags) in mounts.iter().filter(|(point, _)| !point.starts_with("/proc")) {
        make_read_only(point, flags)?;
    }
    let mut builder = Builder { mounts: mounts.into_keys().collect(), scratch, layers, count: 0 };
    for (folder, handle) in folders.iter().zip(&handles) {
        let action = format!("mount an overlay on {}", folder.display());
        builder.cover(&handle.path(), folder).map_err(cannot(action))?;
    }
    mount_bind_recursive(shared.path(), scratch).map_err(cannot("change mounts"))
}

/// For each overlay of a view, its upper folder and the folder that it covers.
pub(super) fn layers(scratch: &Path) -> io::Result<Vec<(PathBuf, PathBuf)>> {
    let layers = fs::read_dir(scratch.join(LAYERS))?.flatten().map(|entry| entry.path());
    let with_target =
        |layer: PathBuf| Some((layer.join("upper"), fs::read_link(layer.join("target")).ok()?));
    Ok(layers.filter_map(with_target).collect())
}

/// Mounts a `/proc` that shows this namespace's processes, and in which no setting can be changed.
pub(super) fn mount_proc() -> io::Result<()> {
    let flags = MountFlags::NOSUID | MountFlags::NODEV | MountFlags::NOEXEC;
    mount("proc", "/proc", "proc", flags, None)
        .and_then(|()| mount_bind_recursive("/proc/sys", "/proc/sys"))
        .map_err(cannot("mount /proc"))?;
    make_read_only(Path::new("/proc/sys"), flags)
}

/// An open folder.
struct Handle(OwnedFd);

impl Handle {
    fn open(folder: &Path) -> io::Result<Self> {
        let flags = OFlags::PATH | OFlags::DIRECTORY | OFlags::CLOEXEC;
        Ok(Self(rustix::fs::open(folder, flags, Mode::empty())?))
    }

    fn path(&self) -> PathBuf {
        format!("/proc/self/fd/{}", self.0.as_raw_fd()).into()
    }
}

/// Makes the folder that takes all changes. It is in memory, unless that cannot hold the extended
/// attributes that overlays need, as before Linux 6.6.
fn make_store(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    mount("tmpfs", folder, "tmpfs", MountFlags::empty(), c"mode=700,size=25%")?;
    let try_attribute = || rustix::fs::setxattr(folder, "user.semeq", b"", XattrFlags::empty());
    if try_attribute().is_err() {
        unmount(folder, UnmountFlags::empty())?;
        try_attribute()?;
    }
    Ok(())
}

/// `flags` are those that the mount has, some of which a user namespace may not clear.
fn make_read_only(point: &Path, flags: MountFlags) -> io::Result<()> {
    if flags.contains(MountFlags::RDONLY) {
        return Ok(());
    }
    match mount_remount(point, flags | MountFlags::BIND | MountFlags::RDONLY, "") {
        // The mount is hidden by another, closed to this user or dead. No example can reach it.
        Err(Errno::NOENT | Errno::NOTDIR | Errno::INVAL | Errno::ACCESS) => Ok(()),
        Err(Errno::NOTCONN | Errno::STALE) => Ok(()),
        result => result.map_err(cannot(format!("make {} read-only", point.display()))),
    }
}

/// Mounts overlays.
struct Builder<'a> {
    /// The mount points that the namespace began with.
    mounts: Vec<PathBuf>,
    scratch: &'a Path,
    layers: PathBuf,
    count: usize,
}

impl Builder<'_> {
    /// Mounts a writable view of the real folder `source` at `target`.
    fn cover(&mut self, source: &Path, target: &Path) -> io::Result<()> {
        let layer = self.layers.join(self.count.to_string());
        self.count += 1;
        fs::create_dir(&layer)?;
        if self.has_mount_below(target) {
            return self.cover_by_entry(source, target, &layer);
        }
        overlay(&Handle::open(source)?.path(), source, target, &layer)
    }

    /// In a user namespace, a folder with a mount below it cannot be the lower layer of an overlay.
    /// So that layer is a stand-in, which has the folder's small files and a mount point for each
    /// other entry. An entry that can have no overlay of its own stays read-only.
    fn cover_by_entry(&mut self, source: &Path, target: &Path, layer: &Path) -> io::Result<()> {
        let stand_in = layer.join("lower");
        fs::create_dir(&stand_in)?;
        let entries: Vec<_> = fs::read_dir(source)?.flatten().collect();
        let is_small = entries.len() <= MOST_ENTRIES;
        let mut mount_points = Vec::new();
        for entry in entries {
            let (real, name) = (entry.path(), entry.file_name());
            let copy = stand_in.join(&name);
            // An entry may vanish meanwhile, as those of a temporary folder do.
            let Ok(metadata) = entry.metadata() else { continue };
            if let Ok(destination) = fs::read_link(&real) {
                symlink(destination, copy)?;
            } else if metadata.is_dir() {
                fs::create_dir(copy)?;
                mount_points.push((name, true));
            } else if is_small
                && metadata.is_file()
                && metadata.len() <= LARGEST_FILE
                && fs::copy(&real, &copy).is_ok()
            {
                File::open(copy)?.set_modified(metadata.modified()?)?;
            } else {
                File::create(copy)?;
                mount_points.push((name, false));
            }
        }
        overlay(&stand_in, source, target, layer)?;
        for (name, is_folder) in mount_points {
            let (source, target) = (source.join(&name), target.join(&name));
            let may_cover = is_folder && is_small && target != self.scratch;
            if !may_cover || self.cover(&source, &target).is_err() {
                // If this fails too, the entry is gone or closed to this user, and stays empty.
                let _ = mount_bind_recursive(source, target);
            }
        }
        Ok(())
    }

    fn has_mount_below(&self, folder: &Path) -> bool {
        self.mounts.iter().any(|point| point != folder && point.starts_with(folder))
    }
}

/// Mounts `lower` at `target` with the permissions of `real`, and has its changes go to `layer`.
fn overlay(lower: &Path, real: &Path, target: &Path, layer: &Path) -> io::Result<()> {
    let (upper, work) = (layer.join("upper"), layer.join("work"));
    fs::create_dir(&upper)?;
    fs::create_dir(&work)?;
    fs::set_permissions(&upper, fs::metadata(real)?.permissions())?;
    let [lower, upper, work] = [lower, &upper, &work].map(Path::display);
    let options = format!("lowerdir={lower},upperdir={upper},workdir={work},userxattr,volatile");
    mount("overlay", target, "overlay", MountFlags::empty(), &*CString::new(options)?)?;
    symlink(target, layer.join("target"))
}

/// Each mount point in the text of `/proc/self/mountinfo`, with the flags of its topmost mount.
fn parse_mounts(mountinfo: &[u8]) -> BTreeMap<PathBuf, MountFlags> {
    let flag = |option: &[u8]| match option {
        b"ro" => MountFlags::RDONLY,
        b"nosuid" => MountFlags::NOSUID,
        b"nodev" => MountFlags::NODEV,
        b"noexec" => MountFlags::NOEXEC,
        b"nosymfollow" => MountFlags::NOSYMFOLLOW,
        _ => MountFlags::empty(),
    };
    let parse = |line: &[u8]| {
        let mut fields = line.split(|&byte| byte == b' ').skip(4);
        let point = unescape(fields.next()?);
        Some((point, fields.next()?.split(|&byte| byte == b',').map(flag).collect()))
    };
    mountinfo.split(|&byte| byte == b'\n').filter_map(parse).collect()
}

/// Decodes the octal escapes of a path, such as `\040` for a space.
fn unescape(field: &[u8]) -> PathBuf {
    let mut parts = field.split(|&byte| byte == b'\\');
    let mut path = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        let (digits, rest) = part.split_at(part.len().min(3));
        path.extend(u8::from_str_radix(&String::from_utf8_lossy(digits), 8));
        path.extend(rest);
    }
    OsString::from_vec(path).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_topmost_mount_of_each_point_is_read_with_its_flags() {
        let mounts = parse_mounts(
            b"30 28 0:27 / /dev/shm rw,relatime - tmpfs tmpfs rw\n\
              31 30 0:28 / /dev/shm rw,nosuid,nodev shared:4 - tmpfs tmpfs rw\n\
              32 28 0:29 / /media/My\\040Disk\\134 ro - vfat /dev/sdb1 rw\n",
        );
        let expected = [
            ("/dev/shm".into(), MountFlags::NOSUID | MountFlags::NODEV),
            ("/media/My Disk\\".into(), MountFlags::RDONLY),
        ];
        assert_eq!(mounts, BTreeMap::from(expected));
    }
}
