//! Tests of how Ruby's documents are read. They need no interpreter.

use super::{irb, language};
use crate::language::{Kind, ShownError};
use crate::model::Listing;

fn comments(code: &str) -> Vec<&str> {
    let ruby = language();
    let comments = ruby.lexer.tokens(code).filter(|token| token.kind == Kind::LineComment);
    comments.map(|token| &code[token.span]).collect()
}

fn normalized(block: &str) -> String {
    let listing = Listing::of(block, 0..block.len());
    irb::normalize(&listing, &language()).unwrap_or(listing).text().to_owned()
}

#[test]
fn a_hash_sign_in_a_literal_starts_no_comment() {
    let lines = [
        r##""#{[1].join("#")} #{{a: '}'}}""##,
        "%w[a [#] b] + %q|#|.chars",
        "puts %(#)",
        "text.split(/#|[']/)",
        "text.match /#/i",
        "[?#, ?'].first",
        "$' + $\"",
        "a / b % (c) / 2",
        "list.inject(:/) / 2",
        "list.empty? ? 'a' : 'b'",
        "x = 1 <<2",
    ];
    for code in lines {
        assert_eq!(comments(&format!("{code} # yes")), ["# yes"], "{code}");
    }
    assert_eq!(comments("f(<<~A, <<'B')\n  # a\n  A\n# b\nB\n=begin\n#\n=end\n# yes"), ["# yes"]);
}

#[test]
fn a_body_is_open_until_its_end() {
    let ruby = language();
    let openers = [
        "def size",
        "def size=(new)",
        "class Crate < Box",
        "list.each do |item|",
        "while more do",
        "x = if ripe",
        "case x when 1 then 2",
        "f(<<~A) do\nend\nA",
    ];
    for code in openers {
        assert!(ruby.lexer.is_open(code), "{code}");
        assert!(!ruby.lexer.is_open(&format!("{code}\nend")), "{code}");
    }
    let whole =
        ["go if ripe?", "go? unless x", "x.class", "{if: :do}", "def two = 2", "def f(a) = a"];
    for code in whole {
        assert!(!ruby.lexer.is_open(code), "{code}");
    }
}

#[test]
fn an_entry_goes_on_while_it_is_not_complete() {
    let pairs = [
        ("irb(main):001:1* f(\nirb(main):002:0> 1)\nirb(main):003> 2", ">> f(\n?> 1)\n>> 2"),
        ("irb(main):001:0> 1 +\nirb(main):002:0* 2\n=> 3", ">> 1 +\n?> 2\n=> 3"),
        (">> def f\n>> end\n>> f", ">> def f\n?> end\n>> f"),
        ("[1] pry(main)> 1\n=> 1\n3.1.2 :002 > 2", ">> 1\n=> 1\n>> 2"),
    ];
    for (block, plain) in pairs {
        assert_eq!(normalized(block), plain);
    }
}

#[test]
fn an_arrow_below_a_statement_is_a_marker() {
    assert_eq!(normalized("f\n=> [1,\n2]\ng\n"), "f\n#=> [1,\n# 2]\ng\n");
    assert_eq!(normalized("f(:a\n=> 1)\n"), "f(:a\n=> 1)\n");
    assert_eq!(normalized("f(<<A) # => 1\na\nA\ng"), "f(<<A) \na\nA\n# => 1\ng");
}

#[test]
fn errors_are_read_as_irb_shows_them() {
    let shown = [
        "(irb):1:in `fetch': no (key) (KeyError)\n\tfrom (irb):1:in `<main>'",
        "Traceback (most recent call last):\n  1: from (irb):1\nKeyError (no (key))",
        "#<KeyError: no (key)>",
        "raise KeyError, 'no (key)'",
    ];
    for text in shown {
        let error = ShownError { name: "KeyError", message: "no (key)" };
        assert_eq!(irb::shown_error(text), Some(error), "{text}");
    }
    assert_eq!(irb::shown_error("Integer (or Fixnum)"), None);
}

proptest::proptest! {
    #[test]
    fn any_text_is_read(text in r#"(<<~?A|A|=>|>>|#<A|[é"'`%/?$<>#={}()\\ \n]|#\{|do|end|w){0,24}"#) {
        let text = normalized(&text);
        let length: usize = language().lexer.tokens(&text).map(|token| text[token.span].len()).sum();
        assert_eq!(length, text.len());
    }
}
