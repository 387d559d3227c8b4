//! Scans small documents in two invented languages: `lisp`, and `calc` with result comments.

mod blocks;
mod languages;
mod notations;
pub(crate) mod properties;

use super::*;
use crate::language::Language;
use crate::model::{Caller, Check, Mode, Step};
use crate::{Quote, Reader, Syntax};

/// Takes numbers, strings and groups for literals, and all that is closed for code.
struct Plain {
    language: Language,
    library: &'static [&'static str],
}

impl Reader for Plain {
    fn canonical(&self, literal: &str) -> Option<String> {
        let is_data = |c: char| !c.is_alphabetic() && !"+*#".contains(c);
        let is_string = literal.len() > 1 && literal.starts_with('"') && literal.ends_with('"');
        let is_one = !literal.contains(' ') || literal.ends_with([')', ']']);
        let is_literal = is_string || !literal.is_empty() && literal.chars().all(is_data) && is_one;
        (is_literal && self.parses(literal)).then(|| literal.replace([' ', '\n'], ""))
    }

    fn parses(&self, code: &str) -> bool {
        let lacks_operator = self.language.profile.result_comments && code == "1 1";
        let is_broken = lacks_operator || code.ends_with(['+', ':']) || code.contains(",x");
        self.language.parses(code) && !is_broken
    }

    fn library(&self) -> Vec<Vec<String>> {
        self.library.iter().map(|&name| vec![name.to_owned()]).collect()
    }
}

pub(crate) fn languages() -> Vec<Language> {
    let common =
        Syntax::default().string("\"", "\"").bracket("(", ")").bracket("[", "]").prompt(">");
    let lisp = common.clone().line_comment(";").block_comment("#|", "|#").char_prefix("#\\");
    let lisp = lisp.quote(Quote::new("“", "”").nested()).prompt("lisp>").literate().fallback();
    let calc = common
        .line_comment("#")
        .result_comments()
        .bare_strings()
        .error_prefix("ERROR:")
        .continuation_prompt("...");
    let language = |name, syntax, library| {
        let language = Language::new(name, syntax);
        language.clone().with_reader(Plain { language, library })
    };
    vec![language("lisp", lisp, &["car", "both"][..]), language("calc", calc, &["len", "both"])]
}

pub(crate) fn options(lang: Option<&str>) -> Options {
    let lang = lang.map(str::to_owned);
    Options { languages: languages(), lang, caller: Caller::CommandLine, ..Options::default() }
}

fn scan_as(path: &str, text: &str, lang: Option<&str>) -> Document {
    scan(&Source::new(path), text.into(), &options(lang)).unwrap()
}

fn document(text: &str) -> Document {
    scan_as("guide.md", text, None)
}

/// Each step as `LINE CODE SIGN EXPECTATION`.
fn steps(text: &str) -> Vec<String> {
    let document = document(text);
    let describe = |step: &Step| {
        let check = match &step.check {
            Check::Value(it) => format!("= {}", it.text),
            Check::Approximate(it) => format!("~ {}", it.text),
            Check::Error(it) => format!("! {}", it.text),
            Check::Transcript(it) => format!("shows {}", it.text),
            Check::Remark(it) => format!("remark {}", it.text),
            Check::Blank(_) => "blank".into(),
            Check::Malformed(_) => "malformed".into(),
            other => format!("{other:?}"),
        };
        let output =
            step.output.as_ref().map_or(String::new(), |it| format!(" prints {}", it.text));
        format!("{} {}{output} {check}", document.line(step.span.start), step.code)
    };
    document.blocks.iter().flat_map(|block| &block.steps).map(describe).collect()
}

/// The [`steps`] of one fenced block, whose first line is line 2.
fn fenced(tag: &str, code: &str) -> Vec<String> {
    steps(&format!("```{tag}\n{code}\n```\n"))
}

/// The line of each warning.
fn warned_lines(text: &str) -> Vec<usize> {
    let document = document(text);
    document
        .notices
        .iter()
        .filter_map(|notice| Some(document.line(notice.span.as_ref()?.start)))
        .collect()
}
