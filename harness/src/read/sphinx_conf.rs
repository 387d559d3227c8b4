//! The literal settings of a Sphinx project. Its `conf.py` is read as text, and never run.

use std::fs;
use std::path::{Path, PathBuf};

use regex::regex;

use super::formats::{DocumentFormat, FormatKind, SPHINX_OPTIONS};
use crate::classify::doctest_options::switches_named_in;

/// The `conf.py` of a page.
pub(crate) struct SphinxConf {
    /// The folder of the project's pages.
    pub folder: PathBuf,
    /// Its text, without comments.
    text: String,
}

impl SphinxConf {
    /// The nearest one above a page.
    pub fn of(page: &Path) -> Option<Self> {
        if DocumentFormat::of(page).kind != FormatKind::Prose {
            return None;
        }
        page.ancestors().skip(1).find_map(|folder| {
            let file = Some(folder.join("conf.py")).filter(|file| file.is_file())?;
            let bytes = fs::read(file).ok()?;
            let text = String::from_utf8_lossy(&bytes);
            let text = regex!(r"(?m)(?:^|[ \t])#.*|\r").replace_all(&text, "").into_owned();
            Some(Self { folder: folder.to_owned(), text })
        })
    }

    /// The format of a `.txt` page, if `source_suffix` makes that a page of the project.
    pub fn text_format(&self, page: &Path) -> Option<&'static DocumentFormat> {
        page.extension().filter(|extension| *extension == "txt")?;
        let suffix = regex!(r#"['"]\.txt['"](\s*:\s*['"](?:markdown|myst))?"#);
        let is_markdown = suffix.captures(self.value("source_suffix")?)?.get(1).is_some();
        Some(DocumentFormat::of(Path::new(if is_markdown { "page.md" } else { "page.rst" })))
    }

    /// The options with which the doctest builder compares, if the project uses it.
    pub fn doctest_options(&self) -> Option<Vec<String>> {
        let Some(flags) = self.value("doctest_default_flags") else {
            let defaults = || SPHINX_OPTIONS.map(str::to_owned).into();
            return self.text.contains("sphinx.ext.doctest").then(defaults);
        };
        Some(switches_named_in(flags).chain(["+ALLOW_NO_MODULE".to_owned()]).collect())
    }

    /// The text of the last value that is assigned to a name, with the lines that continue it.
    fn value(&self, name: &str) -> Option<&str> {
        let assignment = regex!(r"(?m)^(\w+)(?: *:[^=\n]+)? *=(.*(?:\n(?:[ \t)\]}].*)?$)*)");
        let own = assignment.captures_iter(&self.text).filter(|found| &found[1] == name);
        Some(own.last()?.get(2)?.as_str())
    }
}
