//! From verdicts to text: explains each failure, and writes the report in one of its formats.

mod diagnostic;
mod failure;
mod formats;
mod styled;
#[cfg(test)]
mod tests;
mod unified;
mod view;

use std::fmt;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub(crate) use diagnostic::Diagnostic;
pub use formats::Format;
use formats::human;
pub(crate) use formats::human::{write_notes, write_notices};
pub use styled::harmless;
pub(crate) use styled::{Medium, StyledText, Tone, head, visible};
pub(crate) use unified::{known_diff, unified_diff};
pub use view::{ExampleResult, Message, Status};

use crate::model::{Error, Notice, Verdict};
use crate::run::{Example, Results, Summary};

/// All that a run found. A run in which examples fail is no `Err`: see [`Self::is_success`].
#[must_use]
pub struct Report(pub(crate) Results);

impl Report {
    /// Counts the verdicts.
    pub fn summary(&self) -> Summary {
        self.0.summary()
    }

    /// 0 if all is well, 1 if an example failed or the baseline or the lock file is stale, and 2 if a document could
    /// not be read or no example was run.
    pub fn exit_status(&self) -> u8 {
        self.0.exit_status()
    }

    /// Whether the [exit status](Self::exit_status) is 0.
    pub fn is_success(&self) -> bool {
        self.exit_status() == 0
    }

    /// Each verdict, in the order of the documents and then of the engines.
    pub fn examples(&self) -> impl Iterator<Item = ExampleResult<'_>> {
        self.0.examples().map(ExampleResult)
    }

    /// The notes and warnings, which do not fail a run.
    pub fn diagnostics(&self) -> impl Iterator<Item = Message<'_>> {
        let of_documents = self
            .0
            .notices()
            .map(|(notice, diagnostic)| Message::about(diagnostic.document, notice));
        of_documents.chain(self.0.notes.iter().map(|note| Message::note(note)))
    }

    /// The errors of the run itself: documents that could not be read, or nothing to run.
    pub fn errors(&self) -> &[Error] {
        &self.0.errors
    }

    /// Writes the verdicts. `color` matters to the formats that a terminal shows.
    pub fn write(&self, format: Format, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        format.write(&self.0, Medium::terminal(color), &mut out)?;
        out.flush()
    }

    /// Writes what belongs on standard error beside any format: notes, warnings and errors.
    pub fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        self.0.write_messages(color, out)
    }

    /// Records this run's failures in the baseline at `path`, after which they count as known.
    /// Entries for what the run left out are kept.
    pub fn write_baseline(&mut self, path: &Path) -> Result<(), Error> {
        self.0.write_baseline(path)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("summary", &self.summary())
            .field("errors", &self.errors())
            .finish_non_exhaustive()
    }
}

impl Results {
    pub(crate) fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        human::write_messages(self, Medium::terminal(color), &mut out)?;
        out.flush()
    }

    /// The notes and warnings from reading and running each document.
    fn notices(&self) -> impl Iterator<Item = (&Notice, Diagnostic<'_>)> {
        self.documents.iter().flat_map(|tested| {
            let notices = tested.document.notices.iter().chain(&tested.notices);
            notices.map(|notice| (notice, Diagnostic::notice(&tested.document, notice)))
        })
    }

    /// The failures that no baseline excuses, each with its explanation.
    fn failures(&self) -> impl Iterator<Item = (Example<'_>, Diagnostic<'_>)> {
        let failed =
            self.examples().filter(|example| matches!(example.verdict, Verdict::Failed(_)));
        failed.filter_map(|example| Some((example, example.explain()?)))
    }
}
