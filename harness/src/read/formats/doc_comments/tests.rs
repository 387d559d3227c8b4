//! Which comments hold examples, where they are, and how new text is written into them.

use proptest::prelude::*;

use super::super::Replacement;
use super::encode;
use crate::Language;
use crate::model::{Document, Error};
use crate::read::scan::scan;
use crate::read::{Options, Source};

fn read(source: &str) -> Result<Document, Error> {
    let options = Options { languages: vec![Language::javascript()], ..Options::default() };
    scan(&Source::new("pad.js"), source.into(), &options)
}

/// Each example as `LINE NAME CODE -> EXPECTATION`.
fn steps(source: &str) -> Vec<String> {
    let document = read(source).unwrap();
    let steps = document.steps().filter_map(|(.., step)| {
        let (line, name) = (document.line(step.span.start), step.id.within_document());
        Some(format!("{line} {name} {} -> {}", step.code, step.check.expected()?))
    });
    steps.collect()
}

#[test]
fn every_margin_caption_and_fence_gives_the_same_code() {
    let comments = [
        "/**\n * @example\n * f(1,\n *   2) //=> 3\n */",
        "/**\n *  @example Adds them\n *     f(1,\n *       2) //=> 3\n * @returns x //=> 4\n **/",
        "/**\n@example\nf(1,\n  2) //=> 3\n*/",
        "/**\n * @example <caption>Sum (of two)</caption>\n * f(1,\n *   2) //=> 3 */",
        "/** @example <caption>A\n * sum</caption>\n * f(1,\n *   2) //=> 3\n */",
        "/** @example\n\t```ts\n\tf(1,\n\t  2) //=> 3\n\t```\n\tThat is all.\n*/",
        "/**\n * @example ```js\n * f(1,\n *   2) //=> 3\n * @param x\n */",
    ];
    for comment in comments {
        assert_eq!(
            steps(&format!("{comment}\nfunction f() {{}}")),
            ["3 f::1 f(1,\n  2) -> 3"],
            "{comment}"
        );
    }
    assert_eq!(steps("/** @example f() //=> 1 */ const f = 0"), ["1 f::1 f() -> 1"]);
}

#[test]
fn a_star_or_a_decorator_may_be_code() {
    assert_eq!(steps("/**\n@example\n(2\n* 3) //=> 6\n*/"), ["3 module::1 (2\n* 3) -> 6"]);
    let decorated = "/**\n * @example\n * ```\n * @sealed\n * class A {}\n * 1 //=> 1\n * ```\n */";
    assert_eq!(steps(decorated).len(), 1);
}

#[test]
fn examples_are_named_after_their_items() {
    let items = [
        ("export default async function* walk() {}", "walk"),
        ("export declare const $pad: Pad;", "$pad"),
        ("module.exports.pad = () => {};", "pad"),
        ("Tally.prototype.bump = function () {};", "Tally.bump"),
        ("// eslint-disable-next-line\nexport default function () {}", "default"),
        ("import x from 'x';", "module"),
    ];
    let name = |source: &str| steps(source)[0].split(' ').nth(1).unwrap().to_owned();
    let comment = "/** @example 1 //=> 1 */";
    for (item, expected) in items {
        assert_eq!(name(&format!("{comment}\n{item}")), format!("{expected}::1"));
    }
    assert_eq!(
        name(&format!("class A extends f({{}}) {{ b() {{}} {comment} get(c) {{}} }}")),
        "A.get::1"
    );
    assert_eq!(name(&format!("class A {{}} {{ {comment} let b }}")), "b::1");
    assert_eq!(name("/** @name A#b\n@example 1 //=> 1 */ let c"), "A.b::1");
    let overloads = format!("{comment} function f();\n{comment} function f(a);");
    assert_eq!(steps(&overloads)[1], "2 f::2 1 -> 1");
}

#[test]
fn only_doc_comments_hold_examples() {
    let comment = "/** @example 1 //=> 1 */";
    assert!(steps(&format!("`${{`{comment}`}}`; '{comment}'; // {comment}")).is_empty());
    assert_eq!(steps(&format!("/[`/*]/;\n{comment}")).len(), 1);
    let document = read("/* @example 1 //=> 1 */").unwrap();
    assert!(document.notices[0].message.contains("starts with `/**`"));
}

#[test]
fn an_unclosed_comment_is_refused_with_its_place() {
    let error = read("let a;\n  /** @example\n * 1 //=> 1\n").unwrap_err().to_string();
    assert!(error.contains("pad.js:2:3") && error.contains("never closed"), "{error}");
}

#[test]
fn new_text_keeps_the_margin_and_cannot_end_the_comment() {
    let write = |document: &str, text| {
        let at = document.find('X').unwrap();
        encode(&Replacement { document, block: 0..0, span: at..at + 1, text })
    };
    assert_eq!(write("/**\n * f() //=> X\n */", "[\n   // 1]").unwrap(), "[\n * // 1]");
    assert_eq!(write("/**\n  f() //=> X\n*/", "[\n  // 1]").unwrap(), "[\n  // 1]");
    assert!(write("/**\n * f() //=> X\n */", "'*/'").is_err());
    assert!(write("/** @example f() //=> X */", "[\n// 1]").is_err());
}

proptest! {
    #[test]
    fn no_text_makes_the_reader_panic(
        source in r"(/\*\*|\*/|\n| \* |@example|@name |```|<caption>|</caption>|//=> |class |[é\u{a0}`{}/*\\a1 \t]){0,40}"
    ) {
        let _ = read(&source);
    }
}
