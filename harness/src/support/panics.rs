//! Keeps a panic in an implementation from ending the run.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a call returns, or the message of its panic.
pub(crate) fn caught<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(call)).map_err(|payload| {
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("the engine panicked: {}", message.unwrap_or("no message"))
    })
}
