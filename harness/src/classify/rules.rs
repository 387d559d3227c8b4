//! The classify table. Each row looks in one position, and there the first row to answer wins.

use self::Position::*;
use super::inferred::{Candidate, claims, equality, prose};
use super::parser::{
    BlockParser, Claim, Comment, Exchange, Expectation, Meaning, Placement, StatementClaim,
};
use super::skips::{self, BlockInfo};
use super::{commands, doctest, inferred, marked, near_miss, repl, result_comment};
use crate::model::{Leniency, Rule, Span, rules};

/// Where a rule looks, and the function that applies it there.
pub(crate) enum Position {
    /// At a whole block. The function makes all its steps, or returns `false`.
    WholeBlock(fn(&mut BlockParser<'_>, &'static Rule) -> bool),
    /// At the lines below a prompt. The function makes the step, or returns `false`.
    BelowPrompt(fn(&mut BlockParser<'_>, &Exchange, &'static Rule) -> bool),
    /// At the line right below an expression.
    BelowCode(fn(&BlockParser<'_>, Span, Span) -> Option<Expectation>),
    /// At a top-level statement that has no claim after it.
    Statement(fn(&BlockParser<'_>, Span) -> Option<StatementClaim>),
    /// At any comment.
    AnyComment(fn(&mut BlockParser<'_>, &Comment) -> Option<Meaning>),
    /// At a comment after a statement, which this makes a claim.
    ClaimIf(fn(&Candidate<'_, '_>) -> Option<Claim>),
    /// At a comment after a statement, which this makes prose.
    ProseIf(fn(&Candidate<'_, '_>) -> bool),
    /// At an inferred claim in its place among the statements, which this makes prose.
    Misplaced(fn(&Placement) -> bool),
    /// At a block that has been read. The function gives the reason for skipping it.
    SkipBlock(fn(&BlockInfo<'_>) -> Option<String>),
    /// The code that splits a block or scans a document applies it, and refers to this row.
    Structure,
}

rules! {
    /// What a comment, a prompt or a block is.
    pub(crate) static RULES: Table<Position>;

    /// The lines below a `$` prompt are what that command prints.
    COMMAND "command", Exact => WholeBlock(commands::read), console "$ echo hi\nhi";
    /// The lines below a `>>>` prompt, up to a blank one, are what it shows.
    DOCTEST_PROMPT "doctest-prompt", Exact => BelowPrompt(doctest::read), pycon ">>> 1 + 1\n2";
    /// The lines below any other prompt are what it printed, and then its value.
    PROMPT "prompt", Exact => BelowPrompt(repl::read), arc "arc> (+ 1 1)\n2";
    /// A marker such as `;=` or `# =>` states the result of the code before it.
    MARKER "marker", Exact => AnyComment(marked::read), python "1 + 1  # => 2";
    /// A marker in the middle of a comment line gets a warning, and is not checked.
    MARKER_IN_PROSE "marker-in-prose", Exact => AnyComment(marked::in_prose),
        python "# write 1 + 1 # => 2\n1  # => 1";
    /// A marker on the print that ends a statement's body is about all that the statement prints.
    MARKER_IN_BODY "marker-in-body", Inferred => Structure,
        js "for (const n of [0]) {\n  console.log(n) //=> 0\n}";
    /// Any other result inside a statement, as in a callback, is skipped.
    INSIDE_STATEMENT "inside-statement", Exact => Structure, js "[1].map((n) => {\n  n //=> 1\n})";

    /// A label and a literal right above a call are the result of that call.
    RESULT_ABOVE "result-above", Inferred => AnyComment(inferred::above_call),
        js "// Returns [0, 0]\nArray(2).fill(0)";
    /// `throws` right above a call, with at most an error's name and message, is the error of that call.
    ERROR_ABOVE "error-above", Inferred => AnyComment(inferred::error_above_call),
        js "// Throws a RangeError\nArray(-1)";
    /// A variable, then an equality operator or an arrow, and then a literal is a claim about that
    /// variable.
    VARIABLE_IN_COMMENT "variable-in-comment", Inferred => AnyComment(equality::comment),
        js "const list = [2];\nlist.push(3);\n// list === [2, 3]";
    /// A comment for a linter, a type checker or the author is prose.
    PRAGMA "pragma", Inferred => ProseIf(prose::is_pragma), python "print(1)  # noqa\n1  # 1";
    /// A comment for a site generator, such as the annotation `(1)!` or `[!code ++]`, is prose.
    SITE_COMMENT "site-comment", Inferred => ProseIf(prose::is_for_site),
        python "print(5)  # (1)!\n1  # 1";
    /// Beside an assertion, a comment such as `fails` or `this will fail` claims that it raises.
    FAILING_ASSERTION "failing-assertion", Inferred => ClaimIf(claims::failing_assertion),
        python "assert 1 == 2  # this will fail";
    /// A block comment is a claim if it holds a literal, or text after a print.
    BLOCK_COMMENT "block-comment", Inferred => ClaimIf(claims::block_comment), js "1 + 1 /* 2 */";
    /// Below a label that stands alone, a literal is a claim even if it is written as code.
    LITERAL_BELOW_LABEL "literal-below-label", Inferred => ClaimIf(claims::literal_below_label),
        js "Array(2).fill(0);\n// Returns:\n[0, 0]";
    /// Any text after an arrow such as `->`, `→` or `#>` is a claim.
    ARROW "arrow", Inferred => ClaimIf(claims::arrow), js "1 + 1 // -> 2";
    /// Any text after a label such as `Output:` or `prints` is a claim, also on the lines below.
    OUTPUT_LABEL "output-label", Inferred => ClaimIf(claims::output_label),
        python "print('a b')  # Output: a b";
    /// After a label such as `returns` or `=`, a literal or an error is a claim, and so is one word
    /// after a colon.
    RESULT_LABEL "result-label", Inferred => ClaimIf(claims::result_label),
        js "['a'].indexOf('a') // returns 0";
    /// Several comment lines right below a print are the lines that it prints.
    PRINTED_LINES "printed-lines", Inferred => ClaimIf(claims::printed_lines),
        python "print(1, 2, sep='\\n')\n# 1\n# 2";
    /// A literal is a claim if nothing follows it, or a remark after `:`, `(`, a dash or two spaces.
    LITERAL "literal", Inferred => ClaimIf(claims::literal), js "[1, 2].length // 2";
    /// An error with a condition, as in `throws if empty`, is prose.
    CONDITIONAL_ERROR "conditional-error", Inferred => ProseIf(prose::is_conditional_error),
        python "max([1])  # raises ValueError if empty\n1  # 1";
    /// The name of an error, or `throws` or `raises`, is a claim.
    ERROR "error", Inferred => ClaimIf(claims::error), python "{}['a']  # raises KeyError";
    /// Other text after a print is a tentative claim.
    TEXT_AFTER_PRINT "text-after-print", Inferred => ClaimIf(claims::text_after_print),
        js "console.log('#0f0') // #0f0";
    /// A literal is also a claim before `!`, or before a comma and words.
    LITERAL_AND_WORDS "literal-and-words", Inferred => ClaimIf(claims::literal_and_words),
        js "[].length // 0, since it is empty";
    /// One word, or an object as its language shows it, is a tentative claim.
    ONE_WORD "one-word", Inferred => ClaimIf(claims::one_word),
        js "['a', 'b'].join('-') // a-b\n['c', 'd'].join('-') // c-d";
    /// A top-level assertion claims that it raises nothing.
    ASSERTION "assertion", Inferred => Statement(inferred::assertion), python "assert 1 + 1 == 2";
    /// So does that of a test framework, such as `expect(…)` or `assertEquals(…)`.
    TEST_ASSERTION "test-assertion", Inferred => Statement(inferred::test_assertion),
        js "expect(1 + 1).toBe(2)";
    /// A top-level comparison such as `a === b` claims that its sides are equal.
    EQUALITY "equality", Inferred => Statement(equality::statement), js "'a'.repeat(2) === 'aa'";

    /// A misspelt marker such as `; = 3` gets a warning, and is not checked.
    MISSPELT_MARKER "misspelt-marker", Exact => AnyComment(near_miss::read),
        arc "(+ 1 2) ; = 3\n1 ;= 1";
    /// Where comments are results, as in ABS, a literal or an error's message is one.
    RESULT_COMMENT "result-comment", Exact => AnyComment(result_comment::read), abs "1 + 1  # 2";
    /// A line such as `ERROR: no` right below code is the error of that code.
    ERROR_BELOW "error-below", Exact => BelowCode(result_comment::error_below),
        abs "[1].chunk(0)\nERROR: argument to chunk must be a positive integer, got '0'";
    /// Where comments are results, so is plain text right below a call.
    TEXT_BELOW "text-below", Exact => BelowCode(result_comment::text_below),
        abs "[[\"a\", \"b\"], [1, 2]].tsv(\",\")\na,b\n1,2";

    /// A comment with no statement before it, since the last result, is prose.
    NO_STATEMENT "no-statement", Exact => AnyComment(prose::has_no_statement), js "// 1\n1 //=> 1";
    /// A comment below a blank line is prose, unless it has an arrow or a label, or is a literal in
    /// brackets that no code follows.
    DISTANT "distant", Inferred => ProseIf(prose::is_distant), js "1 // 1\n2\n\n// 2";
    /// A comment that is no literal, arrow, label, error or single word is prose.
    NOT_A_RESULT "not-a-result", Inferred => ProseIf(|_| true), js "1 // 1\n2 // the next number";
    /// Where nothing is inferred, a comment with no marker is prose.
    NO_MARKER "no-marker", Exact => AnyComment(|_, _| Some(Meaning::Prose)),
        arc "(+ 1 1) ; 2\n1 ;= 1";

    /// A comment beside an assertion is prose, unless it names an error.
    BESIDE_ASSERTION "beside-assertion", Inferred => Misplaced(|at| at.is_about_assertion),
        python "assert 1 == 1  # True";
    /// A comment is prose if its statement has a marker too.
    MARKER_FOLLOWS "marker-follows", Inferred => Misplaced(|at| at.has_marker), js "2 // 1\n//=> 2";
    /// A comment in the middle of a statement is prose, unless it is a result beside a call.
    UNFINISHED "unfinished", Inferred => Misplaced(|at| at.goes_on || at.is_nested && !at.ends_call),
        js "[\n  1, // 10\n  2,\n].length // 2";
    /// Beside a prompt's code, a tentative claim is prose.
    BESIDE_PROMPT "beside-prompt", Inferred => Structure, pycon ">>> n = 1  # one\n>>> n\n1";
    /// One-word comments are prose in a block with no other claim, unless there are two and one is
    /// not just letters.
    LONE_WORD "lone-word", Inferred => Structure, js "Math.PI // constant";

    /// Sphinx's `testcode` prints what its `testoutput` shows, or else nothing.
    TEST_OUTPUT "test-output", Exact => Structure,
        markdown "```{testcode}\nprint(1)\n```\n```{testoutput}\n1\n```";
    /// Of several `testoutput`s, the last that its `skipif` leaves in is checked.
    ALTERNATIVE_OUTPUT "alternative-output", Exact => Structure,
        rst ".. testcode::\n\n   print(1)\n\n.. testoutput::\n\n   2\n\n.. testoutput::\n   :skipif: False\n\n   1";
    /// A block after a line such as "Output:" is what the block above it prints.
    OUTPUT_BLOCK "output-block", Inferred => Structure,
        markdown "```python\nprint(1)\n```\nOutput:\n```\n1\n```";
    /// In a notebook, a cell's claim is the text or the error that it has saved.
    SAVED_OUTPUT "saved-output", Exact => Structure, ipynb r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": "print(1)", "execution_count": 1,
"outputs": [{"output_type": "stream", "text": "1"}]}]}"#;
    /// A cell that displays an image or other rich output is run, and what it shows is skipped.
    RICH_OUTPUT "rich-output", Exact => Structure, ipynb r#"{"nbformat": 4, "cells": [{"cell_type": "code", "source": "print(1)", "execution_count": 1,
"outputs": [{"output_type": "display_data", "data": {"image/png": ""}}]}]}"#;
    /// Code with no result is set-up if its block has a claim or says `setup`.
    SET_UP "set-up", Exact => Structure, python "1  # => 1\nn = 2";
    /// A block with no claim is not run by an outside engine, apart from the imports and
    /// declarations that an example needs.
    NO_CLAIM "no-claim", Exact => Structure, python "n = 2";
    /// A code span that is an import is set-up for the examples that need it.
    IMPORT_IN_PROSE "import-in-prose", Inferred => Structure,
        markdown "Use `import math`.\n```python\nmath.floor(1.5)  # 1\n```";
    /// Sybil's `invisible-code-block` is set-up.
    INVISIBLE_CODE "invisible-code-block", Inferred => Structure,
        markdown "<!-- invisible-code-block: python\nn = 1\n-->\n```python\nn  # 1\n```";

    /// A block with semeq's attribute `skip`, `ignore` or `no_run` is not run.
    MARKED_SKIP "marked-skip", Exact => SkipBlock(skips::is_marked),
        markdown "```python skip\n1  # => 2\n```";
    /// Code that its format or its engine cannot run as written is skipped.
    NOT_RUNNABLE "not-runnable", Exact => SkipBlock(skips::is_not_runnable),
        markdown "```{testcode}\nprint(1)  # => 1\n```\n```{testoutput}\n1\n```";
    /// A block is skipped if nothing says which language it is in.
    UNKNOWN_LANGUAGE "unknown-language", Exact => SkipBlock(skips::has_no_language),
        markdown "```\n$ run\n1 //=> 1\n```";
    /// A block tagged `text`, `console`, `markdown` or `diff` only shows its markers.
    ONLY_SHOWN "only-shown", Exact => SkipBlock(skips::is_only_shown), text "1 //=> 1";
    /// A transcript is skipped if its prompt is of another language than its block.
    OTHER_PROMPT "other-prompt", Exact => SkipBlock(skips::has_other_prompt), js ">>> 1\n1";
    /// A shell block that installs, downloads or needs root runs only if it says `setup`.
    RISKY_COMMAND "risky-command", Exact => SkipBlock(skips::is_risky), console "$ sudo true\nok";
    /// An extracted spec skips what was skipped in its documents.
    SKIPPED_IN_SPEC "skipped-in-spec", Exact => Structure, json r#"{"format": "semeq-spec", "version": 1,
"examples": [{"id": "a::b::1", "lang": "arc", "skip": "why", "code": "1", "check": "any-value"}]}"#;
}

pub(super) fn whole_block(parser: &mut BlockParser<'_>) -> bool {
    (RULES.rows(parser.leniency))
        .any(|(rule, row)| matches!(row, WholeBlock(read) if read(parser, rule)))
}

pub(super) fn below_prompt(parser: &mut BlockParser<'_>, exchange: &Exchange) {
    let mut rows = RULES.rows(parser.leniency);
    rows.any(|(rule, row)| matches!(row, BelowPrompt(read) if read(parser, exchange, rule)));
}

pub(super) fn below_code(
    parser: &BlockParser<'_>,
    code: Span,
    line: Span,
) -> Option<(&'static Rule, Expectation)> {
    RULES.first(parser.leniency, |row| match row {
        BelowCode(read) => read(parser, code.clone(), line.clone()),
        _ => None,
    })
}

pub(super) fn statement(
    parser: &BlockParser<'_>,
    code: Span,
) -> Option<(&'static Rule, StatementClaim)> {
    RULES.first(parser.leniency, |row| match row {
        Statement(read) => read(parser, code.clone()),
        _ => None,
    })
}

/// What a comment is. Every comment gets a rule.
pub(super) fn comment(parser: &mut BlockParser<'_>, comment: &Comment) -> (&'static Rule, Meaning) {
    let mut context = None;
    let found = RULES.first(parser.leniency, |row| {
        if let AnyComment(read) = row {
            return read(parser, comment);
        }
        let (ClaimIf(_) | ProseIf(_)) = row else { return None };
        let context = context.get_or_insert_with(|| inferred::Context::of(parser, comment));
        let candidate = Candidate { parser, comment, context: context.as_ref()? };
        match row {
            ClaimIf(read) => read(&candidate).map(Meaning::Inferred),
            _ => matches!(row, ProseIf(holds) if holds(&candidate)).then_some(Meaning::Prose),
        }
    });
    found.expect("`no-marker` takes any comment")
}

/// The rule that makes prose of an inferred claim in this place, if one does.
pub(super) fn misplaced(placement: &Placement) -> Option<&'static Rule> {
    let mut rows = RULES.rows(Leniency::Inferred);
    rows.find(|(_, row)| matches!(row, Misplaced(holds) if holds(placement))).map(|(rule, _)| *rule)
}

/// Whether release 0.1 found no claim where a rule does. Such claims are numbered apart, so that
/// the others keep their names.
pub(crate) fn is_numbered_apart(rule: &Rule) -> bool {
    [
        &ERROR_ABOVE,
        &VARIABLE_IN_COMMENT,
        &LITERAL_BELOW_LABEL,
        &LITERAL_AND_WORDS,
        &TEST_ASSERTION,
        &EQUALITY,
    ]
    .contains(&rule)
}

/// Whether a rule is about whole blocks.
pub(crate) fn skips_blocks(rule: &Rule) -> bool {
    RULES.0.iter().any(|(own, row)| *own == rule && matches!(row, SkipBlock(_)))
}

/// The rule that skips a block, and the reason.
pub(crate) fn skipped(
    block: &BlockInfo<'_>,
    leniency: Leniency,
) -> Option<(&'static Rule, String)> {
    RULES.first(leniency, |row| if let SkipBlock(reason) = row { reason(block) } else { None })
}
