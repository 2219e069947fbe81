//! Shortest routes: from corner to corner within a level, and by stairs and lifts between levels.

use std::{cell::RefCell, cmp::Reverse, collections::BinaryHeap};

use super::{Floor, Footing, Plan};
use crate::{
    LevelId, Point,
    place::{FlightId, Id, LiftId},
};

/// Among thousands of pillars, proving a route the very shortest means trying nearly all that are
/// about as short. So after each so many legs tried, a search settles for one that may be longer by
/// `SLACK`, up to `MOST_SLACK`. Buildings and streets take far fewer.
const PATIENCE: u32 = 20_000;
const SLACK: f64 = 0.01;
const MOST_SLACK: f64 = 0.03;

/// One way through a flight or a lift.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passage {
    /// `end` is the one that is entered: 0 for `from`, 1 for `to`.
    Flight { id: FlightId, end: usize },
    /// Between two of its stops.
    Lift { id: LiftId, from: usize, to: usize },
}

/// A route as far as its first passage.
#[derive(Debug, Default)]
pub(crate) struct Path {
    /// Indices into the corners of the starting level, in order.
    pub corners: Vec<u32>,
    /// The passage that it then takes, and where that begins.
    pub passage: Option<(Passage, Point)>,
    /// The cost of the whole route, in metres of level walking.
    pub cost: f64,
}

/// Nodes are numbered: the landings first, then each level's corners.
#[derive(Debug, Default)]
pub(crate) struct Network {
    landings: Vec<Landing>,
    nodes: Vec<Footing>,
    /// For each level, the number of its first corner.
    first_corner: Vec<usize>,
    /// For each node, the landings in sight of it.
    sees_landings: Vec<Vec<usize>>,
}

/// Where passages begin and end.
#[derive(Debug)]
struct Landing {
    corners: Vec<u32>,
    passages: Vec<(Passage, usize)>,
}

impl Network {
    pub fn new(plan: &Plan) -> Self {
        let mut network = Self::default();
        for (id, flight) in plan.flights.iter() {
            let first = network.nodes.len();
            for end in 0..2 {
                let open = end == 0 || flight.flight.belt().is_none();
                let passage = open.then_some((Passage::Flight { id, end }, first + 1 - end));
                network.add_landing(flight.lanes[flight.lanes.len() / 2][end], passage);
            }
        }
        for (id, lift) in plan.lifts.iter() {
            let first = network.nodes.len();
            for (from, stop) in lift.stops.iter().enumerate() {
                let others = (0..lift.stops.len()).filter(|to| *to != from);
                network.add_landing(
                    stop.door,
                    others.map(|to| (Passage::Lift { id, from, to }, first + to)),
                );
            }
        }
        network.first_corner = vec![0; plan.floors.len()];
        for (level, floor) in plan.floors() {
            network.first_corner[level.index()] = network.nodes.len();
            let corners = floor.corners.all.iter();
            network.nodes.extend(corners.map(|corner| Footing { level, hold: corner.foothold }));
        }
        network.sees_landings = vec![Vec::new(); network.nodes.len()];
        for index in 0..network.landings.len() {
            let Footing { level, hold } = network.nodes[index];
            let Some(floor) = plan.floor(level) else { continue };
            floor.corners.around(&floor.mesh, hold, |corner| {
                network.landings[index].corners.push(corner);
                network.sees_landings[network.first_corner[level.index()] + corner as usize]
                    .push(index);
            });
            let others = network.landings_in_sight(floor, network.nodes[index]);
            network.sees_landings[index] = others.filter(|other| *other != index).collect();
        }
        network
    }

    fn add_landing(&mut self, at: Footing, passages: impl IntoIterator<Item = (Passage, usize)>) {
        self.nodes.push(at);
        self.landings
            .push(Landing { corners: Vec::new(), passages: passages.into_iter().collect() });
    }

    /// Where people step on to and off stairs and lifts.
    pub fn landings(&self) -> &[Footing] {
        &self.nodes[..self.landings.len()]
    }

    fn landings_in_sight(&self, floor: &Floor, eye: Footing) -> impl Iterator<Item = usize> {
        let seen =
            move |to: &Footing| to.level == eye.level && floor.mesh.sees(eye.hold, to.hold.at);
        self.landings().iter().enumerate().filter(move |(_, to)| seen(to)).map(|(index, _)| index)
    }

    fn corner(&self, level: LevelId, corner: u32) -> usize {
        self.first_corner[level.index()] + corner as usize
    }
}

impl Plan {
    /// The cheapest route, where a passage costs what `toll` says, in metres.
    pub(crate) fn path(
        &self,
        from: Footing,
        to: Footing,
        toll: impl Fn(Passage) -> f64,
    ) -> Option<Path> {
        thread_local!(static SEARCH: RefCell<Search> = RefCell::default());
        let (network, start, end) = (&self.network, self.floor(from.level)?, self.floor(to.level)?);
        if from.level == to.level && start.mesh.sees(from.hold, to.hold.at) {
            return Some(Path { cost: from.hold.at.distance(to.hold.at), ..Path::default() });
        }
        let apart = from.level != to.level || start.piece(from.hold) != start.piece(to.hold);
        if apart && network.landings.is_empty() {
            return None;
        }
        SEARCH.with_borrow_mut(|search| {
            search.begin(network.nodes.len());
            end.corners.around(&end.mesh, to.hold, |corner| {
                search.label(network.corner(to.level, corner)).sees_goal = true;
            });
            network.landings_in_sight(end, to).for_each(|node| search.label(node).sees_goal = true);
            let mut first = |node: usize| {
                let at = network.nodes[node].hold.at;
                search.reach(node, at.distance(from.hold.at), at.distance(to.hold.at), None);
            };
            start
                .corners
                .around(&start.mesh, from.hold, |corner| first(network.corner(from.level, corner)));
            network.landings_in_sight(start, from).for_each(first);
            let (last, cost) = self.search(search, to.hold.at, &toll)?;
            Some(self.trace_back(search, last, from.level, cost))
        })
    }

    /// A*, which gives the last node before the goal and the cost to the goal.
    fn search(
        &self,
        search: &mut Search,
        goal: Point,
        toll: &dyn Fn(Passage) -> f64,
    ) -> Option<(usize, f64)> {
        let network = &self.network;
        while let Some(Reverse((_, node))) = search.open.pop() {
            let label = search.label(node);
            if std::mem::replace(&mut label.closed, true) {
                continue;
            }
            let (cost, Footing { level, hold }) = (label.cost, network.nodes[node]);
            if label.sees_goal {
                return Some((node, cost + hold.at.distance(goal)));
            }
            let mut go = |next: usize, passage: Option<Passage>| {
                let at = network.nodes[next].hold.at;
                let step = at.distance(hold.at).max(passage.map_or(0.0, toll));
                search.reach(next, cost + step, at.distance(goal), Some((node, passage)));
            };
            let floor = self.floor(level)?;
            let corners = match network.landings.get(node) {
                Some(landing) => {
                    landing.passages.iter().for_each(|(passage, next)| go(*next, Some(*passage)));
                    &landing.corners
                }
                None => floor.corners.after(&floor.mesh, (node - network.corner(level, 0)) as u32),
            };
            corners.iter().for_each(|corner| go(network.corner(level, *corner), None));
            network.sees_landings[node].iter().for_each(|landing| go(*landing, None));
            search.note_tried(corners.len(), |node| network.nodes[node].hold.at.distance(goal));
        }
        None
    }

    fn trace_back(&self, search: &mut Search, last: usize, level: LevelId, cost: f64) -> Path {
        let network = &self.network;
        let mut path = Path { cost, ..Path::default() };
        let mut nodes = vec![last];
        while let Some((before, passage)) = nodes.last().and_then(|node| search.label(*node).before)
        {
            if let Some(passage) = passage {
                nodes.clear();
                path.passage = Some((passage, network.nodes[before].hold.at));
            }
            nodes.push(before);
        }
        let corners = nodes.into_iter().rev().filter(|node| *node >= network.landings.len());
        path.corners = corners.map(|node| (node - network.corner(level, 0)) as u32).collect();
        path
    }
}

/// Working memory, kept from one search to the next.
#[derive(Default)]
struct Search {
    labels: Vec<Label>,
    /// Labels with another stamp are left over from earlier searches.
    stamp: u64,
    /// The bits of a positive float sort as the float does.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    /// The legs since the slack last grew.
    tried: u32,
    slack: f64,
}

#[derive(Clone, Copy, Default)]
struct Label {
    stamp: u64,
    cost: f64,
    before: Option<(usize, Option<Passage>)>,
    closed: bool,
    sees_goal: bool,
}

impl Search {
    fn begin(&mut self, nodes: usize) {
        self.labels.resize(nodes.max(self.labels.len()), Label::default());
        self.stamp += 1;
        self.open.clear();
        (self.tried, self.slack) = (0, 0.0);
    }

    fn note_tried(&mut self, legs: usize, left: impl Fn(usize) -> f64) {
        self.tried = self.tried.saturating_add(legs as u32);
        if self.tried > PATIENCE && self.slack + SLACK / 2.0 < MOST_SLACK {
            (self.tried, self.slack) = (0, self.slack + SLACK);
            let open = std::mem::take(&mut self.open).into_iter();
            self.open = open.map(|Reverse((_, node))| self.entry(node, left(node))).collect();
        }
    }

    fn entry(&self, node: usize, left: f64) -> Reverse<(u64, usize)> {
        Reverse(((self.labels[node].cost + left * (1.0 + self.slack)).to_bits(), node))
    }

    fn label(&mut self, node: usize) -> &mut Label {
        let label = &mut self.labels[node];
        if label.stamp != self.stamp {
            *label = Label { stamp: self.stamp, cost: f64::INFINITY, ..Label::default() };
        }
        label
    }

    fn reach(
        &mut self,
        node: usize,
        cost: f64,
        left: f64,
        before: Option<(usize, Option<Passage>)>,
    ) {
        let label = self.label(node);
        if cost < label.cost && !label.closed {
            (label.cost, label.before) = (cost, before);
            self.open.push(self.entry(node, left));
        }
    }
}
