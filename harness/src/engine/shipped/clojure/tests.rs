//! Tests of how Clojure's documents are read. They need no interpreter.

use super::{language, repl};
use crate::language::ShownError;
use crate::model::Listing;

fn normalized(block: &str) -> String {
    let listing = Listing::of(block, 0..block.len());
    let text = repl::normalize(&listing, &language()).unwrap_or(listing).text().to_owned();
    text.replace("  ", " ")
}

#[test]
fn a_character_hides_a_delimiter_and_a_name_keeps_its_signs() {
    let clojure = language();
    assert!(!clojure.lexer.is_open(r#"(str \( \; \" \\ #"[(\"]" \space)"#));
    let names: Vec<&str> = clojure.names("(def ripe? (s/map->Fig *out*))").collect();
    assert_eq!(names, ["ripe?", "s", "map->Fig", "*out*"]);
}

#[test]
fn a_bare_arrow_is_a_marker_or_a_prompt_by_its_block() {
    let pairs = [
        ("(f)\n=> (a b)", "(f)\n;=> (a b)"),
        ("(f) => 1\n(g) #_=> 2", "(f) ;=> 1\n(g) ;=> 2"),
        ("(f)\n=> [1\n2]\n(g)", "(f)\n;=> [1\n; 2]\n(g)"),
        ("(fact (f) => 1)", "(fact (f) => 1)"),
        ("=> x\n1", "user=> x\n1"),
        ("(ns a)\n=> (f)\n(1)", "(ns a)\nuser=> (f)\n(1)"),
    ];
    for (block, plain) in pairs {
        assert_eq!(normalized(block), plain);
    }
}

#[test]
fn any_namespace_is_a_prompt() {
    let pairs = [
        ("a.b=> (f\n#_=> 1)\n2\nuser> 3", "user=> (f\n#_=> 1)\n2\nuser=> 3"),
        ("shop> (f)\n=> 1", "user=> (f)\n1"),
        ("user=> (f)\n1\n\n(g)\n(2)", "user=> (f)\n1\n\nuser=> (g)\n(2)"),
        ("(f\nx> 1)", "(f\nx> 1)"),
    ];
    for (block, plain) in pairs {
        assert_eq!(normalized(block), plain);
    }
}

#[test]
fn errors_are_read_as_old_and_new_repls_show_them() {
    let shown = [
        "Execution error (ArithmeticException) at user/eval1 (REPL:1).\nDivide by zero",
        "ArithmeticException Divide by zero  clojure.lang.Numbers.divide (Numbers.java:158)",
        "CompilerException ArithmeticException: Divide by zero, compiling:(NO_SOURCE_PATH:1:1)",
    ];
    for text in shown {
        let error = ShownError { name: "ArithmeticException", message: "Divide by zero" };
        assert_eq!(repl::shown_error(text), Some(error), "{text}");
    }
}

proptest::proptest! {
    #[test]
    fn any_text_is_read(text in r#"(=>|#_=>|a>|\(f|[é"\\;()\[\] \n]){0,24}"#) {
        let text = normalized(&text);
        let length: usize = language().lexer.tokens(&text).map(|token| text[token.span].len()).sum();
        assert_eq!(length, text.len());
    }
}
