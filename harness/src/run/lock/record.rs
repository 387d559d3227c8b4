//! Makes a lock file's new entries from a run.

use std::collections::HashSet;

use super::comparison::{Comparison, has_moved};
use super::entry::{Entry, State};
use super::lost;
use super::observed::Now;
use super::rules::Effect;
use crate::model::count;
use crate::run::Results;

/// How many changes are named before the others are counted.
const NAMED: usize = 20;

/// A lock file as a run would have it.
pub(super) struct Recorded {
    pub entries: Vec<Entry>,
    /// A phrase for each difference from the old file.
    pub changes: Vec<String>,
    /// Those of them by which an example that is still there no longer passes.
    pub regressions: Vec<String>,
}

/// Entries for what the run has left out are kept.
pub(super) fn record(comparison: &Comparison<'_>, results: &Results) -> Recorded {
    let (mut entries, mut changes, mut regressions) = (Vec::new(), Vec::new(), Vec::new());
    for (step, old) in comparison.pairs() {
        if step.now == Now::Unknown {
            entries.extend(old.cloned());
            continue;
        }
        let mut new = step.entry(results);
        match comparison.decide(step, old, results).map(|(_, effect)| effect) {
            None => {}
            Some(Effect::Expected) if !has_moved(step, old) => {
                // Two runs that agree by chance do not show that it has stopped varying.
                if let (Some(State::Varies(kinds)), Some(new)) = (old.map(|it| &it.state), &mut new)
                {
                    let seen = if let State::Varies(seen) = &new.state { &seen[..] } else { &[] };
                    new.state = State::varies([kinds, seen].concat());
                }
            }
            Some(effect) => {
                let change = describe(old, new.as_ref());
                if effect == Effect::Fails && old.is_some_and(|old| old.state == State::Pass) {
                    regressions.push(change.clone());
                }
                changes.push(change);
            }
        }
        entries.extend(new);
    }
    for old in comparison.unpaired() {
        if comparison.scope.covers(old) {
            changes.push(describe(Some(old), None));
        } else {
            entries.push(old.clone());
        }
    }
    let lost = lost::find(comparison, results);
    regressions.extend(lost.examples.iter().map(|(.., old)| describe(Some(old), None)));
    sort(&mut entries);
    Recorded { entries, changes, regressions }
}

/// Puts entries in the order of the file, and takes away each context that tells nothing apart.
pub(super) fn sort(entries: &mut [Entry]) {
    entries.sort_by(|a, b| (&a.key, &a.state, &a.text).cmp(&(&b.key, &b.state, &b.text)));
    let are_equal = |a: &Entry, b: &Entry| {
        (a.key.id, &a.key.document, &a.key.engine) == (b.key.id, &b.key.document, &b.key.engine)
    };
    for equal in entries.chunk_by_mut(are_equal) {
        if equal.iter().all(|entry| entry.state == equal[0].state) {
            equal.iter_mut().for_each(|entry| entry.key.context = None);
            equal.sort_by(|a, b| a.text.cmp(&b.text));
        }
    }
}

fn describe(old: Option<&Entry>, new: Option<&Entry>) -> String {
    let Some(Entry { key, text, state, .. }) = new.or(old) else { return String::new() };
    let change = match (old, new) {
        (None, _) => format!("is new, as {state}"),
        (_, None) => format!("was {state}, and is no longer an example"),
        (Some(old), _) if old.state == *state => format!("has moved from {}", old.key.document),
        (Some(old), _) => format!("was {}, and is now {state}", old.state),
    };
    format!("`{text}` in {} {change}", key.document)
}

/// The first few of some changes, each once, and how many more there are.
pub(super) fn first_few(changes: &[String]) -> Vec<String> {
    let mut seen = HashSet::new();
    let mut distinct: Vec<_> = changes.iter().filter(|it| seen.insert(*it)).cloned().collect();
    if distinct.len() > NAMED {
        let more = count(distinct.len() - NAMED, "more change");
        distinct.splice(NAMED.., [more]);
    }
    distinct
}
