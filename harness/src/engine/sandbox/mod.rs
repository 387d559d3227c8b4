//! Gives each document a private view of the file system, and discards what its examples change.
//!
//! A [`Policy`] holds what the user asked for. Each engine has an [`EngineSandbox`], which keeps one
//! [`View`] for as long as documents leave that unchanged. `docs/sandbox.md` says what each level
//! protects.

mod changes;
mod folder;
#[cfg_attr(not(target_os = "linux"), path = "unsupported.rs")]
mod linux;
mod scratch;
mod view;

use std::io;
use std::sync::{Arc, OnceLock};

use changes::Discarded;
pub(crate) use view::View;

use crate::model::{Caller, Cause};

/// How examples that run in another process are kept from changing files.
///
/// A sandbox prevents accidents. It is no defence against hostile code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sandbox {
    /// Examples can change whatever the user can.
    Off,
    /// [`Full`](Self::Full) where that is available, and otherwise [`Folder`](Self::Folder).
    Best,
    /// The working folder is a scratch copy of the project.
    Folder,
    /// The project, the home folder and the temporary folder are copy-on-write views, nothing else
    /// can be written, and no process outlives its document. It needs Linux with user namespaces,
    /// and a call of [`Sandbox::init`].
    Full,
}

impl Sandbox {
    /// Makes [`Full`](Self::Full) available to this program. Call it first in `main`.
    ///
    /// Only a process with one thread can enter a user namespace, so the sandbox starts the running
    /// program again as its helper. In such a helper, this function does that work and never
    /// returns. Otherwise it returns at once.
    ///
    /// ```no_run
    /// use semeq_harness::{EngineCommand, Launcher, Sandbox, Suite};
    ///
    /// fn main() -> std::process::ExitCode {
    ///     Sandbox::init();
    ///     let lua = Launcher::command("lua", EngineCommand::new("lua", ["engine.lua"]));
    ///     Suite::new(["README.md"]).engine(lua).sandbox(Sandbox::Full).test()
    /// }
    /// ```
    pub fn init() {
        linux::init();
    }
}

/// What the user has asked of the sandbox.
#[derive(Clone, Default)]
pub(crate) struct Choice {
    level: Option<Sandbox>,
    offline: bool,
    /// Whether `full` works here, or why not. Clones share it, so that it is tried once.
    full: Arc<OnceLock<Result<(), String>>>,
}

impl Choice {
    pub fn with_level(&self, level: Sandbox) -> Self {
        Self { level: Some(level), offline: self.offline, full: Arc::default() }
    }

    pub fn with_offline(&self, offline: bool) -> Self {
        Self { level: self.level, offline, full: Arc::default() }
    }

    /// Fails if what was asked for cannot be had.
    pub fn check(&self, caller: Caller) -> Result<(), Cause> {
        let needs_full = || format!("{} needs the `full` sandbox", caller.setting("offline"));
        let problem = match (self.level, self.offline) {
            (Some(Sandbox::Off), true) => format!("{}, but the sandbox is off", needs_full()),
            (Some(Sandbox::Folder), true) => format!("{}, not `folder`", needs_full()),
            (_, true) if let Err(why) = self.full() => {
                format!("{}, which is not available: {why}", needs_full())
            }
            (Some(Sandbox::Full), _) if let Err(why) = self.full() => {
                format!("the `full` sandbox is not available: {why}")
            }
            _ => return Ok(()),
        };
        Err(Cause::Sandbox(problem))
    }

    /// The level for an outside engine, which is never `Best`. Unless the user has chosen, only a
    /// shipped engine under inference has a sandbox.
    pub fn level(&self, is_shipped: bool, infer: bool) -> Sandbox {
        let default = if is_shipped && infer { Sandbox::Best } else { Sandbox::Off };
        match self.level.unwrap_or(default) {
            _ if self.offline => Sandbox::Full,
            Sandbox::Best if self.full().is_ok() => Sandbox::Full,
            Sandbox::Best => Sandbox::Folder,
            level => level,
        }
    }

    fn full(&self) -> &Result<(), String> {
        self.full.get_or_init(|| linux::probe(self.offline).map_err(|error| error.to_string()))
    }
}

/// The user's choice, and the changes that one run has discarded. All of its engines share those.
#[derive(Clone, Default)]
pub(crate) struct Policy {
    pub choice: Choice,
    discarded: Arc<Discarded>,
}

impl std::fmt::Debug for Policy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Policy").field("level", &self.choice.level).finish_non_exhaustive()
    }
}

impl Policy {
    /// Forgets the changes of earlier runs. Fails if what was asked for cannot be had.
    pub fn begin_run(&mut self, caller: Caller) -> Result<(), Cause> {
        self.discarded = Arc::default();
        self.choice.check(caller)
    }

    /// Notes on what the run has discarded.
    pub fn notes(&self, caller: Caller) -> Vec<String> {
        self.discarded.notes(caller)
    }

    /// The sandbox of one outside engine.
    pub fn for_engine(&self, is_shipped: bool, infer: bool) -> EngineSandbox {
        let level = self.choice.level(is_shipped, infer);
        EngineSandbox::new(self.clone(), level, self.choice.offline, None)
    }
}

/// The views that one engine works in, one after another.
///
/// A view outlasts the engine's processes, so a document keeps its files when the engine restarts.
/// Its owner must end the engine's process before a view is discarded.
pub(crate) struct EngineSandbox {
    policy: Policy,
    level: Sandbox,
    offline: bool,
    view: Option<View>,
    /// Whether the present document has run code in the view.
    is_in_use: bool,
    /// Whether any of that code was in the scope of a module.
    has_module: bool,
}

impl EngineSandbox {
    fn new(policy: Policy, level: Sandbox, offline: bool, view: Option<View>) -> Self {
        Self { policy, level, offline, view, is_in_use: false, has_module: false }
    }

    /// A fresh sandbox of the same level, for running a document again. It is offline where possible,
    /// and its changes are not reported again.
    pub fn for_rerun(&self) -> Self {
        let view = (self.level == Sandbox::Full).then(|| View::full(true).ok()).flatten();
        Self::new(Policy::default(), self.level, self.offline || view.is_some(), view)
    }

    /// Whether the engine has a network of its own, and so its own ports.
    pub fn is_offline(&self) -> bool {
        self.offline
    }

    /// The view in which to start a process, or nothing if the sandbox is off.
    pub fn view(&mut self) -> io::Result<Option<&View>> {
        if self.view.is_none() {
            self.view = match self.level {
                Sandbox::Off => None,
                Sandbox::Full => Some(View::full(self.offline)?),
                _ => Some(View::folder(&self.policy.discarded)?),
            };
        }
        Ok(self.view.as_ref())
    }

    /// Says that a process has started. What it has done so far, as `uv run` takes a lock, is not
    /// the doing of a document.
    pub fn started(&mut self, process: u32) {
        if let Some(view) = &mut self.view {
            view.adopt(process);
            if !self.is_in_use {
                view.accept_changes();
            }
        }
    }

    /// Says that code is about to run, which may be that of a module's docstring.
    pub fn begin_code(&mut self, is_in_module: bool) {
        self.has_module = is_in_module || self.has_module && self.is_in_use;
        self.is_in_use = self.view.is_some();
    }

    /// Says that a document is over, and returns whether it has run code in the view.
    pub fn end_document(&mut self) -> bool {
        std::mem::take(&mut self.is_in_use)
    }

    /// Whether the last document has left a process running.
    pub fn has_leftovers(&self, process: u32) -> bool {
        // An adapter may fork a worker for the document, and before that one for a module's package.
        let forks = 1 + usize::from(self.has_module);
        self.view.as_ref().is_some_and(|view| view.has_leftovers(process, forks))
    }

    /// Whether the next document needs a new view. One that is in use is never replaced.
    pub fn is_spent(&mut self) -> bool {
        !self.is_in_use && self.view.as_mut().is_some_and(View::is_changed)
    }

    /// Records the view's changes, and throws it away.
    pub fn discard(&mut self) {
        if let Some(view) = self.view.take() {
            self.policy.discarded.add(view.changes());
        }
    }
}

impl Drop for EngineSandbox {
    fn drop(&mut self) {
        if self.is_in_use {
            self.discard();
        }
    }
}
