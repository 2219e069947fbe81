//! Other tools' formats.
//!
//! [`import`] makes a project from a floor plan or from another tool's trees. [`to_btcpp`] and
//! [`to_svg`] write a tree out.

mod btcpp;
mod plan;
mod sceneless;
mod starter;
mod svg;
mod wkt;
mod xml;

use std::path::Path;

pub use btcpp::{Btcpp, to_btcpp};
use serde::Serialize;
pub use svg::to_svg;
use throng_runtime::{Catalogue, Loaded, Problem};
use throng_sim::Project;

/// What an import has read.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Imported {
    /// A floor plan.
    #[non_exhaustive]
    Plan {
        /// The area of its floors, less the holes in them.
        walkable_area_m2: f64,
        /// How many people the project brings in.
        people: usize,
    },
    /// Another program's trees or node types.
    #[non_exhaustive]
    Trees {
        /// How many trees the file itself has.
        trees: usize,
        /// How many nodes those have.
        nodes: usize,
        /// How many more trees it includes from other files.
        included_trees: usize,
        /// How many node types are that program's own.
        node_types: usize,
    },
}

/// Makes a project in `folder` from a file, by its ending: a plan in well-known text, trees of
/// BehaviorTree.CPP, or a catalogue of nodes. A plan can be given a table of `people` to replay.
pub fn import(file: &Path, people: Option<&Path>, folder: &Path) -> Loaded<Imported> {
    let mut problems = Vec::new();
    let made = match &*file.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
        "wkt" | "txt" | "" => plan::import(file, people, folder, &mut problems),
        "xml" | "btproj" | "json" if people.is_some() => {
            Err(Problem::error("people need a plan to walk on, and this is none")
                .with_mend("leave out `--people`"))
        }
        "xml" | "btproj" => btcpp::import(file, folder, &mut problems),
        "json" => sceneless::import(file, folder),
        other => Err(Problem::error(format!("Throng does not import `.{other}` files")).with_mend(
            "save a plan as well-known text in a `.wkt` file, or trees in an `.xml` file",
        )),
    };
    let (value, file) =
        (made.map_err(|error| problems.insert(0, error)).ok(), file.display().to_string());
    Loaded { value, problems: problems.into_iter().map(|problem| problem.in_file(&file)).collect() }
}

/// What a tree can use, in its project if it has one that is sound.
fn catalogue_of(project: Option<&Project>) -> Catalogue {
    project
        .and_then(|project| project.catalogue().ok())
        .unwrap_or_else(|| throng_nodes::registry(None).catalogue().clone())
}
