//! What can be learnt from many runs or many trajectories.
//!
//! A [`Study`] runs some cases over the same seeds and gives a [`Comparison`]. A [`Search`] looks for
//! a better layout and gives a [`Finding`]. Both hand their runs to a [`Runner`].
//!
//! ```no_run
//! use throng_sim::Project;
//! use throng_studies::{Case, Runner, Study};
//!
//! let project = Project::open("examples/town".as_ref()).strict().unwrap();
//! let study = Study::new(vec![Case::new(Some("No signs")), Case::new(Some("12 signs"))]);
//! let comparison = study.run(&project, &Runner::default()).unwrap();
//! println!("{}", comparison.verdicts[0].sentence);
//! ```

mod comparison;
mod discriminant;
mod exit_choice;
mod figures;
mod report;
mod runs;
mod search;
mod statistics;
mod study;

pub use comparison::{Cell, Comparison, Map, Row, Verdict};
pub use exit_choice::{Coefficients, ExitChoice, ExitFit};
pub use figures::{Figure, figures_of};
pub use runs::{Best, Progress, Runner, Status, work};
pub use search::{Finding, Region, Search};
pub use statistics::Estimate;
pub use study::{Case, Study, read_values};
