//! `semeq coverage`

use serde_json::{Value, json};
use snapbox::str;

use crate::project::Project;

const GUIDE: &str = r#"# Arrays

## `len`

It raises a `Fault` error for a number.

```abs
["sum"].len()  # 1
# [1].sum()
```

## `sum` and `max`

```abs
[1].max()
```

```abs skip
[1].sum()  ;= 1
```

## chunk(size)

It raises a `positive` error for nothing.

```abs
[1].chunk(0)  ;! positive
[1].chunk(0)  ;! Fault
```
"#;

fn report(project: &Project, arguments: &[&str]) -> Value {
    let run = project.semeq(&["coverage", "--format", "json"]).args(arguments).assert().success();
    serde_json::from_slice(&run.get_output().stdout).expect("a JSON report")
}

#[test]
fn only_what_an_example_runs_is_covered() {
    let project = Project::new([("guide.md", GUIDE)]);
    let run = project.semeq(&["coverage", "--only", "names", "--only", "errors"]).assert();
    run.success().stdout_eq(str![[r#"
documented names that no example calls
  guide.md:12: sum max

promised errors that no example of their section shows
  guide.md:5: Fault, under `len`

documented names: 2 of 4
promised errors: 1 of 2
coverage: 50%

"#]]);
}

#[test]
fn json_lists_the_functions_of_the_languages_in_use() {
    let report = report(&Project::new([("guide.md", GUIDE)]), &[]);
    assert_eq!(report["version"], 1);
    let place = json!({"name": "Fault", "document": "guide.md", "line": 5, "section": "`len`"});
    assert_eq!(report["errors"], json!({"covered": 1, "total": 2, "missing": [place]}));
    assert_eq!(report["functions"]["covered"], 2);
    let missing = report["functions"]["missing"].as_array().unwrap();
    assert!(missing.contains(&json!({"name": "sum", "lang": "abs"})));
    assert!(missing.iter().all(|function| function["lang"] == "abs"));
}

#[test]
fn a_language_without_an_engine_is_measured_by_its_tokens() {
    let readme = "# `trim(s)`\n# `pad(s)`\n```js\ntrim('pad') // pad\n//=> 'pad'\n```";
    let report = report(&Project::new([("README.md", readme)]), &[]);
    assert_eq!(report["names"]["covered"], 1);
    assert_eq!(report["names"]["missing"][0]["name"], "pad");
}

#[test]
fn fail_under_is_a_gate() {
    let project = Project::new([("guide.md", GUIDE), ("bare.md", "```abs\n1 # 1\n```")]);
    let gate = |path, least| {
        project.semeq(&["coverage", path, "--only", "names", "--fail-under", least]).assert()
    };
    gate("guide.md", "50").success();
    gate("guide.md", "50.1").code(1).stderr_eq("error: coverage is 50%, which is under 50.1%\n");
    gate("guide.md", "101").code(2);
    gate("bare.md", "50").code(2);
    gate("gone.md", "0").code(2);
}

#[test]
fn signatures_and_literate_definitions_are_documented_names() {
    let project = Project::new([
        ("a.idio.txt", "function array? o\n\nfunction words mean nothing\n"),
        (
            "b.jaspr.md",
            ">     (twice 1) ;= 2\n\n    twice: (fn x (add x x))\n    half: (fn x (div x 2))\n",
        ),
    ]);
    let missing = |arguments| report(&project, arguments)["names"]["missing"].clone();
    let gap = |name, document, line| json!([{"name": name, "document": document, "line": line, "section": null}]);
    assert_eq!(missing(&["a.idio.txt", "--lang", "idio"]), gap("array?", "a.idio.txt", 1));
    assert_eq!(missing(&["b.jaspr.md"]), gap("half", "b.jaspr.md", 4));
}

#[test]
fn the_spec_calls_every_function_of_the_engine() {
    let report = report(&Project::new([]), &[concat!(env!("CARGO_MANIFEST_DIR"), "/spec")]);
    assert_eq!(report["functions"]["missing"], json!([]));
    assert_ne!(report["functions"]["total"], 0);
}
