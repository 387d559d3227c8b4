//! Builds a heading from the pieces of text that a parser gives.

use crate::model::{Heading, Span};

/// The heading that is being read, if one is.
#[derive(Default)]
pub(super) struct OpenHeading(Option<Heading>);

impl OpenHeading {
    pub fn open(&mut self, level: usize, span: Span) {
        self.0 = Some(Heading { level, text: String::new(), span });
    }

    pub fn is_open(&self) -> bool {
        self.0.is_some()
    }

    pub fn add(&mut self, words: &str) {
        if let Some(heading) = &mut self.0 {
            heading.text += words;
        }
    }

    /// Ends the heading, and gives it with its words on one line.
    pub fn close(&mut self) -> Option<Heading> {
        let heading = self.0.take()?;
        let text = heading.text.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Heading { text, ..heading })
    }
}
