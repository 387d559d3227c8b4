//! Engines in other processes, which speak one JSON object a line: both ends of the conversation.

mod child;
mod client;
mod command;
mod connection;
mod group;
mod message;
mod pipes;
mod server;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod words;

pub(crate) use client::{ProcessEngine, Starting};
pub use command::EngineCommand;
pub(crate) use command::{Compiler, Parser, Script};
pub(super) use command::{FOLDER_PREFIX, private_folder};
pub(super) use group::Group;
pub(crate) use message::Feature;
pub use server::serve;
