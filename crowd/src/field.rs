//! A number for each square of a level.

use crate::{Floor, Point};

/// The least side of a square.
const FINEST: f64 = 0.5;
/// About how many squares the floor has at most, and how many there are from edge to edge.
const MOST_SQUARES: (f64, f64) = (10_000.0, 400.0);

/// A number for each square of a level, with one square to spare all round. All fields of one
/// [`Floor`] have the same squares.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The least and the greatest corner.
    pub bounds: [Point; 2],
    /// How many squares there are to a row.
    pub columns: usize,
    /// The rows, from the south.
    pub cells: Vec<f32>,
    pub(crate) side: f64,
}

impl Field {
    /// With one value everywhere.
    pub fn new(floor: &Floor, value: f32) -> Self {
        let (bounds, side) = Self::squares(floor);
        let size = ((bounds[1] - bounds[0]) / side).round();
        let cells = vec![value; size.element_product() as usize];
        Self { bounds, columns: size.x as usize, cells, side }
    }

    fn squares(floor: &Floor) -> ([Point; 2], f64) {
        let [least, most] = floor.bounds();
        let side = ((floor.area() / MOST_SQUARES.0).sqrt())
            .max((most - least).max_element() / MOST_SQUARES.1)
            .max(FINEST);
        ([least - side, least + (((most - least) / side).ceil() + 1.0) * side], side)
    }

    /// Whether it has the squares that a new field of this floor would.
    pub fn fits(&self, floor: &Floor) -> bool {
        Self::squares(floor) == (self.bounds, self.side)
    }

    /// The value at a point, or at the nearest one that it covers.
    #[inline]
    pub fn at(&self, point: Point) -> f32 {
        self.cells[self.index(point)]
    }

    /// Adds an amount to a point's square and the eight around it, as so much to the square metre.
    pub fn spread(&mut self, at: Point, amount: f32) {
        const SHARES: [f32; 3] = [0.25, 0.5, 0.25];
        let first = self.index(at - self.side);
        let weight = amount / (self.side * self.side) as f32;
        for (row, across) in SHARES.into_iter().enumerate() {
            let cells = self.cells.iter_mut().skip(first + row * self.columns);
            cells.zip(SHARES).for_each(|(cell, along)| *cell += weight * across * along);
        }
    }

    /// Takes this share from every value.
    pub fn fade(&mut self, share: f32) {
        // Left to fade for ever, the numbers would become too small to compute with quickly.
        let faded = |value: f32| if value < 1e-4 { 0.0 } else { value * (1.0 - share) };
        self.cells.iter_mut().for_each(|cell| *cell = faded(*cell));
    }

    #[inline]
    pub(crate) fn index(&self, point: Point) -> usize {
        let [column, row] = ((point - self.bounds[0]) / self.side).to_array().map(|n| n as usize);
        row.min(self.cells.len() / self.columns - 1) * self.columns + column.min(self.columns - 1)
    }

    pub(crate) fn middle(&self, index: usize) -> Point {
        let steps = Point::new((index % self.columns) as f64, (index / self.columns) as f64);
        self.bounds[0] + (steps + 0.5) * self.side
    }
}
