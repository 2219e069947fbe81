//! The crowd that a new project gets.

use std::path::{Path, PathBuf};

use throng_crowd::{Plan, scene::Shape};
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Traveller, files};

use super::{
    Drawing, Notes,
    drawing::Zone,
    gates::{Gate, gates},
};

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
    let has = |kind: &str| drawing.zones.iter().any(|zone| zone.kind == kind);
    let (has_entrances, has_exits, is_town) =
        (has("entrance"), has("exit"), drawing.walkway_length.is_some());
    let mut area = 0.0;
    for (level, (_, floor)) in plan.floors().enumerate() {
        let (found, reach) = gates(floor, if is_town { 9 } else { 6 });
        area += reach;
        for (index, Gate { at, radius }) in found.into_iter().enumerate() {
            let (name, kind) = match (has_entrances, has_exits) {
                // The first are those at the edges.
                _ if is_town && index >= 6 => ("Goal", "goal"),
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
    let plan = drawing.plan(notes)?;
    let [from, to] = routes(drawing, &plan, has_entrances || has_exits, notes);
    let people = (area / 8.0).clamp(5.0, 500.0) as usize;
    let weights =
        |names: &[String]| Document::map(names.iter().map(|name| (&**name, 1.0.into()))).line();
    let mut fields = vec![
        (
            "parameters",
            Document::read(&format!(
                r#"[(name: "people", value: {people}, slider: (0, {}), help: "How many come in the first two minutes.")]"#,
                people * 10
            ))?,
        ),
        (
            "arrivals",
            Document::read(&format!(
                r#"[(name: "Starter crowd", tree: "Walk through", when: Count(people: Expr("people"), end: 120), from: {}, to: {})]"#,
                weights(&from),
                weights(&to)
            ))?,
        ),
    ];
    let mut files = Vec::new();
    if drawing.zones.iter().any(|zone| zone.kind == "goal") {
        fields.push(("variants", Document::read(SIGHTSEEING)?));
        files.push(("trees/sightseer.ron".into(), SIGHTSEER.to_owned()));
    }
    Ok(Crowd { fields, files, people })
}

/// The most origins and destinations that all have a way between them.
fn routes(drawing: &Drawing, plan: &Plan, has_sides: bool, notes: &mut Notes) -> [Vec<String>; 2] {
    let of = |kind: &str| -> Vec<String> {
        let zones = drawing.zones.iter().zip(drawing.zone_names());
        zones.filter(|(zone, _)| zone.kind == kind).map(|(_, name)| name).collect()
    };
    let (entrances, exits) = (of(if has_sides { "entrance" } else { "exit" }), of("exit"));
    let joined = |names: &[String], hub: &String| -> Vec<String> {
        let connects = |name: &&String| {
            plan.place(name).zip(plan.place(hub)).is_some_and(|(a, b)| plan.connects(a, b))
        };
        names.iter().filter(connects).cloned().collect()
    };
    let hub = exits.iter().rev().max_by_key(|hub| joined(&entrances, hub).len());
    let [from, to] =
        [&entrances, &exits].map(|names| hub.map(|hub| joined(names, hub)).unwrap_or_default());
    if from.is_empty() {
        notes.left_out(
            "the exits, since no way leads to them",
            "check that the plan has its doors and stairs",
            None,
        );
        let any = entrances.iter().chain(&exits).next();
        let all =
            any.map(|hub| joined(&[&entrances[..], &exits].concat(), hub)).unwrap_or_default();
        return [all.clone(), all];
    }
    for _ in from.len()..entrances.len() {
        let what = "from the starter crowd, a zone with no way to the exits";
        notes.left_out(what, "join it to the rest with a door, stairs or a lift", None);
    }
    [from, to]
}
