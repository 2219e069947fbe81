//! From a floor plan to a project's files.

use std::path::{Path, PathBuf};

use throng_crowd::{Floor, Plan, Point, Scene};
use throng_runtime::{Position, Problem, syntax::Document};
use throng_sim::{Project, Traveller, files};

use crate::{
    Imported, starter,
    wkt::{self, Rings},
};

const PEOPLE: &str = "people.csv";

/// With a table of `people` (see [`Traveller::read_all`]) the project replays them, and otherwise it
/// gets a starter crowd.
pub(crate) fn import(
    file: &Path,
    people: Option<&Path>,
    folder: &Path,
    warnings: &mut Vec<Problem>,
) -> Result<Imported, Problem> {
    let polygons = wkt::read(&files::read(file)?, warnings)?;
    let floors: Vec<_> = polygons.iter().map(|(rings, _)| shape(rings)).collect();
    let levels = format!("levels: [(name: \"Ground\", floors: [{}])]", floors.join(", "));
    let plan = plan(&levels, &polygons)?;
    let (_, floor) = plan.floors().next().ok_or_else(|| Problem::error("the plan has no floor"))?;

    let mut contents = Vec::new();
    let (crowd, count) = match people {
        Some(path) => {
            let (text, blame) =
                (files::read(path)?, |it: Problem| it.in_file(path.display().to_string()));
            let people = Traveller::read_all(&text).map_err(blame)?;
            warnings.extend(Traveller::check_all(&people, floor).map(blame));
            contents.push((PathBuf::from(PEOPLE), text));
            (
                format!(
                    "arrivals: [(name: \"People\", tree: \"Walk through\", when: File(\"{PEOPLE}\"))]"
                ),
                people.len(),
            )
        }
        None => starter_crowd(floor),
    };
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let name = name.replace(|c: char| c.is_control() || "\"\\".contains(c), " ");
    let text = format!("Project(format: {}, name: \"{name}\", {crowd}, {levels})", Project::FORMAT);
    contents.push((PathBuf::from(Project::FILE), Document::read(&text)?.to_string()));
    files::create(folder, &contents)?;
    Ok(Imported::Plan { walkable_area_m2: (floor.area() * 1e4).round() / 1e4, people: count })
}

/// The plan that the project will have, or its first fault, blamed on the polygon behind it.
fn plan(levels: &str, polygons: &[(Rings, Position)]) -> Result<Plan, Problem> {
    let scene: Scene = Document::read(&format!("({levels})"))?.decode(&|_| Ok(0.0))?;
    Plan::new(scene, None).map_err(|mut faults| {
        let fault = faults.swap_remove(0);
        let index = fault.path.get(3).and_then(|index| index.parse::<usize>().ok());
        let problem =
            Problem::error(fault.message.trim_start_matches("`Ground`: ")).with_mend(fault.mend);
        match index.and_then(|index| Some((index + 1, polygons.get(index)?.1))) {
            Some((number, at)) => problem.about(format!("polygon {number}")).at(at),
            None => problem,
        }
    })
}

fn shape(rings: &Rings) -> String {
    let ring = |ring: &Vec<Point>| {
        let open = &ring[..ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last())];
        format!("[{}]", open.iter().map(|at| point(*at, 1e6)).collect::<Vec<_>>().join(", "))
    };
    let rings: Vec<_> = rings.iter().map(ring).collect();
    match &rings[1..] {
        [] => format!("Polygon({})", rings[0]),
        holes => format!("WithHoles({}, [{}])", rings[0], holes.join(", ")),
    }
}

fn point(at: Point, steps_per_metre: f64) -> String {
    // Adding zero turns -0 into 0.
    let at = (at * steps_per_metre).round() / steps_per_metre + 0.0;
    format!("({}, {})", at.x, at.y)
}

/// The fields that send people to and fro, and how many that is.
fn starter_crowd(floor: &Floor) -> (String, usize) {
    let (gates, area) = starter::gates(floor);
    let people = (area / 8.0).clamp(5.0, 500.0) as usize;
    let (mut zones, mut weights) = (String::new(), String::new());
    for (number, gate) in (1..).zip(gates) {
        let (at, radius) = (point(gate.at, 100.0), (gate.radius * 100.0).floor() / 100.0);
        zones +=
            &format!("(name: \"Gate {number}\", kind: \"exit\", shape: Circle({at}, {radius})),");
        weights += &format!("\"Gate {number}\": 1,");
    }
    let fields = format!(
        "parameters: [(name: \"people\", value: {people}, slider: (0, {}), help: \"How many come in the first two minutes.\")],
        // The plan does not say where its doors are. Move these zones to them.
        zones: [{zones}],
        arrivals: [(name: \"Starter crowd\", tree: \"Walk through\", when: Count(people: Expr(\"people\"), end: 120), from: {{{weights}}}, to: {{{weights}}})]",
        people * 10
    );
    (fields, people)
}
