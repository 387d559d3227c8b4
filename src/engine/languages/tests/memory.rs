//! Memory stays flat over a long run, though each step leaves closures and cycles behind.

use semeq_harness::Engine;

use super::value_of;
use crate::engine::limits::live_bytes;
use crate::{Builtin, Limits};

/// Each makes several times more garbage than the limit below, all of it held by cycles.
#[rustfmt::skip]
const LITTERERS: [(&str, &str); 5] = [
    ("jaspr", "(doTimes 5000 (define {xs: (range 200), a: (fn- (b xs)), b: (fn- x (a))} (catch (raise b) _ 0)))"),
    ("abs", r#"for i in 1..5000 { xs = 1..200; xs.push(xs); h = {"xs": xs}; h.me = h; f(ys) { g = f() { g(ys) } }(xs) }"#),
    ("arc", "(repeat 2000 (withs (xs (range 1 200) f nil) (= f (fn () (f xs))) (scar xs xs)))"),
    ("atomo", "(200 replicate: 5000) map: { n | xs = 0 replicate: n; again = { again call: xs }; 0 }"),
    ("idio", "C/for ((i 0 (i + 1))) (i lt 5000) { a := make-array 200 0\narray-push! a a\ndefine (f) (f a) }"),
];

#[test]
fn garbage_cycles_are_freed() {
    let mut engine = Builtin::with_limits(Limits { memory: 4 << 20, ..Limits::default() });
    let before = live_bytes();
    for (lang, code) in LITTERERS {
        value_of(&mut engine, lang, code);
        engine.reset();
        assert_eq!(live_bytes(), before, "{lang} left values behind");
    }
}
