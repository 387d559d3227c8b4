//! The arrows and labels that announce a result: `->`, `Output:`, `returns`, `=`.

/// Each is tried before any that it starts with.
const OUTPUT_LABELS: &str = "expected output|expected outputs|expected stdout|console output|\
    console logs|console log|console prints|outputs|output|prints|printed|print|logs|log|stdout|out";
const RESULT_LABELS: &str = "results in|result in|results|result|returns value|return value|\
    returns|return|yields|yield|gives|evaluates to|expected|is|resolves to|resolves with|resolves|\
    should return|will return";
pub(super) const ARROWS: &[&str] = &["-->", "->", "==>", "~>", "→", "⇒", "⟹", "➜", "↪", "⇨"];

/// What a comment starts with.
#[derive(Clone, Copy)]
pub(super) struct Prefix {
    pub kind: PrefixKind,
    /// Its length in bytes, with its colon.
    pub length: usize,
    pub has_colon: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PrefixKind {
    Arrow,
    OutputLabel,
    ResultLabel,
    /// One to three equals signs.
    Equals,
}

impl Prefix {
    pub fn of(comment: &str) -> Option<Self> {
        let sign = |kind, length| Some(Self { kind, length, has_colon: false });
        let is_spaced = |rest: &str| rest.starts_with(char::is_whitespace);
        if let Some(arrow) = ARROWS.iter().find(|arrow| comment.starts_with(**arrow)) {
            return sign(PrefixKind::Arrow, arrow.len());
        }
        if comment.strip_prefix('>').is_some_and(|rest| rest.is_empty() || is_spaced(rest)) {
            return sign(PrefixKind::Arrow, 1);
        }
        let equals = comment.len() - comment.trim_start_matches('=').len();
        if (1..=3).contains(&equals) && is_spaced(&comment[equals..]) {
            return sign(PrefixKind::Equals, equals);
        }
        let label = |kind, label: &str| {
            let (start, rest) = comment.split_at_checked(label.len())?;
            let after_colon = rest.trim_start().strip_prefix(':');
            let is_whole = after_colon.is_some() || rest.is_empty() || is_spaced(rest);
            let length = comment.len() - after_colon.unwrap_or(rest).len();
            (is_whole && start.eq_ignore_ascii_case(label)).then_some(Self {
                kind,
                length,
                has_colon: after_colon.is_some(),
            })
        };
        (OUTPUT_LABELS.split('|').find_map(|words| label(PrefixKind::OutputLabel, words))).or_else(
            || RESULT_LABELS.split('|').find_map(|words| label(PrefixKind::ResultLabel, words)),
        )
    }

    pub fn is_word(&self) -> bool {
        matches!(self.kind, PrefixKind::OutputLabel | PrefixKind::ResultLabel)
    }
}
