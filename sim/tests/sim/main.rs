//! Projects as text in, and runs as events out.
#![allow(clippy::unwrap_used)]

mod arrivals;
mod commands;
mod drafts;
mod expectations;
mod groups;
mod library;
mod measures;
mod mods;
mod outputs;
mod participant;
mod people;
mod probes;
mod problems;
mod reload;
mod replay;
mod rewind;
mod rig;
mod wayfinding;
mod why;
