//! Snapshots of what the user sees. `SNAPSHOTS=overwrite cargo test` rewrites them for review.

mod failures;
mod formats;
mod hostile;
