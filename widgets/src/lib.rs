//! The egui pieces that show trees and people, wherever they are shown.
//!
//! This is a part of the `throng` program, and promises no interface of its own.
#![doc(hidden)]

mod activities;
mod card;
mod colouring;
mod counts;
mod deeds;
mod layout;
pub mod link;
mod map;
mod person;
mod scrubber;
pub mod theme;
mod ties;
mod tree;

pub use activities::activities;
pub use card::{Card, Marks, sentence};
pub use colouring::{Colouring, Legend};
pub use counts::tally_in_words;
pub use deeds::{Goto, history};
pub use layout::{Slot, TreeLayout};
pub use map::Map;
pub use person::{person_card, person_facts};
pub use scrubber::scrubber;
pub use ties::ties;
