//! Documents as people write and save them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::Deserialize;

use crate::project::Project;

/// What `tests/inputs/expected.json` says of one document.
#[derive(Deserialize)]
struct Expected {
    exit: i32,
    passed: usize,
    /// A line within each failing example.
    failed_lines: Vec<usize>,
}

#[derive(Debug, Deserialize, PartialEq)]
struct Example {
    id: String,
    line: usize,
    end_line: usize,
    status: String,
}

/// The exit status and the examples of a run on one document.
fn test(name: &str, bytes: &[u8]) -> (Option<i32>, Vec<Example>) {
    #[derive(Deserialize)]
    struct Report {
        examples: Vec<Example>,
    }
    let project = Project::new([]);
    project.write(name, bytes);
    let arguments = ["test", name, "--format", "json", "--timeout", "1"];
    let output = project.process(&arguments).output().expect("semeq starts");
    let report: Report = serde_json::from_slice(&output.stdout).expect("a JSON report");
    (output.status.code(), report.examples)
}

#[test]
fn each_input_gives_its_expected_result() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let read = |name: &str| fs::read(folder.join(name)).unwrap();
    let all: BTreeMap<String, Expected> = serde_json::from_slice(&read("expected.json")).unwrap();
    assert_eq!(all.len() + 1, fs::read_dir(&folder).unwrap().count(), "an input has no result");
    for (name, expected) in all {
        let (exit, examples) = test(&name, &read(&name));
        let with = |status| examples.iter().filter(move |it| it.status == status);
        assert_eq!(
            (exit, with("passed").count(), with("failed").count()),
            (Some(expected.exit), expected.passed, expected.failed_lines.len()),
            "{name}: {examples:#?}"
        );
        for (example, line) in with("failed").zip(&expected.failed_lines) {
            assert!((example.line..=example.end_line).contains(line), "{name}: {example:?}");
        }
    }
}

const EVERY_LANGUAGE: &str = r#"# Café

>     (reverse '["é" "a b"]) ;= ["a b", "é"]
>     (len []) ;= 1

- ```abs
  ["é", "a b"].reverse() # ["a b", "é"]
  ```

## Crème

```arc
arc> (rev '("é" "a b"))
("a b" "é")
```

```atomo
[1, 2] reverse
-- => [2,
--     1]
```

```idio
array-ref #[ "é" "a b" ] 0 ;= "é"
```
"#;

#[test]
fn every_way_of_saving_a_document_gives_the_result_of_the_clean_one() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(&str, Save); 12] = [
        ("CRLF", |it| it.replace('\n', "\r\n").into()),
        ("CR", |it| it.replace('\n', "\r").into()),
        ("mixed line ends", |it| it.replacen('\n', "\r\n", 9).into()),
        ("byte-order mark", |it| format!("\u{feff}{it}").into()),
        ("UTF-16LE", |it| {
            format!("\u{feff}{it}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("UTF-16BE without a mark", |it| it.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", |it| it.chars().map(|c| c as u8).collect()),
        ("encoded twice", |it| it.bytes().map(char::from).collect::<String>().into()),
        ("no final newline", |it| it.trim_end().into()),
        ("trailing white space", |it| it.replace('\n', " \t\n").into()),
        ("tabs", |it| it.replace(" ;= ", "\t;=\t").replace(">     ", ">\t\t").into()),
        ("no-break spaces", |it| it.replace(' ', "\u{a0}").into()),
    ];
    let clean = test("a.md", EVERY_LANGUAGE.as_bytes());
    let statuses: Vec<&str> = clean.1.iter().map(|it| it.status.as_str()).collect();
    assert_eq!(statuses, ["passed", "failed", "passed", "passed", "passed", "passed"]);
    for (way, save) in ways {
        assert_eq!(test("a.md", &save(EVERY_LANGUAGE)), clean, "{way}");
    }
}

#[test]
fn a_binary_file_is_named_and_the_other_documents_still_run() {
    let project = Project::new([("a.md", "\u{0}\u{1}"), ("b.md", "    (len []) ;= 0")]);
    let assert = project.semeq(&["test"]).assert().code(2).stdout_eq("FAILED: 1 passed[..]\n");
    assert.stderr_eq("error: cannot read [..]a.md: it is a binary file, not text\n");
}
