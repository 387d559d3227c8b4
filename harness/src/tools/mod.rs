//! What is built on reading, running and reporting.

pub(crate) mod coverage;
pub(crate) mod extract;
pub(crate) mod libtest;
pub(crate) mod update;
