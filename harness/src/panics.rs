//! Keeps a panic in an implementation from ending the run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::Reader;

/// What a call returns, or the message of its panic.
pub(crate) fn caught<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(call)).map_err(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("the engine panicked: {}", message.unwrap_or("no message"))
    })
}

/// A reader for which text that makes it panic is text that it cannot read.
pub(crate) struct Guarded<R>(pub R);

impl<R: Reader> Reader for Guarded<R> {
    fn canonical(&self, literal: &str) -> Option<String> {
        caught(|| self.0.canonical(literal)).unwrap_or_default()
    }

    fn parses(&self, code: &str) -> bool {
        caught(|| self.0.parses(code)).unwrap_or_default()
    }

    fn library(&self) -> Vec<Vec<String>> {
        self.0.library()
    }

    fn defined_names(&self, source: &str) -> Vec<(String, usize)> {
        self.0.defined_names(source)
    }
}
