//! One table of values and expectations, for all languages that have values.

use crate::columns::Column;
use crate::project::Project;

/// The engines that a row is for, code, a result that it has, and a spoiled one that it has not.
type Row = (&'static [&'static str], &'static str, &'static str, &'static str);

const JS: &[&str] = &["node"];
const PY: &[&str] = &["python"];
const RB: &[&str] = &["ruby"];
const CLJ: &[&str] = &["clojure"];
const ALL: &[&str] = &["node", "python", "ruby", "clojure"];
/// The languages whose lists have commas.
const INFIX: &[&str] = &["node", "python", "ruby"];

#[rustfmt::skip]
const STATED: &[Row] = &[
    // Numbers, however they are written, and of their own type.
    (ALL, "255", "0xff", "0xfe"),
    (ALL, "[1500.0]", "[1.5e3]", "[1.5e2]"),
    (ALL, "[-0.0]", "[ -0.00 ]", "[0.0]"),
    (ALL, "\"5\"", "\"\\u0035\"", "5"),
    (ALL, "5", "5 ", "\"5\""),
    (INFIX, "[1000000]", "[1_000_000]", "[1_000_001]"),
    (&["python", "ruby", "clojure"], "[1]", "[ 1 ]", "[1.0]"),
    (&["python", "ruby", "clojure"], "[123456789012345678901234567890]", "[ 123456789012345678901234567890 ]", "[123456789012345678901234567891]"),
    (JS, "[2n ** 64n + 1n]", "[18446744073709551617n]", "[18446744073709551616n]"),
    (JS, "[1]", "[1.0]", "[1n]"),
    (PY, "{1}", "{ 1 }", "{True}"),
    (JS, "[0 / 0, -1 / 0]", "[NaN,-Infinity]", "[NaN, Infinity]"),
    (PY, "[float('nan'), 'a', 1 + 2j]", "[nan, \"a\", 1+2j]", "[inf, 'a', (1+2j)]"),
    (RB, "[0.0 / 0, -1.0 / 0]", "[NaN,-Infinity]", "[NaN, Infinity]"),
    (CLJ, "[(Math/sqrt -1) 1/2 1.50M 2N]", "[##NaN, 1/2, 1.5M, 2]", "[##NaN 1/2 1.5 2]"),
    (RB, "[1 / 2r, 0o755]", "[0.5, 0755]", "[0.5, 755]"),
    (JS, "'007'", "007", "7"),

    // The first digits, cut off or rounded.
    (ALL, "3.14159", "3.14...", "3.15..."),
    (ALL, "3.14159", "3.142...", "3.143..."),
    (ALL, "[3.14159]", "[3.14...]", "[3.41...]"),
    (ALL, "5.5511e-17", "5.55...e-17", "5.55..."),
    (ALL, "-2.718", "-2.7…", "2.7…"),
    (INFIX, "[1.5, 2.5, 3.5]", "[1.5, 2.5...]", "[1.5, 2.4...]"),
    (INFIX, "[3.14159, 7]", "[3.14..., 7]", "[3.14...]"),

    // Strings.
    (ALL, "\"a b\"", "a b", "a  b"),
    (ALL, "[\"é\\n\"]", "[\"\\u00e9\\n\"]", "[\"e\\n\"]"),
    (ALL, "[\"a, b\"]", "[ \"a, b\" ]", "[\"a\", \"b\"]"),
    (ALL, "\"abcd\"", "\"abcd\" ", "\"ab...\""),
    (INFIX, "\"it's\"", "'it\\'s'", "'its'"),
    (JS, "'a\\nb'", "'a\\n' + \"b\"", "'a\\n' 'b'"),
    (JS, "['😀', '\\ud83d']", "['\\ud83d\\ude00', \"\\ud83d\"]", "['😀', '\\ufffd']"),
    (PY, "'a\\\\d'", "r'a' \"\\d\"", "'ad'"),
    (RB, "'a\\\\n'", "'a\\n'", "\"a\\n\""),
    (JS, "'(1)'", "(1)", "1"),
    (JS, "'[a, b]'", "[a, b]", "[a, c]"),

    // Bytes.
    (JS, "Buffer.from('ab')", "Buffer.from([97, 0x62])", "new Uint8Array([98, 98])"),
    (JS, "Buffer.from('ab')", "Buffer.from(\"ab\")", "Buffer.from('ac')"),
    (JS, "[Buffer.alloc(99, 1)]", "[<Buffer 01 01 ... 97 more bytes>]", "[<Buffer 01 01 ... 96 more bytes>]"),
    (JS, "new Int16Array([1, -2])", "Int16Array.of(1, -2)", "Int32Array.of(1, -2)"),
    (JS, "new Uint8Array([1, 2])", "Uint8Array [1, 2]", "Uint8Array(3) [1, 2]"),
    (JS, "new Uint8Array([3])", "Uint8Array.from([3])", "new Uint8Array(3)"),
    (PY, "'é'.encode()", "b\"\\303\\xa9\"", "'é'"),
    (RB, "'é'.b", "'é'", "\"\\xC3\""),

    // Sequences, and dots for their items.
    (ALL, "[1, 2, 3, 4]", "[1, ..., 4]", "[1, ..., 3]"),
    (ALL, "[1, 2, 3, 4]", "[..., 2, ..., 4]", "[..., 3, ..., 2, ...]"),
    (ALL, "[12, 3]", "[12 ...]", "[1, ...]"),
    (ALL, "[[1, 2], [3]]", "[[...], [3, ...]]", "[[...]]"),
    (INFIX, "[0, 1, 2]", "[0, ... 2 more items]", "[0, ... 500 more items]"),
    (PY, "(1, [2])", "1, [2]", "[1, [2]]"),
    (PY, "(1,)", "( 1, )", "(1)"),
    (RB, "['a', 'b']", "%w[a b]", "%i[a b]"),
    (RB, "[1, {a: 2}]", "[1, a: 2]", "[1, a: 3]"),
    (CLJ, "(list 'a :b \\c)", "'[a :b \\c]", "(a b \\c)"),
    (JS, "[() => 1, Array(2)]", "[[Function], [<2 empty items>]]", "[[Object], [,,]]"),
    (JS, "/b/.exec('ab')", "['b', index: 1]", "['b', index: 0]"),

    // Maps and sets, in any order.
    (JS, "({a: 1, b: [2]})", "{\"b\": [2], a: 1};", "{a: 1, b: ['2']}"),
    (PY, "dict(a=1, b=[2])", "{\"b\": [2], 'a': 1}", "{'a': 1, 'b': (2,)}"),
    (RB, "({a: 1, 'b' => [2]})", "{'b'=>[2], :a => 1}", "{a: 1, 'b': [2]}"),
    (CLJ, "{:a 1 :b [2]}", "{:b (2) :a 1}", "{:a 1 \"b\" [2]}"),
    (JS, "({a: 1, b: {c: 2}})", "{b: {...}, ...}", "{c: 2, ...}"),
    (PY, "dict(a=1, b=2)", "{'b': 2, ...}", "{'b': 1, ...}"),
    (RB, "({a: 1, b: 2})", "{b: ..., ...}", "{c: ..., ...}"),
    (CLJ, "{:a 1 :b/c 2}", "{:b/c 2 ...}", "{:b/c 2}"),
    (JS, "Object.assign(Object.create(null), {1: 1})", "{1: 1}", "{1: 1, b: undefined}"),
    (JS, "({a: [], b: new Map()})", "{b: [Object], a: [Array]}", "{a: [Object], b: [Object]}"),
    (JS, "({a: 1})", "{'a': 1}", "{'a' => 1}"),
    (CLJ, "#{1}", "#{...}", "{...}"),
    (JS, "new Map([[1, 2]])", "new Map([[1, 2]])", "{}"),
    (JS, "new Map([['a', [2]]])", "Map { \"a\" => [2] }", "Map(2) { 'a' => [2] }"),
    (JS, "new Set([1, 2])", "Set(2) {2, 1}", "new Set([1])"),
    (PY, "{frozenset([(1, 2), 3]): set()}", "{frozenset({3, (1, 2)}): set()}", "{frozenset({3, (1, 2)}): {}}"),

    // Each member of a set meets one pattern, whichever it is tried with first.
    (JS, "new Set([[1, 2], [1, 9]])", "Set {[1, ...], [..., 2]}", "Set {[1, 2], [..., 2]}"),
    (PY, "{(1, 2), (1, 9)}", "{(1, ...), (..., 2)}", "{(1, 2), (..., 2)}"),
    (RB, "({[1, 2] => 0, [1, 9] => 0})", "{[1, ...] => 0, [..., 2] => 0}", "{[1, 2] => 0, [..., 2] => 0}"),
    (CLJ, "#{[1 2] [9 9]}", "#{[9 ...] [... 2]}", "#{[1 ...] [... 2]}"),

    // Instances, and values that have no literal.
    (JS, "new (class P { x = 1 })()", "P {x: 1}", "Q {x: 1}"),
    (JS, "new (class P { x = 1 })()", "{x: 1}", "{}"),
    (PY, "[__import__('fractions').Fraction(1, 2), 'a']", "[Fraction(1,2), \"a\"]", "[Fraction(1, 3), 'a']"),
    (PY, "__import__('collections').Counter('a')", "{\"a\": 1}", "{'a': 2}"),
    (RB, "[Object.new, 1..2, Integer]", "[#<Object:0x01>, 1..2, Integer]", "[#<Object>, 1...2, Integer]"),
    (RB, "Struct.new(:a, :b).new(1, 'x')", "#<struct a=1, ...>", "#<struct a=2, ...>"),
    (CLJ, "(do (defrecord P [x]) [(->P 1) (->P 2)])", "[#my.P{:x 1} {:x 2}]", "[#user.Q{:x 1} {:x 2}]"),
    (CLJ, "[(java.io.File. \"a\")]", "[#<File a>]", "[#object[java.io.File 0x1 \"b\"]]"),
    (CLJ, "(conj clojure.lang.PersistentQueue/EMPTY 1)", "[1]", "[2]"),
    (PY, "{str: [int]}", "{str: [int]}", "{str: [bool]}"),
    (JS, "new Date(0)", "new Date('1970-01-01')", "1970-01-02T00:00:00.000Z"),
    (JS, "[new Date(2020, 0, 2)]", "[new Date(2020, 0, 2)]", "[new Date(2020, 1, 2)]"),
    (CLJ, "[(java.util.Date. 0)]", "(#inst \"1970-01-01T00:00:00.000-00:00\")", "[#inst \"1971-01-01T00:00:00.000-00:00\"]"),
    (CLJ, "#inst \"2024-03-01\"", "#inst \"2024-02-29T23:00-01:00\"", "#inst \"2024-02-28T23:00-01:00\""),
    (CLJ, "[#inst \"2001-01-01T00:00:00.500Z\"]", "[#inst \"2000-12-31T23:30:00.5-00:30\"]", "[#inst \"2001\"]"),
    (JS, "/a/gi", "/a/ig", "/a/mg"),
    (RB, "%r{a/b}i", "%r{a/b}i", "%r{a/c}i"),
    (JS, "[/a/g, Symbol('s')]", "[/a/g, Symbol(s)]", "[/a/i, Symbol(s)]"),
    (JS, "({a: x => x+1})", "{a: x => x + 1}", "{a: x => x + 2}"),
    (JS, "[function f() {}]", "[[Function: f]]", "[[...]]"),
    (JS, "Promise.resolve([4])", "Promise {[4]}", "Promise {[5]}"),
    (JS, "new RangeError('far')", "RangeError: far", "RangeError: near"),
    (JS, "new (class List { *[Symbol.iterator]() { yield 1 } })()", "List [1]", "List [2]"),

    // Cycles, hooks that raise, and values that are very large or deep.
    (JS, "((a) => (a.push(a), a))([1])", "[1, [1, [1, ...]]]", "[1, [1, [1]]]"),
    (PY, "(lambda a: a.append(a) or a)([1])", "[1, [1, [1, ...]]]", "[1, [1, [1]]]"),
    (RB, "[1].then { |a| a << a }", "[1, [1, [1, ...]]]", "[1, [1, [1]]]"),
    (JS, "({a: 1, get b() { throw 1 }})", "{a: 1, b: ...}", "{a: 1, b: 1}"),
    (PY, "[type('L', (list,), {'__iter__': None})([1]), 'a']", "[..., \"a\"]", "[[2], 'a']"),
    (JS, "Array.from({length: 50000}, (_, n) => n)", "[0, ..., 49999]", "[0, 1, 49998, 49999]"),
    (PY, "list(range(50000))", "[0, ..., 49999]", "[0, 1, 49998, 49999]"),
    (RB, "(0...50000).to_a", "[0, ..., 49999]", "[0, 1, 49998, 49999]"),
    (CLJ, "(range)", "(0 1 ...)", "(0 1)"),
    (JS, "Array.from({length: 2000}, (_, n) => n)", "[..., 1000, ...]", "[..., 1000, 1002, ...]"),
    (PY, "{n: n for n in range(2000)}", "{1000: 1000, ...}", "{1000: 1001, ...}"),
    (RB, "(0...2000).to_a", "[..., 1000, ...]", "[..., 1000, 1002, ...]"),
    (CLJ, "(set (range 2000))", "#{1000 ...}", "#{2000 ...}"),

    // What is printed.
    (JS, "console.log([1, 2], 'a')", "[1,2] \"a\"", "[2, 1] 'a'"),
    (PY, "print([1, 2], 'a')", "[1,2] \"a\"", "[2, 1] 'a'"),
    (RB, "puts [1, 'a']", "[1, 'a']", "['a', 1]"),
    (RB, "puts [[1], [2]]", "[[1], [2]]", "[[2], ...]"),
    (RB, "puts 'a'", "%q(a)", "[...]"),
    (PY, "print((1, 2))", "(1,2)", "1, 2"),
    (CLJ, "(prn {:a 1 :b 2})", "{:b 2 :a 1}", "{:b 2}"),
    (JS, "((a) => { console.log(a); a.pop() })([1])", "[1]", "[]"),
    (PY, "(lambda a: print(a) or a.clear())([1])", "[ 1 ]", "[]"),
    (JS, "console.log(1, 2)", "1, 2", "2"),
    (PY, "print(1, 2)", "1, 2", "2"),
    (PY, "print('1.0')", "1.0", "1.00"),
    (PY, "print(type('Bag', (dict,), {})(a=1))", "{\"a\":1}", "{'a': 2}"),
    (PY, "__import__('pprint').pprint({'a': 1})", "{\"a\":1}", "{'a': 2}"),
    (RB, "puts 'a  b'", "a  b", "a b"),
    (CLJ, "(println \"a  b\")", "a  b", "a b"),
];

/// Rows whose right result passes only under `--infer`.
#[rustfmt::skip]
const INFERRED: &[Row] = &[
    (ALL, "\"1.50\"", "1.50", "1.5"),
    (ALL, "\"[1,2]\"", "[1,2]", "[1, 2]"),
    (ALL, "[1]", "`[1]`", "`[2]`"),
    (JS, "new (class { toString() { return '1.51' } })()", "1.51", "1.52"),
    (PY, "__import__('decimal').Decimal('1.51')", "1.51", "1.52"),
    (JS, "new (class { toString() { return '1/3' } valueOf() { return 1 / 3 } })()", "0.33...", "0.34..."),
    (JS, "[new URL('a:b')]", "['a:b']", "'a:b'"),
    (PY, "[__import__('pathlib').PurePosixPath('a/b')]", "['a/b']", "'a/b'"),
    (RB, "[RuntimeError.new('a')]", "['a']", "'a'"),
    (CLJ, "(java.io.File. \"a\")", "\"a\"", "\"b\""),
    (PY, "slice('a', {1, 2})", "slice(\"a\", {2, 1}, None)", "slice({1, 2}, 'a', None)"),
    (PY, "__import__('types').SimpleNamespace(a=1, b=2)", "namespace(1, 2)", "namespace(b=1, a=2)"),
    (JS, "((o) => (o.o = o))({a: 1})", "<ref *1> {o: [Circular *1], a: 1}", "<ref *1> {o: [Circular *1], a: 2}"),
    (JS, "(globalThis.same = [1], globalThis.other = [2], [1])", "same", "other"),
];

/// Runs an engine's rows, and checks the status of each right and each spoiled result.
fn check(column: &Column, rows: &[Row], flags: &[&str], statuses: [&str; 2]) {
    let rows = rows.iter().filter(|row| row.0.contains(&column.engine));
    let claims: Vec<String> = rows
        .flat_map(|(_, code, right, wrong)| [right, wrong].map(|it| (column.claim)(code, it)))
        .collect();
    let blocks = claims.iter().map(|claim| format!("```{}\n{claim}\n```\n", column.tag));
    let project = Project::new([("a.md", blocks.collect::<String>().as_str())]);
    let examples = project.examples(&[&["test", "--engine", column.engine], flags].concat());
    assert_eq!(examples.len(), claims.len(), "{examples:#?}");
    let misjudged: Vec<String> = (claims.iter().zip(&examples).zip(statuses.iter().cycle()))
        .filter(|((_, example), due)| example["status"] != **due)
        .map(|((claim, example), due)| format!("{claim}\nhas not {due}: {}", example["reason"]))
        .collect();
    assert!(misjudged.is_empty(), "{}", misjudged.join("\n\n"));
}

pub fn values_are_compared_as_data(column: &Column) {
    check(column, STATED, &[], ["passed", "failed"]);
    check(column, STATED, &["--infer", "--strict"], ["passed", "failed"]);
}

pub fn inference_reads_values_more_freely(column: &Column) {
    check(column, INFERRED, &["--infer", "--strict"], ["passed", "failed"]);
    check(column, INFERRED, &[], ["failed", "failed"]);
}
