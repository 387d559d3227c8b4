//! What results, printed text and errors match.

use super::{document, tells_apart, verdicts};
use crate::project::Project;

#[test]
fn braces_slashes_and_comments_are_read_as_node_reads_them() {
    let rows = [
        ("{a: 1}", "{a: 1}", "1"),
        ("{ 1; 2 }", "2", "1"),
        ("1 + 1", "2 // two", "1 + 1"),
        ("const of = 4;\nof / 2", "2", "4"),
        ("for (const quote of /'/.exec(`'`)) console.log(quote.length)", "1", "2"),
    ];
    tells_apart(&[], &rows);
}

#[test]
fn under_inference_only_a_class_gives_an_object_its_own_text() {
    tells_apart(&["--infer"], &[("({toString: () => 'a'})", "{toString: [Function]}", "'a'")]);
}

#[test]
fn a_wrapped_literal_waits_for_no_more_lines_than_are_printed() {
    let code = "const tick = setInterval(console.log, 200, 0); console.log({a: 1})\n//=> {\n//   a: 1\n// }\nclearInterval(tick)";
    assert_eq!(verdicts(&Project::new([("a.md", &*document("js", &[code]))]), &[]), "p");
}

#[test]
fn a_statement_has_the_value_that_it_binds_or_ends_with() {
    let rows = [
        ("const sum = 1 + 2;", "3", "undefined"),
        ("const [p, q] = [1, 2];", "[1, 2]", "2"),
        ("const {r} = {r: 1, s: 2};", "{r: 1, s: 2}", "2"),
        ("var t = 1, {u} = {u: 2}", "2", "1"),
        ("if (true) { 1 } else { 2 }", "1", "2"),
        ("try { await Promise.reject(3) } catch (three) { three }", "3", "undefined"),
        ("await new Promise((resolve) => setTimeout(resolve, 1, 7))", "7", "Promise"),
    ];
    tells_apart(&[], &rows);
}

#[test]
fn names_are_declared_again_and_stay_out_of_libraries() {
    let rows = [
        ("const n = 1; n", "1", "2"),
        ("let n = 2; n += 1; n", "3", "2"),
        ("var n = 1; var n = n + 1; n", "2", "NaN"),
        ("const n = 1; n = 2", "throws TypeError", "2"),
        ("import * as os from 'os'; const os = require('os'); typeof os.EOL", "'string'", "''"),
        ("path.posix.join('a', 'b')", "'a/b'", "'b'"),
        ("const own = 1; globalThis.own", "undefined", "1"),
        ("import 'os'; function who() { return [this] }\nwho()", "[undefined]", "[{}]"),
        ("const Set = 1; Function('return typeof Set')() + Set", "'function1'", "'number1'"),
        ("class Map {}; const JSON = 1, Promise = 2; JSON + Promise", "3", "4"),
    ];
    tells_apart(&[], &rows);
}

#[test]
fn printed_text_belongs_to_the_step_that_caused_it() {
    let rows = [
        ("console.log([1, 'a']);", "[1, 'a']", "undefined"),
        ("console.log('a', 1);", "a 1", "a"),
        ("console.error({a: 1})", "{a: 1}", "{a: 2}"),
        ("for (const i of [1, 2]) console.log(i)", "1\n2", "2"),
        ("Promise.resolve(4).then(console.log)", "4", "5"),
        ("const later = () => void setTimeout(console.log, 5, 'a'); later()", "a", "b"),
        ("void child_process.spawn(process.execPath, ['-p', '6'], {stdio: 'inherit'})", "6", "7"),
    ];
    tells_apart(&[], &rows);
    let blocks = [
        "setTimeout(() => console.log('early'), 5); 1 //=> 1",
        "setTimeout(() => console.log('late'), 30)\n//=> late",
    ];
    assert_eq!(verdicts(&Project::new([("a.md", &*document("js", &blocks))]), &[]), "pp");
}

#[test]
fn a_mistake_meets_only_an_expectation_that_names_it() {
    let rows = [
        ("throw new TypeError('no')", "TypeError: no", "RangeError: no"),
        ("throw new TypeError('no')", "throws an error", "no"),
        ("class Late extends Error {}\nthrow new Late('no')", "Error: no", "TypeError"),
        (
            "class LateError extends Error {}\nthrow new LateError('no')",
            "LateError: no",
            "LateError: yes",
        ),
        ("throw 'no'", "throws 'no'", "throws 'yes'"),
        ("new URL('x')", "TypeError [ERR_INVALID_URL]: Invalid URL", "RangeError"),
        ("[1].map(3)", "throws TypeError", "throws RangeError"),
        ("Math.nope()", "TypeError: Math.nope is not a function", "throws TypeError"),
        ("new Math.max()", "TypeError: Math.max is not a constructor", "throws"),
        ("nowhere", "throws ReferenceError", "throws"),
        ("1 1", "SyntaxError: Unexpected number", "throws"),
        ("JSON.parse('{')", "throws SyntaxError", "throws TypeError"),
    ];
    tells_apart(&[], &rows);
    let blocks = ["require('nowhere') //=> throws", "import {nope} from 'os' //=> throws"];
    assert_eq!(verdicts(&Project::new([("a.md", &*document("js", &blocks))]), &[]), "ff");
}

#[test]
fn an_error_that_nothing_catches_fails_its_block() {
    let blocks = [
        "Promise.reject(new Error('lost')); 1 //=> 1",
        "const {describe, it} = require('node:test');\n2 //=> 2\ndescribe('a', () => it('b', async () => { await null; assert(0) }))",
        "it('c', () => {}); 3 //=> 3",
        "queueMicrotask(() => { throw 4 }); await null //=> throws",
    ];
    assert_eq!(verdicts(&Project::new([("a.md", &*document("js", &blocks))]), &[]), "fpfpf");
}

#[test]
fn a_transcript_shows_what_the_prompt_would() {
    let transcript = "> let n = 1\nundefined\n> const m = 2\n> n\n1\n> 'a'\na\n> _ + 1\n'a1'\n\
        > ({a: {b: {c: {}}, d: {e: {f: 1}}}})\n{ a: { b: { c: {} }, d: { e: [Object] } } }\n\
        > nope\nUncaught ReferenceError: nope is not defined\n> throw 5\nUncaught 5";
    let project = Project::new([("a.md", &*document("js", &[transcript]))]);
    assert_eq!(verdicts(&project, &[]), "ppfpppp");
}

#[test]
fn a_transcript_may_hold_all_that_the_prompt_writes() {
    let transcript = "> function one() {\n|   return 1\n| }\n> console.log('| a')\n| a\n\
        > new Error('x')\nError: x\n    at REPL1:1:1\n\
        > 1 +* 2\n1 +* 2\n   ^\n\nUncaught SyntaxError: Unexpected token '*'\n\
        > atob('*')\nUncaught DOMException [InvalidCharacterError]: Invalid character\n\
        > `a\n| b`\n'a\\n| b'\n> throw new Error('a\\nb')\nUncaught Error: a\nb // why\n\
        > one()\n1\n> .exit";
    let wrapped = "'a\\nb'\n//=> 'a\\n' +\n//   'b'";
    let project = Project::new([("a.md", &*document("js", &[transcript, wrapped]))]);
    assert_eq!(verdicts(&project, &[]), "pppppppp");
}

#[test]
fn an_errors_class_code_and_later_lines_count() {
    let gone = "class Gone extends Error {}; throw new Gone('a')";
    let rows = [
        (gone, "throws Gone", "throws Lost"),
        ("throw new (class Own extends Error { code = 'ERR_A' })()", "throws Own", "throws Other"),
        (gone, "Uncaught Gone [Error]: a", "Uncaught Gone [TypeError]: a"),
        ("new URL('')", "throws TypeError [ERR_INVALID_URL]", "throws TypeError [ERR_OTHER]"),
        ("throw new Error('a\\nb')", "Error: a\nb\nat x.js:1", "Error: a\nc"),
    ];
    tells_apart(&[], &rows);
}

#[test]
fn work_that_is_under_way_is_waited_for() {
    let child = "child_process.spawn(process.execPath, ['-p', '7'], {stdio: 'inherit'})";
    let rows = [
        ("const say = () => console.log('hi');\nsetTimeout(say, 5)", "hi", "ho"),
        ("const say = (x) => console.log(x);\nPromise.resolve('hi').then(say)", "hi", "ho"),
        (child, "7", "8"),
        ("require('node:test').test('a', () => { console.log('in') })", "in", "out"),
    ];
    tells_apart(&[], &rows);
}

#[test]
fn examples_may_change_how_json_is_written() {
    let rows = [
        ("JSON.stringify = JSON.parse = () => '\\n'; 1", "1", "2"),
        ("Object.prototype.toJSON = () => 'x'; [1]", "[1]", "'x'"),
    ];
    tells_apart(&[], &rows);
}
