//! What a test can expect, as it is written, and what has to be so for that to mean anything.

use std::{collections::BTreeSet, sync::Arc};

use serde::Deserialize;
use throng_runtime::{Arg, Event, NodeId, Problem, Value, rounded};

use super::{FIGURES, contest, figures};
use crate::{Breakpoint, NodeRef, Project, Simulation, Trigger, run::EVENTS};

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Expectation {
    Node {
        tree: String,
        node: u32,
        #[serde(default)]
        on: On,
        #[serde(default, rename = "where")]
        condition: Option<Arg>,
        #[serde(default)]
        after: Option<String>,
        #[serde(default)]
        without: Option<String>,
        #[serde(default)]
        at_least: Option<f64>,
        #[serde(default)]
        at_most: Option<f64>,
    },
    Event {
        name: String,
        #[serde(default)]
        at: Option<String>,
        #[serde(default, rename = "where")]
        condition: Option<Arg>,
        #[serde(default)]
        after: Option<String>,
        #[serde(default)]
        without: Option<String>,
        #[serde(default)]
        at_least: Option<f64>,
        #[serde(default)]
        at_most: Option<f64>,
    },
    Figure {
        name: String,
        #[serde(default)]
        at: Option<String>,
        #[serde(default)]
        at_least: Option<f64>,
        #[serde(default)]
        at_most: Option<f64>,
    },
    Lower {
        name: String,
        #[serde(rename = "in")]
        lower: Vec<String>,
        than: Vec<String>,
        #[serde(default)]
        by: f64,
    },
}

#[derive(Debug, Clone, Copy, Default, Deserialize)]
pub(super) enum On {
    #[default]
    Start,
    Success,
    Failure,
    Halt,
}

/// A field of an expectation, and what is wrong with it.
pub(super) type Fault = (&'static str, Problem);

impl Expectation {
    pub fn bounds(&self) -> [Option<f64>; 2] {
        match self {
            Self::Node { at_least, at_most, .. }
            | Self::Event { at_least, at_most, .. }
            | Self::Figure { at_least, at_most, .. } => [*at_least, *at_most],
            Self::Lower { .. } => [None; 2],
        }
    }

    /// The event that somebody has to have had, and that which they must not have.
    pub fn history(&self) -> [Option<&String>; 2] {
        match self {
            Self::Node { after, without, .. } | Self::Event { after, without, .. } => {
                [after.as_ref(), without.as_ref()]
            }
            Self::Figure { .. } | Self::Lower { .. } => [None; 2],
        }
    }

    /// What tells of each case, unless it is of a figure.
    pub fn breakpoint(&self) -> Option<Breakpoint> {
        let (trigger, condition) = match self {
            Self::Node { tree, node, on, condition, .. } => {
                let event =
                    [Event::Started, Event::Succeeded, Event::Failed, Event::Halted][*on as usize];
                (Trigger::Node(NodeRef::new(tree, NodeId(*node)), event), condition)
            }
            Self::Event { name, condition, .. } => (Trigger::Event(name.clone()), condition),
            Self::Figure { .. } | Self::Lower { .. } => return None,
        };
        let text =
            |arg: &Arg| if let Arg::Bool(yes) = arg { yes.to_string() } else { arg.to_string() };
        Some(Breakpoint {
            condition: condition.as_ref().map(text).unwrap_or_default(),
            ..Breakpoint::new(trigger)
        })
    }

    /// The names that `at` stands for: itself, or all of its kind. None for anywhere.
    pub fn places(&self, simulation: &Simulation) -> Result<Option<BTreeSet<Arc<str>>>, Fault> {
        let (Self::Event { at: Some(at), .. } | Self::Figure { at: Some(at), .. }) = self else {
            return Ok(None);
        };
        let scene = simulation.world().plan().scene();
        let objects = scene.objects.iter().map(|it| (&*it.name, &*it.kind));
        let vehicles = scene.vehicles.iter().map(|it| (&*it.name, &*it.kind));
        let lifts = scene.lifts.iter().map(|it| (&*it.name, "lift"));
        let stairs = scene
            .stairs
            .iter()
            .map(|it| (&*it.name, if it.escalator.is_some() { "escalator" } else { "stairs" }));
        let known: Vec<_> =
            match if let Self::Event { name, .. } = self { name.as_str() } else { "served" } {
                "served" | "service_failed" => objects.collect(),
                "joined_queue" | "left_queue" => objects.chain(lifts).collect(),
                "boarded" => vehicles.collect(),
                "crossed" | "crossed_back" => {
                    scene.lines.iter().map(|it| (&*it.name, "")).collect()
                }
                "rode" => stairs.chain(lifts).collect(),
                "stuck" | "moved" | "removed" => Vec::new(),
                _ => scene
                    .zones
                    .iter()
                    .map(|it| (&*it.name, &*it.kind))
                    .chain(objects)
                    .chain(vehicles)
                    .chain(scene.connections.iter().map(|it| (&*it.name, "")))
                    .collect(),
            };
        let names: BTreeSet<_> = known
            .iter()
            .filter(|(name, kind)| name == at || kind == at)
            .map(|(name, _)| Arc::from(*name))
            .collect();
        if names.is_empty() {
            let choices: BTreeSet<_> = known
                .into_iter()
                .flat_map(<[&str; 2]>::from)
                .filter(|word| !word.is_empty())
                .collect();
            let problem = Problem::error(format!(
                "nothing at which this can happen has the name or the kind `{at}`"
            ))
            .with_mend("delete `at`");
            return Err(("at", problem.with_choices(at, choices)));
        }
        Ok(Some(names))
    }

    /// Refuses what could never fail or never hold, as a misspelt event could not.
    pub fn check(&self, simulation: &Simulation) -> Result<(), Fault> {
        let refuse = |field, message: &str, mend: &str| {
            Err((field, Problem::error(message).with_mend(mend)))
        };
        let project = simulation.project();
        // What a tree measures may well be 0 or less.
        let mut is_signed = false;
        match self {
            Self::Figure { name, at, .. } => {
                figures::check(name, at.as_ref(), project)?;
                is_signed = FIGURES.iter().all(|(known, _)| known != name);
            }
            Self::Lower { name, lower, than, by } => {
                return figures::check(name, None, project)
                    .and_then(|()| contest::check([lower, than], *by, simulation));
            }
            _ => {}
        }
        let least = if is_signed { f64::MIN } else { 0.0 };
        match self.bounds() {
            bounds
                if bounds.iter().flatten().any(|bound| !(least..f64::INFINITY).contains(bound)) =>
            {
                return refuse("", "a limit is below 0, or is no number", "give 0 or more");
            }
            [at_least, None] if at_least.is_none_or(|it| it == least) => {
                return refuse(
                    "",
                    "this can never fail",
                    "give it `at_most`, or an `at_least` above 0",
                );
            }
            [Some(least), Some(most)] if least > most => {
                return refuse("at_least", "`at_least` is above `at_most`", "lower it");
            }
            _ => {}
        }
        if matches!(self.history(), [Some(after), Some(without)] if after == without) {
            return refuse(
                "without",
                "nobody can both have had an event and not",
                "delete `after` or `without`",
            );
        }
        if let Self::Node { tree, node, .. } = self {
            let problem = || {
                Problem::error(format!("there is no tree `{tree}`"))
                    .with_choices(tree, project.trees().map(|it| &it.name))
            };
            if project.tree(tree).ok_or_else(|| ("tree", problem()))?.node(NodeId(*node)).is_none()
            {
                return refuse(
                    "node",
                    &format!("`{tree}` has no node with the id {node}"),
                    "give the `id` of one of its nodes",
                );
            }
        }
        let (own, [after, without]) =
            (if let Self::Event { name, .. } = self { Some(name) } else { None }, self.history());
        for (field, name) in [("name", own), ("after", after), ("without", without)] {
            let is_reported = |name: &str| Value::text(name).words().is_some();
            let known = project.events();
            if let Some(name) = name.filter(|name| !known.contains(*name) && !is_reported(name)) {
                return Err((
                    field,
                    Problem::error(format!("nothing brings about an event `{name}`"))
                        .with_choices(name, known),
                ));
            }
        }
        Ok(())
    }

    /// What was found, for one that is not a figure.
    pub fn in_words(&self, simulation: &Simulation, times: f64) -> String {
        let (subject, at) = match self {
            Self::Node { tree, node, on, .. } => {
                let node =
                    simulation.project().tree(tree).and_then(|tree| tree.node(NodeId(*node)));
                let phrases = node.and_then(|node| {
                    Some(simulation.stage.registry.catalogue().node(&node.kind)?.phrases(node))
                });
                let sentence: String =
                    phrases.iter().flatten().map(|phrase| phrase.text()).collect();
                (
                    format!(
                        "`{sentence}` in `{tree}` {}",
                        ["started", "succeeded", "failed", "was stopped"][*on as usize]
                    ),
                    &None,
                )
            }
            Self::Event { name, at, .. } | Self::Figure { name, at, .. } => {
                (format!("the event `{name}` happened"), at)
            }
            Self::Lower { name, .. } => (name.clone(), &None),
        };
        let ([after, without], condition) = (
            self.history(),
            self.breakpoint().map(|it| it.condition).filter(|text| !text.is_empty()),
        );
        let clauses = [
            ("at", at.as_ref()),
            ("where", condition.as_ref()),
            ("after", after),
            ("without an earlier", without),
        ];
        let clauses: String = clauses
            .into_iter()
            .filter_map(|(word, text)| Some(format!(" {word} `{}`", text?)))
            .collect();
        format!("{subject} {} time{}{clauses}", rounded(times), if times == 1.0 { "" } else { "s" })
    }
}

impl Project {
    /// The names of the events that the world brings about, and of those that its trees report.
    #[doc(hidden)]
    pub fn events(&self) -> BTreeSet<String> {
        EVENTS.into_iter().map(|(_, name)| name.to_owned()).chain(self.texts_of("event")).collect()
    }

    /// The names of the figures that its trees measure.
    #[doc(hidden)]
    pub fn measures(&self) -> BTreeSet<String> {
        self.texts_of("figure").collect()
    }

    /// What nodes have written for a parameter of this name.
    fn texts_of(&self, param: &str) -> impl Iterator<Item = String> {
        self.trees().flat_map(|tree| tree.nodes()).filter_map(move |node| {
            match node.arg(param)? {
                Arg::Text(name) => Some(name.clone()),
                _ => None,
            }
        })
    }
}
