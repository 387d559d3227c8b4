//! The operations that the languages share agree with one another, and with a model in Rust.

use proptest::prelude::*;

use super::{seeded, value_of};
use crate::Builtin;

/// Each language, with the text that opens, separates and closes an array of numbers.
const LANGUAGES: [(&str, [&str; 3]); 5] = [
    ("jaspr", ["'[", " ", "]"]),
    ("abs", ["[", ", ", "]"]),
    ("arc", ["(list ", " ", ")"]),
    ("atomo", ["[", ", ", "]"]),
    ("idio", ["(array ", " ", ")"]),
];

/// An operation on the arrays `XS` and `YS` and the index `N` of `XS`. Code is in the order of
/// [`LANGUAGES`], and empty where a language lacks the operation.
struct Operation {
    model: fn(&[i64], &[i64], usize) -> Vec<i64>,
    code: [&'static str; 5],
}

#[rustfmt::skip]
const OPERATIONS: &[Operation] = &[
    Operation {
        model: |xs, _, _| vec![xs.len() as i64],
        code: ["(len XS)", "XS.len()", "(len XS)", "XS length", "array-length XS"],
    },
    Operation {
        model: |xs, _, n| vec![xs[n]],
        code: ["(N XS)", "XS[N]", "(XS N)", "XS at: N", "array-ref XS N"],
    },
    Operation {
        model: |xs, _, _| [xs, &[99]].concat(),
        code: ["(snoc XS 99)", "XS.push(99)", "(join XS '(99))", "XS push: 99",
               "a := XS\narray-push! a 99\na"],
    },
    Operation {
        model: |xs, ys, _| [xs, ys].concat(),
        code: ["(cat XS YS)", "XS + YS", "(join XS YS)", "XS .. YS",
               "a := XS\nfor y in YS (array-push! a y)\na"],
    },
    Operation {
        model: |xs, _, _| xs.iter().rev().copied().collect(),
        code: ["(reverse XS)", "XS.reverse()", "(rev XS)", "XS reverse",
               "a := (array)\nfor x in XS (array-unshift! a x)\na"],
    },
    Operation {
        model: |xs, _, n| xs[..n].to_vec(),
        code: ["(take N XS)", "XS[0:N]", "(firstn N XS)", "XS take: N", ""],
    },
    Operation {
        model: |xs, _, n| xs[n..].to_vec(),
        code: ["(drop N XS)", "XS[N:]", "(nthcdr N XS)", "XS drop: N", ""],
    },
    Operation {
        model: |xs, _, _| xs.iter().map(|x| x * 3).collect(),
        code: [r"(map (\ * _ 3) XS)", "XS.map(f(x) { x * 3 })", "(map [* _ 3] XS)",
               "XS map: { x | x * 3 }", "a := XS\narray-for-each-set a (function (i x) (array-set! a i (x * 3)))\na"],
    },
    Operation {
        model: |xs, _, _| xs.iter().copied().filter(|&x| x > 0).collect(),
        code: ["(filter pos? XS)", "XS.filter(f(x) { x > 0 })", "(keep [> _ 0] XS)",
               "XS filter: { x | x > 0 }", ""],
    },
    Operation {
        model: |xs, _, _| vec![xs.iter().fold(1, |sum, x| sum * 2 - x)],
        code: [r"(reduce (\xy - (* x 2) y) 1 XS)", "XS.reduce(f(s, x) { s * 2 - x }, 1)",
               "(reduce (fn (s x) (- (* s 2) x)) (cons 1 XS))",
               "XS reduce: { s x | s * 2 - x } with: 1", "fold-array XS (function (i x s) (s * 2 - x)) 1"],
    },
    Operation {
        model: |xs, _, n| Vec::from_iter(xs.iter().position(|&x| x == xs[n]).map(|at| at as i64)),
        code: ["(indexOf (N XS) XS)", "", "(pos (XS N) XS)", "", "array-find-eq? XS (array-ref XS N)"],
    },
    Operation {
        model: |xs, _, _| { let mut xs = xs.to_vec(); xs.sort(); xs },
        code: ["", "XS.sort()", "(sort < XS)", "XS sort", ""],
    },
    Operation {
        model: |xs, _, _| (0..xs.len()).filter(|&at| !xs[..at].contains(&xs[at])).map(|at| xs[at]).collect(),
        code: ["(uniq XS)", "XS.unique()", "(dedup XS)", "", ""],
    },
    Operation {
        model: |xs, _, n| xs.chunks(n + 1).map(|chunk| chunk.len() as i64).collect(),
        code: ["(map len (chunk (inc N) XS))", "XS.chunk(N + 1).map(len)",
               "(map len (tuples XS (+ N 1)))", "", ""],
    },
    Operation {
        model: |xs, ys, _| xs.iter().zip(ys).flat_map(|(x, y)| [*x, *y]).collect(),
        code: ["(zip XS YS)", "", "(map list XS YS)", "XS zip: YS", ""],
    },
];

fn numbers_in(text: &str) -> Vec<i64> {
    let words = text.split(|char: char| char != '-' && !char.is_ascii_digit());
    words.filter_map(|word| word.parse().ok()).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn shared_operations_agree(
        xs in prop::collection::vec(-9_i64..10, 1..24),
        ys in prop::collection::vec(-9_i64..10, 0..24),
        index: prop::sample::Index,
    ) {
        let (mut engine, n) = (Builtin::default(), index.index(xs.len()));
        for Operation { model, code } in OPERATIONS {
            for ((lang, [open, separator, close]), code) in LANGUAGES.iter().zip(code) {
                let array = |xs: &[i64]| {
                    let numbers = Vec::from_iter(xs.iter().map(i64::to_string));
                    [open, &*numbers.join(separator), close].concat()
                };
                let code = code.replace("XS", &array(&xs)).replace("YS", &array(&ys));
                let code = code.replace('N', &n.to_string());
                if !code.is_empty() {
                    let value = value_of(&mut engine, lang, &code);
                    prop_assert_eq!(numbers_in(&value), model(&xs, &ys, n), "{}: {}", lang, code);
                }
            }
        }
    }
}
