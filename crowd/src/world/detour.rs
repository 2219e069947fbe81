//! Ways round crowding and heat, for those who mind them.
//!
//! A route is first planned as if the floor were all alike. Only if it crosses something that the
//! walker minds is a cheaper one looked for, over the squares of the level.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

use super::person::Body;
use crate::{Field, Floor, LevelId, Plan, Point, plan::Foothold};

/// The seconds over which past crowding fades.
const MEMORY: f32 = 60.0;
/// The fewest metres that a detour has to save.
const WORTH: f64 = 1.0;

/// What somebody goes out of their way to avoid. Each weight is the share by which a stretch seems
/// longer to them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Aversion {
    /// For each person to the square metre there has been in the last minute or so.
    pub crowds: f32,
    /// For each degree over `above`.
    pub heat: f32,
    /// In °C.
    pub above: f32,
    /// The seconds after which they think about their route again.
    pub every: f32,
}

impl Aversion {
    /// From its four fields, in their order.
    pub fn new([crowds, heat, above, every]: [f32; 4]) -> Self {
        Self { crowds: crowds.max(0.0), heat: heat.max(0.0), above, every }
    }
}

/// People to the square metre of late. It is kept from when somebody first minds crowds.
#[derive(Debug, Clone, Default)]
pub(super) struct Footfall {
    pub is_wanted: bool,
    pub levels: BTreeMap<LevelId, Field>,
}

impl Footfall {
    /// Lets a second pass.
    pub fn count(&mut self, plan: &Plan, bodies: &[Body]) {
        if !self.is_wanted {
            return;
        }
        for (level, floor) in plan.floors() {
            self.levels.entry(level).or_insert_with(|| Field::new(floor, 0.0)).fade(1.0 / MEMORY);
        }
        for body in bodies.iter().filter(|body| body.is_on_floor()) {
            self.levels
                .entry(body.footing.level)
                .and_modify(|it| it.spread(body.at(), 1.0 / MEMORY));
        }
    }

    pub fn fit(&mut self, plan: &Plan) {
        self.levels
            .retain(|level, field| plan.floor(*level).is_some_and(|floor| field.fits(floor)));
    }

    pub fn bytes(&self) -> usize {
        self.levels.values().map(|field| size_of_val(&field.cells[..])).sum()
    }
}

/// One level, as one person feels about it.
pub(super) struct Terrain<'a> {
    pub floor: &'a Floor,
    pub aversion: Aversion,
    pub footfall: Option<&'a Field>,
    pub air: Option<&'a Field>,
}

impl Terrain<'_> {
    /// The points between the first and the last of `route` by which it is cheaper, if there are such.
    pub fn detour(&self, from: Foothold, route: &[Point]) -> Option<Vec<Point>> {
        let squares = self.footfall.or(self.air)?;
        let cost = |points: &[Point]| {
            points.windows(2).map(|leg| self.cost(squares, leg[0], leg[1])).sum::<f64>()
        };
        let (direct, end) = (cost(route), self.floor.mesh.nearest(*route.last()?)?);
        let length: f64 = route.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        let worth = WORTH.max(0.02 * length);
        if direct - length < worth {
            return None;
        }
        let way = self.straightened(squares, &self.search(squares, from, end, direct)?);
        (cost(&way) < direct - worth).then(|| way[1..way.len() - 1].to_vec())
    }

    /// What a metre in this square costs.
    #[inline]
    fn rate(&self, index: usize) -> f64 {
        let Aversion { crowds, heat, above, .. } = self.aversion;
        let crowding = self.footfall.map_or(0.0, |field| crowds * field.cells[index]);
        let warmth = self.air.map_or(0.0, |field| heat * (field.cells[index] - above).max(0.0));
        f64::from(1.0 + crowding + warmth)
    }

    fn cost(&self, squares: &Field, from: Point, to: Point) -> f64 {
        let samples = (from.distance(to) / squares.side).ceil().max(1.0);
        let rate = |n| self.rate(squares.index(from.lerp(to, (f64::from(n) + 0.5) / samples)));
        (0..samples as u32).map(rate).sum::<f64>() * from.distance(to) / samples
    }

    /// A*, from foothold to foothold. It gives up on what costs much more than `direct`.
    fn search(
        &self,
        squares: &Field,
        from: Foothold,
        to: Foothold,
        direct: f64,
    ) -> Option<Vec<Foothold>> {
        const NONE: u32 = u32::MAX;
        let (lattice, mesh) = (self.floor.lattice(), &self.floor.mesh);
        let entry = |own: Foothold| {
            lattice.around(squares.index(own.at)).find(|(_, it)| mesh.sees(own, it.at))
        };
        let ((first, _), (last, _)) = (entry(from)?, entry(to)?);
        let mut labels = vec![(f32::INFINITY, NONE); squares.cells.len()];
        // The bits of a positive float sort as the float does.
        let mut open = BinaryHeap::from([Reverse((0_u32, first as u32, 0_u32))]);
        labels[first].0 = 0.0;
        while let Some(Reverse((_, index, cost))) = open.pop() {
            let (index, cost) = (index as usize, f32::from_bits(cost));
            if index == last {
                let before = |index: &usize| {
                    Some(labels[*index].1).filter(|it| *it != NONE).map(|it| it as usize)
                };
                let back = std::iter::successors(Some(last), before)
                    .filter_map(|index| lattice.holds[index]);
                let mut way: Vec<_> = [to].into_iter().chain(back).chain([from]).collect();
                way.reverse();
                return Some(way);
            }
            let (here, rate) = (lattice.holds[index]?.at, self.rate(index));
            for next in lattice.joined(index, if cost > labels[index].0 { 0 } else { 8 }) {
                let there = lattice.holds[next]?.at;
                let cost = cost + (here.distance(there) * rate.midpoint(self.rate(next))) as f32;
                let guess = cost + there.distance(to.at) as f32;
                // Steps in eight directions are up to 8% longer than the straight line.
                if cost < labels[next].0 && f64::from(guess) < 1.08 * direct {
                    labels[next] = (cost, index as u32);
                    open.push(Reverse((guess.to_bits(), next as u32, cost.to_bits())));
                }
            }
        }
        None
    }

    /// Cuts the corners that can be cut at no more cost.
    fn straightened(&self, squares: &Field, way: &[Foothold]) -> Vec<Point> {
        let (mut points, mut anchor, mut since) = (vec![way[0].at], way[0], 0.0);
        for step in way.windows(2) {
            let leg = self.cost(squares, step[0].at, step[1].at);
            since += leg;
            if !self.floor.mesh.sees(anchor, step[1].at)
                || self.cost(squares, anchor.at, step[1].at) > since + 0.1 * squares.side
            {
                (anchor, since) = (step[0], leg);
                points.push(anchor.at);
            }
        }
        points.extend(way.last().map(|end| end.at));
        points
    }
}
