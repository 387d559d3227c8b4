//! Clojure, on `clojure`: Debian's script, or the official command line.

mod literals;
mod repl;
#[cfg(test)]
mod tests;

use super::{Script, Shipped};
use crate::language::{Inference, Kind, Language, Scanner, Syntax};
use crate::model::Leniency;

pub(super) const ENGINE: Shipped = Shipped {
    name: "clojure",
    language,
    script: &SCRIPT,
    manifests: &["deps.edn", "project.clj"],
    read_manifest: |_| Default::default(),
};

const SCRIPT: Script = Script {
    changes_folder: false,
    programs: &["clojure"],
    project_program: || None,
    compiler: None,
    arguments: &[],
    files: files![
        "main.clj",
        "example.clj",
        "forms.clj",
        "json.clj",
        "library.clj",
        "state.clj",
        "tree.clj",
        "watchdog.clj",
    ],
};

const KEYWORDS: &[&str] = &[
    "catch", "def", "defmacro", "defn", "do", "finally", "fn", "if", "let", "loop", "ns", "quote",
    "recur", "require", "throw", "try",
];

fn language() -> Language {
    let mut syntax = ["clj", "cljc", "clojure-repl"]
        .into_iter()
        .fold(Syntax::default(), Syntax::alias)
        .line_comment(";")
        .string("\"", "\"")
        .bracket("(", ")")
        .bracket("[", "]")
        .bracket("{", "}")
        .prompt(repl::PROMPT)
        .continuation_prompt(repl::CONTINUATION);
    let first_bytes = b"\\*abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    syntax.lexical.scanner = Some(Scanner { first_bytes, token });
    let profile = &mut syntax.profile;
    profile.shipped_prompt = Some(repl::namespace_prompt);
    profile.normalize = Some((Leniency::Exact, repl::normalize));
    profile.unechoed_values = &["", "nil"];
    profile.error_display = Some(repl::shown_error);
    profile.indented_bodies = None;
    profile.constants = &["true", "false", "nil"];
    profile.literal_prefixes = &[":", "#inst ", "#uuid ", "#", "'"];
    profile.literals = literals::LITERALS;
    profile.keywords = KEYWORDS;
    profile.truth_test = ("(boolean ", ")");
    profile.inference = Some(Inference {
        prints: &["(println", "(print", "(printf", "(prn", "(pr", "(pprint"],
        assertions: &["(assert"],
        imports: &["require", "use", "import"],
        dialects: &[],
        ..Inference::NONE
    });
    Language::new("clojure", syntax)
}

/// A character such as `\(` or `\space`, or a name with its signs, such as `map->Point`.
fn token(text: &str, at: usize) -> Option<(Kind, usize)> {
    let rest = &text[at..];
    if let Some(name) = rest.strip_prefix('\\') {
        let first = name.chars().next().filter(|first| !first.is_whitespace())?;
        let letters = name.bytes().take_while(u8::is_ascii_alphanumeric).count();
        return Some((Kind::Character, 1 + letters.max(first.len_utf8())));
    }
    let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_-+*?!<>='".contains(c));
    Some((Kind::Word, rest.len() - after.len()))
}
