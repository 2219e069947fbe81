//! Finding who is near a point.

use std::collections::HashMap;

use glam::{IVec2, Vec2, Vec4};
use rayon::prelude::*;

use super::{BATCH, person::Body};
use crate::{LevelId, Point, Spot, steering::Neighbour};

/// Cells to a metre. A search pays for each row that it visits and hardly for a row's length, so
/// cells are narrow and tall.
const CELLS: Vec2 = Vec2::new(1.0, 0.5);
/// How many positions are tested at once.
const LANES: usize = 8;
/// In place of the cell of somebody who is not on a floor.
const NOWHERE: u32 = u32::MAX;

/// Everybody on a floor, in columns that are sorted by cell. The cells wrap round, so that the table
/// grows with the crowd and not with the plan; those who share a cell from afar are told apart by
/// their distance.
#[derive(Debug, Clone, Default)]
pub(super) struct Grid {
    origin: Point,
    /// The number of cells in a row is `1 << shift`, and there are half as many rows.
    shift: u32,
    /// For each cell, where its entries begin, and last where they all end.
    starts: Vec<u32>,
    entries: Vec<Entry>,
    /// The entries' coordinates, with [`LANES`] more at the end.
    xs: Vec<f32>,
    ys: Vec<f32>,
    /// Each person's cell and each entry's person, kept to save allocating them.
    cells: Vec<u32>,
    order: Vec<u32>,
    /// Those who have set foot on a floor since it was sorted, each with the one before in their cell.
    newcomers: Vec<(Vec2, Option<u32>)>,
    last_newcomers: HashMap<(LevelId, IVec2), u32>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Entry {
    /// Its `at` is measured from the grid's origin.
    pub neighbour: Neighbour,
    pub level: LevelId,
    pub triangle: u32,
    pub index: u32,
}

impl Grid {
    pub fn new(origin: Point) -> Self {
        let mut grid = Self { origin, ..Self::default() };
        grid.sort(&[], None);
        grid
    }

    pub fn bytes(&self) -> usize {
        4 * (self.starts.len() + self.cells.len()) + (size_of::<Entry>() + 12) * self.entries.len()
    }

    /// The participant comes with their velocity.
    pub fn sort(&mut self, bodies: &[Body], participant: Option<(Spot, Vec2)>) {
        (self.newcomers, self.last_newcomers) = Default::default();
        self.shift = (bodies.len() * 2).next_power_of_two().ilog2().div_ceil(2).max(4);
        let guest = participant.map(|(Spot { level, at }, velocity)| {
            let neighbour = Neighbour { at: self.local(at), velocity, ..Neighbour::default() };
            Entry { neighbour, level, triangle: u32::MAX, index: u32::MAX }
        });

        let mut cells = std::mem::take(&mut self.cells);
        cells.resize(bodies.len(), NOWHERE);
        let cell = |level, at| self.cell(level, cell_of(at)) as u32;
        (cells.par_chunks_mut(4 * BATCH), bodies.par_chunks(4 * BATCH)).into_par_iter().for_each(
            |(cells, bodies)| {
                for (slot, body) in cells.iter_mut().zip(bodies) {
                    *slot = if body.is_on_floor() {
                        cell(body.footing.level, self.local(body.at()))
                    } else {
                        NOWHERE
                    };
                }
            },
        );
        cells.extend(guest.map(|guest| cell(guest.level, guest.neighbour.at)));
        self.cells = cells;
        self.put_in_order();

        let Self { origin, entries, xs, ys, order, .. } = self;
        entries.resize(order.len(), Entry::default());
        xs.resize(order.len() + LANES, 0.0);
        ys.resize(order.len() + LANES, 0.0);
        let entry = |index: u32| {
            let Body { velocity, heading, frustration, density, footing, .. } =
                *bodies.get(index as usize)?;
            let at = (footing.hold.at - *origin).as_vec2();
            let neighbour = Neighbour { at, velocity, heading, frustration, density };
            Some(Entry { neighbour, level: footing.level, triangle: footing.hold.triangle, index })
        };
        let batches = (
            order.par_chunks(2 * BATCH),
            entries.par_chunks_mut(2 * BATCH),
            xs.par_chunks_mut(2 * BATCH),
            ys.par_chunks_mut(2 * BATCH),
        );
        batches.into_par_iter().for_each(|(order, entries, xs, ys)| {
            for (((index, slot), x), y) in order.iter().zip(entries).zip(xs).zip(ys) {
                let entry = entry(*index).or(guest).unwrap_or_default();
                (*slot, *x, *y) = (entry, entry.neighbour.at.x, entry.neighbour.at.y);
            }
        });
    }

    /// A counting sort, from `cells` to `starts` and `order`.
    fn put_in_order(&mut self) {
        let Self { starts, cells, order, shift, .. } = self;
        starts.clear();
        starts.resize((1 << (2 * *shift - 1)) + 2, 0);
        let on_floor = || (0..).zip(&*cells).filter(|(_, cell)| **cell != NOWHERE);
        on_floor().for_each(|(_, cell)| starts[*cell as usize + 2] += 1);
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        order.resize(total as usize, 0);
        for (index, cell) in on_floor() {
            let next = &mut starts[*cell as usize + 1];
            order[*next as usize] = index;
            *next += 1;
        }
    }

    #[inline]
    pub fn local(&self, at: Point) -> Vec2 {
        (at - self.origin).as_vec2()
    }

    #[inline]
    fn cell(&self, level: LevelId, cell: IVec2) -> usize {
        let row = cell.y.wrapping_add(level.0 as i32 * 37);
        (cell.x.wrapping_add(row << self.shift) & ((1 << (2 * self.shift - 1)) - 1)) as usize
    }

    /// Visits everybody within `radius`, which must be a few metres at most, of a local point.
    #[inline(always)]
    pub fn each_near(
        &self,
        level: LevelId,
        centre: Vec2,
        radius: f32,
        mut each: impl FnMut(&Entry),
    ) {
        let (least, most) = (cell_of(centre - radius), cell_of(centre + radius));
        for row in least.y..most.y.saturating_add(1) {
            let [first, last] = [least.x, most.x].map(|x| self.cell(level, IVec2::new(x, row)));
            let (mut start, end) = (self.starts[first] as usize, self.starts[last + 1] as usize);
            let mut wraps = first > last;
            loop {
                let left = if wraps { self.entries.len() } else { end } - start;
                let mut near = self.within(start, centre, radius) & ((1 << left.min(LANES)) - 1);
                while near != 0 {
                    let entry = &self.entries[start + near.trailing_zeros() as usize];
                    near &= near - 1;
                    if entry.level == level {
                        each(entry);
                    }
                }
                if left > LANES {
                    start += LANES;
                } else if std::mem::take(&mut wraps) {
                    start = 0;
                } else {
                    break;
                }
            }
        }
    }

    /// A bit for each of [`LANES`] entries from `start`: whether it is within the circle.
    #[inline(always)]
    fn within(&self, start: usize, centre: Vec2, radius: f32) -> u32 {
        let (xs, ys) = (&self.xs[start..start + LANES], &self.ys[start..start + LANES]);
        let four = |from: usize| {
            let (x, y) = (
                Vec4::from_slice(&xs[from..]) - centre.x,
                Vec4::from_slice(&ys[from..]) - centre.y,
            );
            (x * x + y * y).cmplt(Vec4::splat(radius * radius)).bitmask() << from
        };
        four(0) | four(4)
    }

    /// Whether nobody's middle is within `radius` of the spot.
    pub fn is_clear(&self, Spot { level, at }: Spot, radius: f32) -> bool {
        let (centre, mut clear) = (self.local(at), true);
        self.each_near(level, centre, radius, |_| clear = false);
        let (least, most) = (cell_of(centre - radius), cell_of(centre + radius));
        let cells =
            (least.x..=most.x).flat_map(|x| (least.y..=most.y).map(move |y| IVec2::new(x, y)));
        let newcomer = |index: Option<u32>| index.map(|index| self.newcomers[index as usize]);
        let mut newcomers = cells.flat_map(|cell| {
            let last = newcomer(self.last_newcomers.get(&(level, cell)).copied());
            std::iter::successors(last, |(_, before)| newcomer(*before))
        });
        clear && newcomers.all(|(other, _)| other.distance(centre) >= radius)
    }

    /// Counts a spot as taken until the next sorting.
    pub fn take(&mut self, Spot { level, at }: Spot) {
        let at = self.local(at);
        let before = self.last_newcomers.insert((level, cell_of(at)), self.newcomers.len() as u32);
        self.newcomers.push((at, before));
    }
}

#[inline]
fn cell_of(at: Vec2) -> IVec2 {
    // `floor` is a library call on the oldest x86-64 processors, which the build targets.
    let at = at * CELLS;
    let towards_zero = at.as_ivec2();
    towards_zero - IVec2::from(at.cmplt(towards_zero.as_vec2()))
}
