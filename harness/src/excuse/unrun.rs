//! The rules for claims that are skipped without being run.

use crate::classify::marks::rules::{PYTEST_SKIP, UNCLEAR_MARK};
use crate::classify::{self, marks};
use crate::model::{ErrorClass, Leniency, Outcome, Rule, Skip, SkipReason, rules};

rules! {
    /// The sample of `fail-fast` needs `--fail-fast`. A `py` sample is a whole Python module.
    pub(crate) static UNRUN: Table<()>;

    /// A claim is skipped if no engine of the run has its language.
    NO_ENGINE "no-engine", Exact => (), markdown "```lua\n1 + 1 ;= 2\n```";

    /// Under `--fail-fast`, the claims after the first failure are skipped.
    FAIL_FAST "fail-fast", Exact => (), js "1 + 1 // => 3\n2 + 2 // => 4";

    /// The claims of a block are skipped if its `skip if` condition is true, or is words and no code.
    SKIP_IF "skip-if", Exact => (),
        markdown "<!-- semeq: skip if 1 < 2 -->\n```js\n1 + 1 // => 2\n```";

    /// If a `skip if` condition raises, the block's first claim fails and the others are skipped.
    BROKEN_CONDITION "broken-condition", Exact => (),
        markdown "<!-- semeq: skip if 1 / 0 -->\n```python\n1 + 1 # => 2\n```";

    /// If a module does not import, its first example fails and the others are skipped.
    BROKEN_MODULE "broken-module", Exact => (), py "'''\n>>> 1 + 1\n2\n'''\nraise ValueError";
}

/// Whether a rule skips code because its author says so. A mark that is not understood does not count.
pub(crate) fn is_authors_mark(rule: &Rule) -> bool {
    [&classify::rules::MARKED_SKIP, &SKIP_IF].contains(&rule)
        || marks::reason(rule).is_some() && *rule != UNCLEAR_MARK
}

/// Why the steps that follow a task are not run.
pub(crate) struct Blocker {
    pub rule: &'static Rule,
    pub skip: Skip,
    /// The outcome with which the first claim among them fails, in place of being skipped.
    pub error: Option<Outcome>,
}

impl Blocker {
    fn new(rule: &'static Rule, reason: SkipReason, error: Option<Outcome>) -> Self {
        Self { rule, skip: Skip::Because(Box::new(reason)), error }
    }

    pub fn of_mark(rule: &'static Rule) -> Self {
        Self::new(rule, SkipReason::new(marks::reason(rule).unwrap_or(rule.summary), ""), None)
    }

    /// What the outcome of a mark's condition means for the step that the mark covers.
    pub fn of_guard(rule: Option<&'static Rule>, outcome: &Outcome) -> Option<Self> {
        match outcome.class() {
            None if outcome.is_false() => None,
            None => Some(rule.unwrap_or(&SKIP_IF)),
            Some(ErrorClass::Skipped) => Some(&PYTEST_SKIP),
            Some(_) => Some(&UNCLEAR_MARK),
        }
        .map(Self::of_mark)
    }

    /// What the outcome of a `skip if` condition means for its block.
    pub fn of_condition(code: &str, outcome: Outcome) -> Option<Self> {
        let is_words = code.chars().all(|c| c.is_alphanumeric() || " -',".contains(c));
        let (rule, reason, error) = match outcome.class() {
            None if outcome.is_false() => return None,
            Some(ErrorClass::Skipped) => return Some(Self::of_mark(&PYTEST_SKIP)),
            None => (&SKIP_IF, "its block is skipped, since this is true", None),
            // As in `skip if the network is down`.
            Some(class)
                if class == ErrorClass::Syntax || class == ErrorClass::Unbound && is_words =>
            {
                (&SKIP_IF, "its block is skipped, as its condition is no code", None)
            }
            Some(_) => {
                let reason = "the condition for skipping its block raises an error";
                (&BROKEN_CONDITION, reason, Some(outcome))
            }
        };
        Some(Self::new(rule, SkipReason::new(reason, code), error))
    }

    /// What the outcome of loading a module means for the module's examples.
    pub fn of_module(outcome: Outcome, leniency: Leniency) -> Option<Self> {
        let error = outcome.reported_error()?;
        Some(match super::why_not_runnable(&error) {
            _ if error.class == Some(ErrorClass::Skipped) => Self::of_mark(&PYTEST_SKIP),
            Some(reason) if error.class == Some(ErrorClass::Unsupported) => {
                Self::new(&super::rules::UNSUPPORTED, reason, None)
            }
            Some(reason)
                if error.class == Some(ErrorClass::Module) && leniency == Leniency::Inferred =>
            {
                Self::new(&super::rules::ABSENT, reason, None)
            }
            _ => {
                let reason = SkipReason::new("its module does not import", "");
                Self::new(&BROKEN_MODULE, reason, Some(outcome))
            }
        })
    }
}
