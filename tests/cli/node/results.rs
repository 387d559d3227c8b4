//! The forms in which JavaScript's documents show results, under inference.

use super::{document, tells_apart, verdicts};
use crate::project::Project;

/// Checks the verdicts on each of some blocks, which are run as one document.
#[track_caller]
fn gives(rows: &[(&str, &str)]) {
    let blocks: Vec<_> = rows.iter().map(|(code, _)| code).collect();
    let project = Project::new([("a.md", &*document("js", &blocks))]);
    let due: String = rows.iter().map(|(_, verdicts)| *verdicts).collect();
    assert_eq!(verdicts(&project, &["--infer"]), due);
}

#[test]
fn a_value_may_be_shown_informally() {
    let ok = "class Ok { constructor(value) { this.value = value } }\nnew Ok([16])";
    let stamp = "({toJSON: () => '2021-03-04T05:06:07.000+02:00'})";
    let pair = "const ann = {id: 1}, bob = {id: 2};\n({first: bob, all: [ann, bob]})";
    tells_apart(
        &["--infer"],
        &[
            ("new Date(2021, 0, 4, 9, 30, 5)", "Mon Jan 4 2021 09:30", "Tue Jan 4 2021 09:30"),
            ("new Date(2021, 0, 4, 9, 30, 5)", "2021-01-04", "2021-01-05"),
            ("[new Date(2021, 0, 4)]", "[Mon Jan 4 2021 00:00:00]", "[Mon Jan 11 2021 00:00:00]"),
            (
                "({at: new Date(2021, 0, 4)})",
                "{at: new Date(2021, 0, 4)}",
                "{at: new Date(2021, 0, 5)}",
            ),
            ("new Date(1500)", "1970-01-01T00:00:01Z", "1970-01-01T00:00:01.000Z"),
            (
                "new Date(0)",
                "Thu Jan 01 1970 01:00:00 GMT+0100",
                "Thu Jan 01 1970 00:00:00 GMT+0100",
            ),
            (stamp, "2021-03-04T05:06:07, in its own zone", "2021-03-04T03:06:07, in its own zone"),
            (ok, "Ok([16])", "Err([16])"),
            (pair, "{first: bob, all: [ann, bob]}", "{first: ann, all: [ann, bob]}"),
            ("['ra', 'loki']", "[ra, loki]", "[ra, 'zeus']"),
            ("[new TypeError('no')]", "[TypeError('no')]", "[TypeError('yes')]"),
            ("const size = 1;\n({size, more: 2})", "{size, more}", "{size, less}"),
            ("5 - 2", "5 - 2 = 3", "5 - 2 = 4"),
            ("[1]", "returns [1], the only one", "returns [2], the only one"),
            ("`it's`", "'it's'", "'its'"),
            ("'a\\\\nb'", "'a\\\\nb'", "'a\\nb'"),
            ("new Promise((resolve) => setTimeout(resolve, 5, 1))", "resolves to 1", "2"),
            (
                "Promise.reject(new TypeError('no'))",
                "rejects with TypeError",
                "rejects with RangeError",
            ),
            ("Array(-1)", "Error: Invalid array length", "Error: too long"),
            ("Array(-1)", "RangeError 'Invalid array length'", "TypeError 'Invalid array length'"),
        ],
    );
}

#[test]
fn a_comparison_is_a_claim_only_if_it_is_the_whole_statement() {
    gives(&[
        ("[1].concat(2) === [1, 2]\n'a'.length == 2;\n'a'?.length ===\n  1", "pfp"),
        ("Math.max(1, 2) === Math.min(2, 3)\nMath.max(1, 2) === Math.min(1, 3)", "pf"),
        ("new Map() === Map;\n+'a' === NaN", "p"),
        ("1 === 2 // false\n1 === 2 // sadly", "pf"),
        ("const same = 1 === 2\n1 !== 1\n1 === 2 || 0\nsame ? 1 === 2 : 0\n0 // 0", "p"),
    ]);
}

#[test]
fn a_comment_may_show_a_variable() {
    gives(&[
        ("const list = [1];\nlist.push(2);\n// list === [1, 2]\n// list.length -> 3", "pf"),
        ("const n = 1;\n// other === 2\n\n// n === 5\nn + 1 // 2", "p"),
        ("let m = 1;\nm++ // m === 2\n//=> 1", "p"),
    ]);
}

#[test]
fn a_sketch_of_the_result_is_skipped_unless_it_is_wrong() {
    gives(&[
        ("[{id: 1}] //=> [ann]\n;['ann'] //=> [bob]", "sf"),
        ("Array.of({id: 1}) //=> objects for [1]\nconsole.log(Error('no')) //=> Error: no", "sp"),
        ("Boolean(1) // ✅\nBoolean(0) // ❌", ""),
        ("Array(1) //=> Array<string>\n'A<b>'.trim() //=> A<c>", "sf"),
        ("['a', 'b'].forEach((it) => console.log(it)) //=> Logs 'a' then 'b'.", "s"),
        ("['a', 'b'].forEach((it) => console.log(it)) //=> Logs 'b' then 'a'.", "f"),
    ]);
}

#[test]
fn no_clock_explains_a_time_with_fewer_fields() {
    let now = |shown| format!("new Date().toISOString() //=> '{shown}'");
    gives(&[(&now("2001-02-03T04:05:06Z"), "s"), (&now("04:05:06.007Z"), "f")]);
}

#[test]
fn a_wrong_object_is_no_sentence() {
    gives(&[("({a: null, b: null, c: true}) //=> { a: null, b: null, c: false }", "f")]);
}

#[test]
fn assertions_run_without_their_framework() {
    gives(&[
        (
            "expect({a: [1]}).toEqual({a: [1]})\nexpect(1).not.toBe(1)\nexpect(1).toMatchSnapshot()",
            "pfs",
        ),
        (
            "import {assertEquals} from '@std/assert';\nassertEquals([1], [1]);\nassertEquals([1], ['1']);",
            "pf",
        ),
    ]);
}

#[test]
fn an_update_rewrites_only_the_result() {
    let code = |n| {
        format!(
            "'ab'.length === {n};\nconst a = [2];\n// a[0] -> {n}\n'ab'.length // {n}, at most\n\
        ({{a: 2}});\n// Returns:\n{{ a: {n} }}"
        )
    };
    let project = Project::new([("a.md", &*document("js", &[code(3)]))]);
    project.process(&["update", "a.md", "--engine", "node", "--infer"]).output().unwrap();
    assert_eq!(std::fs::read_to_string(project.path("a.md")).unwrap(), document("js", &[code(2)]));
}
