//! Engines in other processes, which speak one JSON object a line: both ends of the conversation.

mod child;
mod client;
mod group;
mod message;
mod pipes;
mod server;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod words;

pub use client::EngineCommand;
pub use server::serve;
