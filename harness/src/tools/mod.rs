//! What is built on reading, running and reporting.

pub(crate) mod coverage;
pub(crate) mod explain;
pub(crate) mod extract;
pub(crate) mod libtest;
pub(crate) mod list;
pub(crate) mod project;
pub(crate) mod update;
