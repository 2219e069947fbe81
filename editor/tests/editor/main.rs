//! The editor, clicked and typed in as a person would.
#![allow(clippy::unwrap_used)]

mod application;
mod debugging;
mod desk;
mod editing;
mod faults;
mod files;
mod inspecting;
mod modding;
mod scenes;
mod studies;
mod tasks;
mod watching;
