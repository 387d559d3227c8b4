//! The sandbox's flags, and its key in `semeq.toml`.

use clap::{Args, ValueEnum};
use semeq_harness::{Sandbox, Suite};
use serde::Deserialize;

#[derive(Args, Default)]
pub struct SandboxFlags {
    /// Discard the files that examples write, on every engine but `builtin` [default: for shipped engines under --infer]
    #[arg(long, value_name = "LEVEL", require_equals = true, overrides_with = "no_sandbox")]
    sandbox: Option<Option<Level>>,
    /// Let examples change files
    #[arg(long, conflicts_with = "offline")]
    no_sandbox: bool,
    /// Cut examples off from the network, apart from a loopback of their own; needs the `full` sandbox
    #[arg(long)]
    offline: bool,
}

#[derive(Clone, Copy, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Full,
    Folder,
}

/// The value of `sandbox` in `semeq.toml`.
#[derive(Clone, Copy, Deserialize)]
#[serde(untagged, expecting = r#"expected true, false, "full" or "folder""#)]
pub enum Setting {
    Switch(bool),
    Level(Level),
}

impl SandboxFlags {
    /// Gives a suite what the flags say, or else what `setting` does.
    pub fn apply(&self, suite: Suite, setting: Option<Setting>) -> Suite {
        // `--offline` asks for `full`, and like any flag comes before the file.
        let setting = self.setting().or(setting.filter(|_| !self.offline));
        let sandbox = setting.map(|setting| match setting {
            Setting::Switch(false) => Sandbox::Off,
            Setting::Switch(true) => Sandbox::Best,
            Setting::Level(Level::Full) => Sandbox::Full,
            Setting::Level(Level::Folder) => Sandbox::Folder,
        });
        sandbox.into_iter().fold(suite.offline(self.offline), Suite::sandbox)
    }

    /// The flags that were given.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let level = self.setting().map(|setting| match setting {
            Setting::Switch(false) => "--no-sandbox",
            Setting::Switch(true) => "--sandbox",
            Setting::Level(Level::Full) => "--sandbox=full",
            Setting::Level(Level::Folder) => "--sandbox=folder",
        });
        level.into_iter().chain(self.offline.then_some("--offline"))
    }

    /// A level as the first line of `semeq check` names it.
    pub fn describe(&self, level: Sandbox) -> &'static str {
        match level {
            Sandbox::Full if self.offline => "sandbox full, offline",
            Sandbox::Full => "sandbox full",
            Sandbox::Folder => "sandbox folder",
            _ => "sandbox off",
        }
    }

    fn setting(&self) -> Option<Setting> {
        let on = self.sandbox.map(|level| level.map_or(Setting::Switch(true), Setting::Level));
        on.or(self.no_sandbox.then_some(Setting::Switch(false)))
    }
}
