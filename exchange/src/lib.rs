//! Other tools' formats.
//!
//! [`import`] makes a project from a floor plan or from another tool's trees, and [`preview`] shows
//! what a plan would give. [`to_btcpp`] and [`to_svg`] write a tree out, and [`to_geojson`] and
//! [`to_osm`] the walkways.

mod btcpp;
mod plan;
mod sceneless;
mod svg;
mod walkways;
mod xml;

use std::path::Path;

pub use btcpp::{Btcpp, to_btcpp};
pub use plan::{Choices, NewProject, Preview, Role, Storey, Unit, generate_walkways, preview};
use serde::Serialize;
pub use svg::to_svg;
use throng_runtime::{Catalogue, Loaded, Problem};
use throng_sim::{Project, files};
pub use walkways::{to_geojson, to_osm};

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
        /// The levels, or for a building model all its storeys, with or without a floor.
        levels: Vec<Storey>,
        /// How many doors a building model has.
        #[serde(skip_serializing_if = "Option::is_none")]
        doors: Option<usize>,
        /// How many stairs it has.
        #[serde(skip_serializing_if = "Option::is_none")]
        stairs: Option<usize>,
        /// The length of a street map's walkways, without its squares.
        #[serde(skip_serializing_if = "Option::is_none")]
        walkway_length_m: Option<f64>,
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

/// Makes a project in `folder` from a file: a plan, trees of BehaviorTree.CPP, or a catalogue of
/// nodes. The warnings list what was left out or guessed.
pub fn import(file: &Path, choices: &Choices, folder: &Path) -> Loaded<Imported> {
    let ending = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let holds = |words: &[&str]| {
        files::read(file).is_ok_and(|text| words.iter().any(|it| text.contains(it)))
    };
    let is_plan = match &*ending {
        "xml" => holds(&["<osm>", "<osm ", "<osm\n"]),
        "json" => holds(&["\"coordinates\"", "\"FeatureCollection\""]),
        other => other != "btproj",
    };
    let mut problems = Vec::new();
    let made = if is_plan {
        let preview = preview(file, choices);
        problems = preview.problems;
        let Some(project) = preview.project else { return Loaded { value: None, problems } };
        project.create(folder).map(|()| project.facts)
    } else if *choices != Choices::default() {
        Err(Problem::error("people, layers and units belong to a plan, and this is none")
            .with_mend("leave those options out"))
    } else if ending == "json" {
        sceneless::import(file, folder)
    } else {
        btcpp::import(file, folder, &mut problems)
    };
    let (value, file) =
        (made.map_err(|error| problems.insert(0, error)).ok(), file.display().to_string());
    Loaded { value, problems: problems.into_iter().map(|problem| problem.in_file(&file)).collect() }
}

impl std::fmt::Display for Imported {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = |number: usize, noun: &str| {
            format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
        };
        match self {
            Self::Plan { walkable_area_m2, people, doors, stairs, walkway_length_m, levels } => {
                write!(f, "{walkable_area_m2:.1} m² to walk on, ")?;
                if let Some((doors, stairs)) = doors.zip(*stairs) {
                    let all = [(levels.len(), "storey"), (doors, "door"), (stairs, "staircase")];
                    write!(
                        f,
                        "from {}, ",
                        all.map(|(number, noun)| count(number, noun)).join(", ")
                    )?;
                }
                walkway_length_m
                    .iter()
                    .try_for_each(|it| write!(f, "along {it:.0} m of walkways, "))?;
                write!(f, "and a crowd of {people}")
            }
            Self::Trees { trees, nodes, included_trees, node_types } => {
                write!(f, "{} with {}", count(*trees, "tree"), count(*nodes, "node"))?;
                if *included_trees > 0 {
                    write!(f, ", {included_trees} more from other files")?;
                }
                write!(f, ", and {}", count(*node_types, "node type"))
            }
        }
    }
}

/// What a tree can use, in its project if it has one that is sound.
fn catalogue_of(project: Option<&Project>) -> Catalogue {
    project
        .and_then(|project| project.catalogue().ok())
        .unwrap_or_else(|| throng_nodes::registry(None).catalogue().clone())
}
