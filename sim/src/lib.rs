//! A Throng project and its running simulation.
//!
//! A [`Project`] is a folder's files as they were read. A [`Simulation`] runs one, and is changed
//! only by [`Command`]s. [`Outputs`] writes the files of a run.
//!
//! ```no_run
//! use throng_sim::{Options, Project, Simulation};
//!
//! let project = Project::open("examples/norreport".as_ref()).strict().unwrap();
//! let mut simulation = Simulation::new(project, &Options::default()).unwrap();
//! while simulation.time() < 600.0 {
//!     simulation.step();
//! }
//! println!("{} have come and gone", simulation.summary().finished);
//! ```

mod debug;
#[doc(hidden)]
pub mod files;
mod live;
mod monitor;
mod outputs;
#[doc(hidden)]
pub mod page;
mod project;
mod recording;
mod run;
mod session;
mod snapshot;
mod testing;
#[doc(hidden)]
pub mod written;

#[doc(hidden)]
pub use debug::{
    Activity, Answer, Biography, Breakpoint, Case, Deed, Force, Hit, Insight, NodeRef, NodeState,
    Tallies, Tally, Trigger, Trouble, clock, read_clock,
};
#[doc(hidden)]
pub use live::{Feed, Live, Pace};
#[doc(hidden)]
pub use monitor::{Readings, Sample};
pub use outputs::Outputs;
pub use project::{Change, Location, Parameter, Project};
#[doc(hidden)]
pub use project::{Picture, Setup, Traveller};
#[doc(hidden)]
pub use recording::{Earlier, Recording, Timeline};
pub use run::{
    AgentId, AreaCount, Command, Crossings, Entry, Journey, Measure, Options, Simulation, Summary,
};
#[doc(hidden)]
pub use session::{Draft, Session};
#[doc(hidden)]
pub use snapshot::{Figure, Snapshot};
#[doc(hidden)]
pub use testing::{FIGURES, Failure, Test};
