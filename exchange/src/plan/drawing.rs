//! What a reader makes of a file, and the project that comes of that.

use throng_crowd::{
    Fault, Plan, Point, Scene,
    scene::{self, Shape},
};
use throng_runtime::{Position, Problem, syntax::Document};
use throng_sim::{Location, Project, files, written};

use super::{Choices, NewProject, Notes, Storey, areas, starter};
use crate::Imported;

/// Finer than any plan is drawn, so that a file's own numbers stay as they are.
const MICROMETRES: f64 = 1e6;
/// A plan with more faults than this is not worth mending one by one.
const MOST_MENDS: usize = 20;

/// What a project's file has room for.
const MOST_CORNERS: usize = 250_000;

#[derive(Default)]
pub(super) struct Drawing {
    pub levels: Vec<Level>,
    pub stairs: Vec<Stair>,
    pub zones: Vec<Zone>,
    pub location: Option<Location>,
    pub credit: Option<String>,
    /// Where the file has each floor of the first level, if those are its own and not worked out.
    /// A fault in them is then for its author to mend.
    pub sources: Vec<Position>,
    /// A building model's storeys, and how many doors and stairs it has.
    pub model: Option<(Vec<Storey>, [usize; 2])>,
    pub walkway_length: Option<f64>,
}

#[derive(Default)]
pub(super) struct Level {
    pub name: String,
    pub elevation: f64,
    pub floors: Vec<Shape>,
    pub obstacles: Vec<Shape>,
    pub doors: Vec<Shape>,
    /// Each with its height.
    pub buildings: Vec<(Shape, f64)>,
    /// The rings around where no starter crowd begins.
    pub outdoors: Vec<areas::Ring>,
}

pub(super) struct Stair {
    /// The indices of those at its ends.
    pub levels: [usize; 2],
    /// Its middle line.
    pub points: Vec<Point>,
    pub width: f64,
}

pub(super) struct Zone {
    /// Without its number.
    pub name: &'static str,
    pub kind: &'static str,
    pub level: usize,
    pub shape: Shape,
}

impl Stair {
    pub fn ends(&self) -> [Point; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }
}

impl Level {
    pub fn ground(floors: Vec<Shape>) -> Self {
        Self { name: "Ground".to_owned(), floors, ..Self::default() }
    }

    fn document(&self) -> Document {
        let list = |shapes: &[Shape]| Document::list(shapes.iter().map(shape));
        let building = |(ground, height): &(Shape, f64)| {
            Document::record("", [("shape", shape(ground)), ("height", written::number(*height))])
        };
        let elevation =
            (self.elevation != 0.0).then(|| ("elevation", written::number(self.elevation)));
        let lists = [
            ("floors", list(&self.floors)),
            ("obstacles", list(&self.obstacles)),
            ("doors", list(&self.doors)),
            ("buildings", Document::list(self.buildings.iter().map(building))),
        ];
        Document::record(
            "",
            [("name", self.name.as_str().into())].into_iter().chain(elevation).chain(filled(lists)),
        )
    }
}

impl Drawing {
    pub fn into_project(
        mut self,
        name: &str,
        choices: &Choices,
        notes: &mut Notes,
    ) -> Result<NewProject, Problem> {
        let own = self.levels.iter().flat_map(|it| {
            it.floors.iter().chain(&it.obstacles).chain(it.buildings.iter().map(|it| &it.0))
        });
        let corners = |shape: &Shape| {
            if let Shape::Line(points, _) = shape {
                points.len()
            } else {
                shape.rings().concat().len()
            }
        };
        if own.map(corners).sum::<usize>() > MOST_CORNERS {
            return Err(Problem::error(format!("the plan has more than {MOST_CORNERS} corners"))
                .with_mend("import a part of it"));
        }
        let plan = self.plan(notes)?;
        let crowd = match &choices.people {
            Some(table) => starter::replayed(table, &plan, notes)?,
            None => starter::made_up(&mut self, &plan, notes)?,
        };
        let credit = self.credit.as_deref().map(|credit| ("credit", credit.into()));
        let location = self.location.map(|it| {
            (
                "location",
                Document::record(
                    "",
                    [("latitude", it.latitude.into()), ("longitude", it.longitude.into())],
                ),
            )
        });
        let fields =
            [("format", f64::from(Project::FORMAT).into()), ("name", name.into())].into_iter();
        let fields = fields.chain(credit).chain(location).chain(crowd.fields).chain(self.lists());
        let own = |it: &Level| Storey { name: it.name.clone(), elevation_m: it.elevation };
        let area: f64 = plan.floors().map(|(_, floor)| floor.area()).sum();
        let facts = Imported::Plan {
            walkable_area_m2: (area * 1e4).round() / 1e4,
            people: crowd.people,
            doors: self.model.as_ref().map(|(_, [doors, _])| *doors),
            stairs: self.model.as_ref().map(|(_, [_, stairs])| *stairs),
            levels: self
                .model
                .map_or_else(|| self.levels.iter().map(own).collect(), |(all, _)| all),
            walkway_length_m: self.walkway_length.map(|metres| (metres * 10.0).round() / 10.0),
        };
        let settings = Document::record("Project", fields);
        files::check_size(Project::FILE.as_ref(), settings.to_string().len()).map_err(|it| {
            Problem::error(format!("the plan has too much detail for a project: {}", it.message()))
                .with_mend("import a part of it")
        })?;
        Ok(NewProject { facts, settings, files: crowd.files })
    }

    /// The name of each zone, numbered among those of its sort.
    pub fn zone_names(&self) -> Vec<String> {
        let mut counts = std::collections::HashMap::<_, usize>::new();
        let name = |zone: &Zone| {
            let count = counts.entry(zone.name).or_default();
            *count += 1;
            format!("{} {count}", zone.name)
        };
        self.zones.iter().map(name).collect()
    }

    fn lists(&self) -> impl Iterator<Item = (&'static str, Document)> + use<> {
        let level = |index: usize| Document::from(self.levels[index].name.as_str());
        let zones = self.zones.iter().zip(self.zone_names()).map(|(zone, name)| {
            let level = (self.levels.len() > 1).then(|| ("level", level(zone.level)));
            let fields = [("name", name.as_str().into()), ("kind", zone.kind.into())].into_iter();
            Document::record(
                "",
                fields.chain(level).chain([("shape", written::shape(&zone.shape))]),
            )
        });
        let stairs = self.stairs.iter().zip(1..).filter_map(|(stair, number)| {
            let [first, via @ .., last] = &stair.points[..] else { return None };
            let end = |end: usize, at: &Point| {
                Document::tuple("", [level(stair.levels[end]), written::point(*at)])
            };
            let start =
                [("name", format!("Stairs {number}").as_str().into()), ("from", end(0, first))];
            let via = filled([("via", Document::list(via.iter().copied().map(written::point)))]);
            let rest = [("to", end(1, last)), ("width", written::number(stair.width))];
            Some(Document::record("", start.into_iter().chain(via).chain(rest)))
        });
        let levels = self.levels.iter().map(Level::document);
        filled([
            ("zones", Document::list(zones)),
            ("stairs", Document::list(stairs)),
            ("levels", Document::list(levels)),
        ])
    }

    /// The plan that the project will have. Parts that make it faulty are mended or left out.
    pub fn plan(&mut self, notes: &mut Notes) -> Result<Plan, Problem> {
        let mut mends = 0;
        loop {
            let scene: Scene = Document::record("", self.lists()).decode(&|_| Ok(0.0))?;
            let mut faults = match Plan::new(scene, None) {
                Ok(plan) => return Ok(plan),
                Err(faults) => faults,
            };
            mends += 1;
            faults.dedup_by(|a, b| {
                a.path[..a.path.len() - 1] == b.path[..b.path.len() - 1] && a.path[0] != "levels"
            });
            // From the last, so that the indices of the others hold.
            if let Some(fault) =
                faults.iter().rev().find(|it| mends > MOST_MENDS || self.mend(it, notes).is_none())
            {
                return Err(self.blame(fault));
            }
        }
    }

    fn mend(&mut self, fault: &Fault, notes: &mut Notes) -> Option<()> {
        let index = |step: usize| fault.path.get(step)?.parse::<usize>().ok();
        match (&*fault.path[0], fault.path.get(2).map(String::as_str)) {
            ("zones", _) => {
                let what = format!(
                    "a zone of the kind `{}` that has no floor to stand on",
                    self.zones.remove(index(1)?).kind
                );
                notes.left_out(&what, "draw it in the editor", None);
            }
            ("stairs", _) => {
                let Stair { levels, points, .. } = self.stairs.remove(index(1)?);
                let what = format!(
                    "stairs from `{}`, with no room to stand at an end",
                    self.levels[levels[0]].name
                );
                let mend = format!(
                    "draw them in the editor, near ({:.1}, {:.1})",
                    points[0].x, points[0].y
                );
                notes.left_out(&what, &mend, None);
            }
            ("levels", Some("buildings")) => _ = self.levels[index(1)?].buildings.remove(index(3)?),
            ("levels", Some(list)) if self.sources.is_empty() => {
                let (level, shape) = (&mut self.levels[index(1)?], index(3)?);
                let shapes = match list {
                    "floors" => &mut level.floors,
                    "obstacles" => &mut level.obstacles,
                    _ => &mut level.doors,
                };
                // Rounding has made it cross itself, which no triangle can.
                let rings = Some(shapes[shape].rings())
                    .filter(|it| it.iter().flatten().all(|at| at.length() < 1e8))?;
                let pieces =
                    scene::triangles(&rings).into_iter().filter(|it| areas::size(it) > 1e-4);
                shapes.splice(shape..=shape, pieces.map(|it| Shape::Polygon(it.into())));
            }
            _ => return None,
        }
        Some(())
    }

    fn blame(&self, fault: &Fault) -> Problem {
        let index = fault.path.get(3).and_then(|index| index.parse::<usize>().ok());
        let problem = Problem::error(fault.message.trim_start_matches("`Ground`: "));
        match index.and_then(|index| Some((index + 1, *self.sources.get(index)?))) {
            Some((number, at)) => {
                problem.with_mend(&fault.mend).about(format!("polygon {number}")).at(at)
            }
            None => problem
                .with_mend("check the plan's unit, and that it has floors 0.4 metres wide or more"),
        }
    }
}

fn shape(shape: &Shape) -> Document {
    written::fine_shape(shape, MICROMETRES)
}

/// Those that have something in them.
fn filled<const N: usize>(
    lists: [(&'static str, Document); N],
) -> impl Iterator<Item = (&'static str, Document)> {
    lists.into_iter().filter(|(_, list)| list.parts().next().is_some())
}
