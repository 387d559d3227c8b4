//! The state of reading one block, and the types that its rules take and give.

use std::time::Duration;

use crate::language::{Inference, Language};
use crate::model::{
    Check, Excerpt, Leniency, Listing, Mark, Notice, Origin, ProseComment, Rule, Span, Step,
};

/// What reading a block has found. The steps have no names yet.
#[derive(Default)]
pub(crate) struct BlockSteps {
    pub steps: Vec<Step>,
    /// The steps that are not to be run, each as its index, the rule and the reason.
    pub skips: Vec<(usize, &'static Rule, &'static str)>,
    /// The skip marks in its comments.
    pub marks: Vec<Mark>,
    /// The time limit that a comment sets for the block.
    pub timeout: Option<Duration>,
    pub comments: Vec<ProseComment>,
    pub notices: Vec<Notice>,
    /// Whether any of its code stands after a prompt.
    pub is_prompted: bool,
}

impl BlockSteps {
    /// Whether it has an example that is no transcript.
    pub fn has_marker(&self) -> bool {
        self.steps
            .iter()
            .any(|step| step.check.is_example() && !matches!(step.check, Check::Transcript(_)))
    }

    /// Turns the examples from an index on into prose, and drops those steps.
    pub fn demote(&mut self, from: usize, rule: &'static Rule) {
        let claims = self.steps.drain(from..).filter(|step| step.check.is_example());
        let spans = claims.filter_map(|step| Some(step.check.written()?.span.clone()));
        self.comments.extend(spans.map(|span| ProseComment { span, rule }));
    }

    pub fn has_examples(&self) -> bool {
        self.steps.iter().any(|step| step.check.is_example())
    }
}

/// A listing that is being read as one language. Offsets count from the start of its text.
pub(crate) struct BlockParser<'a> {
    pub listing: &'a Listing<'a>,
    pub text: &'a str,
    pub language: &'a Language,
    pub leniency: Leniency,
    pub found: &'a mut BlockSteps,
}

/// A comment in annotated code, or a marker and the rest of its line.
pub(crate) struct Comment {
    pub span: Span,
    /// Whether it has a closing token, as `/* 1 */` has.
    pub is_block: bool,
    /// Whether code stands before it on its line.
    pub trails_code: bool,
    /// The last expression before it, unless an expectation has claimed that already.
    pub expression: Option<Span>,
    /// How many brackets are open.
    pub depth: usize,
}

/// What a [`Comment`] is.
pub(crate) enum Meaning {
    /// A result after a marker, which starts at this byte.
    Marker(usize, Expectation),
    /// One line of output, after a marker that starts at this byte.
    PrintedLine(usize, Span),
    /// A result in a language whose comments are results. It is prose if the code goes on.
    Unmarked(Expectation),
    Inferred(Claim),
    /// An inferred result of the statement below.
    Above(Expectation),
    /// An inferred value of the variable that is named at this place in the comment.
    OfVariable(Span, Expectation),
    Prose,
}

/// A result that is inferred from a comment.
pub(crate) struct Claim {
    pub origin: Origin,
    pub written: Excerpt,
    /// Where it ends in the listing.
    pub end: usize,
}

/// Where an inferred claim stands among the statements.
pub(crate) struct Placement {
    /// It is no error, and follows an assertion, as `// true` does to repeat the condition.
    pub is_about_assertion: bool,
    /// Its statement has a marker too.
    pub has_marker: bool,
    /// The code before it, such as `a +`, or the code after it shows that the expression goes on.
    pub goes_on: bool,
    /// It is inside brackets or an indented body.
    pub is_nested: bool,
    /// It is a likely claim, on the line of a complete call.
    pub ends_call: bool,
}

/// A check, and where in the listing its text ends.
pub(crate) struct Expectation {
    pub check: Check,
    pub end: usize,
}

/// A statement that is a claim by itself.
pub(crate) struct StatementClaim {
    pub expectation: Expectation,
    /// What is run in place of the statement, if anything is.
    pub code: Option<String>,
}

/// One exchange with an interpreter.
pub(crate) struct Exchange {
    /// The code without its prompts.
    pub code: String,
    /// Where the code is, from after its first prompt.
    pub typed: Span,
    /// The lines between the code and what is read next.
    pub shown: Span,
    /// How far the prompt is indented, and so the lines after it.
    pub indent: usize,
}

impl BlockParser<'_> {
    /// A part of the listing as it stands.
    pub fn written(&self, part: Span) -> Excerpt {
        Excerpt { text: self.text[part.clone()].to_owned(), span: self.listing.locate(part) }
    }

    /// Whole lines of the listing, each without its first `indent` spaces.
    pub fn unindented(&self, part: Span, indent: usize) -> Excerpt {
        let text = &self.text[part.clone()];
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
        let margin = |line: &str| line.bytes().take(indent).take_while(is_blank).count();
        Excerpt {
            text: text.split_inclusive('\n').map(|line| &line[margin(line)..]).collect(),
            span: self.listing.locate(part.start + margin(text)..part.end),
        }
    }

    pub fn is_comment_line(&self, line: &Span) -> bool {
        self.language.after_comment_token(self.text[line.clone()].trim_start()).is_some()
    }

    /// What inference knows of the language, if claims are inferred.
    pub fn inference(&self) -> Option<Inference> {
        self.language.profile.inference.filter(|_| self.leniency == Leniency::Inferred)
    }

    /// Adds a step that stands at a part of the listing.
    pub fn step(
        &mut self,
        code: String,
        part: Span,
        check: Check,
        rule: &'static Rule,
    ) -> &mut Step {
        let step = Step::new(code, self.listing.locate(part), check);
        self.found.steps.push_mut(Step { rule: Some(rule), ..step })
    }

    /// Keeps the next step from being run.
    pub fn skip_next(&mut self, rule: &'static Rule, reason: &'static str) {
        self.found.skips.push((self.found.steps.len(), rule, reason));
    }

    pub fn warn(&mut self, message: impl Into<String>, part: Span) {
        self.found.notices.push(Notice::warning(message, self.listing.locate(part)));
    }
}
