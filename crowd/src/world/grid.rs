//! Finding who is near a point.

use std::collections::HashMap;

use glam::{IVec2, Vec2};

use super::person::Body;
use crate::{LevelId, Point, Spot, steering::Neighbour};

/// Everybody on a floor, sorted into cells of one metre. The cells wrap round, so that the table
/// grows with the crowd and not with the plan; those who share a cell from afar are told apart by
/// their distance.
#[derive(Debug, Clone, Default)]
pub(super) struct Grid {
    origin: Point,
    /// The number of cells in a row is `1 << shift`, and there are as many rows.
    shift: u32,
    /// For each cell, where its entries begin, and last where they all end.
    starts: Vec<u32>,
    entries: Vec<Entry>,
    /// Those who have set foot on a floor since it was sorted.
    newcomers: HashMap<(LevelId, IVec2), Vec<Vec2>>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Entry {
    /// Its `at` is measured from the grid's origin.
    pub neighbour: Neighbour,
    pub level: LevelId,
    pub index: u32,
}

impl Grid {
    pub fn new(origin: Point) -> Self {
        let mut grid = Self { origin, ..Self::default() };
        grid.sort(&[], None);
        grid
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.entries[..])
    }

    /// The participant comes with their velocity.
    pub fn sort(&mut self, bodies: &[Body], participant: Option<(Spot, Vec2)>) {
        self.newcomers.clear();
        self.shift = (bodies.len() * 2).next_power_of_two().ilog2().div_ceil(2).max(4);
        let on_floor = || (0..).zip(bodies).filter(|(_, body)| body.is_on_floor());
        let cell = |body: &Body| self.cell(body.footing.level, cell_of(self.local(body.at())));
        let guest = participant.map(|(Spot { level, at }, velocity)| {
            let neighbour = Neighbour { at: self.local(at), velocity, ..Neighbour::default() };
            (Entry { neighbour, level, index: u32::MAX }, self.cell(level, cell_of(neighbour.at)))
        });
        let cells: Vec<usize> =
            on_floor().map(|(_, body)| cell(body)).chain(guest.map(|(_, cell)| cell)).collect();

        self.starts.clear();
        self.starts.resize((1 << (2 * self.shift)) + 2, 0);
        cells.iter().for_each(|cell| self.starts[cell + 2] += 1);
        for cell in 2..self.starts.len() {
            self.starts[cell] += self.starts[cell - 1];
        }
        self.entries.resize(cells.len(), Entry::default());
        for ((index, body), cell) in on_floor().zip(cells) {
            let Body { velocity, heading, frustration, footing, .. } = *body;
            let neighbour = Neighbour { at: self.local(body.at()), velocity, heading, frustration };
            self.entries[self.starts[cell + 1] as usize] =
                Entry { neighbour, level: footing.level, index };
            self.starts[cell + 1] += 1;
        }
        if let Some((entry, cell)) = guest {
            self.entries[self.starts[cell + 1] as usize] = entry;
            self.starts[cell + 1] += 1;
        }
    }

    #[inline]
    pub fn local(&self, at: Point) -> Vec2 {
        (at - self.origin).as_vec2()
    }

    #[inline]
    fn cell(&self, level: LevelId, cell: IVec2) -> usize {
        let row = cell.y.wrapping_add(level.0 as i32 * 37);
        (cell.x.wrapping_add(row << self.shift) & ((1 << (2 * self.shift)) - 1)) as usize
    }

    /// Visits everybody within `radius`, which must be a few metres at most, of a local point.
    #[inline]
    pub fn each_near(
        &self,
        level: LevelId,
        centre: Vec2,
        radius: f32,
        mut each: impl FnMut(&Entry),
    ) {
        let (least, most) = (cell_of(centre - radius), cell_of(centre + radius));
        for row in least.y..=most.y {
            let [first, last] = [least.x, most.x].map(|x| self.cell(level, IVec2::new(x, row)));
            let (start, end) = (self.starts[first] as usize, self.starts[last + 1] as usize);
            let runs = if first <= last {
                [start..end, 0..0]
            } else {
                [start..self.entries.len(), 0..end]
            };
            for run in runs {
                for entry in &self.entries[run] {
                    if entry.neighbour.at.distance_squared(centre) < radius * radius
                        && entry.level == level
                    {
                        each(entry);
                    }
                }
            }
        }
    }

    /// Whether nobody's middle is within `radius` of the spot.
    pub fn is_clear(&self, Spot { level, at }: Spot, radius: f32) -> bool {
        let (centre, mut clear) = (self.local(at), true);
        self.each_near(level, centre, radius, |_| clear = false);
        let (least, most) = (cell_of(centre - radius), cell_of(centre + radius));
        let cells =
            (least.x..=most.x).flat_map(|x| (least.y..=most.y).map(move |y| IVec2::new(x, y)));
        let mut newcomers = cells.filter_map(|cell| self.newcomers.get(&(level, cell))).flatten();
        clear && newcomers.all(|other| other.distance(centre) >= radius)
    }

    /// Counts a spot as taken until the next sorting.
    pub fn take(&mut self, Spot { level, at }: Spot) {
        let at = self.local(at);
        self.newcomers.entry((level, cell_of(at))).or_default().push(at);
    }
}

#[inline]
fn cell_of(at: Vec2) -> IVec2 {
    // `floor` is a library call on the oldest x86-64 processors, which the build targets.
    let towards_zero = at.as_ivec2();
    towards_zero - IVec2::from(at.cmplt(towards_zero.as_vec2()))
}
