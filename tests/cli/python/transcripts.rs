//! Generated transcripts get the same verdicts from semeq and from doctest.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use super::{fill, lines_with, python};
use crate::project::Project;

const SEEDS: u64 = 3;
const GROUPS: usize = 12;
const GROUP_SIZE: usize = 25;

/// What is typed at a prompt. Each `§` becomes a digit, and `¤` any options.
const CODE: &[&str] = &[
    "§ + §¤",
    "§ > §¤",
    "§ / §¤",
    "-0.0 * §¤",
    "list(range(§))¤",
    "{'a': §, 'b': (§,)}¤",
    "'é \\\\ \"§\"'¤",
    "None¤",
    "_¤",
    "n = §¤",
    "n¤",
    "n += 1; n¤",
    "del n¤",
    "print(§, 'a  b')¤",
    "print('x\\n\\ny§')¤",
    "print('§', end='')¤",
    "print()¤",
    "print(' §  ')¤",
    "print([§, §])¤",
    "print('§ # no remark')¤",
    "print(§) or §¤",
    "print(§) or [][§]¤",
    "for i in range(§ % 4):¤\n...     i",
    "def twice(x):¤\n...     return [x,\n...             x]\n...",
    "twice(§)¤",
    "type('Odd', (), {'__repr__': lambda _: 'a\\n' * (§ % 3)})()¤",
    "__import__('collections').OrderedDict(a=§)¤",
    "__import__('json').loads('[§')¤",
    "__import__('sys').stderr.write('§')¤",
    "__import__('os').system('echo §')¤",
    "int('x§')¤",
    "raise ValueError('two\\nlines §')¤",
    "raise KeyError¤",
    "raise SystemExit(§)¤",
    "assert § > 4, '§'¤",
];

const OPTIONS: &[&str] = &[
    "",
    "",
    "  # a remark",
    "  # doctest: +ELLIPSIS",
    "  #doctest: +NORMALIZE_WHITESPACE",
    "  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE",
    "  # doctest: +ELLIPSIS -ELLIPSIS",
    "  # doctest: +IGNORE_EXCEPTION_DETAIL",
    "  # doctest: +DONT_ACCEPT_TRUE_FOR_1",
    "  # doctest: +DONT_ACCEPT_BLANKLINE",
];

/// A result as an author may write it, rightly or wrongly.
fn written(got: &str, rng: &mut Rng) -> String {
    let marked = got.lines().map(|line| if line.trim().is_empty() { "<BLANKLINE>" } else { line });
    let right = marked.collect::<Vec<_>>().join("\n");
    let cut = right.floor_char_boundary(rng.usize(..=right.len()));
    let text = match rng.u8(..16) {
        0 => right.replacen(|c: char| c.is_ascii_digit(), "7", 1),
        1 | 2 if cut > 0 => format!("{}...", &right[..cut]),
        3 => right.replace(' ', "  "),
        4 => right.replacen(' ', "\n", 1),
        5 => right.replace("True", "1").replace("False", "0").replace("-0", "0"),
        6 => right.replace("json.decoder.", "").replace("Error: ", "Error: other "),
        7 => right.replace("Value", "Type").replace('\'', "\""),
        8 => format!("{right} "),
        9 => format!("{right}\nmore"),
        10 => String::new(),
        _ => right,
    };
    // Directly below a prompt, three dots would continue its code.
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines
        .skip_while(|line| line.trim_start().starts_with("..."))
        .map(|line| format!("{line}\n"))
        .collect()
}

/// The examples in groups: as the fences of a Markdown file, or the docstrings of a module.
fn file(path: &str, examples: &[String]) -> String {
    let group = |(index, examples): (usize, &[String])| {
        if path.ends_with(".md") {
            return format!("```pycon\n{}\n```\n", examples.concat());
        }
        let escaped = examples.concat().replace('\\', "\\\\");
        let body: String = escaped.lines().map(|line| format!("    {line}\n")).collect();
        format!("def item{index}():\n    '''Prose.\n\n{body}    '''\n")
    };
    examples.chunks(GROUP_SIZE).enumerate().map(group).collect()
}

fn doctest(project: &Project, path: &str) -> Vec<Value> {
    let printed = python(project, &["-B", "-c", include_str!("oracle.py"), path]);
    // What the child processes of examples print comes first.
    serde_json::from_str(printed.lines().last().unwrap_or_default()).expect("a report")
}

fn agrees_with_doctest(path: &str, seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let mut examples = Vec::new();
    for index in 0..GROUPS * GROUP_SIZE {
        // What `_` is before the first echo depends on what doctest ran earlier.
        let code =
            if index % GROUP_SIZE == 0 { CODE[0] } else { rng.choice(CODE).expect("a choice") };
        let code = fill(code, &mut rng).replace('¤', rng.choice(OPTIONS).expect("a choice"));
        examples.push(format!(">>> {code}\n"));
    }
    let project = Project::new([(path, file(path, &examples).as_str())]);
    for (example, result) in examples.iter_mut().zip(doctest(&project, path)) {
        example.push_str(&written(result["got"].as_str().expect("a string"), &mut rng));
    }
    let text = file(path, &examples);
    project.write(path, &text);

    let theirs = doctest(&project, path);
    let lines = |is_wanted: fn(&Value) -> bool| -> BTreeSet<u64> {
        theirs
            .iter()
            .filter(|each| is_wanted(each))
            .map(|each| each["line"].as_u64().expect("a line"))
            .collect()
    };
    let passed = lines(|each| each["passed"] == true && each["is_set_up"] == false);
    let failed = lines(|each| each["passed"] == false);
    assert!(passed.len() > 50 && failed.len() > 50, "both verdicts are well represented");
    // The manual lists this difference: a value is also accepted as the same literal.
    let as_data = lines(|each| each["passed"] == false && each["is_same_literal"] == true);

    let ours = project.examples(&["test", path, "--engine", "python"]);
    for (status, expected) in [("passed", passed), ("failed", failed)] {
        let differing = &(&lines_with(&ours, status) ^ &expected) - &as_data;
        let show = |&line: &u64| text.lines().skip(line as usize - 1).take(5).collect::<Vec<_>>();
        let shown: Vec<_> = differing.iter().map(show).collect();
        assert!(shown.is_empty(), "with the seed {seed}, only one has {status}: {shown:#?}");
    }
}

#[test]
fn transcripts_get_the_verdicts_of_doctest() {
    (0..SEEDS).for_each(|seed| agrees_with_doctest("guide.md", seed));
}

#[test]
fn docstrings_get_the_verdicts_of_doctest() {
    (SEEDS..2 * SEEDS).for_each(|seed| agrees_with_doctest("module.py", seed));
}
