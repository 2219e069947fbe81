//! Projects as text in, and runs as events out.
#![allow(clippy::unwrap_used)]

mod arrivals;
mod commands;
mod drafts;
mod expectations;
mod library;
mod mods;
mod outputs;
mod participant;
mod people;
mod probes;
mod problems;
mod reload;
mod rewind;
mod rig;
mod why;
