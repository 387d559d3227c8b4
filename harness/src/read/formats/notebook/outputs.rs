//! Reads and rewrites the outputs that a cell has saved.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::ser::PrettyFormatter;
use serde_json::value::RawValue;
use serde_json::{Serializer, Value as Json, json};

use super::cells::{Cell, Notebook, decode, parse, span_of};
use crate::model::{Excerpt, Listing, SavedOutput, Span, line_start};
use crate::read::formats::Malformed;

const PLAIN: &str = "text/plain";

#[derive(Deserialize)]
struct Output<'a> {
    output_type: String,
    /// The name of a stream.
    name: Option<String>,
    #[serde(borrow)]
    text: Option<&'a RawValue>,
    #[serde(default, borrow)]
    data: BTreeMap<String, &'a RawValue>,
    ename: Option<&'a RawValue>,
    evalue: Option<&'a RawValue>,
}

fn outputs_of<'a>(text: &str, cell: &Cell<'a>) -> Result<Vec<Output<'a>>, Malformed> {
    cell.outputs.map_or(Ok(Vec::new()), |json| parse(text, json.get()))
}

/// What a cell has shown. Standard error is left out, since it holds warnings and progress bars.
pub(super) fn read(text: &str, cell: &Cell<'_>) -> Result<SavedOutput, Malformed> {
    let outputs = outputs_of(text, cell)?;
    if let Some((kind, message)) = outputs.iter().find_map(|it| it.ename.zip(it.evalue)) {
        let (kind, message) = (decode(text, kind)?, decode(text, message)?);
        let span = if message.text().trim().is_empty() { kind.span() } else { message.span() };
        let words = format!("{}: {}", kind.text(), message.text());
        let text = words.trim_end().trim_end_matches(':').to_owned();
        return Ok(SavedOutput::Error(Excerpt { text, span }));
    }
    let mut shown = Listing::new(text);
    for output in &outputs {
        let is_result = output.output_type == "execute_result";
        if let Some((_, rich)) = output.data.iter().find(|(kind, _)| *kind != PLAIN)
            && !(is_result && output.data.contains_key(PLAIN))
        {
            let start = span_of(text, rich.get()).start;
            return Ok(SavedOutput::Rich(start..start + 1));
        }
        let printed = output.text.filter(|_| output.name.as_deref() != Some("stderr"));
        let Some(json) = printed.or(output.data.get(PLAIN).copied()) else { continue };
        let part = decode(text, json)?;
        shown.append(&part, 0..part.text().len());
        if printed.is_none() {
            shown.insert("\n", span_of(text, json.get()).end);
        }
    }
    Ok(match shown.text().strip_suffix('\n').unwrap_or(shown.text()) {
        lines if lines.trim().is_empty() => SavedOutput::Nothing,
        lines => SavedOutput::Text(Excerpt { text: lines.to_owned(), span: shown.span() }),
    })
}

/// New JSON for the outputs that hold a byte, and the part of the notebook that it replaces. What was
/// written to standard error stays.
pub(crate) fn rewrite(
    text: &str,
    at: usize,
    printed: &str,
    value: &str,
) -> Result<(Span, String), &'static str> {
    const UNREADABLE: &str = "its outputs cannot be found";
    let notebook = Notebook::parse(text).map_err(|_| UNREADABLE)?;
    let holds =
        |cell: &&Cell<'_>| cell.outputs.is_some_and(|it| span_of(text, it.get()).contains(&at));
    let cell = notebook.cells.iter().find(holds).ok_or(UNREADABLE)?;
    let old = cell.outputs.ok_or(UNREADABLE)?.get();
    let mut outputs: Vec<Json> = serde_json::from_str(old).map_err(|_| UNREADABLE)?;
    let is_rich = |it: &Json| it["data"].as_object().is_some_and(|data| data.len() > 1);
    if outputs.iter().any(|it| is_rich(it) || it["output_type"] == "display_data") {
        return Err("it has output that only Jupyter can show; run the cell there, and save it");
    }

    let lines = |text: &str| Json::from_iter(text.split_inclusive('\n'));
    let result = outputs.pop_if(|it| it["output_type"] == "execute_result");
    let first = outputs.iter().position(|it| it["name"] != "stderr").unwrap_or(outputs.len());
    outputs.retain(|it| it["name"] == "stderr");
    if !printed.is_empty() {
        outputs.insert(
            first,
            json!({"name": "stdout", "output_type": "stream", "text": lines(printed)}),
        );
    }
    if !value.is_empty() {
        let mut result = result.unwrap_or_else(|| {
            json!({"data": {}, "execution_count": cell.execution_count, "metadata": {}, "output_type": "execute_result"})
        });
        result["data"] = json!({PLAIN: lines(value)});
        outputs.push(result);
    }
    let span = span_of(text, old);
    Ok((span.clone(), laid_out(&outputs, &text[line_start(text, span.start)..span.start], old)))
}

/// JSON that is indented as `old` is, whose line starts with `before`.
fn laid_out(outputs: &[Json], before: &str, old: &str) -> String {
    let indentation = |line: &'_ str| line[..line.len() - line.trim_start().len()].to_owned();
    let Some(second_line) = old.lines().nth(1) else { return Json::from(outputs).to_string() };
    let (margin, inner) = (indentation(before), indentation(second_line));
    let unit = inner.strip_prefix(&margin).unwrap_or(" ");
    let mut json = Vec::new();
    let formatter = PrettyFormatter::with_indent(unit.as_bytes());
    outputs.serialize(&mut Serializer::with_formatter(&mut json, formatter)).expect("it is JSON");
    String::from_utf8_lossy(&json).replace('\n', &format!("\n{margin}"))
}
