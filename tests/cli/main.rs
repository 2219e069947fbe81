//! The `throng` program as a user runs it, and the examples that come with it.
#![allow(clippy::unwrap_used)]

mod commands;
mod debugging;
mod examples;
#[cfg(target_os = "linux")]
mod faults;
mod fit;
mod frozen;
#[cfg(target_os = "linux")]
mod headset;
#[cfg(target_os = "linux")]
mod in_headset;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod modding;
mod saved;
#[cfg(target_os = "linux")]
mod screen;
mod shell;
#[cfg(target_os = "linux")]
mod studies;
#[cfg(target_os = "linux")]
mod viewer;
#[cfg(target_os = "linux")]
mod window;
