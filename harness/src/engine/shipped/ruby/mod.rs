//! Ruby, on `ruby`.

mod irb;
mod scanner;
#[cfg(test)]
mod tests;

use super::{Script, Shipped};
use crate::language::{Inference, Language, Syntax};

pub(super) const ENGINE: Shipped = Shipped {
    name: "ruby",
    language,
    script: &SCRIPT,
    manifests: &["Gemfile", "*.gemspec"],
    sources: |_| Ok(Vec::new()),
};

const SCRIPT: Script = Script {
    programs: &["ruby"],
    project_program: || None,
    // Both add lines of advice to an error's message.
    arguments: &["--disable=did_you_mean,error_highlight"],
    files: files![
        "main.rb",
        "capture.rb",
        "errors.rb",
        "literal.rb",
        "names.rb",
        "project.rb",
        "session.rb",
        "statements.rb",
        "step.rb",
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
    syntax.lexis.scanner = Some(scanner::SCANNER);
    let habits = &mut syntax.habits;
    habits.shipped_prompt = Some(&irb::NUMBERED);
    habits.normalize = Some(irb::normalize);
    habits.echo_lead = "=> ";
    habits.unechoed_values = &["", "=> nil"];
    habits.error_display = Some(irb::shown_error);
    habits.semicolon_ends_value = true;
    habits.indented_bodies = None;
    habits.constants = &["true", "false", "nil", "Infinity", "NaN"];
    habits.literal_prefixes = &[":"];
    habits.keywords = KEYWORDS;
    habits.truth_test = ("!!(", ")");
    habits.inference = Some(Inference {
        prints: &["puts", "print", "printf", "pp", "p"],
        assertions: &[],
        imports: &["require"],
        dialects: &[],
        chains: true,
    });
    Language::new("ruby", syntax)
}
