//! How code is split, and which names its statements have.

use std::sync::Arc;

use super::transform::INLINE_LEVELS;
use super::{JsParser, Options, Project, Splitter};
use crate::engine::protocol::Parser;
use crate::model::{Statement, StatementKind};

fn parser() -> JsParser {
    JsParser::new(Arc::new(Project::new(false)))
}

fn only(code: &str) -> Statement {
    let mut statements = parser().statements(code);
    assert_eq!(statements.len(), 1, "{code}");
    statements.remove(0)
}

/// The line, the form and the source of each statement.
fn split(code: &str) -> Vec<String> {
    let statements = Splitter::default().split(code, Options { typed: false, ..Options::ANY });
    statements.iter().map(|it| format!("{} {:?} {}", it.line, it.form, it.source)).collect()
}

#[test]
fn a_statement_uses_only_the_names_that_come_from_outside() {
    for (code, binds, uses) in [
        ("class Dog { name = 'Rex'; static age; #tag = tag; [key] = 1 }", "Dog", "tag key"),
        ("class A extends class { b() {} } { get c() { return A } }", "A", ""),
        ("const {a, b: [c = d], ...e} = {f, g: h, i() {}}", "a c e", "d f h"),
        ("function f(a, {b}) { var c; return f(a, b, c, d, arguments) }", "f", "d"),
        ("const f = function g() { return g }, h = async (x) => x + y", "f h", "y"),
        ("out: for (const a of b) { try { continue out } catch (e) { e(a) } }", "", "b"),
        ("if (a) { var b = 1; let c; f(b, c) }", "", "a f"),
        ("switch (a) { case b: c ? d : e }", "", "a b c d e"),
        ("a = b = a + `${c.d}`", "a b", "a c"),
        ("import a, {b as c, type D} from 'e'", "a c", ""),
        ("export default function f() { g() }", "f", "g"),
        ("const a: A<B> = f<C>(d as E)", "a", "f d"),
        (
            "class A<T> extends B<T> implements C { constructor(private d: D) { super() } }",
            "A",
            "B",
        ),
        ("enum Side { Left, Right = Left + step }", "Side", "step"),
        ("interface A { b: typeof c }", "", ""),
        ("declare const a: number", "", ""),
    ] {
        let statement = only(code);
        assert_eq!(
            (&*statement.binds.join(" "), &*statement.uses.join(" ")),
            (binds, uses),
            "{code}"
        );
    }
}

#[test]
fn an_import_does_nothing_but_load_a_module_that_is_no_url() {
    for (code, kind) in [
        ("import a from 'node:a'", StatementKind::Import),
        ("const {a} = require('a').b", StatementKind::Import),
        ("a = await import('a')", StatementKind::Import),
        ("const a = require('a')()", StatementKind::Declaration),
        ("const b = f(), a = require('a')", StatementKind::Declaration),
        ("import a from 'https://example.invalid/a.js'", StatementKind::Other),
        ("import a from 'npm:a'", StatementKind::Other),
        ("require('a')", StatementKind::Other),
    ] {
        assert_eq!(only(code).kind, kind, "{code}");
    }
}

#[test]
fn statements_end_where_the_grammar_says() {
    assert_eq!(split("@a\nexport class B {}"), ["1 Class @a\nexport class B {}"]);
    assert_eq!(
        split("if (true) {} /'/.test(\"'\")"),
        ["1 Branch if (true) {}", "1 Expression /'/.test(\"'\")"]
    );
    assert_eq!(
        split("'a'\n\nb\n++\nc;;"),
        ["1 Expression 'a'", "3 Expression b", "4 Expression ++\nc;"]
    );
    assert_eq!(
        split("{a: 1}\n{a: 1, b: 2};"),
        ["1 Branch {a: 1}", "2 Expression ({a: 1, b: 2}\n)"]
    );
}

#[test]
fn a_regular_expression_that_starts_a_line_starts_a_statement() {
    assert_eq!(split("a\n/b/g.test(c)"), ["1 Expression a", "2 Expression /b/g.test(c)"]);
    assert_eq!(split("a\n/ b / c"), ["1 Expression a\n/ b / c"]);
}

#[test]
fn the_statements_around_one_that_does_not_parse_are_kept() {
    let code =
        "const a =\n  1\n...\nf(a,\nb(); c d; e\n  .g(...)\nif (...)\nh()\ndo {\n}\nwhile (i)";
    let statements = [
        "1 Variables const a =\n  1",
        "3 Unparsed ...",
        "4 Unparsed f(a,",
        "5 Expression b();",
        "5 Unparsed c d;",
        "5 Unparsed e\n  .g(...)",
        "7 Unparsed if (...)\nh()",
        "9 Loop do {\n}\nwhile (i)",
    ];
    assert_eq!(split(code), statements);
    assert_eq!(split("function f() {\n...\ng()\n}"), ["1 Unparsed function f() {\n...\ng()\n}"]);
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let openers = [
        "[", "(", "{a:", "`${", "!", "a=", "a=>", "a+", "a.", "a?a:", "if(a)", "new ", "f(", "{",
        "class{a=", "(a=", "a as[", "let a:A<",
    ];
    for opener in openers {
        for count in [INLINE_LEVELS / 4, INLINE_LEVELS - 4, 3000] {
            let statements = parser().statements(&format!("{}a;\nlet z", opener.repeat(count)));
            assert!(opener == "`${" || statements.last().unwrap().binds == ["z"], "{opener}");
        }
    }
    let negated = |depth| format!("a = {}b", "!".repeat(depth));
    assert_eq!(only(&negated(super::MAX_LEVELS / 2)).uses, ["b"]);
    assert!(parser().statements(&negated(super::MAX_LEVELS * 8)).is_empty());
}
