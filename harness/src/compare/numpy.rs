//! Compares the text of NumPy's arrays and scalars as data, since its layout changes with NumPy's
//! version and print options.
//!
//! ```text
//! array([ 0.33,  1.  ])    is    array([0.33333334, 1.        ], dtype=float32)
//! (3, True)                is    (np.int64(3), np.True_)
//! ```

use regex::regex;

use super::{Case, Form};
use crate::classify::doctest::BLANK_LINE;
use crate::value::matches_with_gaps;

/// The relative difference that NumPy's own `allclose` accepts. Sums differ so between processors.
const TOLERANCE: f64 = 1e-5;
/// The rounding error of an element that should be zero, relative to the largest element.
const NOISE: f64 = 1e-12;

pub(super) fn is_same_data(case: &Case<'_>) -> bool {
    let (Form::Doctest(shown) | Form::Result(shown), Some(value)) = (case.form, case.value())
    else {
        return false;
    };
    let got = match case.form {
        Form::Result(_) => super::printed_text(case.outcome).unwrap_or(value).into(),
        _ => case.outcome.transcript(),
    };
    let is_printed_array = got.starts_with('[') && got.ends_with([']', '\n']) && !got.contains(',');
    let is_numpy =
        got.contains("array(") || got.contains("np.") || is_printed_array && got.contains(' ');
    if !case.comparer.language.profile.doctest || !is_numpy {
        return false;
    }
    let shown = case.comparer.language.without_comment(shown).replace(BLANK_LINE, "");
    let [wanted, mut got] = [&*shown, &*got].map(without_scalar_types);
    // These say nothing of the elements, and may be left out.
    for (key, detail) in
        [("dtype=", regex!(r",\s*dtype=[^\s(),]+")), ("shape=", regex!(r",\s*shape=\([0-9, ]*\)"))]
    {
        if !wanted.contains(key) {
            got = detail.replace_all(&got, "").into_owned();
        }
    }
    let [wanted, got] = [&wanted, &got].map(|text| tokens(text));
    if wanted.len() != got.len() {
        return shown.contains('[')
            && matches_with_gaps(&wanted.join(" "), " . . .", &got.join(" "));
    }
    let largest = got.iter().filter_map(|it| float(it)).fold(0.0, |max, it| it.abs().max(max));
    let is_close = |(&wanted, &got): (&&str, &&str)| {
        let has_decimals = || regex!(r"\.[0-9]").is_match(wanted);
        float(wanted).zip(float(got)).map_or(wanted == got, |(one, other)| {
            (one - other).abs() <= TOLERANCE * other.abs() + NOISE * largest
                || has_decimals() && case.comparer.close(wanted, got)
        })
    };
    wanted.iter().zip(&got).all(is_close)
}

/// Turns `np.float64(1.5)` into `1.5`, and `np.True_` into `True`.
fn without_scalar_types(text: &str) -> String {
    let scalar = regex!(
        r"\bnp\.(?:(?:u?int|float)[0-9]+\(([^()]*)\)|complex[0-9]+(\([^()]*\))|(?:str|bytes)_\(([^()]*)\)|(True|False)_)"
    );
    scalar.replace_all(text, "$1$2$3$4").into_owned()
}

/// The strings, numbers, words and signs of a text.
fn tokens(text: &str) -> Vec<&str> {
    let token =
        regex!(r#"'[^'\n]*'|"[^"\n]*"|[-+]?[0-9]+(?:\.[0-9]*)?(?:e[-+]?[0-9]+)?|[0-9A-Za-z_]+|\S"#);
    token.find_iter(text).map(|found| found.as_str()).collect()
}

fn float(token: &str) -> Option<f64> {
    token.parse().ok().filter(|number: &f64| number.is_finite() && token.contains(['.', 'e']))
}
