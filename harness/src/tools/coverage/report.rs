//! Shows coverage to people and to programs.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::{Coverage, Gap, Location, Tally, Topic};
use crate::report::{Medium, StyledText, Tone, write_notes, write_notices};

const VERSION: u32 = 1;
/// How many characters of names are put on a line.
const LINE_WIDTH: usize = 90;

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    percent: Option<f64>,
    #[serde(flatten)]
    tallies: &'a BTreeMap<Topic, Tally>,
}

impl Coverage {
    /// Lists all that is not covered, with its place, and then the totals.
    pub fn write(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut page = StyledText::new(Medium::terminal(color));
        for (topic, tally) in self.tallies.iter().filter(|(_, tally)| !tally.missing.is_empty()) {
            page.put(Tone::Warning, topic.words().0).plain(" ").plain(topic.words().1).end_line();
            for gaps in tally.missing.chunk_by(|a, b| a.location == b.location) {
                list(*topic, gaps, &mut page);
            }
            page.end_line();
        }
        for (topic, Tally { covered, total, .. }) in &self.tallies {
            page.plain(&format!("{}: {covered} of {total}", topic.words().0)).end_line();
        }
        let share =
            self.percent().map_or("nothing to cover".to_owned(), |percent| format!("{percent}%"));
        page.put(Tone::Strong, &format!("coverage: {share}")).end_line();
        out.write_all(page.text.as_bytes())
    }

    /// Writes the same as one JSON document.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let json = Json { version: VERSION, percent: self.percent(), tallies: &self.tallies };
        out.write_all((serde_json::to_string_pretty(&json)? + "\n").as_bytes())
    }

    /// Writes the notes and warnings about the documents.
    pub fn write_messages(&self, color: bool, out: &mut dyn Write) -> io::Result<()> {
        write_notices(self.documents.iter().map(|run| &run.document), color, out)?;
        write_notes(&self.notes, Medium::terminal(color), out)
    }
}

impl Topic {
    /// What the things are, and what is wrong with those that are not covered.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Names => ("documented names", "that no example calls"),
            Self::Errors => ("promised errors", "that no example of their section shows"),
            Self::Functions => ("engine functions", "that no example calls"),
        }
    }
}

/// Lists gaps that are at one location.
fn list(topic: Topic, gaps: &[Gap], page: &mut StyledText) {
    let (place, section) = match &gaps[0].location {
        Location::Document { document, line, section } => {
            (format!("{document}:{line}:"), section.as_ref().filter(|_| topic == Topic::Errors))
        }
        Location::Library { lang } => (format!("{lang}:"), None),
    };
    page.spaces(2).put(Tone::Gutter, &place);
    let mut width = 0;
    for Gap { name, .. } in gaps {
        if width > 0 && width + name.chars().count() > LINE_WIDTH {
            page.end_line().spaces(2 + place.chars().count());
            width = 0;
        }
        page.plain(" ").put(Tone::Strong, name);
        width += 1 + name.chars().count();
    }
    if let Some(section) = section {
        page.plain(", under ").plain(section);
    }
    page.end_line();
}
