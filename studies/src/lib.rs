//! What can be learnt from many runs or many trajectories.

mod discriminant;
mod exit_choice;

pub use exit_choice::{Coefficients, ExitChoice, ExitFit};
