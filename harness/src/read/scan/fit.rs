//! Measures how well some blocks read as a language.

use std::collections::HashSet;

use super::choice::{has_own_prompt, read_as};
use crate::language::Language;
use crate::model::{Check, CodeBlock, Leniency, Step};

/// How many examples are enough to tell a language by.
const SAMPLE: usize = 200;

/// How well some blocks read as one language.
#[derive(Default)]
pub(super) struct Fit {
    examples: usize,
    /// The examples whose code and value are both well-formed.
    pub read: usize,
    /// Of those, the ones that could hardly be in another language.
    pub telling: usize,
}

impl Fit {
    pub fn of<'a>(blocks: impl Iterator<Item = &'a CodeBlock<'a>>, language: &Language) -> Self {
        let (mut fit, mut library) = (Self::default(), None);
        for block in blocks {
            let has_own_prompt = has_own_prompt(block, language);
            if !language.can_be_read() && !has_own_prompt {
                continue;
            }
            for step in read_as(block, language, Leniency::Exact)
                .steps
                .iter()
                .filter(|step| step.check.is_example())
            {
                fit.examples += 1;
                if has_own_prompt || is_well_formed(step, language) {
                    let library = library.get_or_insert_with(|| library_names(language));
                    fit.read += 1;
                    fit.telling += usize::from(has_own_prompt || is_telling(&step.code, library));
                }
                if fit.examples == SAMPLE {
                    return fit;
                }
            }
        }
        fit
    }

    pub fn is_clear(&self) -> bool {
        2 * self.read > self.examples && 3 * self.telling >= self.examples
    }
}

fn is_well_formed(step: &Step, language: &Language) -> bool {
    let value = match &step.check {
        Check::Value(value) | Check::Approximate(value) => Some(value.text.as_str()),
        Check::Transcript(shown) => shown.text.lines().next_back(),
        _ => None,
    };
    value.is_none_or(|value| language.is_literal(value.trim())) && language.parses(&step.code)
}

/// The library's names, each up to where [`words`] would cut it.
fn library_names(language: &Language) -> HashSet<String> {
    let names = language.reader.iter().flat_map(|reader| reader.library()).flatten();
    names.map(|name| words(&name).next().unwrap_or_default().to_owned()).collect()
}

/// Whether code uses a name from the library, or no name at all.
fn is_telling(code: &str, library: &HashSet<String>) -> bool {
    let mut names = words(code).filter(|word| word.starts_with(char::is_alphabetic)).peekable();
    names.peek().is_none() || names.any(|name| library.contains(name))
}

/// Cuts code at the spaces and signs that stand between names in most languages.
fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| c.is_whitespace() || "()[]{}.,:;'@".contains(c))
}
