//! Finds the documented names, documented errors and library functions that no example covers.

mod names;
mod promises;
mod report;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde::Serialize;

use crate::language::Language;
use crate::model::{
    Block, Cause, Check, Document, DocumentResults, Error, Mode, Skip, Span, Verdict,
};
use crate::run::Settings;
use crate::{read, run};

/// Something that examples should cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Topic {
    /// The names in headings and in literate definitions. An example must call each.
    Names,
    /// The errors that prose promises. An example in the same section must expect each.
    Errors,
    /// The library functions of the languages that the documents use. An example must call each.
    Functions,
}

/// How much of each [`Topic`] the examples cover, and what they leave out.
pub struct Coverage {
    tallies: BTreeMap<Topic, Tally>,
    documents: Vec<DocumentResults>,
    /// What the sandbox has discarded.
    notes: Vec<String>,
}

#[derive(Default, Serialize)]
struct Tally {
    covered: usize,
    total: usize,
    missing: Vec<Gap>,
}

/// Something that no example shows.
#[derive(Serialize)]
struct Gap {
    name: String,
    #[serde(flatten)]
    location: Location,
}

#[derive(PartialEq, Serialize)]
#[serde(untagged)]
enum Location {
    Document { document: String, line: usize, section: Option<String> },
    Library { lang: String },
}

/// One language's library, and which of its names the examples use.
struct Usage<'a> {
    language: &'a Language,
    /// Each function, as its name and its aliases.
    library: Vec<Vec<String>>,
    /// A function's place in the library, by each of its names.
    index: HashMap<String, usize>,
    called: HashSet<&'a str>,
}

/// See [`Suite::coverage`](crate::Suite::coverage).
pub(crate) fn measure(
    settings: &Settings,
    topics: impl IntoIterator<Item = Topic>,
) -> Result<Coverage, Error> {
    let options = &settings.read;
    let tracing = Settings { trace: true, ..settings.clone() };
    let documents =
        run::run(&tracing, options.load()?.whole()?.into(), |_, _| true, |_| {})?.documents;
    let usages = usages(options, &documents);
    if usages.is_empty() {
        return Err(Cause::NoExamples(options.shown_paths()).into());
    }
    let tally = |topic| match topic {
        Topic::Names => {
            documents.iter().flat_map(|tested| names_in(options, tested, &usages)).collect()
        }
        Topic::Errors => documents.iter().flat_map(errors_in).collect(),
        Topic::Functions => usages.iter().flat_map(Usage::functions).collect(),
    };
    let tallies = topics.into_iter().map(|topic| (topic, tally(topic))).collect();
    Ok(Coverage { tallies, documents, notes: settings.sandbox.notes(options.caller) })
}

/// The languages of a document's code. One without code has the suite's language, if any.
fn langs_of<'a>(options: &'a read::Options, document: &'a Document) -> BTreeSet<&'a str> {
    if !document.blocks.is_empty() {
        return document.blocks.iter().map(|block| block.lang.as_str()).collect();
    }
    let is_stated =
        |language: &&Language| options.lang.as_ref().is_some_and(|lang| language.is_called(lang));
    options.languages.iter().filter(is_stated).map(Language::name).collect()
}

impl std::fmt::Debug for Coverage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Coverage").field("percent", &self.percent()).finish_non_exhaustive()
    }
}

impl Coverage {
    /// The share of all the topics that is covered, rounded down to a tenth of a percent, or `None`
    /// if there is nothing to cover.
    pub fn percent(&self) -> Option<f64> {
        let sum = |part: fn(&Tally) -> usize| self.tallies.values().map(part).sum::<usize>();
        let tenths = (1000 * sum(|tally| tally.covered)).checked_div(sum(|tally| tally.total))?;
        Some(tenths as f64 / 10.0)
    }
}

/// Counts items, each paired with whether it is covered.
impl FromIterator<(bool, Gap)> for Tally {
    fn from_iter<T: IntoIterator<Item = (bool, Gap)>>(things: T) -> Self {
        let (covered, missing): (Vec<_>, Vec<_>) = things.into_iter().partition(|thing| thing.0);
        let missing: Vec<Gap> = missing.into_iter().map(|(_, gap)| gap).collect();
        Self { covered: covered.len(), total: covered.len() + missing.len(), missing }
    }
}

impl Gap {
    fn at(document: &Document, offset: usize, name: &str) -> Self {
        let section = document.heading(offset).map(|heading| heading.text.clone());
        let (line, document) = (document.line(offset), document.path.clone());
        Self { name: name.to_owned(), location: Location::Document { document, line, section } }
    }
}

fn usages<'a>(options: &'a read::Options, documents: &'a [DocumentResults]) -> Vec<Usage<'a>> {
    let used: BTreeSet<&str> =
        documents.iter().flat_map(|tested| langs_of(options, &tested.document)).collect();
    let languages = options.languages.iter().filter(|language| used.contains(language.name()));
    languages.map(|language| Usage::new(language, documents)).collect()
}

impl<'a> Usage<'a> {
    fn new(language: &'a Language, documents: &'a [DocumentResults]) -> Self {
        let library = language.reader.as_ref().map(|reader| reader.library()).unwrap_or_default();
        let index = library
            .iter()
            .enumerate()
            .flat_map(|(index, names)| names.iter().map(move |name| (name.clone(), index)));
        let traced = documents.iter().flat_map(|tested| &tested.calls);
        let traced = traced.filter(|(lang, _)| *lang == language.name);
        let mut called: HashSet<&str> = traced.map(|(_, name)| name.as_str()).collect();
        // An engine that does not trace leaves only the tokens of the code to go by.
        if called.is_empty() {
            let steps = documents.iter().flat_map(|tested| tested.document.steps());
            for (_, block, step) in steps {
                let is_tested = is_run(block) && !matches!(step.check, Check::OptionalSetup);
                if is_tested && block.lang == language.name {
                    names::mentioned(language, &step.code, &mut called);
                }
            }
        }
        Self { language, index: index.collect(), library, called }
    }

    /// Whether an example calls the name or one of its aliases.
    fn calls(&self, name: &str) -> bool {
        let aliases = self.index.get(name).into_iter().flat_map(|&index| &self.library[index]);
        aliases.map(String::as_str).chain([name]).any(|name| self.called.contains(name))
    }

    fn functions(&self) -> impl Iterator<Item = (bool, Gap)> {
        let names: BTreeSet<&String> =
            self.library.iter().filter_map(|names| names.first()).collect();
        names.into_iter().map(|name| {
            let location = Location::Library { lang: self.language.name.clone() };
            (self.calls(name), Gap { name: name.clone(), location })
        })
    }
}

fn is_run(block: &Block) -> bool {
    !matches!(block.mode, Mode::Skipped(..))
}

fn names_in(
    options: &read::Options,
    DocumentResults { document, .. }: &DocumentResults,
    all: &[Usage<'_>],
) -> Vec<(bool, Gap)> {
    let langs = langs_of(options, document);
    let usages: Vec<_> = all.iter().filter(|usage| langs.contains(usage.language.name())).collect();
    let mut names: Vec<(usize, String)> = usages
        .iter()
        .flat_map(|usage| {
            names::documented(document, usage.language, |name| usage.index.contains_key(name))
        })
        .collect();
    names.sort_by_key(|(at, _)| *at);
    let mut seen = HashSet::new();
    let names = names.iter().filter(|(_, name)| seen.insert(name));
    names
        .map(|(at, name)| {
            (usages.iter().any(|usage| usage.calls(name)), Gap::at(document, *at, name))
        })
        .collect()
}

fn errors_in(DocumentResults { document, results, .. }: &DocumentResults) -> Vec<(bool, Gap)> {
    let mut shown: Vec<(usize, &str)> = Vec::new();
    for checked in results {
        let (_, step) = document.step(checked.place);
        let expected = step.check.expected().unwrap_or_default();
        match (&step.check, &checked.verdict) {
            (_, Verdict::Skipped(Skip::Block)) => {}
            // `;! TEXT` may give only a part of the message, and the engine's answer has the kind.
            (Check::Error(_) | Check::Remark(_), Verdict::Passed(Some(raised))) => {
                shown.extend([(step.span.start, expected), (step.span.start, raised)]);
            }
            (Check::Error(_) | Check::Transcript(_) | Check::Value(_), _) => {
                shown.push((step.span.start, expected));
            }
            _ => {}
        }
    }
    let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
    for (start, text) in shown {
        promises::names_in(text).for_each(|name| places.entry(name).or_default().push(start));
    }
    let sections = sections(document);
    let promises = promises::find(document).into_iter().map(|(at, name)| {
        let section = &sections[document.headings.partition_point(|above| above.span.start <= at)];
        let places = places.get(name).map_or(&[][..], Vec::as_slice);
        let next = places.get(places.partition_point(|&start| start < section.start));
        (next.is_some_and(|start| section.contains(start)), Gap::at(document, at, name))
    });
    promises.collect()
}

/// The whole document, and then each heading's section with those below it.
fn sections(document: &Document) -> Vec<Span> {
    let whole = 0..document.text.len();
    let mut sections = vec![whole.clone()];
    let mut open: Vec<(usize, usize)> = Vec::new();
    for heading in &document.headings {
        while let Some((_, index)) = open.pop_if(|(level, _)| *level >= heading.level) {
            sections[index].end = heading.span.start;
        }
        open.push((heading.level, sections.len()));
        sections.push(heading.span.start..whole.end);
    }
    sections
}
