//! Generates passing documents in every notation and format, and spoils each expectation in turn:
//! exactly that example must fail, and `update` must give the passing document back.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;

use crate::project::Project;

/// How one language's examples are written. In code and results, `{N}` and `{M}` are numbers
/// and `{W}` is a word.
struct Dialect<'a> {
    tag: &'static str,
    flags: &'static [&'static str],
    /// Code, and its result.
    values: &'static [(&'static str, &'static str)],
    prints: &'static [(&'static str, &'static str)],
    errors: &'static [(&'static str, &'static str)],
    /// The notations for each of those, around `CODE` and `RESULT`.
    notations: [&'a [&'a str]; 3],
    formats: &'static [Format],
}

/// A file's extension, and how it holds a block with a tag. `NUMBER` is that of the block.
type Format = (&'static str, fn(&str, &str) -> String);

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

/// An example as it passes, and with another number or word in its result.
fn example(dialect: &Dialect<'_>, kind: usize, notation: &str, rng: &mut Rng) -> [String; 2] {
    let choices = [dialect.values, dialect.prints, dialect.errors][kind];
    let (code, result) = choices[rng.usize(..choices.len())];
    let (n, m) = (rng.u32(1..500), rng.u32(1..500));
    let word: String = (0..rng.usize(3..7)).map(|_| rng.char('q'..='z')).collect();
    let filled = |text: &str, n: u32, word: &str| {
        text.replace("{N}", &n.to_string()).replace("{M}", &m.to_string()).replace("{W}", word)
    };
    let code = filled(code, n, &word);
    [filled(result, n, &word), filled(result, n + 1, &format!("{word}y"))]
        .map(|result| notation.replace("CODE", &code).replace("RESULT", &result))
}

/// One generated file.
struct Document {
    passing: String,
    text: String,
    /// For each example, whether it is spoiled.
    spoiled: Vec<bool>,
}

/// Documents that have an example in each notation. In each format, none is spoiled, and then all.
/// Each is also the only one that is spoiled, in one of the formats.
fn documents(dialect: &Dialect<'_>, rng: &mut Rng) -> BTreeMap<String, Document> {
    let kinds = dialect.notations.iter().enumerate();
    let notations: Vec<_> =
        kinds.flat_map(|(kind, all)| all.iter().map(move |one| (kind, *one))).collect();
    let (formats, count) = (dialect.formats, notations.len());
    let whole =
        formats.iter().flat_map(|format| [false, true].map(|all| (format, vec![all; count])));
    let only = |one: usize| (0..count).map(|index| index == one).collect();
    let single = (0..count).map(|one| (&formats[one % formats.len()], only(one)));
    let mut documents = BTreeMap::new();
    for ((extension, block), spoiled) in whole.chain(single) {
        let line_end = if rng.bool() { "\n" } else { "\r\n" };
        let (mut passing, mut text) = (String::new(), String::new());
        for (index, &(kind, notation)) in notations.iter().enumerate() {
            let [right, wrong] = example(dialect, kind, notation, rng).map(|code| {
                block(dialect.tag, &code)
                    .replace("NUMBER", &index.to_string())
                    .replace('\n', line_end)
            });
            text += if spoiled[index] { &wrong } else { &right };
            passing += &right;
        }
        documents.insert(
            format!("d{}.{extension}", documents.len()),
            Document { passing, text, spoiled },
        );
    }
    documents
}

fn check(dialect: &Dialect<'_>) {
    let documents = documents(dialect, &mut Rng::with_seed(1));
    let project = Project::new(documents.iter().map(|(path, document)| (&**path, &*document.text)));
    let command = |name| {
        let paths = documents.keys().map(String::as_str);
        [name].into_iter().chain(dialect.flags.iter().copied()).chain(paths).collect::<Vec<_>>()
    };
    let examples = project.examples(&command("test"));
    for (path, Document { text, spoiled, .. }) in &documents {
        let own: Vec<_> = examples.iter().filter(|example| example["document"] == **path).collect();
        assert_eq!(own.len(), spoiled.len(), "{own:#?}\nin\n{text}");
        for (example, &is_spoiled) in own.iter().zip(spoiled) {
            let status = if is_spoiled { "failed" } else { "passed" };
            assert_eq!(example["status"], status, "{example:#}\nin\n{text}");
        }
    }
    project.semeq(&command("update")).assert().success();
    for (path, Document { passing, .. }) in &documents {
        assert_eq!(&fs::read_to_string(project.path(path)).expect("the file is there"), passing);
    }
}

const MARKERS: &[&str] = &["CODE  ;= RESULT", "CODE\n;= RESULT", "CODE  ;= RESULT  ; a remark"];
const PRINTED: &[&str] = &["CODE\n;> RESULT"];

#[test]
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

#[test]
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

#[test]
fn node() {
    check(&Dialect { formats: &[FENCED, QUOTED, RST, HTML, DOC_COMMENT], ..NODE });
}

#[test]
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
            &["CODE; // RESULT", "CODE; /* RESULT */", "CODE; // returns RESULT"],
            &[],
            &[],
        ],
        formats: &[HTML, DOC_COMMENT],
        ..NODE
    });
}
