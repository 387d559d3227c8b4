//! Specs, baselines and coverage, on inferred claims and on every format.

use crate::project::Project;

const README: &str = "\
# `twice`

```js
const twice = (n) => 2 * n;
```

```js
twice(2); // 4
twice(3); // -> 7
lookUp(key); // 1
[2, 1]
  .sort() //=> [1, 2]
  .length //=> 2
```

<!-- semeq: skip if true -->
```js
1 //=> 2
```

```js
console.log(twice(4));
```

Output:

```
8
```
";
const GROUPS: &str = "\
``half``
========

.. doctest:: one
   :options: +ELLIPSIS

   >>> list(range(half(18)))
   [0, ...]

.. doctest:: two

   >>> half(2)
   1

.. testsetup:: one

   half = lambda n: n // 2
";
const PAGE: &str =
    "<h1><code>len</code></h1><pre class=\"language-pycon\">&gt;&gt;&gt; len('a')\n2</pre>";
const MODULE: &str = "def one():\n    \"\"\"\n    >>> one()\n    1\n    >>> one()\n    2\n    \"\"\"\n    return 1\n";
const SCRIPT: &str =
    "/**\n * @example\n * two() // 2\n * two() // 3\n */\nexport const two = () => 2;\n";

const PATHS: [&str; 5] = ["README.md", "groups.rst", "page.html", "ones.py", "twos.mjs"];
const ENGINES: [&str; 4] = ["--engine", "python", "--engine", "node"];

fn project() -> Project {
    Project::new(PATHS.into_iter().zip([README, GROUPS, PAGE, MODULE, SCRIPT]))
}

fn call<'a>(command: &[&'a str]) -> Vec<&'a str> {
    [command, &PATHS, &ENGINES, &["--infer"]].concat()
}

fn verdicts(project: &Project, arguments: &[&str]) -> Vec<String> {
    let examples = project.examples(arguments);
    examples.iter().map(|example| format!("{} {}", example["id"], example["status"])).collect()
}

#[test]
fn a_spec_gives_the_verdicts_of_its_source() {
    let project = project();
    let source = verdicts(&project, &call(&["test"]));
    let count = |status| source.iter().filter(|verdict| verdict.ends_with(status)).count();
    assert_eq!(["passed\"", "failed\"", "skipped\""].map(count), [7, 4, 3], "{source:#?}");
    project.semeq(&call(&["extract", "--to", "spec.json"])).assert().success();
    assert_eq!(verdicts(&project, &[&["test", "spec.json"][..], &ENGINES].concat()), source);
    let beside = project.semeq(&["test", "spec.json", "README.md"]).assert();
    beside.code(2).stderr_eq("error: [..]spec.json[..]run it alone, or pass --infer\n");
}

#[test]
fn a_spec_is_of_version_1_if_that_can_hold_it() {
    let run = project().semeq(&["extract", "page.html", "--infer"]).assert();
    run.success().stdout_eq("{\"format\": \"semeq-spec\", \"version\": 1, \"examples\": [\n...");
}

#[test]
fn a_markdown_spec_gives_those_verdicts_or_warns() {
    let project = project();
    let extract = |path| {
        project.semeq(&["extract", path, "--infer", "--format", "markdown", "--to", "out.md"])
    };
    let statuses = |path| project.statuses(&["test", path, "--infer", "--engine", "node"]);
    extract("README.md").assert().success().stderr_eq("wrote [..]\n");
    assert_eq!(statuses("out.md"), statuses("README.md"));
    for path in ["groups.rst", "ones.py", "twos.mjs"] {
        extract(path).assert().stderr_eq("warning: this example does not read the same [..]\n...");
    }
}

#[test]
fn a_baseline_excuses_their_failures() {
    let project = project();
    project.semeq(&call(&["test", "--write-baseline", "known.tsv"])).assert().success();
    let run = project.semeq(&call(&["test", "--baseline", "known.tsv"])).assert();
    run.success().stdout_eq("...\nok: 7 passed, 0 failed, [..]4 known[..]\n");
}

#[test]
fn coverage_counts_what_they_call() {
    let run = project().semeq(&call(&["coverage", "--only", "names"])).assert();
    run.success().stdout_eq("documented names: 5 of 5\ncoverage: 100%\n");
}
