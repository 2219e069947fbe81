//! `throng explain`.

use throng_runtime::Problem;
use throng_sim::{AgentId, Biography, Deed, Insight, NodeRef, Simulation, clock};

use crate::{
    arguments::Explain,
    console::{self, Outcome},
    replay,
};

/// So many of the options that a condition rules out are listed.
const RULED_OUT: usize = 3;

pub fn explain(arguments: &Explain) -> Outcome {
    let (id, at) = (AgentId(arguments.agent), arguments.at);
    let mut recording = replay::open(&arguments.project, &arguments.given)?;
    recording.watch(Some(id));
    recording.visit(at);
    replay::arrive(&mut recording, &arguments.project)?;
    let simulation = recording.simulation();
    let Some(biography) = simulation.biography().filter(|it| it.entered().is_some()) else {
        let problem = Problem::error(format!(
            "nobody with the id {id} has come in by {at} s, when {} have",
            simulation.summary().spawned
        ));
        return Err(problem
            .with_mend(
                "give a later time, or an id from the `agents.csv` of a run with the same seed",
            )
            .into());
    };
    let mut lines = present(simulation, biography, at);
    if let Some(node) = &arguments.why_not {
        let answer = biography.why_not(node);
        lines.extend([
            format!("\nWhy not “{}”?", sentence(simulation, node)?),
            format!("  {}", answer.words),
        ]);
        lines.extend(answer.grounds.into_iter().flat_map(told));
    }
    lines.push("\nSo far".to_owned());
    lines.extend(biography.deeds().flat_map(told));
    console::print(lines.join("\n"))
}

fn present(simulation: &Simulation, biography: &Biography, at: f64) -> Vec<String> {
    let (id, tree) = (biography.id(), biography.tree().unwrap_or_default());
    let Some(insight) = simulation.insight() else {
        let left = biography.left().map_or(at, |(time, _)| time);
        let head = format!("Person {id} ran “{tree}”, and left at {} ({left} s).", clock(left));
        return [head]
            .into_iter()
            .chain(biography.last_insight().into_iter().flat_map(known))
            .collect();
    };
    let (spot, mut trees) = (
        insight.person.spot,
        biography.path().into_iter().map(|node| node.tree).collect::<Vec<_>>(),
    );
    let level = simulation.world().plan().floor(spot.level).map_or("", |floor| floor.name());
    trees.dedup();
    let mut lines = vec![format!(
        "Person {id} ({}) at {} ({at} s), on {level} at ({:.1}, {:.1}).",
        insight.profile,
        clock(at),
        spot.at.x,
        spot.at.y
    )];
    lines.push(format!(
        "\nNow, in {}",
        if trees.is_empty() {
            format!("{tree}, which has just ended")
        } else {
            trees.join(" › ")
        }
    ));
    lines.extend(biography.doing().into_iter().flat_map(told));
    let reasons = biography.why();
    lines.extend((!reasons.is_empty()).then(|| "\nWhy".to_owned()));
    lines.extend(reasons.into_iter().flat_map(told));
    lines.extend(known(&insight));
    lines
}

fn known(insight: &Insight) -> Vec<String> {
    let mut lines = Vec::new();
    for (title, rows) in [("Memory", &insight.memory), ("Traits", &insight.facts)]
        .into_iter()
        .filter(|(_, rows)| !rows.is_empty())
    {
        lines.push(format!("\n{title}"));
        lines.extend(rows.iter().map(|(name, value)| format!("  {name:<20} {value}")));
    }
    lines
}

fn told(deed: &Deed) -> Vec<String> {
    let place = deed
        .node
        .as_ref()
        .map(|(node, _)| format!(": {}  [{}:{}]", deed.outcome(), node.tree, node.id.0));
    let first = format!("  {:>7}  {}{}", clock(deed.time), deed.what, place.unwrap_or_default());
    let listed = deed.options.iter().filter(|option| option.score.is_some()).count() + RULED_OUT;
    let options = deed
        .options
        .iter()
        .take(listed)
        .map(|option| format!("{} {option}", if option.is_chosen { "→" } else { " " }));
    let options = options
        .chain((deed.options.len() > listed).then(|| "  and others that are ruled out".to_owned()));
    let more = (!deed.why.is_empty()).then(|| deed.why.clone()).into_iter().chain(options);
    [first].into_iter().chain(more.map(|line| format!("{:13}{line}", ""))).collect()
}

fn sentence(simulation: &Simulation, wanted: &NodeRef) -> Outcome<String> {
    let (project, name) = (simulation.project(), &wanted.tree);
    let tree = project.tree(name).ok_or_else(|| {
        Problem::error(format!("there is no tree `{name}`"))
            .with_choices(name, project.trees().map(|it| &it.name))
    })?;
    let node = tree.node(wanted.id).ok_or_else(|| {
        Problem::error(format!("`{name}` has no node with the id {}", wanted.id.0)).with_mend(
            "give one that `throng explain` prints, or that the editor shows in a node's tooltip",
        )
    })?;
    let phrases = project.catalogue()?.node(&node.kind).map(|ty| ty.phrases(node));
    Ok(phrases.map_or(node.kind.clone(), |all| all.iter().map(|phrase| phrase.text()).collect()))
}
