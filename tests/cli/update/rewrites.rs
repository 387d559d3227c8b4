//! What `update` writes, and what it refuses to, on the shipped engines.

use std::fs;

use crate::project::Project;

/// Updates each block as a document of its own, and gives its new text and the report on it.
fn updated(tag: &str, flags: &[&str], blocks: &[String]) -> Vec<(String, String)> {
    let project = Project::new([]);
    let name = |index: usize| format!("case-{index}.md");
    for (index, block) in blocks.iter().enumerate() {
        project.write(&name(index), format!("```{tag}\n{block}\n```\n"));
    }
    let run = project.process(&["update"]).args(flags).output().expect("a run");
    let report = String::from_utf8_lossy(&run.stderr);
    let result = |index| {
        let text = fs::read_to_string(project.path(name(index))).expect("the document is there");
        let about =
            report.split("\n\n").filter(|part| part.contains(&format!("> {}:", name(index))));
        (text[tag.len() + 4..text.len() - 5].to_owned(), about.collect())
    };
    (0..blocks.len()).map(result).collect()
}

/// Checks blocks in which each `«old¦new»` is a change.
#[track_caller]
fn assert_rewrites(tag: &str, flags: &[&str], marked: &[&str]) {
    let version = |side: usize| -> Vec<String> {
        let pick = |piece: &'_ str| piece.split('¦').nth(side).unwrap_or(piece).to_owned();
        marked.iter().map(|block| block.split(['«', '»']).map(pick).collect()).collect()
    };
    let results = updated(tag, flags, &version(0)).into_iter().zip(version(1));
    let wrong = results.filter(|((text, _), wanted)| text != wanted);
    let wrong: Vec<_> = wrong
        .map(|((text, report), wanted)| format!("{wanted}\nbut got\n{text}\n{report}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

/// Checks that each block is left as it is, with these words in the reason.
#[track_caller]
fn assert_refusals(tag: &str, flags: &[&str], cases: &[(&str, &str)]) {
    let blocks: Vec<String> = cases.iter().map(|(block, _)| (*block).to_owned()).collect();
    let results = updated(tag, flags, &blocks).into_iter().zip(cases);
    let wrong = results.filter(|((text, report), (block, reason))| {
        let mut reasons = report.lines().filter(|line| line.contains("not updated"));
        text != block || !reasons.any(|line| line.contains(reason))
    });
    let wrong: Vec<_> =
        wrong.map(|((text, report), (_, reason))| format!("{reason}?\n{text}\n{report}")).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

const PYTHON: &[&str] = &["--engine", "python"];
const NODE: &[&str] = &["--engine", "node"];

#[test]
fn a_value_keeps_the_authors_quotes_spacing_and_elisions() {
    assert_rewrites(
        "js",
        NODE,
        &[
            "'ab'.split('') //=> «[\"a\",\"c\"]¦[\"a\",\"b\"]» // in order",
            "({a: [1], b: 'x'}) //=> «{a: [2]}¦{a: [1], b: 'x'}»",
            "({k: 2}) //=> { \"k\": «1¦2» }",
            "[1, 2, 3, 4] //=> [«0¦1», 2, ...]",
            "[[1, 2], [3]]\n//=> [[1, 2],\n//    [«4¦3»]]",
            "'a-b' //=> a-«c¦b»",
            "> ['a']\n[\"«b¦a»\"]",
        ],
    );
    assert_rewrites(
        "python",
        PYTHON,
        &[
            "{'a': 'b'} # => {\"a\":\"«c¦b»\"}  # a remark",
            "(1, 2) # => (1,«3¦2»)",
            "1 / 3 ;~ 0.«5¦3»",
        ],
    );
    assert_rewrites("jaspr", &[], &["'[1 2 3] ;= [1 «3¦2 3»]"]);
}

#[test]
fn a_claim_about_printed_text_gets_printed_text() {
    assert_rewrites(
        "js",
        NODE,
        &[
            "console.log('north') //=> «south¦north» // a remark",
            "console.log('a'); console.log('b')\n//=> a\n//=> «c¦b»",
            "console.log('a\\nb')\n//=> «c¦a\n//=> b»",
            "console.log(['a']) //=> ['«b¦a»']",
            "console.log('a') //=> '«b¦a»'",
            "console.log([1]); console.log([2])\n//=> [1]\n//=> [«3¦2»]",
            "console.log(1, 2) //=>«¦ 1 2»",
            "console.error('beware') //=> «behold¦beware»",
        ],
    );
    assert_rewrites(
        "python",
        PYTHON,
        &["print('#fff') # => «#000¦#fff»", "print('a\\r\\nb\\r')\n;> «c¦a\n;> b»"],
    );
}

#[test]
fn a_transcript_keeps_its_wildcards_and_its_traceback() {
    assert_rewrites(
        "pycon",
        PYTHON,
        &[
            ">>> print(2, object())  # doctest: +ELLIPSIS\n«1¦2» <object object at 0x...>",
            ">>> 1 / 7  # doctest: +NUMBER\n0.«153¦143»",
            ">>> list(range(9))  # doctest: +ELLIPSIS\n[0, 1, ..., «9¦8»]",
            ">>> print('a\\n\\nb')\na\n«c¦<BLANKLINE>\nb»",
            ">>> print('a\\nb')\n«x\ny\nz¦a\nb»",
            ">>> [1, 2]  # doctest: +NORMALIZE_WHITESPACE\n«[1,\n 3]¦[1, 2]»",
            ">>> {}[1]\nTraceback (most recent call last):\n  ...\n«IndexError: 2¦KeyError: 1»",
        ],
    );
}

#[test]
fn an_error_keeps_its_form() {
    assert_rewrites(
        "js",
        NODE,
        &[
            "throw new RangeError('big') //=> throws «TypeError¦RangeError» // a remark",
            "throw new RangeError('big') //=> RangeError: «small¦big»",
            "> throw new RangeError('big')\nUncaught «TypeError: small¦RangeError: big»",
        ],
    );
    assert_rewrites("python", PYTHON, &["{}[1] # => raises «IndexError¦KeyError»"]);
}

#[test]
fn a_result_that_may_depend_on_a_step_that_did_not_run_is_refused() {
    const GAP: &str = "\n```\n```python\n";
    let unrun = |before: &str, block: &str, after: &str| [before, block, after].join(GAP);
    let size = "bag = []\ndef size():\n    return len(bag)\nsize() # => 0";
    let add = "bag = []\ndef add(x):\n    bag.append(x)\nbag # => []";
    assert_refusals(
        "python",
        PYTHON,
        &[
            (
                ">>> a = [1]\n>>> a.apend(2)\n>>> b = a * 2\n>>> b\n[1, 2, 1, 2]",
                "line 3, which did not",
            ),
            (
                ">>> a = 1\n>>> a = 2  # doctest: +SKIP\n>>> f'{a}'\n'2'",
                "line 3, which was not run",
            ),
            (&unrun(size, "bag.append(1)", "size() # => 1"), "not run"),
            (&unrun(add, "add(1)", "bag # => [1]"), "not run"),
            (&unrun("a = b = []\nc = a\nc # => []", "c += [1]", "a # => [1]"), "not run"),
            (
                &unrun(
                    "import os\n1 # => 1",
                    "os.environ['Q'] = 'a'",
                    "os.getenv('Q', '') # => 'a'",
                ),
                "not run",
            ),
            ("a = 1\na # => 1\n```\n```python skip\na = 2\n```\n```python\na # => 2", "not run"),
        ],
    );
    assert_refusals(
        "js",
        NODE,
        &[
            ("let n = 1; n //=> 1\n```\n```js\nn++\n```\n```js\nn //=> 2", "not run"),
            ("const o = {}; o.a.b = 1 //=> 1\no //=> {a: {b: 1}}", "line 2, which did not"),
        ],
    );
    assert_refusals(
        "arc",
        &[],
        &[("(= xs '(1)) ;= (1)\n(psh 2 xs) ;= (2 1)\nxs ;= (2 1)", "line 3")],
    );
}

#[test]
fn a_result_that_cannot_depend_on_such_a_step_is_written() {
    assert_rewrites(
        "python",
        PYTHON,
        &[
            ">>> a = [1]\n>>> print(len(a.x))\n>>> b = [2]\n>>> print(len(b))\n«2¦1»",
            ">>> a = [1]\n>>> a.apend(2)\n>>> a = [3]\n>>> a\n[«4¦3»]",
            "import os\nos.remove(path)\n```\n```python\nimport math\nmath.floor(1.5) # => «2¦1»",
        ],
    );
}

#[test]
fn what_may_not_be_the_claims_own_result_is_refused() {
    assert_refusals(
        "js",
        NODE,
        &[
            ("const a = [1]; a.push(2) //=> [1, 2]", "not be about"),
            ("[1].forEach(x => x) //=> 1", "not be about"),
            ("Promise.resolve(2) //=> 1", "not be about"),
            ("1 + 1 //=> the sum of both", "prose"),
            ("console.log('a') //=> greets the user", "prose"),
            ("console.log('a')\n//=> a\n//=> b", "would be lost"),
            ("1 //=> Uncaught TypeError: no", "in place of an error"),
            ("Math.random() //=> 2", "random"),
            ("console.log('\\x1b[31m') //=> red", "control character"),
            ("null.a; 1 //=> throws RangeError", "earlier statement"),
        ],
    );
    assert_refusals(
        "python",
        PYTHON,
        &[
            ("a = [2, 1]\na.sort() # => [1, 2]", "not be about"),
            ("for n in range(2):\n    print(n) # => 0", "not be about"),
            ("1 # => raises StopIteration", "in place of an error"),
            ("[1] # => [2,\n# The end.", "would be lost"),
            (">>> 1 + 1\n3\nwidth = 5", "would be lost"),
            (">>> print('a')\nb\nThat is all.", "would be lost"),
            (">>> print('/tmp/a')  # doctest: +ELLIPSIS\n/srv...", "`...`"),
            (">>> print(1, ..., 2, sep='\\r')\n1", "control character"),
        ],
    );
}

#[test]
fn an_inferred_claim_is_rewritten_only_if_it_is_a_literal_or_labelled() {
    let flags = &["--engine", "node", "--infer"];
    assert_rewrites(
        "js",
        flags,
        &[
            "const a = [1]\nfetch(url)\n```\n```js\na.length // «2¦1»",
            "({c: 1})\n/*\n{\n  c: «2¦1»\n}\n*/",
            "console.log('a b') // Output: a «c¦b»",
        ],
    );
    assert_refusals(
        "js",
        flags,
        &[
            ("console.log('#fff') // #000", "prose"),
            ("'a-b' // a-b\n'c-d' // c-e", "prose"),
            ("new Array(-1) // TypeError: no", "prose"),
        ],
    );
}

#[test]
fn a_wrapped_value_keeps_its_lines_and_each_remark_its_item() {
    assert_rewrites(
        "python",
        PYTHON,
        &[
            "dict(a=1, b=3)\n# => {\n#   'a': 1,\n#   # the width\n#   'b': «2¦3»,\n# }",
            "[1, 3]\n# => [\n#   1,\n#   «2¦3»\n# ]",
            ">>> 2 + 3\n«4¦5»  # the total",
        ],
    );
    assert_rewrites("js", NODE, &["[{a: 1}, {b: [2]}, 3] //=> [[Object], {b: [Array]}, «4¦3»]"]);
    let lost = "comments between the lines";
    assert_refusals(
        "js",
        NODE,
        &[
            ("({a: 1, b: 3})\n//=> {\n//   b: 2, // wide\n//   a: 1  // high\n// }", lost),
            ("[1, 3] //=> [1 /* px */, 2]", lost),
            ("[7]\n//=> [1,\n//   // then\n//   2]", lost),
        ],
    );
    assert_refusals("arc", &[], &[("arc> (list 1 3 5)\n(1 ; one\n 2)", lost)]);
}

#[test]
fn text_around_a_result_is_neither_lost_nor_repeated() {
    assert_refusals(
        "js",
        NODE,
        &[
            ("1500 //=> 1500 ms", "may be prose"),
            ("'a' //=> 'b' as it is first", "may be prose"),
            ("1024 //=> 2 ** 10", "may be prose"),
            ("const cube = (x) => x ** 3 //=> 8", "may not be about"),
            ("console.log('a\\nb')\n//=> a\n// b", "stands below it"),
        ],
    );
    assert_refusals(
        "python",
        PYTHON,
        &[
            (">>> print('a\\n\\nb')\na\n\nb", "stands below it"),
            (
                ">>> import logging\n>>> logging.warning('a') or 1\nWARNING:root:a\n1",
                "standard error",
            ),
            ("try:\n    1\nfinally:\n    2  # => 2", "may not be about"),
        ],
    );
    assert_refusals("abs", &[], &[("x = 2 + 3  # 5", "may not be about")]);
}

#[test]
fn an_error_keeps_its_class_and_gets_its_own_code() {
    assert_rewrites(
        "js",
        NODE,
        &[
            "class Gone extends Error {}\nthrow new Gone('new') //=> throws Gone: «old¦new»",
            "new URL('') //=> throws TypeError [«ERR_OLD¦ERR_INVALID_URL»]: Invalid URL",
        ],
    );
    assert_refusals("js", NODE, &[("throw 'boom' //=> throws TypeError", "no result")]);
}

#[test]
fn a_dependency_is_followed_through_strings_containers_imports_and_settings() {
    let (raised, unrun) = ("did not run to its end", "was not run");
    assert_refusals(
        "python",
        PYTHON,
        &[
            (">>> bag = [1]\n>>> bag.apend(2)\n>>> f'{len(bag)} items'\n'2 items'", raised),
            (">>> x, d = [1], []\n>>> d.append(x)\n>>> x.apend(2)\n>>> d\n[[1, 2]]", raised),
            (">>> 5\n5\n>>> sevn\n7\n>>> _ + 1\n8", raised),
            (">>> from absent import *\n>>> round(2.5)\n3", raised),
            (">>> from decimal import *\n>>> getcontext().prec = N\n>>> Decimal(1) / 8\n0", raised),
        ],
    );
    assert_refusals("abs", &[], &[("x = 1\nx = nope  # 2\n\"v $x\"  # \"v 2\"", raised)]);
    let after = |set_up: &str, code: &str| format!("{set_up}\n```\n\n```js\n{code}");
    let escape = "import {escape} from 'node:querystring'";
    assert_refusals(
        "js",
        NODE,
        &[
            (&after(escape, "escape('é') //=> '%C3%A9'"), unrun),
            (&after("const path = require('path').win32", "path.sep //=> '\\\\'"), unrun),
            (&after("Array.prototype.last = 1", "typeof [].last //=> 'number'"), unrun),
        ],
    );
    let again = format!("{escape}\nescape(' ') //=> '«+¦%20»'");
    assert_rewrites("js", NODE, &[&after(escape, &again), &after(escape, "1 + 1 //=> «3¦2»")]);
}

#[test]
fn what_only_looks_like_a_remark_a_key_or_a_dependency_does_not_stop_an_update() {
    assert_rewrites(
        "python",
        PYTHON,
        &[
            "[range(1), 2]\n# => [\n#   range(0, 1),\n#   «3,¦2»\n# ]",
            "[(1,2),(3,4)]\n# => [«(0,0),\n#     (1,2),\n#     ¦(1,2),»(3,4)]",
            ">>> print('ok\\nok')\n«Item #1\nItem #2¦ok\nok»",
            "dict(t='12:30', u=1)\n# => {'t': '«11¦12»:30',  # time\n#     'u': 1}",
            "print('a\\nb')\n# => «x¦a\n# => b»\nb = 3",
            "from math import floor\n1 # => 1\n```\n```python\nfrom math import floor, ceil\n```\n\
             ```python\nfloor(1.5) # => «3¦1»",
        ],
    );
    let rows = ["({a: [1]}) //=> {a: «[Object]¦[1]»}", "'a' //=> '«[Array]¦a»'"];
    assert_rewrites("js", NODE, &rows);
}
