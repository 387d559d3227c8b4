//! The scratch folders of one test, and what a test needs of the machine.

use std::collections::BTreeMap;
use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use libtest_mimic::{Completion, Trial};
use tempfile::TempDir;

/// The user and the group that root's tests change to.
const NOBODY: u32 = 65534;

pub const BOTH: &[Level] = &[Level::Full, Level::Folder];
pub const FULL: &[Level] = &[Level::Full];
pub const FOLDER: &[Level] = &[Level::Folder];

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Full,
    Folder,
}

/// A test that is run at each of some levels, and may be run again as a user who is not root.
#[derive(Clone, Copy)]
pub struct Test {
    pub name: &'static str,
    pub run: fn(&mut Machine),
    pub levels: &'static [Level],
    /// The programs that it needs, besides Python and Node.
    pub programs: &'static [&'static str],
    pub also_unprivileged: bool,
}

/// A [`Test`] that is named after its function.
macro_rules! test {
    ($run:ident, $levels:expr) => {
        $crate::machine::Test {
            name: concat!(module_path!(), "::", stringify!($run)),
            run: $run,
            levels: $levels,
            programs: &[],
            also_unprivileged: false,
        }
    };
}
pub(crate) use test;

impl Test {
    pub const fn needing(self, programs: &'static [&'static str]) -> Self {
        Self { programs, ..self }
    }

    pub const fn also_unprivileged(self) -> Self {
        Self { also_unprivileged: true, ..self }
    }

    pub fn trials(&'static self) -> impl Iterator<Item = Trial> {
        let users = if self.also_unprivileged { &[false, true][..] } else { &[false] };
        let trial = move |level: Level, unprivileged: bool| {
            let user = if unprivileged { "::unprivileged" } else { "" };
            let name = format!("{}::{}{user}", &self.name["sandbox::".len()..], level.name());
            Trial::ignorable_test(name, move || {
                let mut machine = Machine::new(level, unprivileged);
                if let Some(lack) = machine.lack(self.programs) {
                    return Ok(Completion::ignored_with(lack));
                }
                (self.run)(&mut machine);
                Ok(Completion::Completed)
            })
        };
        self.levels.iter().flat_map(move |&level| users.iter().map(move |&user| trial(level, user)))
    }
}

impl Level {
    pub fn name(self) -> &'static str {
        if self == Self::Full { "full" } else { "folder" }
    }
}

/// A project, a home and a temporary folder, side by side unless a test moves them.
pub struct Machine {
    pub level: Level,
    pub project: PathBuf,
    pub home: PathBuf,
    pub temporary: PathBuf,
    /// A shell script that runs first, as root in new user and mount namespaces.
    pub set_up: Option<String>,
    /// Whether commands change from root to another user.
    changes_user: bool,
    root: TempDir,
}

/// How a run of semeq ended.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Machine {
    fn new(level: Level, unprivileged: bool) -> Self {
        let root = tempfile::tempdir().expect("a temporary folder");
        let real = root.path().canonicalize().expect("a folder");
        let [project, home, temporary] = ["shop", "home", "tmp"].map(|name| real.join(name));
        for folder in [&project, &home, &temporary] {
            fs::create_dir(folder).expect("a writable folder");
        }
        let changes_user = unprivileged && real.metadata().expect("a folder").uid() == 0;
        Self { level, project, home, temporary, set_up: None, changes_user, root }
    }

    /// What the machine lacks for a test. semeq is not asked, so a broken sandbox is no excuse.
    fn lack(&self, programs: &[&str]) -> Option<String> {
        let works = |script: &str| {
            let mut shell = self.command("sh");
            shell.args(["-c", script]).output().is_ok_and(|output| output.status.success())
        };
        let overlay = "mount -t tmpfs tmpfs . && cd \"$PWD\" && mkdir l u w && \
                       mount -t overlay overlay -o lowerdir=l,upperdir=u,workdir=w,userxattr l";
        if self.level == Level::Full
            && !works(&format!("unshare -rmnpf --mount-proc sh -c '{overlay}'"))
        {
            return Some("there are no user namespaces with overlay mounts".to_owned());
        }
        if self.changes_user && !works(&format!("'{}' --version", env!("CARGO_BIN_EXE_semeq"))) {
            return Some("another user cannot run this build".to_owned());
        }
        let mut programs = programs.iter().chain(self.changes_user.then_some(&"python3"));
        let missing = programs.find(|program| !works(&format!("command -v {program}")))?;
        Some(format!("`{missing}` is not installed"))
    }

    /// A path beside the project.
    pub fn beside(&self, name: &str) -> PathBuf {
        self.root.path().canonicalize().expect("a folder").join(name)
    }

    /// Writes a file, given its path from the project.
    pub fn write(&self, path: impl AsRef<Path>, text: &str) {
        let path = self.project.join(path);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
        fs::write(path, text).expect("a writable file");
    }

    pub fn write_program(&self, path: &str, script: &str) {
        self.write(path, &format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.project.join(path), fs::Permissions::from_mode(0o755))
            .expect("a file");
    }

    /// Writes a document with one block.
    pub fn document(&self, path: &str, lang: &str, code: &str) {
        self.write(path, &format!("```{lang}\n{code}\n```\n"));
    }

    pub fn read(&self, path: impl AsRef<Path>) -> String {
        fs::read_to_string(self.project.join(path)).expect("a readable file")
    }

    /// A program, in the project and with this machine's home and temporary folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(if self.set_up.is_some() { "unshare" } else { program });
        if let Some(script) = &self.set_up {
            command.args(["-rm", "sh", "-ec", &format!("{script}\nexec \"$@\""), "sh", program]);
        }
        command.current_dir(&self.project).env("HOME", &self.home).env("TMPDIR", &self.temporary);
        command.env_remove("CLICOLOR_FORCE").env_remove("VIRTUAL_ENV").stdin(Stdio::null());
        if self.changes_user {
            for path in tree(self.root.path()).keys() {
                lchown(path, Some(NOBODY), Some(NOBODY)).expect("root may give a file away");
            }
            command.uid(NOBODY).gid(NOBODY).env("PATH", "/usr/local/bin:/usr/bin:/bin");
        }
        command
    }

    /// semeq with these arguments, which are split at spaces.
    pub fn semeq(&self, arguments: &str) -> Command {
        let mut semeq = self.command(env!("CARGO_BIN_EXE_semeq"));
        semeq.args(arguments.split(' '));
        semeq
    }

    /// Runs semeq with no flag for the sandbox but those in `arguments`.
    pub fn run_plain(&self, arguments: &str) -> Run {
        let output = self.semeq(arguments).output().expect("a run");
        let text = |bytes| String::from_utf8(bytes).expect("text");
        Run {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The arguments, and the flag for the test's level.
    pub fn at_level(&self, arguments: &str) -> String {
        format!("{arguments} --sandbox={} --timeout 60", self.level.name())
    }

    /// Runs semeq at the test's level, and sees that it leaves every file as it was.
    pub fn run(&self, arguments: &str) -> Run {
        let before = self.files();
        let run = self.run_plain(&self.at_level(arguments));
        assert_eq!(self.files(), before, "{run:#?}");
        run
    }

    /// Every file of the project, the home and the temporary folder, and of the folders beside them.
    pub fn files(&self) -> BTreeMap<PathBuf, String> {
        let mut files = tree(self.root.path());
        files.retain(|path, _| !path.iter().any(|part| part == "__pycache__"));
        files
    }
}

impl Run {
    #[track_caller]
    pub fn passes(self, count: usize) -> Self {
        let summary = format!("ok: {count} passed, 0 failed\n");
        assert!(self.status == Some(0) && self.stdout.ends_with(&summary), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn exits_with(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text) || self.stdout.contains(text),
            "no {text:?} in {self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(
            !self.stderr.contains(text) && !self.stdout.contains(text),
            "{text:?} in {self:#?}"
        );
        self
    }
}

/// A path and all below it, each with its mode and any text.
fn tree(path: &Path) -> BTreeMap<PathBuf, String> {
    let Ok(metadata) = path.symlink_metadata() else { return BTreeMap::new() };
    let text = metadata.is_file().then(|| fs::read_to_string(path).ok()).flatten();
    let mut found = BTreeMap::from([(path.to_owned(), format!("{:o} {text:?}", metadata.mode()))]);
    if metadata.is_dir() {
        let entries = fs::read_dir(path).into_iter().flatten().flatten();
        found.extend(entries.flat_map(|entry| tree(&entry.path())));
    }
    found
}

/// Whether a process has `word` in its command line.
pub fn is_running(word: &str) -> bool {
    let list = Command::new("ps").args(["-A", "-ww", "-o", "args="]).output().expect("a list");
    String::from_utf8_lossy(&list.stdout).contains(word)
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never came true that {what}");
        thread::sleep(Duration::from_millis(20));
    }
}
