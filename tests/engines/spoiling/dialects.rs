//! The formats, and each engine's notations.

use super::{Dialect, Format, check};

/// A test, and its name. One that is named for an engine needs that engine's interpreter.
pub type Test = (&'static str, fn());

pub const TESTS: &[Test] = &[
    ("built_in", built_in),
    ("python", python),
    ("node", node),
    ("inferred_claims", inferred_claims),
    ("ruby", ruby),
    ("clojure", clojure),
    ("shell", shell),
];

const FENCED: Format = ("md", |tag, code| format!("```{tag}\n{code}\n```\n\n"));
const QUOTED: Format =
    ("md", |tag, code| with_margin(">    ", &format!("```{tag}\n{code}\n```")) + "\n");
const RST: Format =
    ("rst", |tag, code| format!(".. code-block:: {tag}\n\n{}\n", with_margin("   ", code)));
const HTML: Format = ("html", |tag, code| {
    let code = code.replace('<', "&lt;").replace('>', "&gt;");
    format!("<pre><code class=\"language-{tag}\">{code}\n</code></pre>\n")
});
const DOCSTRING: Format = ("py", |_, code| {
    format!("def fNUMBER():\n    \"\"\"Does it.\n\n{}    \"\"\"\n", with_margin("    ", code))
});
const DOC_COMMENT: Format = ("js", |_, code| {
    format!("/**\n * @example\n{} */\nfunction fNUMBER() {{}}\n", with_margin(" * ", code))
});
const DOCUMENTS: &[Format] = &[FENCED, QUOTED, RST, HTML];

fn with_margin(margin: &str, text: &str) -> String {
    text.lines().flat_map(|line| [margin, line, "\n"]).collect()
}

const MARKERS: &[&str] = &["CODE  ;= RESULT", "CODE\n;= RESULT", "CODE  ;= RESULT  ; a remark"];
const PRINTED: &[&str] = &["CODE\n;> RESULT"];

fn built_in() {
    check(&Dialect {
        tag: "arc",
        flags: &[],
        values: &[("(+ {N} 0)", "{N}"), ("(list {M} \"{W}\")", "({M} \"{W}\")")],
        prints: &[("(prn '{W})", "{W}")],
        errors: &[("(err \"no {W}\")", "no {W}")],
        notations: [
            &[MARKERS[0], MARKERS[1], MARKERS[2], "CODE  ;; => RESULT", "arc> CODE\nRESULT"],
            PRINTED,
            &["CODE  ;! RESULT"],
        ],
        formats: DOCUMENTS,
    });
    check(&Dialect {
        tag: "abs",
        flags: &[],
        values: &[("[{N}, {M}] + []", "[{N}, {M}]"), ("\"{W}\".lower()", "\"{W}\"")],
        prints: &[("echo(\"{W}\")", "{W}")],
        errors: &[],
        notations: [&["CODE  # RESULT", "CODE  #=> RESULT", MARKERS[0]], PRINTED, &[]],
        formats: DOCUMENTS,
    });
}

const PYTHON: Dialect<'_> = Dialect {
    tag: "python",
    flags: &["--engine", "python"],
    values: &[("{N} * 1", "{N}"), ("[{M}, '{W}']", "[{M}, '{W}']"), ("dict(a={N})", "{'a': {N}}")],
    prints: &[("print('{W}', {M})", "{W} {M}")],
    errors: &[("raise ValueError('no {W}')", "ValueError: no {W}")],
    notations: [
        &[">>> CODE\nRESULT", "CODE  # => RESULT", "CODE\n#=> RESULT  # a remark", MARKERS[0]],
        &[">>> CODE\nRESULT", "CODE  # => RESULT", PRINTED[0]],
        &[
            ">>> CODE\nTraceback (most recent call last):\n  ...\nRESULT",
            "CODE  # => raises RESULT",
        ],
    ],
    formats: DOCUMENTS,
};

fn python() {
    check(&PYTHON);
    let [values, prints, errors] = PYTHON.notations.map(|all| &all[..1]);
    check(&Dialect { notations: [values, prints, errors], formats: &[DOCSTRING], ..PYTHON });
}

const NODE: Dialect<'_> = Dialect {
    tag: "js",
    flags: &["--engine", "node"],
    values: &[
        ("{N} * 1", "{N}"),
        ("Array.of({M}, '{W}')", "[{M}, \"{W}\"]"),
        ("Object({a: {N}})", "{ a: {N} }"),
    ],
    prints: &[("console.log('{W}', {M})", "{W} {M}")],
    errors: &[("throw new RangeError('no {W}')", "RangeError: no {W}")],
    notations: [
        &["> CODE\nRESULT", "CODE; //=> RESULT", "CODE;\n// => RESULT // a remark", MARKERS[0]],
        &["> CODE\nRESULT\nundefined", "CODE; //=> RESULT", PRINTED[0]],
        &["> CODE\nUncaught RESULT", "CODE; //=> throws RESULT"],
    ],
    formats: DOCUMENTS,
};

fn node() {
    check(&Dialect { formats: &[FENCED, QUOTED, RST, HTML, DOC_COMMENT], ..NODE });
}

fn inferred_claims() {
    check(&Dialect {
        flags: &["--engine", "python", "--infer"],
        notations: [
            &["CODE  # RESULT", "CODE\n# -> RESULT", "In [1]: CODE\nOut[1]: RESULT"],
            &["CODE\n#> RESULT", "CODE  # Output: RESULT"],
            &[],
        ],
        formats: &[FENCED, RST],
        ..PYTHON
    });
    check(&Dialect {
        flags: &["--engine", "node", "--infer"],
        notations: [
            &["CODE; // RESULT", "CODE;\n// → RESULT", "CODE; // returns RESULT"],
            &[],
            &[],
        ],
        formats: &[HTML, DOC_COMMENT],
        ..NODE
    });
}

fn ruby() {
    check(&Dialect {
        tag: "ruby",
        flags: &["--engine", "ruby"],
        values: &[
            ("{N} * 1", "{N}"),
            ("[{M}, '{W}'].dup", "[{M}, '{W}']"),
            ("'{W}'.to_sym", ":{W}"),
        ],
        prints: &[("puts '{W}'", "{W}")],
        errors: &[("raise ArgumentError, 'no {W}'", "ArgumentError: no {W}")],
        notations: [
            &["CODE # => RESULT", ">> CODE\n=> RESULT", "irb(main):001:0> CODE\n=> RESULT"],
            &[">> CODE\nRESULT\n=> nil", PRINTED[0]],
            &["CODE # => RESULT"],
        ],
        formats: &[QUOTED, HTML],
    });
}

fn clojure() {
    check(&Dialect {
        tag: "clojure",
        flags: &["--engine", "clojure", "--jobs", "1"],
        values: &[
            ("(* {N} 1)", "{N}"),
            ("(vector {M} \"{W}\")", "[{M} \"{W}\"]"),
            ("(hash-map :a {N})", "{:a {N}}"),
        ],
        prints: &[("(println \"{W}\")", "{W}")],
        errors: &[],
        notations: [
            &[
                "CODE ;=> RESULT",
                "CODE\n;; => RESULT",
                "CODE #_=> RESULT",
                "CODE\n=> RESULT",
                "user=> CODE\nRESULT",
            ],
            &["user> CODE\nRESULT\nnil", PRINTED[0]],
            &[],
        ],
        formats: &[QUOTED, RST],
    });
}

fn shell() {
    check(&Dialect {
        tag: "console",
        flags: &["--engine", "shell"],
        values: &[],
        prints: &[("echo {W} {M}", "{W} {M}"), ("echo {N} >&2", "{N}")],
        errors: &[("echo {W}; false", "{W}\n[1]")],
        notations: [&[], &["$ CODE\nRESULT", "$ CODE; pwd\nRESULT\n..."], &["$ CODE\nRESULT"]],
        formats: DOCUMENTS,
    });
}
