//! The `throng` program as a user runs it, and the examples that come with it.
#![allow(clippy::unwrap_used)]

mod commands;
mod debugging;
mod examples;
mod manual;
mod shell;
#[cfg(target_os = "linux")]
mod window;
