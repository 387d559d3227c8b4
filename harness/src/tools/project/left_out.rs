//! Tells the user which files seem to hold examples and are not read.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::DocumentChoice;
use super::copies::Module;
use super::rules::{COPY, LEFT_OUT, is_other_format, is_outside_package};
use super::search::Candidate;
use crate::model::{Rule, count};
use crate::read::formats::FormatKind;
use crate::read::walk::real_path;
use crate::read::{self, Source, scan};
use crate::report::visible;
use crate::support::workers;

/// How many bytes of a page are searched for an example.
const SEARCHED: u64 = 1 << 20;
/// A module that has none of these is not worth outlining.
const EXAMPLE_SIGNS: [&str; 2] = [">>>", "@example"];

impl DocumentChoice {
    /// The lines of a note that counts those files by reason, or names `all` of them.
    pub(crate) fn note(&self, options: &read::Options, all: bool) -> Vec<String> {
        // What git ignores is told only if it would otherwise be a document.
        let is_told = |file: &&Candidate| {
            !(file.is_ignored && (is_other_format(file) || is_outside_package(file)))
        };
        let files = self.files.iter().filter(is_told);
        let files: Vec<_> = files.filter_map(|file| Some((self.reason(file)?, file))).collect();
        let holds = |(): &mut (), index: usize| Ok(seems_to_hold_examples(files[index].1, options));
        let threads = workers::count(options.jobs, files.len());
        let holding = workers::map(files.len(), threads, || Ok(()), holds, || {});
        let holding = holding.unwrap_or_else(|_| vec![true; files.len()]);
        let files: Vec<_> = files.iter().zip(holding).filter(|it| it.1).map(|it| it.0).collect();
        if files.is_empty() {
            return Vec::new();
        }

        let advice = if all { "" } else { "; --list says which and why" };
        let total = count(files.len(), "file");
        let mut lines = vec![format!("left out {total} that may hold examples{advice}")];
        for rule in LEFT_OUT.rules() {
            let own = files.iter().filter(|(reason, _)| *reason == rule).map(|(_, file)| {
                let part = if file.left_out.is_none() { " (in part)" } else { "" };
                format!("{}{part}", visible(&file.path.to_string_lossy()))
            });
            match &own.collect::<Vec<_>>()[..] {
                [] => {}
                names if all => {
                    lines.push(format!("  {}: {}", rule.id, rule.summary));
                    lines.extend(names.iter().map(|name| format!("    - {name}")));
                }
                [only] => lines.push(format!("  {}: {only}", rule.id)),
                [first, more @ ..] => {
                    lines.push(format!("  {}: {first} and {} more", rule.id, more.len()));
                }
            }
        }
        lines
    }

    /// The id and the summary of the rule that leaves out a file, or some of its doc comments.
    pub fn reason_for(&self, path: &Path) -> Option<(&'static str, &'static str)> {
        let real = real_path(path);
        let mut files = self.files.iter().filter(|file| self.reason(file).is_some());
        let rule = self.reason(files.find(|file| real_path(&file.path) == real)?)?;
        Some((rule.id, rule.summary))
    }

    fn reason(&self, file: &Candidate) -> Option<&'static Rule> {
        file.left_out.or_else(|| self.amendment.copies.contains_key(&file.path).then_some(&COPY))
    }
}

fn seems_to_hold_examples(file: &Candidate, options: &read::Options) -> bool {
    let is_module = file.kind == FormatKind::Source;
    let limit = if is_module { options.size_limit } else { SEARCHED };
    let mut bytes = Vec::new();
    if File::open(&file.path).and_then(|it| it.take(limit).read_to_end(&mut bytes)).is_err() {
        return false;
    }
    let has = |sign: &str| memchr::memmem::find(&bytes, sign.as_bytes()).is_some();
    if is_module {
        return EXAMPLE_SIGNS.into_iter().any(has)
            && Module::read(&file.path, &options.languages).holds_example;
    }
    if file.kind == FormatKind::Notebook {
        return has("\"output_type\"");
    }
    let has_code = file.kind == FormatKind::Prose || has("<pre");
    has_code
        && scan::scan(&Source::new(&file.path), bytes, options)
            .is_ok_and(|document| document.steps().any(|(.., step)| step.check.is_example()))
}
