//! Rules and the tables that hold them. Each decision about a claim is made by a row of a table.

/// A named decision. `semeq explain`, the JSON report and `docs/rules.md` show these fields.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    /// Such as `literal`. It is unique across all tables.
    pub id: &'static str,
    /// One sentence, written for users.
    pub summary: &'static str,
    /// The least leniency at which the rule applies.
    pub leniency: Leniency,
    pub sample: Sample,
}

impl Rule {
    pub fn applies_at(&self, leniency: Leniency) -> bool {
        self.leniency <= leniency
    }
}

/// A small input that a rule decides. A test runs it, so that no rule is dead.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    /// The fence tag of the code, or `markdown`, `rst`, `py`, `ini`, `json` or `ipynb` if the text is a whole
    /// file, or `path` if it is a file's path.
    pub tag: &'static str,
    pub text: &'static str,
}

/// How freely documents are read and results are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Leniency {
    /// Only what a document states with a marker or a prompt.
    #[default]
    Exact,
    /// Also what is inferred, under `--infer` and `semeq check`.
    Inferred,
}

/// Rules in the order in which they are tried, each with the code that applies it.
pub(crate) struct Table<Apply: 'static>(pub &'static [(&'static Rule, Apply)]);

impl<Apply> Table<Apply> {
    /// The rows that apply at a leniency.
    pub fn rows(&self, leniency: Leniency) -> impl Iterator<Item = &(&'static Rule, Apply)> {
        self.0.iter().filter(move |(rule, _)| rule.applies_at(leniency))
    }

    /// The first of those rows for which `apply` has an answer, and that answer.
    pub fn first<T>(
        &self,
        leniency: Leniency,
        mut apply: impl FnMut(&Apply) -> Option<T>,
    ) -> Option<(&'static Rule, T)> {
        self.rows(leniency).find_map(|(rule, row)| Some((*rule, apply(row)?)))
    }

    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.0.iter().map(|&(rule, _)| rule)
    }
}

/// Declares a [`Table`], and a static [`Rule`] for each row. A row's doc comment is its summary.
///
/// ```text
/// /// A comment that is a literal is the value of the statement before it.
/// LITERAL "literal", Inferred => literal, js "[1, 2].length // 2";
/// ```
macro_rules! rules {
    (
        $(#[$meta:meta])*
        $visibility:vis static $table:ident: Table<$apply:ty>;
        $(
            $(#[doc = $summary:literal])+
            $name:ident $id:literal, $leniency:ident => $code:expr, $tag:ident $sample:literal;
        )*
    ) => {
        $(#[$meta])*
        $visibility static $table: $crate::model::Table<$apply> =
            $crate::model::Table(&[$((&$name, $code)),*]);
        $(
            pub(crate) static $name: $crate::model::Rule = $crate::model::Rule {
                id: $id,
                summary: concat!($($summary),+).trim_ascii_start(),
                leniency: $crate::model::Leniency::$leniency,
                sample: $crate::model::Sample { tag: stringify!($tag), text: $sample },
            };
        )*
    };
}

pub(crate) use rules;
