//! The marks that stand between blocks, in a comment or a directive of the document's format.
//!
//! ```text
//! <!-- semeq: off -->          .. doctest-requires:: scipy
//! % skip: next if(IS_CI)       <!-- :test-doc-blocks/skip -->
//! ```

use regex::regex;

use super::rules::*;
use super::{PYTHON, adapter_call, close, quoted, unclear};
use crate::model::{Extent, Mark, Notice, Rule, Span};

/// A comment or a directive.
pub(crate) struct Comment<'a> {
    /// What it says, without its delimiters.
    pub text: &'a str,
    pub place: Span,
    /// Finds the code that it holds or introduces.
    pub next: &'a dyn Fn() -> Extent,
}

/// Takes in a comment, and says whether it is a mark or the end of one. semeq's directives for the
/// next block are not read here.
pub(crate) fn read(
    comment: &Comment<'_>,
    marks: &mut Vec<Mark>,
    notices: &mut Vec<Notice>,
) -> bool {
    let text = comment.text.trim().trim_matches(['-', ';']).trim();
    let mut reader = Reader { comment, marks, notices };
    let mentions = |word: &str| text.contains(word);
    reader.semeq(text)
        || mentions("skip") && reader.sybil(text)
        || mentions("doctest-") && reader.doctestplus(text)
        || mentions(":test-doc-blocks") && reader.test_doc_blocks(text)
        || reader.unclear(text)
}

struct Reader<'a> {
    comment: &'a Comment<'a>,
    marks: &'a mut Vec<Mark>,
    notices: &'a mut Vec<Notice>,
}

impl Reader<'_> {
    fn next(&self, rule: &'static Rule) -> Mark {
        Mark::new(rule, self.comment.place.clone(), (self.comment.next)())
    }

    fn region(&self, rule: &'static Rule) -> Mark {
        Mark::region(rule, self.comment.place.clone())
    }

    /// Ends a region. If none is open, a mark that was not understood is taken for its start.
    fn end(&mut self, rule: &'static Rule) -> bool {
        let at = self.comment.place.start;
        if close(self.marks, rule, at) {
            return true;
        }
        let start = self.marks.last_mut().filter(|mark| mark.rule.id == UNCLEAR_MARK.id);
        start.map(|mark| mark.extent = Extent::Span(mark.place.start..at)).is_some()
    }

    fn semeq(&mut self, text: &str) -> bool {
        let (tool, said) = text.split_once([':', ' ', '-']).unwrap_or((text, ""));
        let (tool, said) = (tool.to_lowercase(), said.trim_start_matches([':', ' ']));
        // Without a colon, more than one word is a sentence about semeq.
        if !unclear::is_near(&tool, "semeq") || !text.contains(':') && said.contains(' ') {
            return false;
        }
        let word = said.split([' ', ',', ':', '\n']).next().unwrap_or_default().to_lowercase();
        match (&*tool, &*word) {
            ("semeq", "off") => self.marks.push(self.region(&SKIP_REGION)),
            ("semeq", "on") if self.end(&SKIP_REGION) => {}
            ("semeq", "on") => {
                let message = "no `semeq: off` precedes this comment";
                self.notices.push(Notice::warning(message, self.comment.place.clone()));
            }
            // Only a block's own directive can have a condition.
            ("semeq", "skip") if text.contains(':') && !said.contains("skip if ") => {
                self.marks.push(self.next(&SKIP_LINE));
            }
            _ if unclear::is_own_refusal(said) => self.marks.push(self.next(&UNCLEAR_MARK)),
            _ => return false,
        }
        true
    }

    fn sybil(&mut self, text: &str) -> bool {
        let pattern = regex!(r"(?s)^skip(?:::?\s*|\s+)(next|start|end)(?:\s+(.*))?$");
        let Some(found) = pattern.captures(text) else { return false };
        let reason = found.get(2).map_or("", |reason| reason.as_str());
        let arguments = reason.strip_prefix("if").map(str::trim).filter(|it| it.starts_with('('));
        // Without a colon, `skip next section` is prose.
        let is_code = arguments.is_some() || reason.is_empty() || reason.starts_with(['"', '\'']);
        if !is_code && !text.starts_with("skip:") {
            return false;
        }
        let mark = match &found[1] {
            "next" => Mark { extent: Extent::NextExample, ..self.region(&SYBIL_SKIP) },
            "start" => self.region(&SYBIL_SKIP),
            _ => {
                self.end(&SYBIL_SKIP);
                return true;
            }
        };
        let condition =
            arguments.map(|it| format!("(lambda condition, reason=None: condition){it}"));
        self.marks.push(Mark { condition, ..mark });
        true
    }

    fn doctestplus(&mut self, text: &str) -> bool {
        let pattern = regex!(r"^doctest-(skip|requires|remote-data)(-all)?\s*(?:::\s*(.*))?$");
        let Some(found) = pattern.captures(text) else { return false };
        let argument = found.get(3).map_or("", |argument| argument.as_str());
        let (rule, condition) = match (&found[1], argument) {
            ("skip", "") => (&DOCTESTPLUS_SKIP, None),
            ("skip", "win32") => {
                (&DOCTESTPLUS_SKIP, Some(adapter_call("is_unmet", "'win32'") + " is False"))
            }
            ("skip", _) | ("requires", "") => (&UNCLEAR_MARK, None),
            ("requires", _) => {
                let names = argument.split([',', ' ']).filter(|name| !name.is_empty());
                let names: Vec<String> = names.map(quoted).collect();
                (&DOCTESTPLUS_REQUIRES, Some(adapter_call("lacks", &names.join(", "))))
            }
            _ => (&DOCTESTPLUS_REMOTE_DATA, None),
        };
        let mark = if found.get(2).is_some() { self.region(rule) } else { self.next(rule) };
        self.marks.push(Mark { condition, lang: Some(PYTHON), ..mark.inferred() });
        true
    }

    /// Its options are a keyword or a map, as in `#:test-doc-blocks{:skip true :apply :all-next}`.
    fn test_doc_blocks(&mut self, text: &str) -> bool {
        if !text.starts_with([':', '{', '#']) {
            return false;
        }
        let words = text.split(|c: char| c.is_whitespace() || "{},".contains(c));
        let words = words.filter(|word| !word.is_empty());
        let words: Vec<&str> =
            words.map(|word| word.rsplit([':', '/']).next().unwrap_or(word)).collect();
        let Some(key) = words.iter().position(|word| unclear::is_near(word, "skip")) else {
            return true;
        };
        let rule = if words[key] == "skip" { &TEST_DOC_BLOCKS_SKIP } else { &UNCLEAR_MARK };
        let mark = match (words.get(key + 1) != Some(&"false"), words.contains(&"all-next")) {
            (true, true) => self.region(rule),
            (true, false) => self.next(rule),
            (false, true) => {
                close(self.marks, rule, self.comment.place.start);
                return true;
            }
            (false, false) => return true,
        };
        self.marks.push(Mark { lang: Some("clojure"), ..mark.inferred() });
        true
    }

    /// A directive is a name and at most one argument, as in `pytest.mark.skip` or `skip: nxt`.
    fn unclear(&mut self, text: &str) -> bool {
        const LONGEST: usize = 200;
        if text.len() > LONGEST || !unclear::has_skip(text) && !unclear::forbids_running(text) {
            return false;
        }
        let pattern = regex!(
            r"^((?:skip doccmd\[all\]|[[:alpha:]][\w./=-]*))(?:(::?)\s*(\+?[\w.=-]*))?\s*(?:\(.*\)|if\s*\(.*\))?$"
        );
        let Some(found) = pattern.captures(text) else { return false };
        let (name, argument) = (&found[1], found.get(3).map_or("", |word| word.as_str()));
        let words = format!("{name} {argument}");
        let is_sybil = ["next", "start", "end"].iter().any(|it| unclear::is_near(argument, it));
        // `example: skip-list` names an example, and `doctest: skip` says what to do with one.
        let has_skip =
            unclear::has_skip(name) || unclear::is_like_own_word(argument.trim_start_matches('+'));
        let says_so = has_skip && unclear::is_about_tests(&words)
            || unclear::forbids_running(name)
                && (argument.is_empty() || is_sybil)
                && !name.to_lowercase().starts_with("ignor");
        if !says_so {
            return false;
        }
        if unclear::is_near(argument, "end") {
            self.end(&UNCLEAR_MARK);
            return true;
        }
        let is_for_rest = name.ends_with("-all") || words.contains("file");
        let mark = if is_for_rest { self.region(&UNCLEAR_MARK) } else { self.next(&UNCLEAR_MARK) };
        self.marks.push(mark.inferred());
        true
    }
}
