//! Shell commands, on `bash`.

mod guard;
mod parser;

use super::{Script, Shipped};
use crate::language::{Commands, Kind, Language, Quote, Scanner, Syntax};

pub(super) const ENGINE: Shipped = Shipped {
    name: "shell",
    language,
    script: &SCRIPT,
    // No manifest selects it, since its examples can do whatever a terminal can.
    manifests: &[],
    read_manifest: |_| Default::default(),
};

const SCRIPT: Script = Script {
    changes_folder: false,
    programs: &["bash"],
    project_program: || None,
    compiler: None,
    // So that it takes no start-up file, option or function from the environment.
    arguments: &["-p"],
    files: &[
        ("adapter.sh", include_str!("adapter.sh")),
        ("semeq-session.sh", include_str!("session.sh")),
        (Script::CLEANUP, include_str!("cleanup.sh")),
    ],
};

const TAGS: [&str; 6] = ["sh", "bash", "console", "shell-session", "shellsession", "sh-session"];
const PROMPT: &str = "$ ";

fn language() -> Language {
    let mut syntax = TAGS
        .into_iter()
        .fold(Syntax::default(), Syntax::alias)
        .line_comment("#")
        .char_prefix("\\")
        .quote(Quote::new("'", "'").raw())
        .string("\"", "\"")
        .bracket("(", ")")
        .bracket("{", "}")
        .prompt(PROMPT)
        .continuation_prompt("> ");
    syntax.lexical.scanner = Some(Scanner { first_bytes: b"#<", token });
    let profile = &mut syntax.profile;
    profile.commands = Some(Commands { length: parser::command_length });
    profile.guard = Some(guard::skip_reason);
    profile.only_with_engine = true;
    profile.hidden_state = true;
    profile.indented_bodies = None;
    profile.object_prefix = None;
    profile.truth_test = ("if { ", "\n} >/dev/null 2>&1; then echo true; else echo false; fi");
    Language::new("shell", syntax)
}

/// A `#` within a word, which starts no comment, and a here-document.
fn token(text: &str, at: usize) -> Option<(Kind, usize)> {
    let (before, rest) = text.split_at(at);
    if rest.starts_with('#') {
        return before.ends_with(|c: char| !c.is_whitespace()).then_some((Kind::Symbol, 1));
    }
    let delimiter = rest.strip_prefix("<<")?.trim_start_matches(['-', ' ', '\\', '\'', '"']);
    if before.ends_with('<') || !delimiter.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return None;
    }
    let whole = parser::command_length(rest).map(|length| (Kind::String, length));
    whole.or(Some((Kind::Unclosed, rest.len())))
}
