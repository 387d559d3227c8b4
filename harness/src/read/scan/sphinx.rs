//! What a Sphinx project and its test directives mean for a page's blocks.

use crate::classify::marks::PYTHON;
use crate::model::{Block, CodeBlock, LISTINGS_GROUP, SphinxTest};
use crate::read::formats::SPHINX_OPTIONS;
use crate::read::sphinx_conf::SphinxConf;

/// Gives each block the project's default options, in place of Sphinx's own.
pub(super) fn use_options(conf: &SphinxConf, blocks: &mut [CodeBlock<'_>]) {
    let Some(defaults) = conf.doctest_options() else { return };
    for options in blocks.iter_mut().map(|block| &mut block.attributes.options) {
        let has_sphinx_options = options.iter().take(SPHINX_OPTIONS.len()).eq(SPHINX_OPTIONS);
        options
            .splice(..if has_sphinx_options { SPHINX_OPTIONS.len() } else { 0 }, defaults.clone());
    }
}

/// In a page with test directives, puts the blocks that Sphinx does not test in a group of their own.
pub(super) fn group_listings(blocks: &mut [CodeBlock<'_>]) {
    if blocks.iter().any(|block| block.attributes.sphinx_test == Some(SphinxTest::Directive)) {
        let said = blocks.iter_mut().map(|block| &mut block.attributes);
        for said in said.filter(|said| said.sphinx_test.is_none() && !said.setup && !said.scoped) {
            said.groups = vec![LISTINGS_GROUP.to_owned()];
        }
    }
}

/// Tells each block of Python the module that was last named above it, or else the page's first.
pub(super) fn name_modules(modules: &[(usize, &str)], blocks: &mut [Block]) {
    for block in blocks.iter_mut().filter(|block| block.lang == PYTHON) {
        let above = modules.partition_point(|(place, _)| *place < block.span.start);
        block.module = modules.get(above.saturating_sub(1)).map(|(_, name)| (*name).to_owned());
    }
}
