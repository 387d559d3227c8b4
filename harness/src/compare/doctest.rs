//! Compares an outcome with a transcript by doctest's rules, and pytest's additions to them.

use std::sync::LazyLock;

use regex::{Regex, regex};

use super::{Case, Form};
use crate::classify::doctest::{BLANK_LINE, TRACEBACK};
use crate::classify::doctest_options::DoctestOptions;
use crate::model::{Answer, Check, Leniency, Span, lines};
use crate::read::text::NO_BREAK_SPACE;
use crate::value::matches_with_gaps;

const ELLIPSIS: &str = "...";

pub(super) fn is_accepted(case: &Case<'_>) -> bool {
    !matches!(case.step.check, Check::Silent) && matches(case)
}

pub(super) fn has_ignored_output(case: &Case<'_>) -> bool {
    !matches!(case.step.check, Check::Silent) && ignores_output(case)
}

/// Whether `IGNORE_OUTPUT` is on, and the code raised only if a traceback is shown.
pub(super) fn ignores_output(case: &Case<'_>) -> bool {
    let Case { comparer, step, form: Form::Doctest(wanted), .. } = *case else { return false };
    let options = DoctestOptions::new(comparer.options, &step.code, comparer.language);
    comparer.leniency == Leniency::Inferred
        && (options.has("IGNORE_OUTPUT") || options.has("IGNORE_WANT"))
        && (case.value().is_some() || end_of_traceback(wanted).is_some())
}

/// Whether `FLOAT_CMP` is on, and doctest accepts the outcome once its floats are within the
/// tolerances of pytest-doctestplus.
pub(super) fn has_close_floats(case: &Case<'_>) -> bool {
    let Some((wanted, _)) = case.informal().zip(case.value()) else { return false };
    let Case { comparer, step, outcome, .. } = *case;
    let switches = [&["+ELLIPSIS".to_owned()], comparer.options].concat();
    let options = DoctestOptions::new(&switches, &step.code, comparer.language);
    if !options.has("FLOAT_CMP") {
        return false;
    }
    let number =
        regex!(r" *([-+]?(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[-+]?[0-9]+e[-+]?[0-9]+) *");
    let parse = |text: &str| text.trim().parse().unwrap_or(f64::NAN);
    let models: Vec<f64> = number.find_iter(wanted).map(|it| parse(it.as_str())).collect();
    // Each float of either text is spelled as the first wanted one that it is close to.
    let respell = |found: &regex::Captures<'_>| {
        let own = parse(&found[1]);
        let close = models.iter().find(|&&it| (own - it).abs() <= 1e-8 + 1e-5 * it.abs());
        format!("<{}>", close.unwrap_or(&own))
    };
    let (wanted, got) =
        (wanted.replace(" ...", ELLIPSIS).replace("... ", ELLIPSIS), outcome.transcript());
    shows(&number.replace_all(&wanted, respell), &number.replace_all(&got, respell), &options)
}

/// Whether doctest would accept the outcome for the lines below the prompt.
pub(super) fn matches(case: &Case<'_>) -> bool {
    let Case { comparer, step, outcome, form: Form::Doctest(wanted), .. } = *case else {
        return false;
    };
    let options = DoctestOptions::new(comparer.options, &step.code, comparer.language);
    match (&outcome.answer, end_of_traceback(wanted)) {
        (Answer::Value(echo), _) => {
            let end = if echo.is_empty() { "" } else { "\n" };
            shows(wanted, &format!("{}{echo}{end}", outcome.output), &options)
        }
        (Answer::Error { kind, message }, Some(wanted)) => {
            let got = match outcome.thrown().and_then(|error| error.shown.clone()) {
                Some(shown) => shown,
                None if message.is_empty() => kind.clone(),
                None => format!("{kind}: {message}"),
            };
            options.has("IGNORE_EXCEPTION_DETAIL") && bare_name(wanted) == bare_name(&got)
                || shows(wanted, &format!("{got}\n"), &options)
        }
        _ => false,
    }
}

/// The error that a traceback ends in: from its first later line that starts with a word.
pub(crate) fn end_of_traceback(shown: &str) -> Option<&str> {
    let (header, _) = shown.split_once('\n')?;
    let kind = header.trim_end().strip_prefix(TRACEBACK)?;
    let starts_word =
        |line: &Span| shown[line.clone()].starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let error = lines(shown, header.len() + 1).find(starts_word)?;
    ["most recent call last):", "innermost last):"].contains(&kind).then(|| &shown[error.start..])
}

/// An error's name without its module and its message.
fn bare_name(error: &str) -> &str {
    let name = error.split(['\n', ':']).next().unwrap_or_default();
    name.rsplit('.').next().unwrap_or_default()
}

/// Whether doctest accepts the output `got` for the lines `wanted`, which lack their last line break.
pub(super) fn shows(wanted: &str, got: &str, options: &DoctestOptions<'_>) -> bool {
    if got.strip_suffix('\n').unwrap_or(got) == wanted && wanted.is_empty() == got.is_empty() {
        return true;
    }
    let mut wanted = if wanted.is_empty() { String::new() } else { format!("{wanted}\n") };
    let mut got =
        if got.is_empty() || got.ends_with('\n') { got.to_owned() } else { format!("{got}\n") };
    if lines_match(&wanted, &got, options) {
        return true;
    }
    // A page from the web has no-break spaces where its author wrote ordinary ones.
    if wanted.contains(NO_BREAK_SPACE) && !got.contains(NO_BREAK_SPACE) {
        wanted = wanted.replace(NO_BREAK_SPACE, " ");
    }
    for (option, letters) in [("ALLOW_UNICODE", "uU"), ("ALLOW_BYTES", "bB")] {
        if options.has(option) {
            [wanted, got] = [wanted, got].map(|text| without_string_prefix(&text, letters));
        }
    }
    // Sphinx and Sybil run tests in no module, or in one of their own.
    if options.has("ALLOW_NO_MODULE") && got.contains("__main__") {
        let spellings = ["", "builtins.", "__test__."].map(|it| got.replace("__main__.", it));
        if spellings.iter().any(|got| lines_match(&wanted, got, options)) {
            return true;
        }
    }
    if options.has("NUMBER") {
        got = with_close_numbers_of(&wanted, &got);
    }
    lines_match(&wanted, &got, options)
}

/// doctest's own rules, on texts whose lines all end in a line break.
fn lines_match(wanted: &str, got: &str, options: &DoctestOptions<'_>) -> bool {
    let is_truth_value = matches!((wanted, got), ("1\n", "True\n") | ("0\n", "False\n"));
    if wanted == got || is_truth_value && !options.has("DONT_ACCEPT_TRUE_FOR_1") {
        return true;
    }
    let (mut wanted, mut got) = (wanted.to_owned(), got.to_owned());
    if !options.has("DONT_ACCEPT_BLANKLINE") {
        let emptied = |text: &str, blank: &str| {
            let kept = text
                .split_inclusive('\n')
                .map(|line| if line.trim_end() == blank { "\n" } else { line });
            kept.collect::<String>()
        };
        wanted = emptied(&wanted, BLANK_LINE);
        got = emptied(&got, "");
    }
    if options.has("NORMALIZE_WHITESPACE") {
        [wanted, got] =
            [wanted, got].map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    }
    wanted == got || options.has("ELLIPSIS") && matches_with_gaps(&wanted, ELLIPSIS, &got)
}

/// Turns `u'a'` into `'a'`, and `br'a'` into `r'a'`.
fn without_string_prefix(text: &str, letters: &str) -> String {
    let is_prefix = |at: usize, letter: char| {
        letters.contains(letter)
            && !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_')
            && text[at + 1..]
                .strip_prefix(['r', 'R'])
                .unwrap_or(&text[at + 1..])
                .starts_with(['\'', '"'])
    };
    text.char_indices()
        .filter(|&(at, letter)| !is_prefix(at, letter))
        .map(|(_, letter)| letter)
        .collect()
}

/// `got`, with the wanted spelling for each decimal number that is within one of its last digit.
fn with_close_numbers_of(wanted: &str, got: &str) -> String {
    static DECIMAL: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r"[-+]?(?:[0-9]*\.([0-9]+)|[0-9]+\.)(?:[eE]([-+]?[0-9]+))?|[-+]?[0-9]+[eE]([-+]?[0-9]+)";
        Regex::new(pattern).expect("the pattern is valid")
    });
    if DECIMAL.find_iter(wanted).count() != DECIMAL.find_iter(got).count() {
        return got.to_owned();
    }
    let mut models = DECIMAL.captures_iter(wanted);
    let respell = |number: &regex::Captures<'_>| {
        let close_model = models.next().filter(|model| {
            let decimals = model.get(1).map_or(0, |digits| digits.len()) as f64;
            let exponent =
                model.get(2).or(model.get(3)).and_then(|digits| digits.as_str().parse().ok());
            let unit = 10f64.powf(exponent.unwrap_or(0.0) - decimals);
            let [model, number] =
                [&model[0], &number[0]].map(|text| text.parse().unwrap_or(f64::NAN));
            (model - number).abs() <= unit
        });
        close_model.map_or_else(|| number[0].to_owned(), |model| model[0].to_owned())
    };
    DECIMAL.replace_all(got, respell).into_owned()
}
