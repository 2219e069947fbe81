//! Behaviour trees that are compiled once, shared by many agents and swapped while they run.
//!
//! This crate knows nothing of crowds, windows or the disk. A [`Host`] names the data that its
//! nodes see, a [`Registry`] holds its node types and senses, and [`Program::compile`] turns a
//! [`Tree`] into code. An agent is a few words of state that the host stores where it likes.
//!
//! ```
//! use throng_runtime::{Call, Host, NodeType, Program, Registry, Status, Tree};
//!
//! struct Game;
//! impl Host for Game {
//!     type Context<'a> = u32; // doors knocked on
//! }
//!
//! let mut registry = Registry::<Game>::new();
//! registry.instant(NodeType::new("Knock", "Doors", "Knock"), |call: &mut Call<Game>| {
//!     *call.context += 1;
//!     true
//! });
//! let text = r#"Tree(format: 1, name: "Visitor", root: Repeat(times: 3, child: Knock))"#;
//! let tree = Tree::read(text).value.unwrap();
//! let program = Program::compile(&tree, &[], &registry).value.unwrap();
//!
//! let (mut state, mut knocks, mut time) = (program.new_state(1), 0, 0.0);
//! while program.tick(&mut state, time, &mut knocks) == Status::Running {
//!     time += 0.1;
//! }
//! assert_eq!(knocks, 3);
//! ```

#[cfg(feature = "bonsai")]
mod bonsai;
mod builtin;
mod call;
mod compile;
mod describe;
mod execute;
mod explain;
mod expr;
mod foreign;
mod formula;
mod inspect;
mod problem;
mod program;
mod random;
mod registry;
#[cfg(feature = "scripts")]
mod script;
mod swap;
pub mod syntax;
mod trace;
mod tree;
mod value;

pub use call::{Action, Call, Decorator, Host, Status};
#[doc(hidden)]
pub use describe::Phrase;
pub use describe::{Catalogue, Children, NodeType, Param, Role, Sense};
#[doc(hidden)]
pub use explain::{Account, Alternative, Question};
#[doc(hidden)]
pub use expr::{Word, WordKind, words};
#[doc(hidden)]
pub use formula::{Condition, Formula, spelling};
#[doc(hidden)]
pub use inspect::{Remembered, Site, rounded};
#[doc(hidden)]
pub use problem::Cause;
use problem::did_you_mean;
pub use problem::{Loaded, Position, Problem, Severity};
pub use program::Program;
pub use random::Random;
pub use registry::Registry;
#[cfg(feature = "scripts")]
pub use script::Script;
pub use swap::Swap;
#[doc(hidden)]
pub use trace::{Event, Moment, Trace};
#[doc(hidden)]
pub use tree::Refusal;
pub use tree::{Arg, Node, NodeId, Port, Tree};
pub use value::{Type, Value};
