//! Ruby, on `ruby`.

mod irb;
mod literals;
mod scanner;
#[cfg(test)]
mod tests;

use super::{Script, Shipped};
use crate::language::{Inference, Language, Syntax};
use crate::model::Leniency;

pub(super) const ENGINE: Shipped = Shipped {
    name: "ruby",
    language,
    script: &SCRIPT,
    manifests: &["Gemfile", "*.gemspec"],
    read_manifest: |_| Default::default(),
};

const SCRIPT: Script = Script {
    changes_folder: true,
    programs: &["ruby"],
    project_program: || None,
    compiler: None,
    // These two gems add lines of advice to an error's message.
    arguments: &["--disable=did_you_mean,error_highlight"],
    files: files![
        "main.rb",
        "capture.rb",
        "clock.rb",
        "errors.rb",
        "names.rb",
        "project.rb",
        "session.rb",
        "statements.rb",
        "step.rb",
        "tree.rb",
    ],
};

const KEYWORDS: &[&str] = &[
    "alias", "and", "begin", "break", "case", "class", "def", "do", "else", "elsif", "end",
    "ensure", "for", "if", "in", "module", "next", "not", "or", "rescue", "return", "self",
    "super", "then", "unless", "until", "when", "while", "yield",
];

fn language() -> Language {
    let mut syntax = ["rb", "irb", "pry"]
        .into_iter()
        .fold(Syntax::default(), Syntax::alias)
        .line_comment("#")
        .string("'", "'")
        .bracket("(", ")")
        .bracket("[", "]")
        .bracket("{", "}")
        .prompt(irb::PROMPT)
        .continuation_prompt(irb::CONTINUATION)
        .bare_strings();
    syntax.lexical.scanner = Some(scanner::SCANNER);
    let profile = &mut syntax.profile;
    profile.shipped_prompt = Some(irb::numbered_prompt);
    profile.normalize = Some((Leniency::Exact, irb::normalize));
    profile.echo_lead = "=> ";
    profile.unechoed_values = &["", "=> nil"];
    profile.error_display = Some(irb::shown_error);
    profile.semicolon_ends_value = true;
    profile.indented_bodies = None;
    profile.constants = &["true", "false", "nil", "Infinity", "NaN"];
    profile.literal_prefixes = &[":"];
    profile.literals = literals::LITERALS;
    profile.keywords = KEYWORDS;
    profile.truth_test = ("!!(", ")");
    profile.inference = Some(Inference {
        prints: &["puts", "print", "printf", "pp", "p"],
        assertions: &[],
        imports: &["require"],
        dialects: &[],
        chains: true,
        ..Inference::NONE
    });
    Language::new("ruby", syntax)
}
