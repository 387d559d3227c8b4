//! The table of excuses: the reasons why a step that did not pass is no failure.

use std::sync::LazyLock;

use regex::Regex;

use super::{Case, Excuse, why_not_runnable};
use crate::compare::{evened, printed_text};
use crate::model::{
    Answer, Check, ErrorClass, Leniency, Mismatch, Origin, SkipReason, is_sentence, rules,
};

const VARIES_REASON: &str = "its result varies from run to run";
const PROSE_REASON: &str = "its comment is not the result, and reads as prose";

rules! {
    pub(crate) static EXCUSES: Table<fn(&Case<'_>) -> Option<Excuse>>;

    /// A one-word comment is prose unless it, or another in its block, matches its result.
    STRAY_WORD "stray-word", Inferred => stray_word, js "1 + 1 // 2\n'a'.repeat(2) // doubled";

    /// A marker beside a branch that did not run is skipped.
    UNTAKEN_BRANCH "untaken-branch", Exact => untaken_branch,
        python "if 1 < 2:\n    print('yes')\nelse:\n    print('no') # => no";

    /// In a Python transcript, a prompt may show something that is left out.
    OMITTED_OUTPUT "omitted-output", Inferred => omitted_output, python ">>> 1 + 1\n>>> 2 + 2\n4";

    /// A transcript is skipped if it shows its output as far as the first blank line.
    BLANK_LINE "blank-line", Inferred => blank_line, python ">>> print('a\\n\\nb')\na";

    /// A claim is skipped if its engine says that it cannot run such code.
    UNSUPPORTED "unsupported", Exact => unsupported, python "In [1]: %time 1 + 1\nOut[1]: 2";

    /// An inferred claim is skipped if its code does not parse.
    SYNTAX "does-not-parse", Inferred => |case| not_runnable(case, &[ErrorClass::Syntax]),
        python "connect(<host>) # 1";

    /// An inferred claim is skipped if it uses a name that neither the document nor the project binds.
    PLACEHOLDER "placeholder", Inferred => |case| not_runnable(case, &[ErrorClass::Unbound]),
        python "len(your_list) # 3";

    /// An inferred claim is skipped if it needs a third-party module, a file, a host or input that is absent.
    ABSENT "absent", Inferred => |case| not_runnable(case, &[ErrorClass::Module, ErrorClass::File]),
        python "open('absent.txt').read() # 'text'";

    /// An inferred claim is skipped if it depends on a statement that was not run, or could not be.
    DEPENDS "depends", Inferred => depends,
        python "bag = []\nbag.append(your_item)\nlen(bag) # 1";

    /// An inferred claim is skipped if its engine saw it draw random numbers or read the clock.
    RANDOM "random", Inferred => random, js "Math.random() // 2";

    /// A marker on a print inside a statement is skipped if the statement prints more or fewer lines.
    NESTED_MARKER "nested-marker", Inferred => nested_marker,
        js "[1, 2].forEach(n => {\n  console.log(n) // => 5\n})";

    /// A sentence after a print is skipped if fewer than half of its words were printed.
    UNRELATED_SENTENCE "unrelated-sentence", Inferred => unrelated_sentence,
        python "print(1 + 1) # show the sum";

    /// A comment after a print is skipped if it is the output followed by a sentence.
    OUTPUT_AND_SENTENCE "output-and-sentence", Inferred => output_and_sentence,
        python "print('the red fox') # the red fox, as expected";

    /// A comment after a print is skipped if it is a label, which was not printed, and then the output.
    LABELLED_OUTPUT "labelled-output", Inferred => labelled_output,
        js "console.log(3 + 4) // Total: 7";

    /// A one-word comment of only letters is skipped if the result is no text.
    WORD_FOR_DATA "word-for-data", Inferred => word_for_data,
        js "1 + 1 // 2\n'a' + 'b' // ab\n'ab'.length // size";

    /// An inferred claim is skipped if a second run gives another result.
    VARIES "varies", Inferred => varies, js "process.pid // 0";
}

fn unchecked(reason: &'static str, applies: bool) -> Option<Excuse> {
    applies.then(|| Excuse::Unchecked(SkipReason::new(reason, "")))
}

impl Case<'_> {
    /// Whether the step is in doctest's notation, and may have been written for readers alone.
    fn is_informal_transcript(&self) -> bool {
        self.leniency == Leniency::Inferred && self.language.profile.doctest
    }

    /// Whether the code may be a sketch, which its author never meant to run as it stands.
    fn may_be_sketch(&self) -> bool {
        self.step.origin.is_inferred()
            || self.is_informal_transcript() && matches!(self.step.check, Check::Silent)
    }

    /// The value that the code gave, unless it raised.
    fn value(&self) -> Option<&str> {
        match &self.outcome.answer {
            Answer::Value(value) => Some(value),
            _ => None,
        }
    }

    /// The text of the claim, if it has this origin and the code did not raise.
    fn claim(&self, origin: Origin) -> Option<&str> {
        match &self.step.check {
            Check::Value(claim) if self.step.origin == origin => {
                self.value().and(Some(&claim.text))
            }
            _ => None,
        }
    }
}

fn stray_word(case: &Case<'_>) -> Option<Excuse> {
    // A call of a function that does not exist is an error, whatever its comment says.
    let class = case.context.root_error.as_ref().and_then(|error| error.class);
    let is_claim = case.word_matched || class == Some(ErrorClass::Missing);
    (case.step.origin == Origin::Word && !is_claim).then_some(Excuse::Prose)
}

fn untaken_branch(case: &Case<'_>) -> Option<Excuse> {
    let applies = case.outcome.facts.as_ref()?.untaken
        && case.step.origin == Origin::Stated
        && case.document.is_beside_code(case.step);
    let reason = SkipReason::new("its marker stands in a branch that did not run", "");
    applies.then_some(Excuse::NoResult(reason))
}

fn omitted_output(case: &Case<'_>) -> Option<Excuse> {
    case.value()?;
    let applies = case.is_informal_transcript() && matches!(case.step.check, Check::Silent);
    unchecked("it shows something that the transcript leaves out", applies)
}

fn blank_line(case: &Case<'_>) -> Option<Excuse> {
    let (Check::Transcript(shown), Some(_)) = (&case.step.check, case.value()) else { return None };
    let actual = evened(case.outcome.transcript().lines());
    let (paragraph, _) = actual.split_once("\n\n")?;
    let applies = case.is_informal_transcript() && paragraph == evened(shown.text.lines());
    unchecked("its output has a blank line, where a transcript needs <BLANKLINE>", applies)
}

fn unsupported(case: &Case<'_>) -> Option<Excuse> {
    match case.outcome.class()? {
        ErrorClass::Unsupported => {
            why_not_runnable(case.context.root_error.as_ref()?).map(Excuse::Unchecked)
        }
        _ => not_runnable(case, &[ErrorClass::Unsupported]),
    }
}

fn not_runnable(case: &Case<'_>, classes: &[ErrorClass]) -> Option<Excuse> {
    let error = case.context.root_error.as_ref()?;
    let applies = case.may_be_sketch() && classes.contains(&error.class?);
    why_not_runnable(error).filter(|_| applies).map(Excuse::Unchecked)
}

fn depends(case: &Case<'_>) -> Option<Excuse> {
    let missed = case.context.missed.as_ref()?;
    let line = missed.line_in(case.document);
    let reason = match missed.error {
        Some(_) => "it depends on a statement that cannot be run",
        None => "it depends on a statement in a block that is not run",
    };
    case.may_be_sketch().then(|| Excuse::Unchecked(SkipReason::new(reason, format!("line {line}"))))
}

fn random(case: &Case<'_>) -> Option<Excuse> {
    case.claim(case.step.origin)?;
    unchecked(VARIES_REASON, case.step.origin.is_inferred() && case.outcome.random)
}

fn nested_marker(case: &Case<'_>) -> Option<Excuse> {
    let count = |text: &str| text.trim().lines().count();
    let applies = printed_text(case.outcome).map(count) != Some(count(case.claim(Origin::Nested)?));
    unchecked("its marker stands in the middle of a statement", applies)
}

fn unrelated_sentence(case: &Case<'_>) -> Option<Excuse> {
    let claim = case.claim(Origin::PrintedText)?;
    let printed: Vec<String> = words(printed_text(case.outcome).or(case.value())?).collect();
    let shared = words(claim).filter(|word| printed.contains(word)).count();
    unchecked(PROSE_REASON, is_sentence(claim) && 2 * shared < words(claim).count())
}

fn output_and_sentence(case: &Case<'_>) -> Option<Excuse> {
    let rest = case.claim(Origin::PrintedText)?.strip_prefix(printed_text(case.outcome)?.trim())?;
    unchecked(PROSE_REASON, is_sentence(rest.strip_prefix([' ', ','])?.trim()))
}

fn labelled_output(case: &Case<'_>) -> Option<Excuse> {
    let (label, shown) = case.claim(Origin::PrintedText)?.split_once(": ")?;
    let printed = printed_text(case.outcome)?;
    // Such a comment is informal, and may leave out quotes, or the suffix of a number such as `1n`.
    let plain = |word: String| match word.starts_with(char::is_numeric) {
        true => word.trim_end_matches(char::is_alphabetic).to_owned(),
        false => word,
    };
    let is_output = words(shown).map(plain).eq(words(printed).map(plain))
        && shown.matches('-').eq(printed.matches('-'));
    unchecked(PROSE_REASON, label.chars().all(char::is_alphabetic) && is_output)
}

/// The words and numbers of a text, in lower case.
fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

fn word_for_data(case: &Case<'_>) -> Option<Excuse> {
    let is_text = case.outcome.facts.as_ref().is_some_and(|facts| facts.text.is_some());
    unchecked(PROSE_REASON, case.claim(Origin::Word)?.chars().all(char::is_alphabetic) && !is_text)
}

fn varies(case: &Case<'_>) -> Option<Excuse> {
    let (first, second) = (case.outcome, case.second_run?);
    // A second run is offline where it can be, so a host that only it misses is no evidence.
    if second.class() == Some(ErrorClass::File) && first.class() != second.class() {
        return None;
    }
    // A claim about output is not excused by the statement's value, such as the id of a timer.
    let is_about_output = case.mismatch == Mismatch::Printed;
    let applies = differ(&first.output, &second.output)
        || !is_about_output && differ(&first.answer.shown(), &second.answer.shown());
    unchecked(VARIES_REASON, applies)
}

/// Whether two texts differ in more than the addresses of objects, which change in every run.
fn differ(one: &str, other: &str) -> bool {
    static ADDRESS: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?:[ :]0x|\w@)[0-9a-f]{5,}").expect("the pattern is valid"));
    ADDRESS.replace_all(one, "") != ADDRESS.replace_all(other, "")
}
