//! How each kind of failure reads.

use snapbox::data::Inline;
use snapbox::{IntoData, assert_data_eq, str};

use crate::Format;
use crate::testing::Run;

#[track_caller]
fn assert_reads(block: &str, expected: Inline) {
    assert_data_eq!(Run::block(block).written(Format::Human), expected.raw());
}

#[test]
fn a_nested_difference_has_its_path_and_its_place() {
    assert_reads(
        "give [[1, 2], [3, 4], [5]] ;= [[1, 2], [3, 5], [5]]",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [[1, 2], [3, 4], [5]] ;= [[1, 2], [3, 5], [5]]
   |                                            ^ at [1][1]: expected 5, got 4
   |
   - [[1, 2], [3, 5], [5]]
   + [[1, 2], [3, 4], [5]]
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn keys_are_paired_whatever_their_order() {
    assert_reads(
        r#"give {"a": 1, "b": [2, 3]} ;= {"b": [2, 4], "a": 1}"#,
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give {"a": 1, "b": [2, 3]} ;= {"b": [2, 4], "a": 1}
   |                                         ^ at .b[1]: expected 4, got 3
   |
   - {"b": [2, 4], "a": 1}
   + {"a": 1, "b": [2, 3]}
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn a_missing_or_an_extra_element_is_named() {
    assert_reads(
        "give [1, 2] ;= [1, 2, 3]\ngive [1, 2, 3] ;= [1, 2]",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [1, 2] ;= [1, 2, 3]
   |                       ^ at [2]: expected 3, got nothing
   |
   - [1, 2, 3]
   + [1, 2]
   = note: expected 3 elements, got 2
   = help: if the engine is right: semeq update a.md --filter top::1

error: example gives a different value
  --> a.md:3:1
   |
 3 | give [1, 2, 3] ;= [1, 2]
   |                        ^ at [2]: expected nothing, got 3
   |
   - [1, 2]
   + [1, 2, 3]
   = note: expected 2 elements, got 3
   = help: if the engine is right: semeq update a.md --filter top::2

FAILED: 0 passed, 2 failed

"#]],
    );
}

#[test]
fn a_wrapped_value_is_marked_on_the_line_that_differs() {
    assert_reads(
        "give [[0, 1], [2, 3], [4, 5]]\n;= [[0, 1],\n;   [2, 9],\n;   [4, 5]]",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [[0, 1], [2, 3], [4, 5]]
 3 | ;= [[0, 1],
 4 | ;   [2, 9],
   |         ^ at [1][1]: expected 9, got 3
 5 | ;   [4, 5]]
   |
   - [[0, 1], [2, 9], [4, 5]]
   + [[0, 1], [2, 3], [4, 5]]
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn the_mark_lines_up_after_wide_characters_and_tabs() {
    assert_reads(
        "give [\"日本\", 1]\t;= [\"日本\", 2]",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give ["日本", 1]    ;= ["日本", 2]
   |                                 ^ at [1]: expected 2, got 1
   |
   - ["日本", 2]
   + ["日本", 1]
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn an_approximation_points_at_the_number_that_is_off() {
    assert_reads(
        "give [1.414, 1.732] ;~ [1.41, 1.8]",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [1.414, 1.732] ;~ [1.41, 1.8]
   |                               ^^^ at [1]: expected 1.8, got 1.732
   |
   - [1.41, 1.8]
   + [1.414, 1.732]
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn a_likely_cause_is_given() {
    assert_reads(
        "give [1, 2] ;= [2, 1]\ndraw 4 ;= 6",
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [1, 2] ;= [2, 1]
   |                 ^ at [0]: expected 2, got 1
   |
   - [2, 1]
   + [1, 2]
   = note: the same items are there, in another order
   = help: if the engine is right: semeq update a.md --filter top::1

error: example gives a different value
  --> a.md:3:1
   |
 3 | draw 4 ;= 6
   |           ^ expected 6, got 4
   |
   - 6
   + 4
   = note: the example drew random numbers, so its value is not the same everywhere
   = help: write `;= ...` to accept any value

FAILED: 0 passed, 2 failed

"#]],
    );
}

#[test]
fn an_expected_error_is_not_met_by_success_or_by_a_mistake() {
    assert_reads(
        "1 ;! Raised\ngarble ;!\nraise too big ;! too small",
        str![[r#"
error: example raises no error
  --> a.md:2:1
   |
 2 | 1 ;! Raised
   |      ^^^^^^ got the value 1

error: example does not parse
  --> a.md:3:1
   |
 3 | garble ;!
   | ^^^^^^ unexpected end
   |
   = note: a bare `;!` accepts neither a syntax error nor an unknown name

error: example raises a different error
  --> a.md:4:1
   |
 4 | raise too big ;! too small
   |                  ^^^^^^^^^ got Raised: too big

FAILED: 0 passed, 3 failed

"#]],
    );
}

#[test]
fn an_error_or_a_timeout_points_at_the_code() {
    assert_reads(
        "raise too big|in two lines ;= 1\nspin ;= 1",
        str![[r#"
error: example raises an error
  --> a.md:2:1
   |
 2 | raise too big|in two lines ;= 1
   | ^^^^^^^^^^^^^^^^^^^^^^^^^^ Raised: too big
   |
   = note: in two lines

error: example was stopped
  --> a.md:3:1
   |
 3 | spin ;= 1
   | ^^^^ timed out after 5s

FAILED: 0 passed, 2 failed

"#]],
    );
}

#[test]
fn printed_lines_are_compared_line_by_line() {
    assert_reads(
        "print one|two|three\n;> one\n;> 2\n;> three",
        str![[r#"
error: example prints something else
  --> a.md:2:1
   |
 2 | print one|two|three
 3 | ;> one
 4 | ;> 2
   |    ^ got two
 5 | ;> three
   |
   | one
   - 2
   + two
   | three
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn a_transcript_is_compared_line_by_line() {
    assert_reads(
        "> print one|two\none\nthree",
        str![[r#"
error: example shows a different result
  --> a.md:2:3
   |
 2 | > print one|two
 3 | one
 4 | three
   | ^^^^^ got two
   |
   | one
   - three
   + two
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn an_empty_expectation_says_how_to_fill_it_in() {
    assert_reads(
        "give [1] ;=",
        str![[r#"
error: example has no expected value yet
  --> a.md:2:1
   |
 2 | give [1] ;=
   |            ^ got the value [1]
   |
   = help: to fill it in: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

fn numbers(count: usize, change: impl Fn(usize) -> usize) -> String {
    format!("{:?}", (0..count).map(change).collect::<Vec<_>>())
}

#[test]
fn a_long_array_is_shown_around_its_difference() {
    let (actual, expected) =
        (numbers(10_000, |n| n), numbers(10_000, |n| if n == 7000 { 0 } else { n }));
    assert_reads(
        &format!("give {actual} ;= {expected}"),
        str![[r#"
error: example gives a different value
  --> a.md:2:1
   |
 2 | give [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, …, 6994, 6995, 6996, 6997, 6998, 6999, 0, 7001, 7002, 7003, 7004, 7005, 7006, …
   |                                                                                ^ at [7000]: expected 0, got 7000
   |
   - …, 6994, 6995, 6996, 6997, 6998, 6999, 0, 7001, 7002, 7003, 7004, 7005, 7006, 7007, 7008, 7009, 7010, 7011, 7012, 7013…
   + …, 6994, 6995, 6996, 6997, 6998, 6999, 7000, 7001, 7002, 7003, 7004, 7005, 7006, 7007, 7008, 7009, 7010, 7011, 7012, …
   = help: if the engine is right: semeq update a.md --filter top::1

FAILED: 0 passed, 1 failed

"#]],
    );
}

#[test]
fn a_report_stays_short_however_much_differs() {
    let (actual, expected) = (numbers(50_000, |n| n), numbers(50_000, |n| n + 1));
    let printed = actual.replace(", ", "|");
    let deep = |leaf| format!("{}{leaf}{}", "[".repeat(50_000), "]".repeat(50_000));
    for block in [
        format!("give {actual} ;= {expected}"),
        format!("give {} ;= {}", deep(1), deep(2)),
        format!("print {printed} ;> {expected}"),
        format!("print {printed} ;= 1"),
        format!("raise {printed} ;= 1"),
        format!("raise {actual} ;! {expected}"),
    ] {
        let report = Run::block(&block).written(Format::Human);
        assert!(report.ends_with("0 passed, 1 failed\n") && report.len() < 2000, "{report}");
    }
}

#[test]
fn a_failure_names_its_own_document_and_line() {
    let quoted = "# Lists\n\n> - Item\n>\n>   ```tally\n>   1 ;= 1\n>   1 ;= 5\n>   ```\n";
    let report =
        Run::new(&["```tally\n1 ;= 1\n```\n", quoted], |suite| suite).written(Format::Human);
    assert_data_eq!(
        report,
        str![[r#"
error: example gives a different value
  --> b.md:7:5
   |
 7 | >   1 ;= 5
   |          ^ expected 5, got 2
   |
   - 5
   + 2
   = help: if the engine is right: semeq update b.md --filter Lists::2

FAILED: 2 passed, 1 failed

"#]]
        .raw()
    );
}

#[test]
fn colour_stresses_the_part_that_differs() {
    let mut report = Vec::new();
    Run::block("give [10, 21] ;= [10, 20]").report.write(Format::Human, true, &mut report).unwrap();
    let report = String::from_utf8(report).unwrap();
    assert!(report.contains("\x1b[1m\x1b[4m\x1b[31m20\x1b[0m"), "{report:?}");
    assert!(report.contains("\x1b[1m\x1b[4m\x1b[32m21\x1b[0m"), "{report:?}");
}
