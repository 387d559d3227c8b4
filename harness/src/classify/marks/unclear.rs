//! Tells whether a word or a setting that is not understood seems to say "do not run".
//!
//! Callers ask only about text in the place of a directive or an option, and never about prose.

/// English words that are one slip away from `skip`.
const NOT_SKIP: [&str; 11] =
    ["ship", "slip", "snip", "skin", "skim", "skid", "skit", "ski", "skis", "sip", "kip"];
/// What a mark may switch off.
const RUNNING: [&str; 12] = [
    "run",
    "test",
    "tests",
    "testing",
    "doctest",
    "doctests",
    "exec",
    "execute",
    "execution",
    "eval",
    "example",
    "codeblocks",
];
const NEGATIONS: [&str; 9] =
    ["no", "not", "dont", "donot", "never", "skip", "ignore", "disable", "disabled"];

/// Whether a word is `skip`, `ignore` or `no_run`, or nearly so, as `skpi` and `norun` are.
pub(crate) fn is_like_own_word(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    is_like_skip(&word) || is_near(&word, "ignore") || is_near(&word.replace('-', "_"), "no_run")
}

/// Whether a word, such as `notest` or `skip-doctest`, or a setting, such as `run=false`, says so.
pub(crate) fn forbids_running(text: &str) -> bool {
    let (key, value) = text.split_once('=').unwrap_or((text, ""));
    let (key, value) = (parts(key).concat(), parts(value).concat());
    let is_false = ["false", "no", "off", "never", "0"].contains(&&*value);
    let negates = |negation: &&str| {
        let rest = key.strip_prefix(negation).or(key.strip_suffix(negation));
        rest.is_some_and(|rest| RUNNING.contains(&rest))
    };
    if RUNNING.contains(&&*key) {
        return is_false || !value.is_empty() && forbids_running(&value);
    }
    let is_skip = is_like_own_word(&key) || ["skipped", "skipif", "skipnext"].contains(&&*key);
    !is_false && (is_skip || NEGATIONS.iter().any(negates))
}

/// Whether a name has a part like `skip`, as `SKIP_WINDOWS` and `pytest.mark.skipif` have.
pub(crate) fn has_skip(name: &str) -> bool {
    parts(name).iter().any(|part| is_like_skip(part) || ["skipif", "skipfile"].contains(&&**part))
}

/// Whether a name is about tests, as `pytest-codeblocks` is and `prettier-ignore` is not.
pub(super) fn is_about_tests(name: &str) -> bool {
    let is_tool = |part: &str| ["pytest", "doccmd"].contains(&part) || part.ends_with("doctest");
    parts(name).iter().any(|part| RUNNING.contains(&&**part) || is_tool(part))
}

/// Whether the first word after `semeq:`, which is none that semeq knows, says so.
pub(super) fn is_own_refusal(said: &str) -> bool {
    let first = said.split_whitespace().next().unwrap_or_default();
    let is_off = |part: &String| {
        ["off", "of", "ofg", "offf", "stop", "disable", "disabled", "exclude"].contains(&&**part)
            || is_like_own_word(part)
    };
    has_skip(first)
        || forbids_running(first)
        || forbids_running(said)
        || parts(first).iter().any(is_off)
}

/// Whether a word is another one, or one slip away from it.
pub(crate) fn is_near(word: &str, meant: &str) -> bool {
    word.len().abs_diff(meant.len()) <= 1 && strsim::osa_distance(word, meant) <= 1
}

fn is_like_skip(word: &str) -> bool {
    is_near(word, "skip") && !NOT_SKIP.contains(&word)
}

/// The runs of letters and digits in a text, in lower case.
fn parts(text: &str) -> Vec<String> {
    let parts = text.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    parts.map(str::to_lowercase).collect()
}
