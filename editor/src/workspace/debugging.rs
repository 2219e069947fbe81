//! What comes of asking to look into the run: rewinding, breakpoints, forces, tests and recordings.

use std::collections::VecDeque;

use egui::Context;
use throng_crowd::{Point, STEPS_PER_SECOND};
use throng_runtime::Event;
use throng_sim::{
    AgentId, Breakpoint, Command, Failure, Force, NodeRef, Options, Recording, Snapshot, Trigger,
};
use throng_widgets::{Colouring, Goto};

use super::{Action, Leaving, Panel, Workspace};
use crate::{
    edits::{Edit, called_tree},
    selection::Selection,
};

#[derive(Default)]
pub(crate) struct Debugging {
    pub breakpoints: Vec<Breakpoint>,
    /// Whether the plan keeps the watched person in its middle.
    pub follows: bool,
    pub hides_counts: bool,
    pub colouring: Colouring,
    /// A level's name, and two corners.
    pub area: Option<(String, [Point; 2])>,
}

#[derive(Clone)]
pub(crate) enum Probe {
    Seek(f64),
    /// Follow somebody, at the time at which something happened, with its node open.
    Visit {
        time: Option<f64>,
        agent: Option<AgentId>,
        node: Option<NodeRef>,
    },
    Show(NodeRef),
    Breakpoints(Vec<Breakpoint>),
    Forces(Vec<Force>),
    Colour(Colouring),
    Area(Option<(String, [Point; 2])>),
    /// Those in these files.
    RunTests(Vec<String>),
    StopTests,
    OpenFailure(Options, Failure),
    /// Start again with the usual seed and the project's own parameters.
    RunAsWritten,
}

impl From<Goto> for Probe {
    fn from(goto: Goto) -> Self {
        match goto {
            Goto::Node(node) => Self::Show(node),
            Goto::Time(time, node) => Self::Visit { time: Some(time), agent: None, node },
        }
    }
}

impl Workspace {
    pub(super) fn probe(&mut self, probe: Probe, snapshot: &Snapshot, context: &Context) {
        match probe {
            Probe::Seek(time) => {
                self.set_pace(false, self.state.speed);
                self.live.seek(time);
            }
            Probe::Visit { time, agent, node } => {
                self.visit(time, agent);
                node.into_iter().for_each(|node| self.show_node(node, snapshot));
            }
            Probe::Show(node) => self.show_node(node, snapshot),
            Probe::Breakpoints(breakpoints) => {
                self.live.set_breakpoints(breakpoints.as_slice().into());
                self.state.debugging.breakpoints = breakpoints;
            }
            Probe::Forces(forces) => self.live.apply(Command::Force(forces)),
            Probe::Colour(colouring) => self.state.debugging.colouring = colouring,
            Probe::Area(area) => {
                area.iter().for_each(|_| self.reveal(Panel::Crowd));
                self.state.debugging.area = area;
            }
            Probe::RunTests(files) => self.trials.run(&files, &self.work, context),
            Probe::StopTests => self.trials.stop(),
            Probe::OpenFailure(options, Failure { time, agent, node, .. }) => {
                self.work.choose_variant(options.variant);
                self.hand_on(context);
                self.restart_with(options.seed, options.changes);
                self.probe(Probe::Visit { time: Some(time), agent, node }, snapshot, context);
            }
            Probe::RunAsWritten => self.restart_with(Options::default().seed, Vec::new()),
        }
    }

    /// Says whether it was one of these.
    pub(super) fn debug(&mut self, action: Action, snapshot: &Snapshot, context: &Context) -> bool {
        let (node, debugging) = (self.state.node(), &mut self.state.debugging);
        let probe = match (action, node) {
            (Action::StepBack, _) => Probe::Seek(
                snapshot.timeline.seeking.map_or(snapshot.time(), |(goal, _)| goal)
                    - 1.0 / STEPS_PER_SECOND as f64,
            ),
            (Action::ToEnd, _) => Probe::Seek(snapshot.timeline.end),
            (Action::Break, Some(node)) => {
                let (own, mut others): (Vec<_>, Vec<_>) =
                    debugging.breakpoints.iter().cloned().partition(|it| it.node() == Some(&node));
                others.extend(
                    own.is_empty().then(|| Breakpoint::new(Trigger::Node(node, Event::Started))),
                );
                own.is_empty().then(|| self.reveal(Panel::Breakpoints));
                Probe::Breakpoints(others)
            }
            (Action::Force(succeeds), Some(node)) => {
                let (own, mut others): (Vec<_>, Vec<_>) =
                    snapshot.forces.iter().cloned().partition(|it| it.node == node);
                others.extend(
                    own.iter()
                        .all(|it| it.succeeds != succeeds)
                        .then(|| Force::new(node, succeeds)),
                );
                Probe::Forces(others)
            }
            (Action::WhyNot, Some(node)) => {
                let agent = self.state.watched.or_else(|| self.somebody_near(&node, snapshot));
                self.watch(agent);
                self.seen.watched = true;
                return true;
            }
            (Action::RunTests, _) => {
                self.reveal(Panel::Tests);
                Probe::RunTests(self.work.tests().into_keys().map(str::to_owned).collect())
            }
            (_, node) => return self.debug_at_once(action, node, snapshot),
        };
        self.probe(probe, snapshot, context);
        true
    }

    fn debug_at_once(
        &mut self,
        action: Action,
        node: Option<NodeRef>,
        snapshot: &Snapshot,
    ) -> bool {
        match action {
            Action::Follow => self.state.debugging.follows ^= true,
            Action::Counts => self.state.debugging.hides_counts ^= true,
            Action::UpToDate => self.live.bring_up_to_date(),
            Action::NewTest => {
                self.edit(Edit::NewTest(node), None, snapshot);
                [Panel::Tests, Panel::Inspector].into_iter().for_each(|panel| self.reveal(panel));
            }
            Action::SaveRecording | Action::OpenRecording => {
                let config = self.recordings.config_mut();
                config.initial_directory =
                    self.work.files().folder().parent().unwrap_or(".".as_ref()).to_owned();
                config.default_file_name = format!(
                    "{}.{}",
                    self.work.files().folder().file_name().unwrap_or_default().display(),
                    Recording::EXTENSION
                );
                config.title = Some(
                    if action == Action::SaveRecording {
                        "Save the recording"
                    } else {
                        "Open a recording"
                    }
                    .to_owned(),
                );
                if action == Action::SaveRecording {
                    self.recordings.save_file()
                } else {
                    self.recordings.pick_file()
                }
            }
            _ => return false,
        }
        true
    }

    /// Shows the dialog for recordings, and takes up the file that is picked.
    pub(super) fn pick_recording(&mut self, context: &Context) {
        self.recordings.update(context);
        let is_saving = self.recordings.mode() == egui_file_dialog::DialogMode::SaveFile;
        match self.recordings.take_picked() {
            Some(path) if is_saving => self.live.save_recording(if path.extension().is_some() {
                path
            } else {
                path.with_extension(Recording::EXTENSION)
            }),
            Some(path) => match Recording::open(&path) {
                Ok(_) => self.leaving = Some(Leaving::ToRecording(path)),
                Err(mut problems) => self.tell(problems.remove(0)),
            },
            None => {}
        }
    }

    /// Stops at a breakpoint that has been hit, with its person and its node.
    pub(super) fn heed_breakpoints(&mut self, snapshot: &Snapshot) {
        if std::mem::replace(&mut self.seen.breaks, snapshot.breaks) == snapshot.breaks {
            return;
        }
        self.set_pace(false, self.state.speed);
        let Some(hit) = snapshot.hits.iter().min_by_key(|hit| Some(hit.id) != self.state.watched)
        else {
            return;
        };
        let node =
            self.state.debugging.breakpoints.get(hit.breakpoint).and_then(|it| it.node().cloned());
        self.watch(Some(hit.id));
        node.into_iter().for_each(|node| self.show_node(node, snapshot));
    }

    pub(super) fn watch(&mut self, id: Option<AgentId>) {
        (self.state.watched, self.seen.watched) = (id, false);
        self.state.debugging.follows &= id.is_some();
        self.live.watch(id);
        id.into_iter().for_each(|_| self.reveal(Panel::Person));
    }

    pub(super) fn visit(&mut self, time: Option<f64>, agent: Option<AgentId>) {
        if agent.is_some() {
            self.watch(agent);
            self.state.debugging.follows = true;
        }
        if let Some(time) = time {
            self.set_pace(false, self.state.speed);
            self.live.visit(time);
        }
    }

    fn restart_with(&mut self, seed: u64, changes: Vec<throng_sim::Change>) {
        self.live.restart_with(seed, changes);
        self.watch(None);
    }

    /// The latest comer who is in the node, or else who has passed it by, or else who is near it.
    fn somebody_near(&self, node: &NodeRef, snapshot: &Snapshot) -> Option<AgentId> {
        let tree = self.work.tree(&node.tree)?;
        let way_up: Vec<_> =
            std::iter::successors(Some(node.id), |id| Some(tree.parent(*id)?.0.id)).collect();
        let later = way_up
            .iter()
            .filter_map(|id| tree.parent(*id))
            .flat_map(|(parent, index)| &parent.children[index + 1..]);
        let own = [node.id]
            .into_iter()
            .chain(later.map(|it| it.id))
            .chain(way_up.iter().copied())
            .map(|id| NodeRef::new(&node.tree, id));
        let callers =
            self.state.trail.iter().rev().filter_map(|name| {
                Some(NodeRef::new(name, self.work.tree(name)?.root.as_ref()?.id))
            });
        let latest_in = |node: NodeRef| {
            snapshot
                .figures
                .iter()
                .filter(|it| snapshot.activities[it.activity].path.contains(&node))
                .map(|it| it.id)
                .max()
        };
        own.chain(callers).find_map(latest_in).or(snapshot.figures.iter().map(|it| it.id).min())
    }

    /// Opens a node's tree, by the shortest way from the watched person's tree or the open one.
    fn show_node(&mut self, node: NodeRef, snapshot: &Snapshot) {
        let figure = snapshot.figures.iter().find(|it| Some(it.id) == self.state.watched);
        let own =
            figure.and_then(|it| snapshot.arrivals.get(it.arrival)).map(|(_, tree)| tree.as_str());
        let own = own.or(snapshot
            .biography
            .as_ref()
            .filter(|it| Some(it.id()) == self.state.watched)
            .and_then(|it| it.tree()));
        let starts = own.into_iter().chain(self.state.trail.first().map(String::as_str));
        let (mut pending, mut seen): (VecDeque<_>, Vec<&str>) =
            (starts.map(|name| vec![name]).collect(), Vec::new());
        while let Some(trail) =
            pending.pop_front_if(|trail| trail.last() != Some(&node.tree.as_str()))
        {
            let nodes = trail
                .last()
                .and_then(|name| self.work.tree(name))
                .into_iter()
                .flat_map(|tree| tree.nodes());
            for name in nodes.filter_map(|node| called_tree(node, snapshot.catalogue())) {
                pending.extend((!seen.contains(&name)).then(|| [&trail[..], &[name]].concat()));
                seen.push(name);
            }
        }
        let trail: Vec<_> = pending
            .pop_front()
            .unwrap_or(vec![&node.tree])
            .into_iter()
            .map(str::to_owned)
            .collect();
        self.open_tree(
            if self.state.open() == node.tree
                && (own.is_none() || trail.first() == self.state.trail.first())
            {
                self.state.trail.clone()
            } else {
                trail
            },
            None,
        );
        (self.state.selection, self.seen.watched) = (Selection::Nodes(vec![node.id]), true);
    }
}
