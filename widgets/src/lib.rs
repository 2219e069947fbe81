//! The egui pieces that show trees and people, wherever they are shown.

mod card;
mod layout;
mod person;
pub mod theme;
mod tree;

pub use card::{Card, Marks, sentence};
pub use layout::{Slot, TreeLayout};
pub use person::person_card;
