//! Generates passing documents in every notation and format, and spoils each expectation in turn:
//! exactly that example must fail, and `update` must give the passing document back.

mod dialects;

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use libtest_mimic::Trial;

use crate::interpreters;
use crate::project::Project;

pub fn trials() -> impl Iterator<Item = Trial> {
    let trial = |&(name, check): &dialects::Test| {
        interpreters::trial(format!("spoiling::{name}"), &[name], move || {
            check();
            Ok(())
        })
    };
    dialects::TESTS.iter().map(trial)
}

/// A file's extension, and how it holds a block with a tag. `NUMBER` is that of the block.
type Format = (&'static str, fn(&str, &str) -> String);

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
        [name, "--timeout", "60"]
            .into_iter()
            .chain(dialect.flags.iter().copied())
            .chain(paths)
            .collect::<Vec<_>>()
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
