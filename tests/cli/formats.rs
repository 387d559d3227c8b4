//! Every command works on a sample of each format, however that is saved.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::project::Project;

/// Each sample, with its engine and what `semeq update` must write into it.
const SAMPLES: [(&str, &str, &[&str]); 6] = [
    ("guide.rst", "python", &["\n        thé\n        <b>\n", "\n   a\n\n     b\n"]),
    ("page.html", "python", &["\"go\">thé\n&lt;b&gt;</span>\n", "<b>'&amp;&amp;'</b>\n"]),
    ("myst.md", "python", &["\nthé\n<b>\n```", "&gt; '&amp;&amp;'\n", "}\na\n\n  b\n```"]),
    ("cells.qmd", "python", &["# => 'éé'\n"]),
    ("module.py", "python", &["\n        thé\n        <b>\\\\\n"]),
    ("module.js", "node", &["//=> 10\n */"]),
];

type Save = fn(&str) -> Vec<u8>;

/// Ways to save a file, each with whether an interpreter can load a module that is saved so.
const WAYS: [(&str, bool, Save); 8] = [
    ("CRLF", true, |text| text.replace('\n', "\r\n").into()),
    ("CR", true, |text| text.replace('\n', "\r").into()),
    ("no last line end", true, |text| text.trim_end().into()),
    ("trailing spaces", true, |text| text.replace('\n', " \t \n").into()),
    ("tabs", true, |text| text.replace("\n        ", "\n\t").into()),
    ("byte-order mark", true, |text| format!("\u{feff}{text}").into()),
    ("UTF-16", false, |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ("Latin-1", false, |text| text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect()),
];

fn sample(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/document-formats");
    fs::read_to_string(folder.join(name)).expect("a sample")
}

/// Some fields of each example in a run.
fn verdicts(project: &Project, path: &str, engine: &str, fields: &[&str]) -> Vec<Vec<Value>> {
    let examples = project.examples(&["test", path, "--engine", engine]);
    assert!(!examples.is_empty(), "{path}");
    let pick = |example: &Value| fields.iter().map(|&field| example[field].clone()).collect();
    examples.iter().map(pick).collect()
}

#[test]
fn a_sample_gives_the_same_verdicts_however_it_is_saved() {
    for (name, engine, _) in SAMPLES {
        let text = sample(name);
        let project = Project::new([(name, &*text)]);
        let run = || verdicts(&project, name, engine, &["line", "end_line", "status"]);
        let plain = run();
        for (way, suits_modules, save) in WAYS {
            // Python does not let a tab stand for spaces beside other lines that have them.
            let is_loadable = suits_modules && (name, way) != ("module.py", "tabs");
            if is_loadable || !name.starts_with("module") {
                project.write(name, save(&text));
                assert_eq!(run(), plain, "{name} with {way}");
            }
        }
    }
}

#[test]
fn an_update_writes_what_the_format_needs() {
    for (name, engine, written) in SAMPLES {
        let project = Project::new([(name, &*sample(name))]);
        project.semeq(&["update", name, "--engine", engine]).assert().success();
        let text = fs::read_to_string(project.path(name)).unwrap();
        assert!(written.iter().all(|part| text.contains(part)), "{text}");
        project.semeq(&["test", name, "--engine", engine]).assert().success();
    }
}

#[test]
fn an_extracted_spec_gives_the_verdicts_of_its_sample() {
    for (name, engine, _) in SAMPLES.into_iter().chain([("groups.rst", "python", &[][..])]) {
        let project = Project::new([(name, &*sample(name))]);
        project.semeq(&["extract", name, "--to", "spec.json"]).assert().success();
        let run = |path| verdicts(&project, path, engine, &["id", "status"]);
        assert_eq!(run("spec.json"), run(name));
    }
}

#[test]
fn coverage_takes_documented_names_from_the_headings_of_any_format() {
    let rst = "``len``\n=======\n\n.. code:: abs\n\n   [1].len()  # 1\n\n``sum``\n=======\n";
    let html = "<h2><code>len</code></h2>\n<pre class=abs>[1].len() # 1</pre>\n<h2>sum()</h2>";
    for (name, text, place) in [("a.rst", rst, "a.rst:8: sum"), ("a.html", html, "a.html:3: sum")] {
        let project = Project::new([(name, text)]);
        let run = project.semeq(&["coverage", name, "--only", "names"]).assert();
        run.success()
            .stdout_eq(format!("documented names that no example calls\n  {place}\n...\n"));
    }
}

#[test]
fn a_notebook_is_extracted_locked_and_read_only_on_request() {
    let notebook = include_str!("../cases/notebooks/wrong.ipynb");
    let project = Project::new([("docs/a.ipynb", notebook), ("docs/b.md", "```abs\n1 ;= 1\n```")]);
    let flags = ["--engine", "python", "--infer"];
    let call = |words: &[&'static str]| [words, &flags].concat();
    project.semeq(&call(&["extract", "docs/a.ipynb", "--to", "spec.json"])).assert().success();
    let statuses = project.statuses(&call(&["test", "docs/a.ipynb"]));
    assert_eq!(statuses.len(), 8);
    assert_eq!(project.statuses(&call(&["test", "spec.json"])), statuses);
    assert_eq!(project.statuses(&["test", "docs/*"]), ["passed"]);
    assert_eq!(project.statuses(&["check"]), ["passed"]);

    project.semeq(&call(&["lock", "--as-test", "docs/a.ipynb"])).assert().success();
    project.semeq(&call(&["test", "docs/a.ipynb"])).assert().success();
    project.write("docs/a.ipynb", notebook.replace("1 + 1", "1 + one"));
    project.semeq(&call(&["test", "docs/a.ipynb"])).assert().code(1);
}
