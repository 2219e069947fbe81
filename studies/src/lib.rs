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

#[doc(hidden)]
pub use comparison::Map;
pub use comparison::{Cell, Comparison, Row, Verdict};
pub use exit_choice::{Coefficients, ExitChoice, ExitFit};
pub use figures::Figure;
#[doc(hidden)]
pub use figures::figures_of;
pub use runs::{Best, Progress, Runner, Status, work};
pub use search::{Finding, Region, Search};
pub use statistics::Estimate;
#[doc(hidden)]
pub use study::read_values;
pub use study::{Case, Study};
