//! The target for a language: its reader, lowering, library and printer.

use semeq_harness::{Answer, Engine, Language, Reader, Request};

/// Runs the pieces between NUL bytes in one state, so that code meets what a failure left behind.
pub fn run(language: &Language, input: &[u8]) {
    let reader = language.reader().expect("a built-in language has a reader");
    let mut engine = crate::engine();
    for code in String::from_utf8_lossy(input).splitn(4, '\0') {
        let mut request = Request::new(language.name(), code);
        request.timeout = crate::TIMEOUT;
        if let Answer::Value(printed) = engine.eval(&request).answer {
            check_canonical(reader, &printed);
        }
        check_canonical(reader, code);
        reader.parses(code);
        reader.defined_names(code);
    }
}

fn check_canonical(reader: &dyn Reader, text: &str) {
    if let Some(canonical) = reader.canonical(text) {
        let again = reader.canonical(&canonical);
        assert_eq!(again, Some(canonical), "the canonical form of {text:?} is not stable");
    }
}
