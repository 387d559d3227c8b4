//! No change to a recorded example makes the engine panic. `fuzz/` searches further.

use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::TestRunner;
use semeq_harness::{Engine, Request};

use super::{seeded, value_of};
use crate::{Builtin, Limits};

const RECORDED: [(&str, &str); 5] = [
    ("jaspr", include_str!("../../../../tests/recorded/jaspr.md")),
    ("abs", include_str!("../../../../tests/recorded/abs.md")),
    ("arc", include_str!("../../../../tests/recorded/arc.md")),
    ("atomo", include_str!("../../../../tests/recorded/atomo.md")),
    ("idio", include_str!("../../../../tests/recorded/idio.md")),
];

/// What may replace a token, besides the tokens of other examples.
#[rustfmt::skip]
const EDGES: &[&str] = &[
    "", "-1", "0.5", "1e308", "9223372036854775807", "-9223372036854775808", "\"é𝄞\"", "[]", "()",
    "\"", "\\", "#", "é",
];

/// The code of each example, cut into words and single punctuation marks.
fn examples(document: &str) -> Vec<Vec<&str>> {
    let is_word = |byte: &u8| !b" \n,.()[]{}".contains(byte);
    let paragraphs = document.split("\n\n").filter_map(|paragraph| paragraph.split_once("\n;"));
    let code = paragraphs.map(|(code, _)| match code.split_once('\n') {
        Some((fence, code)) if fence.starts_with("```") => code,
        _ => code,
    });
    code.map(|code| {
        let tokens = code.as_bytes().chunk_by(|a, b| is_word(a) && is_word(b));
        tokens.map(|token| str::from_utf8(token).unwrap()).collect()
    })
    .collect()
}

#[test]
fn changed_examples_end_and_leave_the_engine_usable() {
    for (lang, document) in RECORDED {
        let examples = examples(document);
        let tokens = examples.concat();
        let edits = prop::collection::vec(any::<(Index, Index, bool)>(), 1..4);
        let mutants = (any::<Index>(), edits).prop_map(|(example, edits)| {
            let mut code = example.get(&examples).clone();
            for (place, token, is_edge) in edits {
                *place.get_mut(&mut code) = *token.get(if is_edge { EDGES } else { &tokens });
            }
            code.concat()
        });
        let outcome =
            TestRunner::new(ProptestConfig { cases: 5000, ..seeded() }).run(&mutants, |code| {
                let mut engine = Builtin::with_limits(Limits {
                    memory: 1 << 20,
                    depth: 500,
                    ..Limits::default()
                });
                let mut request = Request::new(lang, &code);
                request.timeout = Duration::from_millis(20);
                engine.eval(&request);
                prop_assert_eq!(value_of(&mut engine, lang, "7"), "7");
                Ok(())
            });
        outcome.unwrap_or_else(|failure| panic!("{lang}: {failure}"));
    }
}
