//! What `project.ron` holds.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, de::IgnoredAny};
use throng_crowd::{
    Point, Scene,
    scene::{Connection, CountingLine, Flight, Level, Lift, Object, Vehicle, Zone},
    steering::{BioCrowds, Headway, SocialForce, Steering},
};
use throng_runtime::Arg;

/// The latest time that a setting may name.
pub(super) const YEAR: f64 = 365.0 * 86_400.0;

/// Names, each with how often it is drawn against the others.
pub(crate) type Weights = IndexMap<String, f64>;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(rename = "name")]
    _name: String,
    pub help: String,
    #[serde(rename = "credit")]
    _credit: String,
    pub location: Option<Location>,
    pub duration: Option<f64>,
    pub steering: Model,
    pub parameters: Vec<Parameter>,
    pub levels: Vec<Level>,
    pub stairs: Vec<Flight>,
    pub lifts: Vec<Lift>,
    pub zones: Vec<Zone>,
    pub objects: Vec<Object>,
    pub vehicles: Vec<Vehicle>,
    pub connections: Vec<Connection>,
    pub lines: Vec<CountingLine>,
    pub pictures: Vec<Picture>,
    pub traits: IndexMap<String, Arg>,
    pub profiles: Vec<Profile>,
    pub arrivals: Vec<Arrival>,
    /// Changes are read from the document, since they hold pieces of it.
    pub variants: IndexMap<String, Vec<IgnoredAny>>,
    pub timetable: Vec<Appointment>,
}

impl Settings {
    /// Moves the scene's lists out.
    pub fn take_scene(&mut self) -> Scene {
        use std::mem::take;
        let mut scene = Scene::default();
        (scene.levels, scene.stairs, scene.lifts) =
            (take(&mut self.levels), take(&mut self.stairs), take(&mut self.lifts));
        (scene.zones, scene.objects, scene.vehicles) =
            (take(&mut self.zones), take(&mut self.objects), take(&mut self.vehicles));
        (scene.connections, scene.lines) = (take(&mut self.connections), take(&mut self.lines));
        scene
    }
}

/// A place on Earth, in degrees of WGS 84.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Location {
    /// To the north of the equator.
    pub latitude: f64,
    /// To the east of Greenwich.
    pub longitude: f64,
}

/// How people get past each other.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Model {
    #[default]
    Headway,
    SocialForce,
    BioCrowds,
}

impl Model {
    pub fn steering(self) -> Arc<dyn Steering> {
        match self {
            Self::Headway => Arc::new(Headway::new()),
            Self::SocialForce => Arc::new(SocialForce::default()),
            Self::BioCrowds => Arc::new(BioCrowds::default()),
        }
    }
}

/// A picture to draw a level over. Nobody in the scene sees it.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Picture {
    /// Its name.
    pub name: String,
    /// Its level. A scene of one level need not say.
    #[serde(default)]
    pub level: String,
    /// A PNG or JPEG file in the project's folder.
    pub file: String,
    /// Its middle.
    pub at: Point,
    /// The metres from its left edge to its right.
    pub width: f64,
}

/// A number that the project's formulas and trees can read, and that a run can set.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in formulas.
    pub name: String,
    /// Its value.
    pub value: f64,
    /// The ends of its slider. Other values can still be set.
    #[serde(default)]
    pub slider: Option<(f64, f64)>,
    /// What it means.
    #[serde(default)]
    pub help: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Profile {
    pub name: String,
    #[serde(default = "one")]
    pub weight: f64,
    #[serde(default)]
    pub traits: IndexMap<String, Arg>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Arrival {
    pub name: String,
    pub tree: String,
    pub when: When,
    #[serde(default)]
    pub from: Weights,
    #[serde(default)]
    pub to: Weights,
    #[serde(default)]
    pub profiles: Weights,
    /// The share of its people who come in groups, and the least and the most in one.
    #[serde(default)]
    pub grouped: f64,
    #[serde(default = "group_size")]
    pub group_size: (u32, u32),
    /// The level of those in a file.
    #[serde(default)]
    pub level: String,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum When {
    Rate {
        per_minute: f64,
        #[serde(default)]
        start: f64,
        #[serde(default)]
        end: Option<f64>,
        /// Independent arrivals, which bunch, instead of one in each equal stretch of time.
        #[serde(default)]
        random: bool,
    },
    Count {
        people: u32,
        #[serde(default)]
        start: f64,
        #[serde(default)]
        end: f64,
    },
    /// So many get off each vehicle in `from` at each call, times its weight there.
    EachCall {
        people: f64,
    },
    File(String),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Appointment {
    pub at: f64,
    #[serde(rename = "changes")]
    _changes: Vec<IgnoredAny>,
}

fn group_size() -> (u32, u32) {
    (2, 4)
}

fn one() -> f64 {
    1.0
}
