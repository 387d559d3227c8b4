//! Claims in the forms that published READMEs use, under inference.

use super::{document, tells_apart, verdicts};
use crate::project::Project;

fn inferred(blocks: &[&str]) -> String {
    verdicts(&Project::new([("a.md", &*document("js", blocks))]), &["--infer"])
}

#[test]
fn a_result_may_be_spelled_more_loosely() {
    let rows = [
        ("1 > 2", "`false` by default", "`true` by default"),
        ("throw new Error('Parse error: at 3')", "Parse error", "Range error"),
    ];
    tells_apart(&["--infer"], &rows);
}

#[test]
fn a_labelled_literal_above_a_call_is_about_that_call() {
    let block =
        "// Returns [0]\nArray.of(0)\n// Returns [2]\nArray.of(1)\n\n// Result: 3\nMath.abs(3)";
    assert_eq!(inferred(&[block, "// Returns true\nfunction yes() {}"]), "pfp");
    assert_eq!(inferred(&["Math.abs(1)\n// Returns 1\nMath.abs(2)"]), "p");
}

#[test]
fn only_a_literal_in_brackets_may_stand_apart() {
    let blocks =
        ["Array.of(1)\n\n// [1]", "Array.of(1)\n\n/* [2] */", "1\n\n// 2", "1\n\n// [2]\n3"];
    assert_eq!(inferred(&blocks), "pf");
}

#[test]
fn a_label_may_go_on_to_explain_but_not_to_qualify() {
    let block = "String(1) // Returns '1' as a string\nString(2) // returns '1', since it is\n\
        String(3) // returns '1' if it can";
    assert_eq!(inferred(&[block]), "pf");
    assert_eq!(inferred(&["console.log(-1) // Sign: -1"]), "s");
}

#[test]
fn a_marker_on_the_last_print_of_a_body_is_about_all_that_is_printed() {
    let blocks = [
        "for (const n of [1, 2]) {\n  console.log(n);\n  //=> 1\n  //=> 2\n}",
        "setTimeout(() => {\n  console.log(1) //=> 2\n}, 1);",
        "for (const n of [1, 2]) {\n  console.log(n) //=> 1\n}",
        "const never = () => {\n  console.log(1) //=> 1\n}",
        "if (true) {\n  console.log(1) //=> 2\n}\nelse {}",
    ];
    assert_eq!(inferred(&blocks), "pfsss");
    let project = Project::new([("a.md", &*document("js", &blocks[..2]))]);
    assert_eq!(verdicts(&project, &[]), "ss");
}

#[test]
fn a_missing_function_fails_beside_any_word() {
    assert_eq!(inferred(&["Math.one() // a-1\nString(2) // b-2"]), "ff");
}

#[test]
fn one_way_to_import_that_works_is_enough() {
    let block = "import {sep} from 'node:path/posix'\nimport {sep} from 'https://example.invalid/a.js'\nsep // '/'";
    assert_eq!(inferred(&[block]), "p");
}

#[test]
fn a_variable_that_is_given_a_new_value_depends_on_no_earlier_change() {
    let blocks = ["let a = [1]\na // [1]", "a.push(2)", "a // [1, 2]", "a = [3]\na // [4]"];
    assert_eq!(inferred(&blocks), "psf");
}

#[test]
fn the_bare_name_of_a_built_in_module_is_a_placeholder() {
    let blocks = ["new URL(url).port // '80'", "path.join(1) // '1'", "path.sep.length // 1"];
    assert_eq!(inferred(&blocks), "sfp");
}

#[test]
fn a_tentative_claim_keeps_the_declarations_and_prints_that_it_needs() {
    let blocks = [
        "'use strict'\nlet a\nprocess.exit(1)\na = 'x y'\nconsole.log(a) // x y",
        "const b = 'x y';\nconsole.log(later()) // x y\nprocess.exit(1)\nfunction later() { return b }",
        "console.log('x y')\nprocess.exit(1)\nconsole.log('y z')\n// x y\n// y z",
        "const c = ['x']\nprocess.exit(1)\n;[c][0].push('y')\nconsole.log(c.join(' ')) // x y",
        "import {sep} from 'node:path/posix'\nlet d = 1\nd = sep + ' y'\nconsole.log(d) // / y",
    ];
    assert_eq!(inferred(&blocks), "ppppp");
}
