//! Pairs the entries of a lock file with the examples of a run.
//!
//! Equal examples have one id, so this is done in rounds, from the surest pairs to the least sure.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};

use super::entry::{Entry, Key, State};
use super::identity::Id;
use super::observed::{Now, Observed};
use super::scope::Scope;
use super::text::Index;
use crate::run::Results;

pub(super) struct Pairing {
    /// For each observed step, the index of its entry.
    pub entry_of: Vec<Option<usize>>,
    /// The indexes of the entries that have no step.
    pub unpaired: Vec<usize>,
}

/// What a round asks of two keys beside the same id and engine.
#[derive(Clone, Copy)]
struct Nearness {
    same_document: bool,
    same_context: bool,
}

/// Which entries and which steps take part in a round.
type Round = (fn(&State) -> bool, fn(&Now) -> bool);

/// A passing entry chooses first. So where it is unclear which of two equal examples is left, a
/// failure is not taken for the known one.
const ROUNDS: [Round; 7] = [
    (|was| *was == State::Pass, |now| *now == Now::Is(State::Pass)),
    (|was| *was == State::Pass, |now| matches!(now, Now::Unknown | Now::Is(State::Marked))),
    (|was| *was == State::Pass, |_| true),
    (|was| *was == State::Marked, |now| *now == Now::Is(State::Marked)),
    (|was| matches!(was, State::Skip(_)), |now| matches!(now, Now::Is(State::Skip(_)))),
    (|_| true, |now| !matches!(now, Now::NoExample | Now::Is(State::Pass | State::Marked))),
    (|_| true, |_| true),
];

struct Pairer<'a> {
    entries: &'a [Entry],
    observed: &'a [Observed],
    entry_of: Vec<Option<usize>>,
    /// The indexes of those that are still to be paired.
    free_entries: Vec<usize>,
    free_steps: Vec<usize>,
    is_paired: Vec<bool>,
}

pub(super) fn pair(
    entries: &[Entry],
    observed: &mut [Observed],
    results: &Results,
    scope: &Scope<'_>,
) -> Pairing {
    let with_context = entries.iter().filter(|entry| entry.key.context.is_some());
    let ambiguous: HashSet<Id> = with_context.map(|entry| entry.key.id).collect();
    for step in observed.iter_mut().filter(|step| ambiguous.contains(&step.key.id)) {
        step.key.context = Some(step.context(results));
    }
    let mut pairer = Pairer {
        entries,
        observed,
        entry_of: vec![None; observed.len()],
        free_entries: (0..entries.len()).collect(),
        free_steps: (0..observed.len()).collect(),
        is_paired: vec![false; entries.len()],
    };
    for same_document in [true, false] {
        if !same_document {
            pairer.keep_movable(scope);
        }
        for same_context in [true, false].into_iter().skip(ambiguous.is_empty().into()) {
            for (was, now) in ROUNDS {
                let nearness = Nearness { same_document, same_context };
                pairer.round(nearness, |id| id, was, |step| now(&step.now));
            }
        }
    }
    // A tentative claim that is edited into a wrong one turns into prose.
    pairer.round(
        Nearness { same_document: true, same_context: false },
        Id::without_expectation,
        |was| *was == State::Pass,
        |step| step.now == Now::NoExample && step.failure.is_some(),
    );
    let unpaired = (0..entries.len()).filter(|&index| !pairer.is_paired[index]).collect();
    Pairing { entry_of: pairer.entry_of, unpaired }
}

impl<'a> Pairer<'a> {
    /// Pairs the chosen entries and steps that have equal keys, each in their own order.
    fn round(
        &mut self,
        Nearness { same_document, same_context }: Nearness,
        part: fn(Id) -> Id,
        was: fn(&State) -> bool,
        now: impl Fn(&Observed) -> bool,
    ) {
        let Self { entries, observed, .. } = *self;
        let rest = |key: &'a Key| {
            let document = same_document.then_some(&*key.document);
            (document, &*key.engine, key.context.filter(|_| same_context))
        };
        // One number orders nearly all keys, also if many documents have the same example.
        let hasher = RandomState::new();
        let sorted = |indexes: Vec<usize>, key: &dyn Fn(usize) -> &'a Key| {
            let in_documents = indexes.chunk_by(|&a, &b| key(a).document == key(b).document);
            let keys = in_documents.flat_map(|indexes| {
                let salt = hasher.hash_one(rest(key(indexes[0])).0);
                indexes.iter().map(move |&index| (part(key(index).id).0 ^ salt, index))
            });
            let mut keys: Vec<_> =
                keys.filter(|&(_, index)| !same_context || key(index).context.is_some()).collect();
            keys.sort_unstable_by(|a, b| {
                a.0.cmp(&b.0).then_with(|| (rest(key(a.1)), a.1).cmp(&(rest(key(b.1)), b.1)))
            });
            keys.into_iter().peekable()
        };
        let old = self.free_entries.iter().copied().filter(|&at| was(&entries[at].state));
        let new = self.free_steps.iter().copied().filter(|&at| now(&observed[at]));
        let (old, new): (Vec<_>, Vec<_>) = (old.collect(), new.collect());
        if old.is_empty() || new.is_empty() {
            return;
        }
        let mut old = sorted(old, &|at| &entries[at].key);
        let mut new = sorted(new, &|at| &observed[at].key);
        while let (Some(&(old_id, entry)), Some(&(new_id, step))) = (old.peek(), new.peek()) {
            let order = old_id
                .cmp(&new_id)
                .then_with(|| rest(&entries[entry].key).cmp(&rest(&observed[step].key)));
            if order == Ordering::Equal {
                (self.entry_of[step], self.is_paired[entry]) = (Some(entry), true);
            }
            old.next_if(|_| order.is_le());
            new.next_if(|_| order.is_ge());
        }
        self.free_entries.retain(|&entry| !self.is_paired[entry]);
        self.free_steps.retain(|&step| self.entry_of[step].is_none());
    }

    /// Sets aside the entries whose examples are still in a document that the run leaves out. An
    /// equal example in the run is then a copy, and has not moved.
    fn keep_movable(&mut self, scope: &Scope<'_>) {
        let Self { entries, observed, .. } = *self;
        let wanted: HashSet<Id> = self.free_steps.iter().map(|&at| observed[at].key.id).collect();
        let mut elsewhere = HashMap::<&str, Vec<usize>>::new();
        self.free_entries.retain(|&index| {
            let entry @ Entry { key, .. } = &entries[index];
            let is_here = scope.read.contains_key(&key.document) || scope.covers(entry);
            if !is_here && wanted.contains(&key.id) {
                elsewhere.entry(&key.document).or_default().push(index);
            }
            is_here
        });
        for (name, indexes) in elsewhere {
            let text = scope.load(name).map(|document| document.text).unwrap_or_default();
            let file = Index::new(&text);
            let has_left = |&index: &usize| file.find(&entries[index].text, |_| true).is_none();
            self.free_entries.extend(indexes.into_iter().filter(has_left));
        }
        self.free_entries.sort_unstable();
    }
}
