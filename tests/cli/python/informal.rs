//! What `--infer` makes of examples that were written for readers, and never for doctest.

use crate::project::Project;

fn statuses(block: &str, flags: &[&str]) -> String {
    let project = Project::new([("a.md", format!("```python\n{block}\n```\n").as_str())]);
    let statuses = project.statuses(&[&["test", "--engine", "python"], flags].concat());
    statuses.iter().map(|status| &status.as_str().expect("a string")[..1]).collect()
}

#[test]
fn liberties_are_allowed_only_under_inference_and_excuse_no_wrong_result() {
    let rows = [
        ("list(range(99))", "[0, 1, ...]", "[1, 2, ...]"),
        ("print('a ')\n... print('b\\n')", "a\nb", "a b"),
        ("print('a')", "a  # a letter\n# and a comment", "a #b"),
        ("1 + 1", "# 2", "# 3"),
        ("range(1, 3)", "range(1,\n      3)", "range(13)"),
        ("slice('a', {1, 2})", "slice(\"a\", {2, 1}, None)", "slice({1, 2}, 'a', None)"),
        ("__import__('types').SimpleNamespace(a=1, b=2)", "namespace(1, 2)", "namespace(b=1, a=2)"),
        ("object()", "<object object at 0x1f>", "<Other object at 0x1f>"),
        ("int('x')", "ValueError: invalid literal ...", "ValueError: invalid number ..."),
        ("[][0]", "<...>\nIndexError: list index out of range", "<...>\nKeyError"),
        (
            "__import__('json').loads('')",
            "Traceback (most recent call last):\nJSONDecodeError: Expecting value: line 1 column 1 (char 0)",
            "Traceback (most recent call last):\nJSONDecodeError: Extra data",
        ),
    ];
    let entry = |(code, right, wrong): &(&str, &str, &str)| {
        format!(">>> {code}\n{right}\n>>> {code}\n{wrong}\n")
    };
    let block: String = rows.iter().map(entry).collect();
    assert_eq!(statuses(&block, &["--infer"]), "pf".repeat(rows.len()));
    assert_eq!(statuses(&block, &[]), "ff".repeat(rows.len()));
}

#[test]
fn docstrings_are_held_to_doctest_only_without_inference() {
    let project = Project::new([("m.py", "'''\n>>> list(range(9))\n[0, ...]\n>>> 1  # 1\n'''")]);
    let command = ["test", "m.py", "--engine", "python", "--infer"];
    assert_eq!(project.statuses(&command), ["passed", "passed"]);
    assert_eq!(project.statuses(&command[..4]), ["failed", "failed"]);
}

#[test]
fn a_prompt_that_claims_nothing_fails_only_by_an_error_of_its_own() {
    let block = ">>> [1].pop()\n>>> print(your_key)\n>>> [].pop()\n>>> 1\n1";
    assert_eq!(statuses(block, &["--infer"]), "fp");
    assert_eq!(statuses(block, &["--infer", "--strict"]), "fffp");
}

#[test]
fn output_with_a_blank_line_cannot_be_checked_unless_it_is_wrong_above_that() {
    let block = ">>> print('a\\n\\nb')\na\n\nb\n>>> print('a\\n\\nb')\nc\n\nb";
    assert_eq!(statuses(block, &["--infer"]), "sf");
}

#[test]
fn a_body_needs_no_prompts() {
    let block = ">>> def double(x):  # twice\n        return 2 * x\n>>> double(2)\n4";
    assert_eq!(statuses(block, &["--infer"]), "p");
    assert_eq!(statuses(">>> for n in 1, 2:\n>>>     print(n)\n1\n2", &["--infer"]), "p");
}

#[test]
fn a_result_that_differs_between_processes_is_skipped() {
    assert_eq!(statuses("hash('a')  # 12\nlen('a')  # 12", &["--infer"]), "sf");
}

#[test]
fn a_claim_about_a_borrowed_value_that_unrun_code_changes_is_skipped() {
    let blocks = "bag = []\n```\n```python\nbag.append(1)\n```\n```python\nlen(bag)  # 1";
    assert_eq!(statuses(blocks, &["--infer"]), "s");
}

#[test]
fn a_variable_that_is_assigned_anew_is_free_of_unrun_changes() {
    let blocks = "bag = []\nbag.append(1)\n```\n```python\nbag = [2]\nbag  # [2]\nlen(bag)  # 5";
    assert_eq!(statuses(blocks, &["--infer"]), "pf");
}

#[test]
fn a_comment_may_show_what_a_prompt_echoes_or_raises() {
    let block = ">>> 1 + 1  # 2\n>>> 1 + 1  # 3\n>>> [][0]  # raises IndexError\n>>> 1  # 2\n1";
    assert_eq!(statuses(block, &["--infer"]), "pfpp");
}

#[test]
fn a_container_after_a_change_in_place_is_about_the_variable() {
    let block = "bag = [1]\nbag.append(2)  # [1, 2]\nbag[0] = 0  # [0, 2]\ndel bag[0]  # [2]\n\
                 bag.sort()  # [3]\nbag.count(2)  # [2]";
    assert_eq!(statuses(block, &["--infer"]), "pppff");
}
