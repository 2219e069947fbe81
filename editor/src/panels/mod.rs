//! The panels that are lists.

pub(crate) mod breakpoints;
pub(crate) mod charts;
pub(crate) mod crowd;
mod mends;
pub(crate) mod palette;
pub(crate) mod parameters;
pub(crate) mod parts;
pub(crate) mod person;
pub(crate) mod problems;
pub(crate) mod search;
pub(crate) mod tests;
pub(crate) mod trees;
mod troubles;
