//! The compare table: the first row whose test holds gives the result.

use super::Comparison::{Fail, MayVary, NoExample, NoResult, Pass};
use super::{
    Case, Comparison, Form, commands, data, doctest, errors, informal, numpy, result, terminal,
    transcript,
};
use crate::model::{Answer, Check, Mismatch, rules};

/// What a row concludes, and when.
pub(super) type Matcher = (Comparison, fn(&Case<'_>) -> bool);

rules! {
    /// How an outcome is compared with what its document expects.
    pub(crate) static RULES: Table<Matcher>;

    /// A timeout, an exceeded limit or a crash meets no expectation.
    STOPPED "stopped", Exact => (Fail(Mismatch::Stopped), was_stopped),
        python "import os\nos._exit(3)  # => 3";
    /// An example that cannot be run as it is written fails.
    MALFORMED "malformed", Exact => (Fail(Mismatch::Malformed), is_malformed), jaspr ";= 1";
    /// The code must print the lines that `;>` markers or a block of output show.
    DIFFERENT_OUTPUT "different-output", Exact => (Fail(Mismatch::Output), differs_only_in_output),
        arc "(prn 1)\n;> 2";

    /// A prompt whose result is marked `# may vary` or `# random` is run, and its result is skipped.
    MAY_VARY "may-vary", Inferred => (MayVary, terminal::may_vary), pycon ">>> id(1)\n7  # may vary";
    /// Below an assignment, a Python transcript may show the value that is assigned.
    ASSIGNED_VALUE "assigned-value", Inferred => (Pass, terminal::shows_assigned),
        pycon ">>> total = 2 + 3\n5";
    /// An engine that compares results itself says that this one matches.
    ENGINE_MATCH "engine-match", Exact => (Pass, engine_says_so), calc "1 + 1 ;= two";
    /// The result is what the statement printed, as text.
    PRINTED_TEXT "printed-text", Exact => (Pass, result::is_printed_text),
        python "print('n:', 5)  # => n: 5";
    /// The result is a literal for each value that the statement gave to a print.
    PRINTED_VALUES "printed-values", Exact => (Pass, result::is_printed_values),
        js "console.log({a: 1}) //=> {\"a\": 1}";
    /// The result is the value as the language shows it, apart from spacing and a remark.
    SAME_VALUE "same-value", Exact => (Pass, result::is_same_value),
        jaspr "(take 2 '[1 2 3]) ;= [1,2]  ; the first two";
    /// The result is a literal that equals the value as data.
    SAME_DATA "same-data", Exact => (Pass, result::is_same_data),
        python "dict(b=2, a=1)  # => {\"a\": 1, \"b\": 2}";
    /// A result that is no literal is the content of the string.
    STRING_CONTENT "string-content", Exact => (Pass, result::is_string_content),
        js "'a b'.toUpperCase() //=> A B";
    /// A string or a number is the text that an object gives for itself, as with `toString`.
    /// In brackets, a word that is a string may lack its quotes.
    OWN_TEXT "own-text", Inferred => (Pass, result::is_own_text), js "new URL('a:b') // 'a:b'";
    /// A string may be written without its quotes if it is in brackets, or is a number with a
    /// trailing zero.
    BARE_TEXT "bare-text", Inferred => (Pass, data::is_bare_text), js "(1.5).toFixed(2) //=> 1.50";
    /// A literal may stand in Markdown's backticks.
    BACKTICKS "backticks", Inferred => (Pass, data::is_in_backticks), js "1 > 2 //=> `false`";
    /// The result is the name of a variable that holds the same data.
    EQUAL_VARIABLE "equal-variable", Inferred => (Pass, data::names_equal_variable),
        js "const pair = [1, 2];\n[2, 1].reverse() //=> pair";
    /// A string may be written as it reads: with no escapes before its quotes, and with
    /// plain spaces for thin and no-break ones.
    AS_IT_READS "as-it-reads", Inferred => (Pass, result::is_text_as_it_reads),
        js "'5\\u00a0km' //=> '5 km'";
    /// In a result that is no literal, `...` stands for any part of the value's text.
    ELIDED_TEXT "elided-text", Inferred => (Pass, result::is_elided_text),
        python "object()  # => <object object at ...>";
    /// Any words may follow a complete literal, and a label such as `returns` or a derivation
    /// such as `5 - 2 =` may precede it.
    WORDS_AFTER_LITERAL "words-after-literal", Inferred => (Pass, result::holds_before_words),
        js "[].length === 0 //=> true: nothing is left";
    /// After `;~`, each number matches to the digits that are written.
    APPROXIMATE "approximate", Exact => (Pass, is_close), jaspr "(sqrt 2) ;~ 1.414";
    /// `;= ...`, an assertion, and code whose output alone is shown must raise no error.
    NO_ERROR_RAISED "no-error-raised", Exact => (Pass, gives_any_value), jaspr "(range 3) ;= ...";

    /// A transcript shows what was printed, and then the value.
    TRANSCRIPT_VALUE "transcript-value", Exact => (Pass, transcript::shows_value),
        arc "arc> (prn 7)\n7\n7";
    /// Where the prompt shows strings without quotes, a transcript may too.
    BARE_STRING "bare-string", Exact => (Pass, transcript::shows_bare_string),
        abs "⧐ \"a b\".upper()\nA B";
    /// A Python transcript is compared as doctest compares it, with the same options.
    DOCTEST "doctest", Exact => (Pass, doctest::is_accepted),
        pycon ">>> list(range(20))  # doctest: +ELLIPSIS\n[0, 1, ..., 19]";
    /// With the option `IGNORE_OUTPUT`, a prompt may show anything, and must raise no error.
    IGNORED_OUTPUT "ignored-output", Inferred => (Pass, doctest::has_ignored_output),
        pycon ">>> id(1)  # doctest: +IGNORE_OUTPUT\n0";
    /// With the option `FLOAT_CMP`, floats match within the tolerances of pytest-doctestplus.
    CLOSE_FLOATS "close-floats", Inferred => (Pass, doctest::has_close_floats),
        pycon ">>> 1 / 3  # doctest: +FLOAT_CMP\n0.333333";
    /// A Python transcript may have `...`, comments, other spacing and other addresses.
    INFORMAL_TRANSCRIPT "informal-transcript", Inferred => (Pass, informal::shows_value),
        pycon ">>> list(range(20))\n[0, 1, ...]  # and so on";
    /// The text that shows an object or printed data may have other quotes, its sets and keys in
    /// another order, and arguments without their names.
    RESTYLED "restyled", Inferred => (Pass, data::is_restyled),
        python "slice('a', {1, 2})  # => slice(\"a\", {2, 1}, None)";
    /// With xdoctest's `NORMALIZE_REPR`, a prompt may show only its output, only its value, or a
    /// string without quotes.
    XDOCTEST "xdoctest", Inferred => (Pass, terminal::shows_as_xdoctest),
        pycon ">>> 'a b'.title()  # xdoctest: +NORMALIZE_REPR\nA B";
    /// NumPy's arrays and scalars may be shown with other spacing, fewer decimals, rounding errors and
    /// no type.
    NUMPY_DATA "numpy-data", Inferred => (Pass, numpy::is_same_data),
        pycon ">>> print('array([0.125, 1.   ])')\narray([ 0.125,  1.0 ])";
    /// The result of a Python prompt may be a comment below it, such as `# Output: 2`.
    COMMENTED_RESULT "commented-result", Inferred => (Pass, terminal::shows_comment),
        pycon ">>> 1 + 1\n# Output: 2";
    /// A Python transcript may show `None`, which a prompt does not echo.
    NONE_SHOWN "none-shown", Inferred => (Pass, terminal::shows_none), pycon ">>> {}.get(1)\nNone";
    /// A Python transcript may show standard error, before or after what is printed, or below the value.
    STANDARD_ERROR "standard-error", Inferred => (Pass, terminal::shows_standard_error),
        pycon ">>> import logging\n>>> logging.getLogger('a').error('late')\nlate";
    /// A Python transcript may show what several prompts print below the last of them.
    GATHERED_OUTPUT "gathered-output", Inferred => (Pass, terminal::shows_earlier_output),
        pycon ">>> print(1)\n>>> print(2)\n1\n2";
    /// A command prints the lines below it, in which `...` and `[..]` are wildcards.
    COMMAND_OUTPUT "command-output", Exact => (Pass, commands::shows_output),
        console "$ echo one two\none [..]";

    /// The kind or the message of the error contains the text after `;!`.
    ERROR_MARKER "error-marker", Exact => (Pass, errors::matches_marker), jaspr "(hd []) ;! NoKey";
    /// Where comments are results, a comment beside code that raises is most of the message.
    ERROR_MESSAGE "error-message", Exact => (Pass, errors::matches_comment),
        abs "[1].chunk(0)  # argument to chunk must be a positive integer";
    /// The result names the error that was raised, and any message that it gives is that error's.
    NAMED_ERROR "named-error", Exact => (Pass, errors::is_named),
        js "JSON.parse('{') //=> throws SyntaxError";
    /// Any words may follow the name of the error.
    WORDS_AFTER_ERROR "words-after-error", Inferred => (Pass, errors::is_named_before_words),
        python "{}['a']  # => KeyError since it is empty";
    /// `Error` or `Exception` stands for an error of any class, if the message is the same.
    ANY_ERROR_CLASS "any-error-class", Inferred => (Pass, errors::is_named_generically),
        js "Array(-1) //=> Error: Invalid array length";
    /// A result of several words may be the error's message, or the part of it before a colon.
    MESSAGE_ONLY "message-only", Inferred => (Pass, errors::is_message),
        python "int('x', 99)  # => int() base must be >= 2 and <= 36, or 0";
    /// A Python transcript may show an error without its traceback.
    BARE_ERROR "bare-error", Inferred => (Pass, informal::shows_error),
        pycon ">>> 1 / 0\nZeroDivisionError: division by zero";
    /// A transcript shows what was printed, and then the error.
    TRANSCRIPT_ERROR "transcript-error", Exact => (Pass, transcript::shows_error),
        arc "arc> (err \"no\")\nError: no";

    /// Code that shows no result is set-up, and is counted only if it fails.
    SET_UP_RAN "set-up-ran", Exact => (NoExample, ran_as_set_up), pycon ">>> n = 1\n>>> n\n1";
    /// A result after a statement that has no value and prints nothing is skipped.
    NO_RESULT "no-result", Exact => (NoResult, result::is_absent), python "import os  # => 1";

    /// The code raised another error than the one that is shown.
    DIFFERENT_ERROR "different-error", Exact => (Fail(Mismatch::OtherError), errors::is_different),
        js "JSON.parse('{') //=> throws RangeError";
    /// A marker with nothing after it fails until `semeq update` fills it in.
    BLANK "blank", Exact => (Fail(Mismatch::Blank), is_blank), jaspr "(add 1 2) ;=";
    /// The statement printed something other than its result.
    DIFFERENT_PRINT "different-print", Exact => (Fail(Mismatch::Printed), result::is_about_output),
        python "print(5)  # => 6";
    /// An error is shown, and the code raised none.
    MISSING_ERROR "missing-error", Exact => (Fail(Mismatch::NoError), errors::is_missing),
        python "1 / 1  # => ZeroDivisionError";
    /// The code printed or gave something other than its transcript shows.
    DIFFERENT_TRANSCRIPT "different-transcript", Exact =>
        (Fail(Mismatch::Transcript), transcript::differs), pycon ">>> 1 + 1\n3";
    /// The code raised an error that is not shown.
    UNEXPECTED_ERROR "unexpected-error", Exact => (Fail(Mismatch::Raised), raised),
        python "1 / 0  # => 1";
    /// The value is not the one that is shown.
    DIFFERENT_VALUE "different-value", Exact => (Fail(Mismatch::Value), |_| true),
        python "1 + 1  # => 3";
}

fn was_stopped(case: &Case<'_>) -> bool {
    matches!(case.outcome.answer, Answer::Stopped(_) | Answer::Crashed(_))
}

fn is_malformed(case: &Case<'_>) -> bool {
    matches!(case.step.check, Check::Malformed(_))
}

/// If the value or the error is wrong too, that is the failure to report.
fn differs_only_in_output(case: &Case<'_>) -> bool {
    case.expected_output.is_some_and(|lines| !case.comparer.prints(lines, &case.outcome.output))
        && (RULES.rows(case.comparer.leniency))
            .any(|(_, (comparison, holds))| matches!(comparison, Pass | NoExample) && holds(case))
}

/// An engine that reports facts leaves markers and errors to the other rows.
fn engine_says_so(case: &Case<'_>) -> bool {
    case.engine_verdict() == Some(true) && matches!(case.form, Form::Value(_) | Form::Transcript(_))
}

fn is_close(case: &Case<'_>) -> bool {
    let (Check::Approximate(written), Some(value)) = (&case.step.check, case.value()) else {
        return false;
    };
    case.comparer.close(case.comparer.language.without_remark(&written.text), value)
}

fn gives_any_value(case: &Case<'_>) -> bool {
    matches!(case.step.check, Check::AnyValue) && case.value().is_some()
}

fn ran_as_set_up(case: &Case<'_>) -> bool {
    match (case.form, &case.step.check) {
        (Form::Command(_), _) => commands::is_silent(case),
        (Form::Doctest(_), check) => {
            matches!(check, Check::Silent)
                && (doctest::matches(case) || doctest::ignores_output(case))
        }
        (_, Check::Silent) => case.value().is_some() && case.engine_verdict() != Some(false),
        (_, check) => case.value().is_some() && !check.is_example(),
    }
}

fn is_blank(case: &Case<'_>) -> bool {
    matches!(case.step.check, Check::Blank(_)) && case.value().is_some()
}

fn raised(case: &Case<'_>) -> bool {
    case.value().is_none()
}
