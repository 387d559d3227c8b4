//! Finds the names under which a package's README imports it, for its other documents.

use std::fs;
use std::path::Path;

use super::Project;
use crate::engine::shipped::node::parser::{self, Statement};
use crate::model::Leniency;
use crate::read::formats::DocumentFormat;

impl Project {
    /// The first import of the project's packages that binds a name, in the README of a file's
    /// package or else in that of the root.
    pub(super) fn alias(&self, name: &str, from: &Path) -> Option<Statement> {
        [self.package_folder(from), &self.root].into_iter().find_map(|folder| {
            let mut paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
            let is_readme = |name: &std::ffi::OsStr| name.eq_ignore_ascii_case("readme.md");
            let path = paths.find(|path| path.file_name().is_some_and(is_readme))?;
            let text = fs::read_to_string(&path).ok()?.replace("\r\n", "\n");
            let outline = (DocumentFormat::of(&path).outline)(&text, &[], Leniency::Exact).ok()?;
            let codes = outline.blocks.iter().map(|block| block.listing.text());
            codes.filter(|code| code.contains(name)).find_map(|code| {
                parser::import_of(name, code, |specifier| self.owner(specifier).is_some())
            })
        })
    }
}
