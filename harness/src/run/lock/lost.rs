//! Finds the examples that passed and are no longer run, although their text is still there.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::Path;

use super::Lock;
use super::comparison::{Comparison, unchecked};
use super::entry::{Entry, State};
use super::observed::{Now, Observed};
use super::rules::LOST;
use super::text::Index;
use crate::excuse::unrun::is_authors_mark;
use crate::model::{
    Block, Check, Document, DocumentResults, ExampleId, Mode, ReportedError, Span, Step, StepIndex,
    StepVerdict, Verdict, count,
};
use crate::read::walk::Walk;
use crate::run::Results;

#[derive(Default)]
pub(super) struct Lost<'a> {
    /// The files that hold some, and that the run has not read.
    unread: Vec<Document>,
    /// Each with the index of its document, among those of the run and then the unread ones.
    pub examples: Vec<(usize, Span, &'a Entry)>,
}

pub(super) fn find<'a>(comparison: &Comparison<'a>, results: &Results) -> Lost<'a> {
    let Comparison { lock, scope, observed, .. } = comparison;
    let mut missing = BTreeMap::<&str, Vec<&Entry>>::new();
    for entry in comparison.unpaired().filter(|it| it.state == State::Pass && scope.covers(it)) {
        missing.entry(&entry.key.document).or_default().push(entry);
    }
    let mut search = Search { comparison, observed, results, lost: Lost::default() };
    let mut vanished = Vec::new();
    for (name, entries) in missing {
        if scope.read.contains_key(name) || scope.root.join(name).exists() {
            search.in_file(name, &[&entries], false);
        } else {
            vanished.push((Path::new(name), entries));
        }
    }
    if vanished.is_empty() {
        return search.lost;
    }
    // A file may have been renamed to one that is not read. That keeps its stem or its extension.
    let locked: HashSet<&str> = lock.entries.iter().map(|entry| &*entry.key.document).collect();
    for path in Walk::new(&scope.root).files() {
        let is_alike = |old: &Path| {
            old.extension() == path.extension() || old.file_prefix() == path.file_prefix()
        };
        let alike = vanished.iter().filter(|(old, _)| is_alike(old));
        let groups: Vec<&[&Entry]> = alike.map(|(_, entries)| &entries[..]).collect();
        if groups.is_empty() {
            continue;
        }
        let name = scope.name(&path);
        if !locked.contains(&*name) && (scope.has_file(&name) || scope.read.contains_key(&name)) {
            let before = search.lost.examples.len();
            search.in_file(&name, &groups, !scope.read.contains_key(&name));
            let found = search.lost.examples[before..].iter().map(|(.., it)| &*it.key.document);
            let found: HashSet<&Path> = found.map(Path::new).collect();
            vanished.retain(|(old, _)| !found.contains(old));
        }
    }
    search.lost
}

struct Search<'a, 'r> {
    comparison: &'r Comparison<'a>,
    observed: &'r [Observed],
    results: &'r Results,
    lost: Lost<'a>,
}

impl<'a> Search<'a, '_> {
    /// Looks for groups of entries. With `all_or_none`, a group counts only if all of it is there.
    fn in_file(&mut self, name: &str, groups: &[&[&'a Entry]], all_or_none: bool) {
        let (scope, results) = (&self.comparison.scope, self.results);
        if let Some(indexes) = scope.read.get(name) {
            let mut entries = groups.concat();
            for &index in indexes {
                let document = &results.documents[index].document;
                entries = self.in_document(index, document, &Index::new(&document.text), &entries);
            }
        // A file that could not be read fails the run already.
        } else if let Some(document) = scope.load(name).filter(|_| results.errors.is_empty()) {
            let (index, text) =
                (results.documents.len() + self.lost.unread.len(), Index::new(&document.text));
            let before = self.lost.examples.len();
            for entries in groups {
                let is_there = |entry: &&Entry| text.find(&entry.text, |_| true).is_some();
                if !all_or_none || entries.iter().all(is_there) {
                    self.in_document(index, &document, &text, entries);
                }
            }
            self.lost.unread.extend((self.lost.examples.len() > before).then_some(document));
        }
    }

    /// Returns the entries that are not there.
    fn in_document(
        &mut self,
        index: usize,
        document: &Document,
        text: &Index<'_>,
        entries: &[&'a Entry],
    ) -> Vec<&'a Entry> {
        let own = &self.observed[self.observed.partition_point(|step| step.document < index)..];
        let own = &own[..own.partition_point(|step| step.document == index)];
        let switched_off = self.switched_off(document);
        let is_off = |at: usize| {
            let next = switched_off.partition_point(|span| span.start <= at);
            next > 0 && at < switched_off[next - 1].end
        };
        // For each engine, where the examples start that are accounted for.
        let mut taken = HashMap::<&str, HashSet<usize>>::new();
        let mut absent = Vec::new();
        for &entry in entries {
            let taken = taken.entry(&entry.key.engine).or_insert_with(|| {
                let is_run = |step: &&Observed| {
                    step.key.engine == entry.key.engine && step.now != Now::NoExample
                };
                let steps = own.iter().filter(is_run).map(|step| document.step(step.place).1);
                let examples = steps.filter(|step| step.check.expected().is_some());
                examples.filter_map(|step| text.start_of(step.span.start)).collect()
            });
            match text.find(&entry.text, |at| !taken.contains(&at) && !is_off(at)) {
                Some(span) => {
                    taken.extend(text.start_of(span.start));
                    self.lost.examples.push((index, span, entry));
                }
                None => absent.push(entry),
            }
        }
        absent
    }

    /// The parts of a document that its author has switched off, or that run in another file.
    fn switched_off(&self, document: &Document) -> Vec<Span> {
        let mut spans = Vec::new();
        for block in &document.blocks {
            if matches!(block.mode, Mode::Skipped(rule, _) if is_authors_mark(rule)) {
                spans.extend(block.steps.iter().map(|step| step.span.clone()));
            }
        }
        let comments = document.comments.iter().filter(|comment| is_authors_mark(comment.rule));
        spans.extend(comments.map(|comment| comment.span.clone()));
        let copies = &self.comparison.scope.settings.read.amendment.copies;
        spans.extend(copies.get(Path::new(&document.path)).into_iter().flatten().cloned());
        spans.sort_by_key(|span| span.start);
        spans
    }
}

impl Lost<'_> {
    pub fn count(&self) -> usize {
        self.examples.len()
    }

    /// Gives each a failing example at its place. An engine that is gone gets one sentence.
    pub fn report(mut self, lock: &Lock, results: &mut Results) {
        let (name, read) = (lock.name(), results.documents.len());
        let unread = self.unread.into_iter();
        results
            .documents
            .extend(unread.map(|document| DocumentResults { document, ..Default::default() }));
        self.examples.sort_by_key(|(index, span, _)| (*index, span.start));
        let mut gone = BTreeMap::<&str, usize>::new();
        for (number, (index, span, entry)) in (1..).zip(self.examples) {
            let Some(engine) = results.engines.iter().position(|it| **it == *entry.key.engine)
            else {
                *gone.entry(&entry.key.engine).or_default() += 1;
                continue;
            };
            let DocumentResults { document, results, .. } = &mut results.documents[index];
            let why = match index < read {
                true => "its text is still there, but it is not run as an example",
                false => "its text is in a file that is not read",
            };
            let mut failure = unchecked(vec![format!("it passed when {name} was written; {why}")]);
            // The examples of one file are shown as one failure.
            let (kind, message) = (LOST.id.to_owned(), document.path.clone());
            failure.cause = Some(ReportedError { kind, message, ..ReportedError::default() });
            let step = Step {
                id: ExampleId::new(&document.name, "lock", "lost-", number),
                rule: Some(&LOST),
                ..Step::new(document.text[span.clone()].to_owned(), span.clone(), Check::AnyValue)
            };
            let place = StepIndex { block: document.blocks.len(), step: 0 };
            document.blocks.push(Block { steps: vec![step], span, ..Block::default() });
            let verdict = Verdict::Failed(Box::new(failure));
            results.push(StepVerdict { place, engine, verdict, rule: &LOST, lock: Some(&LOST) });
        }
        for (engine, number) in gone {
            let examples = count(number, "example");
            results.unlocked.push(format!(
                "{examples} passed on the engine `{engine}` when {name} was written, and this run \
                 has no such engine"
            ));
        }
    }
}
