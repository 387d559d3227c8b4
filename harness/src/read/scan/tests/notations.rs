//! What each notation makes of a block.

use super::*;

#[test]
fn each_marker_gives_its_check() {
    let code =
        "a ;= 1\nb ;~ 1.5\nc ;= ...\nd ;! No key\ne ;!\nf ;=\ng\n;> one\n;>  two\n;= 2\nh ;> x\ni";
    let expected = [
        "2 a = 1",
        "3 b ~ 1.5",
        "4 c AnyValue",
        "5 d ! No key",
        "6 e ! ",
        "7 f blank",
        "8 g prints one\n two = 2",
        "12 h prints x AnyValue",
        "13 i Setup",
    ];
    assert_eq!(fenced("lisp", code), expected);
}

#[test]
fn a_comment_token_and_an_arrow_is_a_marker() {
    assert_eq!(fenced("lisp", "a ;=> 1\nb\n;; => 2"), ["2 a = 1", "3 b = 2"]);
    assert_eq!(fenced("calc", "a #=> x\nb # => y\nc ;= z"), ["2 a = x", "3 b = y", "4 c = z"]);
}

#[test]
fn an_example_is_all_the_code_since_a_marker_and_is_placed_at_its_last_expression() {
    assert_eq!(fenced("lisp", "; note\n(a)\n(b\nc)\n\n;= 1"), ["4 (a)\n(b\nc) = 1"]);
}

#[test]
fn a_marker_in_data_is_none() {
    let code = "(a \" ;= 1\" “ “b” ;= 2” #\\;) ;= 3\n#| b\n;= 4 |#\n(c \"\n ;= 5\") ;= 6\n;=====";
    assert_eq!(
        fenced("lisp", code),
        ["2 (a \" ;= 1\" “ “b” ;= 2” #\\;) = 3", "5 (c \"\n ;= 5\") = 6"]
    );
    assert_eq!(fenced("calc", "a;!b ;= 1"), ["2 a;!b = 1"]);
}

#[test]
fn an_open_value_continues_on_comment_lines() {
    assert_eq!(
        fenced("lisp", "a\n;= (1 ; first\n;;  2)\n; prose\nb ;= (\nc ;= 3"),
        ["2 a = (1\n2)", "6 b = (", "7 c = 3"]
    );
}

#[test]
fn a_bracketed_value_may_start_below_an_arrow() {
    let code = "a ; =>\n; (1\n;  2)\nb ; =>\n; prose\nc ;=\n; (prose)";
    assert_eq!(fenced("lisp", code), ["2 a = (1\n2)", "5 b blank", "7 c blank"]);
}

#[test]
fn a_comment_is_no_part_of_the_expectation() {
    let code = "a ;= 1 ; one\nb ;= \" ; \"; text\nc ;= ... (a length)\nd ;! a; b ; why\ne ;= 1 2";
    assert_eq!(
        fenced("lisp", code),
        ["2 a = 1", "3 b = \" ; \"", "4 c AnyValue", "5 d ! a; b", "6 e = 1 2"]
    );
}

#[test]
fn what_one_example_leaves_open_does_not_swallow_the_next() {
    for broken in ["(a 1", "(a \"b)", "(a “b)", "(a \"[1])", "#| a"] {
        for value in ["1", "\"b\""] {
            let found =
                fenced("lisp", &format!("{broken} ;= {value}\n(c \"d\") ;= 2\n{broken} ;= 3"));
            assert_eq!(
                found,
                [
                    format!("2 {broken} = {value}"),
                    "3 (c \"d\") = 2".into(),
                    format!("4 {broken} = 3")
                ]
            );
        }
    }
    assert_eq!(fenced("calc", "[1 # 1\n\"a # 2\nb # 3"), ["2 [1 = 1", "3 \"a = 2", "4 b = 3"]);
}

#[test]
fn a_marker_without_code_fails() {
    assert_eq!(fenced("lisp", "a ;= 1\n;= 1"), ["2 a = 1", "3  malformed"]);
}

#[test]
fn a_result_comment_is_a_literal_or_a_remark() {
    let code = "a # [1,\n  #  2]\nb # some words\nc\n# 3\n[1, # 1\n 2] # 4\n# heading\nd #";
    assert_eq!(
        fenced("calc", code),
        ["2 a = [1,\n2]", "4 b remark some words", "5 c = 3", "7 [1, # 1\n 2] = 4", "10 d blank"]
    );
}

#[test]
fn prose_does_not_cut_an_expression_that_goes_on() {
    assert_eq!(
        fenced("calc", "a # all\n  .b() # some\n  .c() # 1"),
        ["2 a # all\n  .b() # some\n  .c() = 1"]
    );
    assert_eq!(fenced("calc", "a + # and\n  b # 1"), ["2 a + # and\n  b = 1"]);
}

#[test]
fn prose_leaves_the_code_to_a_marker_below_it() {
    assert_eq!(
        fenced("calc", "a # all\n;= 1\nb # some\n# more\n#=> 2\nc # words\nd ;= 3"),
        ["2 a = 1", "4 b = 2", "7 c remark words", "8 d = 3"]
    );
}

#[test]
fn words_after_a_result_comment_must_be_set_off() {
    assert_eq!(
        fenced("calc", "a # 4 (the length)\nb # 4 is added"),
        ["2 a = 4 (the length)", "3 b remark 4 is added"]
    );
}

#[test]
fn an_error_or_plain_text_may_stand_below_a_call() {
    let code = "f(1)\nERROR: no good\n[1:2]\tf(1)\ng()\na,x\nb,x\n\nh()\ni";
    assert_eq!(
        fenced("calc", code),
        ["2 f(1) ! no good", "5 g() shows a,x\nb,x", "9 h()\ni Setup"]
    );
}

#[test]
fn a_transcript_gives_a_step_for_each_prompt() {
    let code = "Welcome\nlisp> (a\n  1)\nhi\n2\n\n; next\n> (b)\n>(c\n3\n> d ;= 4\n\ne ;= 5";
    let expected = [
        "2 Welcome OptionalSetup",
        "3 (a\n  1) shows hi\n2",
        "9 (b) Setup",
        "10 (c shows 3",
        "12 d = 4",
        "14 e = 5",
    ];
    assert_eq!(fenced("lisp", code), expected);
    assert_eq!(fenced("calc", "> a +\n...  b\n3\n> c # 4"), ["2 a +\n b shows 3", "5 c = 4"]);
}

#[test]
fn no_break_spaces_are_spaces_except_as_data() {
    assert_eq!(
        fenced("lisp", "(a\u{a0}\"b\u{a0}\") ;=\u{a0}\"\u{a0}\""),
        ["2 (a \"b\u{a0}\") = \"\u{a0}\""]
    );
    let pasted = "## A\n\n>     (a \"b c\") ;= 1".replace(' ', "\u{a0}");
    assert_eq!(steps(&pasted), ["3 (a \"b c\") = 1"]);
}

#[test]
fn code_may_begin_on_the_fence_line() {
    let page = "````len([1]) # 1\n````\n\n````x = 2\nx # 2\n````\n\n````for x in y\nx # 3\n````";
    assert_eq!(steps(page), ["1 len([1]) = 1", "5 x = 2\nx = 2", "9 for x in y\nx = 3"]);
}

#[test]
fn a_transcript_may_be_run_together() {
    let spans = "Text ```>(car (1)) 1 ``` more ```>(car) 2 3``` ```>(car ; why (4)) 4```";
    assert_eq!(
        steps(spans),
        ["1 (car (1)) shows 1", "1 (car) shows 2 3", "1 (car ; why \n(4)) shows 4"]
    );
    assert_eq!(
        steps("> [1] len 1 > [2] len > 0 1\n"),
        ["1 [1] len shows 1", "1 [2] len > 0 shows 1"]
    );
}

#[test]
fn a_transcript_needs_no_fence() {
    assert_eq!(steps("lisp> (a)\n- one\n2\n\nProse."), ["1 (a) shows - one\n2"]);
}

#[test]
fn prose_in_quotes_is_no_transcript() {
    for prose in [
        "> The len is 3",
        "> Note: car + 1 is 2",
        "> [len](a.md) gives 3",
        "> \"Words\" of 1984",
        "Use `> 0` or `a ;= 1`.",
    ] {
        let document = document(prose);
        assert!(document.blocks.is_empty() && document.notices.is_empty(), "{document:?}");
    }
}

#[test]
fn a_near_miss_gets_a_warning_at_its_line() {
    for miss in [
        "a ; = 3",
        "a ;== 3",
        "a ;==3",
        "a ; =3",
        "a ; =",
        "a ;~= 3",
        "a ;!= 3",
        "a ; > line",
        "a ; ! Oops",
        "a ; -> 3",
        "a # => 3",
        "a ；= 3",
        "; a ;= 3",
        "a ;= 1 ; b ;= 2",
    ] {
        assert_eq!(warned_lines(&format!("```lisp\n{miss}\n```")), [2], "{miss}");
    }
    assert_eq!(warned_lines("```calc\na # [1, x]\n```"), [2]);
    assert_eq!(warned_lines("<div>\na ;= 1\n</div>\n\nText\n    (a) ;= 1\n    b ;= c"), [2, 6, 7]);
}

#[test]
fn ordinary_text_gets_no_warning() {
    let text = "Write ;= after code &gt;= 1.\n\n```c\nfor (;;) x; = 1 // = 2\n```\n\n```lisp\n; a = b\n(- 1) ;= -1\n;; ====\n(a) ;=====\n(b) ; >= 0\n```";
    assert_eq!(warned_lines(text), [0; 0]);
}
