//! The runtime through its public interface: a tree's text in, a trace as text out.
#![allow(clippy::unwrap_used)]

mod bonsai;
mod checks;
mod documents;
mod editing;
mod expressions;
mod files;
mod flow;
mod halting;
mod stage;
mod swapping;
