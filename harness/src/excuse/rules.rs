//! The table of excuses: the evidence on which a step that did not pass is no failure.

use std::env;
use std::path::{Path, PathBuf};

use regex::regex;

use super::{Case, Excuse, Retry, prose, why_not_runnable};
use crate::compare::{evened, printed_text};
use crate::engine::Conditions;
use crate::model::{
    Check, ErrorClass, LogEntry, Mismatch, Origin, ReportedError, SkipReason, rules,
};
use crate::value::Part;

rules! {
    pub(crate) static EXCUSES: Table<fn(&Case<'_>) -> Option<Excuse>>;

    /// A block that binds all of its own names, apart from imports, passes if it holds when run alone.
    ALONE "alone", Inferred => |case| (case.passed_in == Some(Retry::Alone)).then_some(Excuse::Pass),
        markdown "```js\nMath.max = () => 0\nMath.max(1) // 0\n```\n```js\nMath.max(1) // 1\n```";

    /// A claim that lacked a member passes if it holds after the rest of its document, which may load a plugin.
    LAST "last", Inferred => |case| (case.passed_in == Some(Retry::Last)).then_some(Excuse::Pass),
        markdown "```js\nMath.one() // 1\n```\n```js\nMath.one = () => 1\nMath.one() // 1\n```";

    /// One word of letters is prose if it has nothing in common with its result, and no other in its block matches.
    STRAY_WORD "stray-word", Inferred => prose::stray_word, js "1 + 1 // 2\n'a'.repeat(2) // doubled";

    /// A marker beside a branch that did not run is skipped.
    UNTAKEN_BRANCH "untaken-branch", Exact => untaken_branch,
        python "if 1 < 2:\n    print('yes')\nelse:\n    print('no') # => no";

    /// In a Python transcript, a prompt may show something that is left out.
    OMITTED_OUTPUT "omitted-output", Inferred => omitted_output, python ">>> 1 + 1\n>>> 2 + 2\n4";

    /// A transcript is skipped if it shows its output as far as the first blank line.
    BLANK_LINE "blank-line", Inferred => blank_line, python ">>> print('a\\n\\nb')\na";

    /// A claim is skipped if its engine says that it cannot run such code.
    UNSUPPORTED "unsupported", Exact => |case| not_runnable(case.error(&[ErrorClass::Unsupported])?),
        python "In [1]: %time 1 + 1\nOut[1]: 2";

    /// A claim is skipped if it depends on a statement that raised, varies or was not run.
    DEPENDS "depends", Inferred => depends, python "bag = []\nbag.append(your_item)\nlen(bag) # 1";

    /// A claim with no marker or prompt is skipped if its code does not parse.
    SYNTAX "does-not-parse", Inferred => does_not_parse, python "connect(<host>) # 1";

    /// A claim is skipped if its own code raised for a name that nothing binds, unless that is the
    /// project's own name or a misspelling of one that is bound.
    PLACEHOLDER "placeholder", Inferred => placeholder, python "len(your_list) # 3";

    /// A claim is skipped if it needs a third-party module, a program, a host, input or a file that is
    /// not there, unless the library looks for that file in its own folder.
    ABSENT "absent", Inferred => absent, python "open('absent.txt').read() # 'text'";

    /// A marker on a print inside a statement is skipped if the statement prints more or fewer lines.
    NESTED_MARKER "nested-marker", Inferred => nested_marker,
        js "[1, 2].forEach(n => {\n  console.log(n) // => 5\n})";

    /// A claim is skipped if it is a description and no value, or is tentative and has nothing in
    /// common with the result, unless its code raised.
    PROSE "prose", Inferred => prose::description, python "print(1 + 1) # show the sum";

    /// A claim is skipped if it is a type, or describes objects in words, as `[ann]` or `rows for [1]` does.
    SKETCH "sketch", Inferred => prose::sketch, js "[{name: 'Ann'}] //=> [ann]";

    /// In typed code that raises nothing, a bare `Error` or a type checker's message is skipped.
    TYPE_ERROR "type-error", Inferred => prose::type_error,
        markdown "```ts\nconst n: number = 'a' // Error\n```";

    /// A claim is skipped if each part that mismatches holds the working folder, the home folder or
    /// the local time zone.
    MACHINE "machine", Inferred => machine, js "process.cwd() //=> '/home/me/shop'";

    /// A claim is skipped if running it again, with another clock, time zone and seed, changes each
    /// part that mismatches, unless it shows a time with fewer fields than each run gives.
    VARIES "varies", Inferred => varies, js "new Date().getFullYear() // 1999";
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
    let reason = SkipReason::new("it shows something that the transcript leaves out", "");
    (case.comparer.language.profile.doctest && matches!(case.step.check, Check::Silent))
        .then_some(Excuse::Unchecked(reason))
}

fn blank_line(case: &Case<'_>) -> Option<Excuse> {
    let (Check::Transcript(shown), Some(_)) = (&case.step.check, case.value()) else { return None };
    let actual = evened(case.outcome.transcript().lines());
    let (paragraph, _) = actual.split_once("\n\n")?;
    let reason = "its output has a blank line, where a transcript needs <BLANKLINE>";
    (case.comparer.language.profile.doctest && paragraph == evened(shown.text.lines()))
        .then(|| Excuse::Unchecked(SkipReason::new(reason, "")))
}

fn not_runnable(error: ReportedError) -> Option<Excuse> {
    why_not_runnable(&error).map(Excuse::Unchecked)
}

/// One cause gives one failure. So an error that nothing excuses, and that has failed no other step,
/// fails this one.
fn depends(case: &Case<'_>) -> Option<Excuse> {
    let Case { context, document, .. } = *case;
    let reason = match &context.missed {
        Some(missed) => after_missed(case, missed)?,
        None => {
            let varying = context.assigners.iter().find(|at| case.varying.contains(at))?;
            let line = format!("line {}", document.line(document.step(*varying).1.span.start));
            SkipReason::new("it depends on a statement whose result varies", line)
                .with_advice("give that statement a fixed value")
        }
    };
    case.may_be_excused().then_some(Excuse::Unchecked(reason))
}

fn after_missed(case: &Case<'_>, missed: &LogEntry) -> Option<SkipReason> {
    let line = format!("line {}", missed.line_in(case.document));
    let Some(error) = &missed.error else {
        let reason = SkipReason::new("it depends on a statement in a block that is not run", line);
        return Some(reason.with_advice("write `setup` after that block's language"));
    };
    let Some(SkipReason { advice, .. }) = cannot_run(case, error) else {
        let reason = SkipReason::new("it depends on a statement that raised", line);
        return case.context.is_reported.then(|| reason.with_advice("mend that statement first"));
    };
    let lack = error.name.as_ref().map(|name| format!(" lacks `{name}`")).unwrap_or_default();
    Some(
        SkipReason::new("it depends on a statement that cannot be run", line + &lack)
            .with_advice(advice),
    )
}

/// Why a statement that raised cannot be run here, unless its error is a mistake.
fn cannot_run(case: &Case<'_>, error: &ReportedError) -> Option<SkipReason> {
    let is_mistake = match error.class? {
        ErrorClass::Unbound => case.known.meant_by(error).is_some(),
        ErrorClass::File => is_own_file(case, error),
        _ => false,
    };
    why_not_runnable(error).filter(|_| !is_mistake)
}

/// The excuse for the step's own error, if that is of some classes and has no earlier cause.
fn own_error(case: &Case<'_>, classes: &[ErrorClass]) -> Option<Excuse> {
    let error = case.error(classes).filter(|_| case.context.missed.is_none())?;
    cannot_run(case, &error).filter(|_| case.may_be_excused()).map(Excuse::Unchecked)
}

fn does_not_parse(case: &Case<'_>) -> Option<Excuse> {
    let is_set_up =
        case.comparer.language.profile.doctest && matches!(case.step.check, Check::Silent);
    own_error(case, &[ErrorClass::Syntax]).filter(|_| case.step.origin.is_inferred() || is_set_up)
}

fn placeholder(case: &Case<'_>) -> Option<Excuse> {
    own_error(case, &[ErrorClass::Unbound]).filter(|_| !case.is_old_name_of_item())
}

fn absent(case: &Case<'_>) -> Option<Excuse> {
    own_error(case, &[ErrorClass::Module, ErrorClass::File])
}

/// Whether an error gives the full path of a file in the project, which the document does not name.
fn is_own_file(case: &Case<'_>, error: &ReportedError) -> bool {
    let Some(root) = folder(env::current_dir().ok()) else { return false };
    let texts = error.name.iter().chain([&error.message]);
    texts.filter_map(|text| Some(text.split_once(&root)?.1)).any(|rest| {
        let path = rest.split(['\'', '"', ' ', '\n']).next().unwrap_or_default();
        let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
        let mut steps = case.document.steps();
        path.starts_with(['/', '\\']) && !steps.any(|(.., step)| step.code.contains(&*name))
    })
}

/// A folder as a result would show it, unless it is the root, which every path holds.
fn folder(path: Option<PathBuf>) -> Option<String> {
    path.filter(|path| path.parent().is_some())?.into_os_string().into_string().ok()
}

fn nested_marker(case: &Case<'_>) -> Option<Excuse> {
    let count = |text: &str| text.trim().lines().count();
    let claim = case.claim().filter(|_| case.step.origin == Origin::Nested)?;
    let reason = SkipReason::new("its marker stands in the middle of a statement", "");
    (printed_text(case.outcome).map(count) != Some(count(claim)))
        .then_some(Excuse::Unchecked(reason))
}

/// The document must show a full path too. A short one that has become a full one is a mismatch.
fn holds_folder(part: &Part) -> bool {
    let mut folders = [env::current_dir().ok(), env::home_dir()].into_iter().filter_map(folder);
    let full_path = regex!(r"(?:^|[^\w./\\-]|\.\.\.|\$\w+|:/+)[/\\][\w.\\]|~|^$");
    let actual = part.actual.replace(r"\\", r"\");
    folders.any(|folder| actual.contains(&folder)) && full_path.is_match(&part.written)
}

/// A moment that follows the clock shows the zone as well, but its start changes too.
fn holds_zone(part: &Part) -> bool {
    let has_same_start = |other: &str| {
        other.split(['+', '-', ':']).next() == part.actual.split(['+', '-', ':']).next()
    };
    part.changed_to.as_deref().is_some_and(|other| {
        Conditions::is_zone_in(other)
            && (has_same_start(other) || !other.contains(char::is_numeric))
    })
}

/// Whether a string shows a time with fewer fields than each run gives, as `'05:15'` does for a date
/// and a time. No clock or zone explains that.
fn lacks_fields(Part { written, actual, changed_to }: &Part) -> bool {
    let fields = |text: &str| {
        let zone = regex!(r"(?:GMT)?[+-]\d\d:?\d\d\b[^:]*$|\b[A-Za-z]+/[\w/]+|\b[A-Z]{3,4}\b");
        let field = regex!(r"\d+(?:\.\d+)?|[^\W\d]{3,}");
        let has_time = regex!(r"\d:\d\d").is_match(text);
        has_time.then(|| field.find_iter(&zone.replace_all(text, "")).count())
    };
    let is_whole_string = written.starts_with(['\'', '"'])
        && !written.contains(['…', '<'])
        && !written.contains("...");
    let is_fewer =
        |other: &String| fields(written).zip(fields(other)).is_some_and(|(own, its)| own < its);
    is_whole_string && is_fewer(actual) && changed_to.as_ref().is_some_and(is_fewer)
}

fn machine(case: &Case<'_>) -> Option<Excuse> {
    let reason = SkipReason::new("its result holds a folder or the time zone of this machine", "")
        .with_advice("write `...` for the folder or the zone, or give one in the example");
    case.each_part(|part| holds_folder(part) || holds_zone(part) && !lacks_fields(part))
        .then_some(Excuse::Unchecked(reason))
}

fn varies(case: &Case<'_>) -> Option<Excuse> {
    let reason = SkipReason::new("its result varies from run to run", "").with_advice(
        "write `...` for the part that varies, or fix the seed or the date in the example",
    );
    let has_passed = case.may_be_excused() && case.reruns.iter().any(|it| case.is_met_by(it));
    let raised_once = case.may_be_excused()
        && case.mismatch == Mismatch::Raised
        && case.outcome.class() == Some(ErrorClass::Raised)
        && case.context.missed.is_none()
        && case.reruns.iter().any(|rerun| rerun.class().is_none());
    (has_passed
        || raised_once
        || case.each_part(|it| it.changed_to.is_some() && !lacks_fields(it) || holds_folder(it)))
    .then_some(Excuse::Unchecked(reason))
}
