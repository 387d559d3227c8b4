//! The table that says what a lock file makes of each change since it was written.

use super::entry::{Kind, State};
use crate::excuse::EXCUSES;
use crate::model::{Leniency, rules};

/// One example, then and now.
pub(crate) struct Change<'a> {
    /// `None` if the lock file does not have it.
    pub(super) was: Option<&'a State>,
    /// `None` if it is no example any more.
    pub(super) now: Option<&'a State>,
    /// How it fails now, whether or not a rule excuses that.
    pub(super) failure: Option<Kind>,
    /// Whether it fails by an error that skips other examples, of which only the first fails.
    pub(super) has_shared_cause: bool,
    pub(super) leniency: Leniency,
}

/// What a change does to a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effect {
    Fails,
    /// A failure counts as known, and a skip stays one.
    Expected,
    /// It is no failure, but the lock file is out of date.
    Unrecorded,
}

/// The ids of the rules that skip an example because an earlier one has failed for the same cause.
const FOLLOWERS: [&str; 3] = ["depends", "broken-module", "broken-condition"];

rules! {
    /// An example that passes as it did has no row. A sample is a diff of a locked document.
    pub(crate) static LOCK: Table<(Effect, fn(&Change<'_>) -> bool)>;

    /// An example that is new and passes, starts to pass, is marked to be skipped, moves to another
    /// file or is deleted does not fail the run, but fails `semeq lock --check`.
    UNRECORDED "unrecorded", Exact => (Effect::Unrecorded, is_harmless),
        diff " ```js\n 1 // => 1\n+2 // => 2\n ```";

    /// An example that passed fails if it now fails, is skipped for any reason but its author's
    /// mark, or turns out to be prose.
    REGRESSED "regressed", Exact => (Effect::Fails, |change| change.was == Some(&State::Pass)),
        diff " ```js\n-let n = 1\n+let n = 2\n n // => 1\n ```";

    /// An example that passed fails if it is no longer found or run, although its text is still there.
    // `lost.rs` applies this row, since there is no example to compare.
    LOST "lost", Exact => (Effect::Fails, |_| false), diff "-```js\n+```text\n 1 // => 1\n ```";

    /// A new or edited example fails unless it passes, also if it would be skipped.
    NEW "new-example", Exact => (Effect::Fails, |change| change.was.is_none()),
        diff " ```js\n-1 // => 1\n+1 // => 2\n ```";

    /// A failure of the same kind as before is known, and an example that was skipped may be skipped.
    UNCHANGED "unchanged", Exact => (Effect::Expected, is_unchanged), diff " ```js\n 1 // => 2\n ```";

    /// A known failure or a skipped example fails if it now fails in another way, as by a crash.
    CHANGED "changed-failure", Exact => (Effect::Fails, |_| true),
        diff " ```js\n-let n = [1]\n+let n = null\n n.length // => 2\n ```";
}

fn is_harmless(&Change { was, now, .. }: &Change<'_>) -> bool {
    match (was, now) {
        (_, Some(State::Pass | State::Marked)) => was != now,
        (Some(State::Pass), None) => false,
        (_, now) => now.is_none(),
    }
}

fn is_unchanged(change: &Change<'_>) -> bool {
    let (Some(was), Some(now)) = (change.was, change.now) else { return false };
    match (was, now) {
        (State::Marked, _) | (_, State::Marked) => was == now,
        (State::Fail(kind), _) => change.failure.is_none_or(|failure| failure == *kind),
        (State::Varies(kinds), State::Fail(kind)) => kinds.contains(kind),
        (State::Skip(rule), State::Fail(kind)) => {
            // Without inference, the excuses that need it are not tried.
            let is_untried =
                || EXCUSES.rules().any(|it| it.id == rule && !it.applies_at(change.leniency));
            *kind != Kind::Crash && is_untried()
                || *kind == Kind::Error && change.has_shared_cause && FOLLOWERS.contains(&&**rule)
        }
        _ => true,
    }
}
