//! A folder's `verdicts.txt`: a section for each case, with a line for each of its examples.

use std::path::PathBuf;
use std::sync::Mutex;
use std::{fs, iter};

use libtest_mimic::Failed;
use snapbox::{Assert, Data};

use crate::Example;

/// The snapshot of one folder. Its cases run side by side, and take turns with the file.
pub struct Snapshot {
    pub path: Mutex<PathBuf>,
    /// The names of the folder's cases, in the order of their sections.
    pub cases: Vec<String>,
}

impl Snapshot {
    /// Compares the section of one case, or rewrites it if `SNAPSHOTS=overwrite` is set.
    pub fn check(&self, case: &str, examples: &[Example]) -> Result<(), Failed> {
        let path = self.path.lock()?;
        let stored = fs::read_to_string(&*path).unwrap_or_default();
        let section = |name: &String| {
            let heading = format!("== {name}");
            if name == case {
                let lines = iter::once(heading).chain(examples.iter().map(line));
                return Some(lines.collect::<Vec<_>>().join("\n"));
            }
            let mut sections = stored.trim_end().split("\n\n");
            sections.find(|section| section.lines().next() == Some(&heading)).map(str::to_owned)
        };
        let actual = self.cases.iter().filter_map(section).collect::<Vec<_>>().join("\n\n") + "\n";
        let assert = Assert::new().action_env("SNAPSHOTS");
        Ok(assert.try_eq(None, actual.into(), Data::read_from(&path, None).raw())?)
    }
}

/// For example, `a.md:7 failed: example gives a different value`.
fn line(example: &Example) -> String {
    let Example { document, line, status, .. } = example;
    let rule = example.rule.as_ref().map(|rule| format!(" [{rule}]")).unwrap_or_default();
    let reason = stable_reason(example).map(|reason| format!(": {reason}")).unwrap_or_default();
    format!("{}:{line} {status}{rule}{reason}", document.replace('\\', "/"))
}

/// The reason, less the values and the interpreter's own words that follow its colon.
fn stable_reason(example: &Example) -> Option<&str> {
    let reason = example.reason.as_deref()?;
    let quotes_the_engine = example.status != "skipped" || reason.starts_with("its engine");
    match reason.split_once(": ") {
        Some((kind, _)) if quotes_the_engine => Some(kind),
        _ => Some(reason),
    }
}
