//! The runtime through its public interface: a tree's text in, a trace as text out.
#![allow(clippy::unwrap_used)]

#[cfg(feature = "bonsai")]
mod bonsai;
mod checks;
mod documents;
mod editing;
mod expressions;
mod files;
mod flow;
mod halting;
#[cfg(feature = "scripts")]
mod scripts;
mod stage;
mod swapping;
