//! The crowd that a new project gets.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use throng_crowd::{
    Plan, Point,
    scene::{self, Shape},
};
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Traveller, files};

use super::{
    Drawing, Notes, areas,
    drawing::Zone,
    gates::{Gate, gates},
};

const GATES: usize = 6;
/// The most pieces of one level that get people, and the least area of any but the largest.
const MOST_PIECES: usize = 12;
const SMALLEST_PIECE: f64 = 8.0;
const PEOPLE: &str = "people.csv";
const SIGHTSEER: &str = r#"Tree(
    format: 1,
    name: "Sightseer",
    help: "Wanders until signs have led them to every goal, and is done.",
    root: Sequence(id: 1, children: [
        Subtree(id: 2, tree: "Explore by signs", inputs: {"kind": "goal"}),
        Leave(id: 3),
    ]),
)
"#;
const SIGHTSEEING: &str =
    r#"{"Sightseers": [Edit("Starter crowd", (tree: "Sightseer", to: {})), Set("people", 100)]}"#;

pub(super) struct Crowd {
    /// Of `project.ron`.
    pub fields: Vec<(&'static str, Document)>,
    pub files: Vec<(PathBuf, String)>,
    pub people: usize,
}

/// The people of a table, on the level that is nearest to the ground.
pub(super) fn replayed(table: &Path, plan: &Plan, notes: &mut Notes) -> Result<Crowd, Problem> {
    let (text, blame) =
        (files::read(table)?, |it: Problem| it.in_file(table.display().to_string()));
    let people = Traveller::read_all(&text).map_err(blame)?;
    let floors = plan.floors().map(|(_, floor)| floor);
    let floor = floors.min_by(|a, b| a.elevation().abs().total_cmp(&b.elevation().abs()));
    floor
        .and_then(|floor| Traveller::check_all(&people, floor))
        .into_iter()
        .for_each(|it| notes.add(blame(it)));
    let level = floor.filter(|_| plan.floors().count() > 1).map(|it| ("level", it.name().into()));
    let when = Document::tuple("File", [PEOPLE.into()]);
    let arrival = [("name", "People".into()), ("tree", "Walk through".into()), ("when", when)];
    Ok(Crowd {
        fields: vec![(
            "arrivals",
            Document::list([Document::record("", arrival.into_iter().chain(level))]),
        )],
        files: vec![(PEOPLE.into(), text)],
        people: people.len(),
    })
}

/// People who walk from the drawing's entrances to its exits. Where it has none, it gets some.
pub(super) fn made_up(
    drawing: &mut Drawing,
    plan: &Plan,
    notes: &mut Notes,
) -> Result<Crowd, Problem> {
    let own = drawing.zones.len();
    let has_sides = drawing.zones.iter().any(|zone| ["entrance", "exit"].contains(&zone.kind));
    let area = add_zones(drawing, plan, notes);
    let mut plan = drawing.plan(notes)?;
    let mut flows = flows(drawing, &plan, has_sides);
    if flows.is_empty() {
        notes.left_out(
            "the entrances and exits, since no way joins them; made-up gates take their place",
            "check that the plan has its doors and stairs, and that no way leads under stairs",
            None,
        );
        drawing.zones.retain(|zone| !["entrance", "exit"].contains(&zone.kind));
        add_zones(drawing, &plan, notes);
        plan = drawing.plan(notes)?;
        flows = self::flows(drawing, &plan, false);
    } else if has_sides {
        let is_used = |name: &String| flows.iter().flatten().flatten().any(|it| it == name);
        let is_idle = |zone: &Zone, name: &String| zone.kind == "entrance" && !is_used(name);
        let idle: Vec<_> = drawing
            .zones
            .iter()
            .zip(drawing.zone_names())
            .map(|(it, name)| is_idle(it, &name))
            .collect();
        let mut levels = BTreeSet::new();
        for index in (0..idle.len()).rev().filter(|index| idle[*index]) {
            levels.insert(drawing.zones[index].level);
            (index >= own).then(|| drawing.zones.remove(index));
        }
        for level in levels {
            let what = format!(
                "people from a part of `{}` that has no way to an exit",
                drawing.levels[level].name
            );
            notes.left_out(&what, "join it to the rest with a door, stairs or a lift", None);
        }
        plan = drawing.plan(notes)?;
        flows = self::flows(drawing, &plan, true);
    }

    let people = (area / 8.0).clamp(5.0, 500.0) as usize;
    let parameter = format!(
        r#"[(name: "people", value: {people}, slider: (0, {}), help: "How many come in the first two minutes.")]"#,
        people * 10
    );
    let mut fields =
        vec![("parameters", Document::read(&parameter)?), ("arrivals", arrivals(&flows)?)];
    let mut files = Vec::new();
    if drawing.zones.iter().any(|zone| zone.kind == "goal") {
        fields.push(("variants", Document::read(SIGHTSEEING)?));
        files.push(("trees/sightseer.ron".into(), SIGHTSEER.to_owned()));
    }
    Ok(Crowd { fields, files, people })
}

/// Adds what it lacks of entrances and exits, and to a town goals. Gives the area that people come to.
fn add_zones(drawing: &mut Drawing, plan: &Plan, notes: &mut Notes) -> f64 {
    let has = |kind: &str| drawing.zones.iter().any(|zone| zone.kind == kind);
    let (has_entrances, has_exits, is_town) =
        (has("entrance"), has("exit"), drawing.walkway_length.is_some());
    let mut area = 0.0;
    for (level, (_, floor)) in plan.floors().enumerate() {
        // With exits to leave by, every flat of a house can have its people.
        let (mut pieces, most) =
            (floor.pieces(), if has_exits && !has_entrances { MOST_PIECES } else { 1 });
        let size = |piece: &Vec<[Point; 3]>| piece.iter().map(|it| areas::size(it)).sum::<f64>();
        let rest = pieces.split_off(most.min(pieces.len()));
        let rest: f64 = rest.iter().map(size).filter(|it| *it > SMALLEST_PIECE).sum();
        if !has_entrances && !has_exits && rest > 0.05 * floor.area() {
            let what = format!(
                "people from about {rest:.0} m² of `{}`, which no way joins to its largest part",
                floor.name()
            );
            notes.left_out(
                &what,
                "check that the plan has its doors, and a floor under all of it",
                None,
            );
        }
        for (rank, piece) in pieces.into_iter().enumerate() {
            let (mut found, reach) =
                gates(floor, &piece, if is_town { 4 * GATES } else { GATES }, |it| {
                    suits(drawing, level, it)
                });
            if rank > 0 && reach < SMALLEST_PIECE {
                break;
            }
            area += reach;
            // The first are at the edges. Of the rest, a town's goals are those nearest to its middle.
            let (middle, edges) =
                (floor.bounds()[0].midpoint(floor.bounds()[1]), found.len().min(GATES));
            found[edges..].sort_by(|a, b| a.at.distance(middle).total_cmp(&b.at.distance(middle)));
            for (index, Gate { at, radius }) in found.into_iter().take(GATES + 3).enumerate() {
                let (name, kind) = match (has_entrances, has_exits) {
                    _ if index >= GATES => ("Goal", "goal"),
                    (false, false) => ("Gate", "exit"),
                    (false, true) => ("Start", "entrance"),
                    (true, false) if index < 2 => ("Exit", "exit"),
                    _ => continue,
                };
                let shape =
                    Shape::Circle((at * 100.0).round() / 100.0, (radius * 100.0).floor() / 100.0);
                drawing.zones.push(Zone { name, kind, level, shape });
            }
        }
    }
    area
}

/// Whether a gate is indoors, and in nobody's way at an exit or at the end of stairs.
fn suits(drawing: &Drawing, level: usize, gate: &Gate) -> bool {
    let exits = drawing.zones.iter().filter(|it| it.level == level && it.name == "Exit");
    let stairs = drawing.stairs.iter().flat_map(|it| it.levels.into_iter().zip(it.ends()));
    let mut busy = exits
        .flat_map(|it| it.shape.rings().concat())
        .chain(stairs.filter(|it| it.0 == level).map(|it| it.1));
    busy.all(|at| at.distance(gate.at) > gate.radius + 1.0)
        && !scene::contains(&drawing.levels[level].outdoors, gate.at)
}

/// The origins and the destinations of each part of the plan that has both. Without sides, people
/// go from exit to exit.
fn flows(drawing: &Drawing, plan: &Plan, has_sides: bool) -> Vec<[Vec<String>; 2]> {
    let of = |kind: &str| -> Vec<String> {
        let zones = drawing.zones.iter().zip(drawing.zone_names());
        zones.filter(|(zone, _)| zone.kind == kind).map(|(_, name)| name).collect()
    };
    let [mut entrances, mut exits] = [of(if has_sides { "entrance" } else { "exit" }), of("exit")];
    let mut flows = Vec::new();
    while let Some(hub) = exits.first().cloned() {
        let is_joined = |name: &mut String| {
            *name == hub
                || plan.place(name).zip(plan.place(&hub)).is_some_and(|(a, b)| plan.connects(a, b))
        };
        flows.push(
            [&mut entrances, &mut exits]
                .map(|names| names.extract_if(.., is_joined).collect::<Vec<_>>()),
        );
    }
    flows.retain(|[from, _]| !from.is_empty());
    flows
}

/// The people are shared out by the number of origins, so that the shares add up.
fn arrivals(flows: &[[Vec<String>; 2]]) -> Result<Document, Problem> {
    let (all, mut before) = (flows.iter().map(|[from, _]| from.len()).sum::<usize>(), 0);
    let arrival = |(index, [from, to]): (usize, &[Vec<String>; 2])| {
        let until = |count: usize| {
            if count == all {
                "people".to_owned()
            } else {
                format!("round(people * {count} / {all})")
            }
        };
        let (number, less) = if index == 0 {
            Default::default()
        } else {
            (format!(" {}", index + 1), format!(" - {}", until(before)))
        };
        before += from.len();
        let [from, to] = [from, to]
            .map(|names| Document::map(names.iter().map(|name| (&**name, 1.0.into()))).line());
        let when = format!(r#"Count(people: Expr("{}{less}"), end: 120)"#, until(before));
        Document::read(&format!(
            r#"(name: "Starter crowd{number}", tree: "Walk through", when: {when}, from: {from}, to: {to})"#
        ))
    };
    Ok(Document::list(flows.iter().enumerate().map(arrival).collect::<Result<Vec<_>, _>>()?))
}
