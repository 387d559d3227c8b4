//! What a target starts from: inputs out of `spec/` and `tests/`, and a dictionary of words.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use semeq_harness::{Language, Launcher, SpecFormat, Suite};
use serde_json::Value;

use crate::{LANGUAGES, TARGET, Target};

/// Numbers and characters at which arithmetic, indexing and slicing go wrong.
const EDGES: &str = "-1 0 0.5 -0.0 1e18 -1e18 1e308 1e999 1e-320 65536 1114112 55296 4294967296 \
    9007199254740993 9223372036854775807 -9223372036854775808 é \u{a0} \0 \"\" \"é𝄞\" \"ß\u{301}\" \
    [] [[]] () {} #[]";

const MARKUP: &str = ";= ;~ ;! ;> ;=> #=> //=> ... >>> arc> Idio> ``` ~~~ --- lang: jaspr abs arc \
    atomo idio skip isolate setup <!-- semeq: --> <details> !!! ERROR: $ \\n \r\n \u{feff} “ ” \t";

/// What mutations put in: the library's names or pieces of markup, and at least as many edges.
pub static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut words = match *TARGET {
        Target::Language(language) => language.reader().expect("a reader").library().concat(),
        Target::Scanner | Target::Updater => MARKUP.split(' ').map(String::from).collect(),
        Target::Lock => crate::lock::MARKUP.split('¦').map(String::from).collect(),
        Target::Format(format) => {
            format.markup.split('¦').chain(MARKUP.split(' ')).map(String::from).collect()
        }
    };
    let edges: Vec<&str> = EDGES.split(' ').collect();
    words.extend(edges.repeat(words.len().div_ceil(edges.len())).into_iter().map(String::from));
    words
});

/// Fills `seeds/` in the current folder, unless it is there.
pub fn write() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let suite = Suite::new(["spec", "tests/recorded", "tests/inputs"].map(|path| root.join(path)))
        .engine(Launcher::new("builtin", LANGUAGES.clone(), crate::engine));
    let inputs = match *TARGET {
        _ if fs::create_dir("seeds").is_err() => return,
        Target::Language(language) => programs(&suite, language),
        Target::Scanner | Target::Updater => passages(&suite),
        Target::Lock => crate::lock::seeds(),
        Target::Format(format) => samples(&root.join("tests/cases/document-formats"), format.extension),
    };
    for (index, input) in inputs.iter().enumerate() {
        fs::write(format!("seeds/{index}"), input).expect("the folder can be written");
    }
}

/// The code of each example in a language.
fn programs(suite: &Suite, language: &Language) -> Vec<Vec<u8>> {
    let spec = suite.extract(SpecFormat::Json).expect("the documents can be read");
    let spec: Value = serde_json::from_str(spec.text().expect("one text")).expect("JSON");
    let examples = spec["examples"].as_array().into_iter().flatten();
    let own = examples.filter(|example| example["lang"] == language.name());
    own.filter_map(|example| example["code"].as_str()).map(Vec::from).collect()
}

/// The first lines of each document, in its own encoding, and those of its first few sections.
fn passages(suite: &Suite) -> Vec<Vec<u8>> {
    let mut passages = Vec::new();
    for path in suite.files() {
        let bytes = fs::read(path).expect("the documents can be read");
        let sections = (0..bytes.len()).filter(|&at| at == 0 || bytes[at..].starts_with(b"\n## "));
        passages.extend(sections.take(4).map(|at| bytes[at..bytes.len().min(at + 400)].to_vec()));
    }
    passages
}

/// The documents of one format in a folder, whole and from each of their paragraphs on.
fn samples(folder: &Path, extension: &str) -> Vec<Vec<u8>> {
    let mut samples = Vec::new();
    for path in Suite::new([folder.join(format!("*.{extension}"))]).files() {
        let bytes = fs::read(path).expect("the documents can be read");
        let starts = (0..bytes.len()).filter(|&at| at == 0 || bytes[at..].starts_with(b"\n\n"));
        samples.extend(starts.map(|at| bytes[at..bytes.len().min(at + 600)].to_vec()));
    }
    samples
}
