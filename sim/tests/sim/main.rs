//! Projects as text in, and runs as events out.
#![allow(clippy::unwrap_used)]

mod arrivals;
mod commands;
mod drafts;
mod library;
mod outputs;
mod people;
mod problems;
mod reload;
mod rig;
