//! Python, on `python3`.

mod ipython;
mod layout;
mod project;
mod pytest;
mod xdoctest;

use super::{Script, Shipped, usual_syntax};
use crate::engine::EngineCommand;
use crate::language::{CollectionKind, Inference, Language, LiteralSyntax, ShownError};
use crate::model::Leniency;

pub(super) const ENGINE: Shipped = Shipped {
    name: "python",
    language: Language::python,
    script: &SCRIPT,
    manifests: &["pyproject.toml", "setup.py", "setup.cfg"],
    read_manifest: project::manifest,
};

const SCRIPT: Script = Script {
    changes_folder: true,
    programs: &["python3", "python"],
    project_program: project::interpreter,
    compiler: None,
    arguments: &[],
    files: files![
        "__init__.py",
        "awaiting.py",
        "capture.py",
        "cells.py",
        "conditions.py",
        "errors.py",
        "finder.py",
        "fixtures.py",
        "global_setup.py",
        "implied.py",
        "installed.py",
        "marks.py",
        "names.py",
        "packages.py",
        "prints.py",
        "program.py",
        "project.py",
        "scopes.py",
        "server.py",
        "session.py",
        "setup_code.py",
        "sources.py",
        "statements.py",
        "syntax.py",
        "tree.py",
        "waiting.py",
        "warned.py",
        "wire.py",
        "workers.py",
    ],
};

/// The prefixes of strings, and the types of the standard library and NumPy that are shown as calls
/// and have no capital to tell them from functions.
const LITERAL_PREFIXES: &[&str] = &[
    "b",
    "r",
    "u",
    "set",
    "frozenset",
    "range",
    "bytearray",
    "array",
    "deque",
    "dict_keys",
    "dict_values",
    "dict_items",
    "datetime.date",
    "datetime.time",
    "datetime.datetime",
    "datetime.timedelta",
];

const LITERALS: LiteralSyntax = LiteralSyntax {
    number_marks: &['j'],
    string_prefixes: &["b", "r", "u", "br", "rb"],
    string_joiner: Some(""),
    escapes: "abfnrtvU",
    keeps_unknown_escapes: true,
    key_signs: &[":"],
    has_bare_keys: false,
    braces: Some(CollectionKind::Set),
    parentheses_group: true,
    parentheses: Some("tuple"),
    constructor: |callee| match callee {
        "set" => Some((CollectionKind::Set, "")),
        "frozenset" => Some((CollectionKind::Set, "frozenset")),
        _ => None,
    },
    // A complex number, such as `1+2j`.
    is_symbol: |text| {
        text.ends_with('j') && text.trim_start_matches('-').starts_with(char::is_numeric)
    },
    ..LiteralSyntax::DEFAULT
};

const KEYWORDS: &[&str] = &[
    "and", "as", "assert", "async", "await", "break", "class", "continue", "def", "del", "elif",
    "else", "except", "finally", "for", "from", "global", "if", "import", "in", "is", "lambda",
    "nonlocal", "not", "or", "pass", "raise", "return", "try", "while", "with", "yield",
];

impl EngineCommand {
    /// The engine for [`Language::python`]. It needs `python3`, 3.9 or later, on the `PATH`.
    pub fn python() -> Self {
        Self::of_script(&SCRIPT, None)
    }
}

impl Language {
    /// Python, with `# =>` markers and transcripts as doctest reads them.
    pub fn python() -> Self {
        let mut syntax = usual_syntax(&["py", "python3", "py3", "pycon", "doctest"])
            .line_comment("#")
            .string("'''", "'''")
            .string("\"\"\"", "\"\"\"")
            .prompt(">>>")
            .doctest()
            .continuation_prompt("...");
        let profile = &mut syntax.profile;
        profile.normalize = Some((Leniency::Inferred, |listing, language| {
            ipython::normalize(listing, language).or_else(|| xdoctest::normalize(listing, language))
        }));
        profile.error_display = Some(end_of_traceback);
        profile.constants = &["True", "False", "None", "inf", "nan"];
        profile.literal_prefixes = LITERAL_PREFIXES;
        profile.literals = LITERALS;
        profile.keywords = KEYWORDS;
        profile.project_options = Some(pytest::options);
        profile.truth_test = ("bool(", ")");
        profile.inference = Some(Inference {
            prints: &["print", "pprint", "pp", "pprint.pprint", "pprint.pp"],
            assertions: &["assert"],
            imports: &["import"],
            dialects: &["ipython", "ipython3"],
            ..Inference::NONE
        });
        Self::new("python", syntax)
    }
}

/// The error that a traceback ends in. All above that may be elided.
fn end_of_traceback(shown: &str) -> Option<ShownError<'_>> {
    let is_header = |line: &str| {
        line.starts_with("Traceback") || line.trim_matches(['<', '>', '[', ']', '(', ')']) == "..."
    };
    let (_, frames) = shown.split_once('\n').filter(|(first, _)| is_header(first))?;
    let last = frames.lines().map(str::trim).rfind(|line| line.starts_with(char::is_alphabetic))?;
    let (name, message) = last.split_once(": ").unwrap_or((last, ""));
    Some(ShownError { name, message })
}
