//! The editor, clicked and typed in as a person would.
#![allow(clippy::unwrap_used)]

mod desk;
mod editing;
mod files;
mod watching;
