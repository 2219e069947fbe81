//! From other tools' plans to a project. Each format's reader gives a `Drawing`, and notes what it
//! has left out or guessed.

mod areas;
mod drawing;
mod dxf;
pub(crate) mod earth;
mod gates;
mod generate;
mod geojson;
mod ifc;
mod notes;
mod osm;
mod starter;
mod streets;
mod wkt;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use drawing::Drawing;
pub use generate::generate_walkways;
use notes::Notes;
use serde::Serialize;
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Project, files};

use crate::Imported;

/// What the importer is told, in place of what it would guess.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Choices {
    /// A table of people to replay, in place of a starter crowd.
    pub people: Option<PathBuf>,
    /// What the numbers of a DXF, WKT or GeoJSON file are in.
    pub unit: Option<Unit>,
    /// The layers of a DXF file that have each role. A role that is not here is guessed.
    pub layers: BTreeMap<Role, Vec<String>>,
}

/// A unit of length.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    Millimetre,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
    /// `in`
    Inch,
    /// `ft`
    Foot,
}

/// What a layer of a drawing holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// Where one can walk.
    Floor,
    /// Walls, columns and other obstacles.
    Wall,
    /// Where people come in.
    Entrance,
    /// Where they leave.
    Exit,
}

/// A level as the file has it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Storey {
    /// Its name.
    pub name: String,
    /// The height of its floor.
    pub elevation_m: f64,
}

/// What a plan gives, before anything is written.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Preview {
    /// The project, unless there is an error.
    pub project: Option<NewProject>,
    /// That error, and a warning for each kind of thing that was left out or guessed.
    pub problems: Vec<Problem>,
    /// The layers of a DXF file, each with the role that it was given.
    pub layers: Vec<(String, Option<Role>)>,
}

/// A project that has no folder yet.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NewProject {
    /// What was read.
    pub facts: Imported,
    /// Its `project.ron`.
    pub settings: Document,
    /// Its other files.
    files: Vec<(PathBuf, String)>,
}

impl Unit {
    /// All of them, with their symbols.
    pub const ALL: &[(Self, &str)] = &[
        (Self::Millimetre, "mm"),
        (Self::Centimetre, "cm"),
        (Self::Metre, "m"),
        (Self::Inch, "in"),
        (Self::Foot, "ft"),
    ];

    fn metres(self) -> f64 {
        [0.001, 0.01, 1.0, 0.0254, 0.3048][self as usize]
    }
}

impl NewProject {
    /// Writes it, unless that would replace a file that holds something else.
    pub fn create(&self, folder: &Path) -> Result<(), Problem> {
        let settings = (Project::FILE.into(), self.settings.to_string());
        files::create(folder, &[&self.files[..], &[settings]].concat())
    }
}

/// Reads a plan, by its file's ending: IFC, DXF, OpenStreetMap's XML or PBF, GeoJSON or WKT.
pub fn preview(file: &Path, choices: &Choices) -> Preview {
    let mut notes = Notes::default();
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let name = name.strip_suffix(".osm").unwrap_or(&name);
    let made =
        read(file, choices, &mut notes).and_then(|it| it.into_project(name, choices, &mut notes));
    let layers = std::mem::take(&mut notes.layers);
    let problems = made.as_ref().err().cloned().into_iter().chain(notes.into_warnings());
    Preview {
        problems: problems.map(|it| it.in_file(file.display().to_string())).collect(),
        project: made.ok(),
        layers,
    }
}

fn read(file: &Path, choices: &Choices, notes: &mut Notes) -> Result<Drawing, Problem> {
    let ending = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let refuse = |message: &str, mend: &str| Err(Problem::error(message).with_mend(mend));
    match &*ending {
        "dxf" => dxf::read(file, choices, notes),
        _ if !choices.layers.is_empty() => refuse("only a DXF file has layers", "name none"),
        "wkt" | "txt" | "" => wkt::read(&files::read(file)?, choices.unit, notes),
        "geojson" | "json" => geojson::read(&files::read(file)?, choices.unit, notes),
        "ifc" | "osm" | "xml" | "pbf" if choices.unit.is_some() => {
            refuse("this kind of file has its own unit", "name none")
        }
        "ifc" => ifc::read(&files::read(file)?, notes),
        "osm" | "xml" => osm::xml::read(&files::read(file)?, notes)?.drawing(notes),
        "pbf" => osm::pbf::read(file)?.drawing(notes),
        other => refuse(
            &format!("Throng does not import `.{other}` files"),
            match other {
                "dwg" => "save the drawing as DXF",
                "ifczip" | "zip" | "gz" | "bz2" => "unpack it first",
                "ifcxml" | "rvt" | "pln" => "export the model as an `.ifc` file",
                _ => "give a plan as .ifc, .dxf, .osm, .pbf, .geojson or .wkt, or trees as .xml",
            },
        ),
    }
}
