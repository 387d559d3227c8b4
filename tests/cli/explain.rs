//! `semeq explain`, and `FILE:LINE` as a selection.

use snapbox::str;

use crate::project::Project;

const README: &str = "\
# Shop

```python
import math
prices = [3, 1]
os.remove('notes.txt')
```

```python
total = sum(prices)   # the whole basket
other = 7
math.sqrt(total)      # 2.0
sorted(prices)        # [3, 1]
len(your_basket)      # 2
```

```text
1 + 1  # 2
```
";

fn shop() -> Project {
    Project::new([("README.md", README), ("pyproject.toml", "[project]\nname = 'shop'\n")])
}

#[track_caller]
fn assert_explains(line: usize, expected: impl snapbox::IntoData) {
    let place = format!("README.md:{line}");
    shop().semeq(&["explain", &place]).assert().success().stdout_eq(expected);
}

#[test]
fn a_pass_shows_the_statements_that_it_depends_on() {
    assert_explains(
        12,
        str![[r#"
README.md:12
   12 | math.sqrt(total)      # 2.0
It is read as README::Shop::claim-1, which expects `2.0`.
  literal: A literal is a claim if nothing follows it, or a remark after `:`, `(`, a dash or two spaces.
On python, it takes these statements:
    5 | prices = [3, 1]  (ran to bind `prices` for line 12)
    4 | import math  (ran to bind `math` for line 12)
   10 | total = sum(prices)
   12 | math.sqrt(total)
It passed.
  same-value: The result is the value as the language shows it, apart from spacing and a remark.

"#]],
    );
}

#[test]
fn a_failure_gives_its_reason() {
    assert_explains(
        13,
        str![[r#"
README.md:13
   13 | sorted(prices)        # [3, 1]
It is read as README::Shop::claim-2, which expects `[3, 1]`.
  literal: A literal is a claim if nothing follows it, or a remark after `:`, `(`, a dash or two spaces.
On python, it takes these statements:
    5 | prices = [3, 1]  (ran to bind `prices` for line 12)
    4 | import math  (ran to bind `math` for line 12)
   10 | total = sum(prices)
   12 | math.sqrt(total)
   13 | sorted(prices)
It failed: example gives a different value: at [0]: expected 3, got 1; the same items are there, in another order; it uses set-up that was borrowed from line 5.
  different-value: The value is not the one that is shown.

"#]],
    );
}

#[test]
fn a_skip_names_its_excuse() {
    assert_explains(
        14,
        str![[r#"
README.md:14
   14 | len(your_basket)      # 2
It is read as README::Shop::claim-3, which expects `2`.
  literal: A literal is a claim if nothing follows it, or a remark after `:`, `(`, a dash or two spaces.
On python, it takes these statements:
   14 | len(your_basket)  (raised NameError: name 'your_basket' is not defined)
It was skipped: it uses a placeholder, a name that nothing binds: `your_basket`. To have it checked, bind the name in the document, or in a `prelude`.
  placeholder: A claim is skipped if its own code raised for a name that nothing binds, unless that is the project's own name or a misspelling of one that is bound.

"#]],
    );
}

#[test]
fn prose_names_the_rule_that_rejected_it() {
    assert_explains(
        10,
        str![[r#"
README.md:10
   10 | total = sum(prices)   # the whole basket
Its comment is prose.
  not-a-result: A comment that is no literal, arrow, label, error or single word is prose.
It is set-up, and a part of the example at line 12.
On python, it ran.

"#]],
    );
}

#[test]
fn set_up_says_whether_it_ran_and_for_what() {
    assert_explains(
        5,
        str![[r#"
README.md:5
    5 | prices = [3, 1]
It has no claim.
  no-claim: A block with no claim is not run by an outside engine, apart from the imports and declarations that an example needs.
On python, it ran to bind `prices` for line 12.

"#]],
    );
    assert_explains(
        6,
        str![[r#"
README.md:6
    6 | os.remove('notes.txt')
It has no claim.
  no-claim: A block with no claim is not run by an outside engine, apart from the imports and declarations that an example needs.
On python, it did not run, as its block has no claim.

"#]],
    );
}

#[test]
fn a_line_that_is_not_read_says_so() {
    assert_explains(
        1,
        str![[r#"
README.md:1
    1 | # Shop
It is in no block that is read as code.

"#]],
    );
    assert_explains(
        18,
        str![[r#"
README.md:18
   18 | 1 + 1  # 2
Its block is not run.
  only-shown: A block tagged `text`, `console`, `markdown` or `diff` only shows its markers.

"#]],
    );
}

#[test]
fn a_wrong_subject_is_an_error() {
    let project = shop();
    project.semeq(&["explain", "README.md:99"]).assert().code(2).stderr_eq(str![[r#"
error: there is no line 99 in README.md, which ends at line 19

"#]]);
    project.semeq(&["explain", "placeholdr"]).assert().code(2).stderr_eq(str![[r#"
error: `placeholdr` is neither a file nor a rule; did you mean `placeholder`?

"#]]);
    project.semeq(&["explain", "GUIDE.md:1"]).assert().code(2).stderr_eq(str![[r#"
error: cannot read GUIDE.md:1: [..]

"#]]);
}

#[test]
fn a_rule_is_described_with_its_sample() {
    shop().semeq(&["explain", "assertion"]).assert().success().stdout_eq(str![[r#"
assertion: A top-level assertion claims that it raises nothing.

Phase: classify
Applies: under `semeq check` and --infer
Sample (python):
    assert 1 + 1 == 2

"#]]);
}

#[test]
fn the_json_report_names_the_rule_of_each_claim_and_comment() {
    let output = shop().process(&["check", "--format=json"]).output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let rules = |list: &str, key: &str| -> Vec<String> {
        let entries = report[list].as_array().unwrap().iter();
        entries.map(|entry| format!("{} {}", entry["line"], entry[key].as_str().unwrap())).collect()
    };
    assert_eq!(
        rules("examples", "rule"),
        ["12 same-value", "13 different-value", "14 placeholder"]
    );
    assert_eq!(rules("examples", "read_by"), ["12 literal", "13 literal", "14 literal"]);
    assert_eq!(rules("prose", "rule"), ["10 not-a-result"]);
}

#[test]
fn a_line_selects_its_example() {
    let project = shop();
    for place in ["README.md:12", "README.md:10", "README.md:12:1"] {
        assert_eq!(project.statuses(&["check", place]), ["passed"], "{place}");
    }
    let flags = ["test", "README.md:14", "README.md:13", "--infer", "--engine=python"];
    assert_eq!(project.statuses(&flags), ["failed", "skipped"]);
}

#[test]
fn a_line_with_no_example_is_an_error_even_beside_one_that_passes() {
    shop().semeq(&["check", "README.md:12", "README.md:5"]).assert().code(2).stderr_eq(str![[r#"
checking with engines builtin, python (for pyproject.toml); sandbox f[..]
error: there is no example at README.md:5; `semeq explain README.md:5` says how that line is read

"#]]);
}

#[test]
fn update_rewrites_only_the_selected_line() {
    let project = Project::new([("a.md", "```jaspr\n(add 1 1) ;= 3\n(add 2 2) ;= 5\n```\n")]);
    project.semeq(&["update", "a.md:3"]).assert().success();
    let text = std::fs::read_to_string(project.path("a.md")).unwrap();
    assert_eq!(text, "```jaspr\n(add 1 1) ;= 3\n(add 2 2) ;= 4\n```\n");
}

#[test]
#[cfg(unix)]
fn a_file_whose_name_ends_in_a_number_is_that_file() {
    let block = "```jaspr\n1 ;= 1\n2 ;= 2\n```\n";
    assert_eq!(Project::new([("a", block), ("a:2", block)]).statuses(&["test", "a:2"]).len(), 2);
}
