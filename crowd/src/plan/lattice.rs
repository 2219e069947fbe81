//! Which squares of a [`Field`] can be stood in, and which of them are joined. Heat spreads along
//! these links, and detours follow them.

use std::f64::consts::FRAC_1_SQRT_2;

use super::{Floor, Foothold};
use crate::Field;

/// Columns and rows to each neighbour. The first four share a side, and each is followed by its opposite.
const STEPS: [(isize, isize); 8] =
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)];

#[derive(Debug)]
pub(crate) struct Lattice {
    /// For each square, the point nearest to its middle that can be stood on, if it has one.
    pub holds: Vec<Option<Foothold>>,
    /// For each square, a bit for each of [`STEPS`] that can be walked.
    links: Vec<u8>,
    offsets: [isize; 8],
}

impl Lattice {
    pub fn new(floor: &Floor) -> Self {
        let field = Field::new(floor, 0.0);
        let hold = |index| {
            let middle = field.middle(index);
            let hold = floor.mesh.nearest(middle)?;
            (hold.at.distance(middle) <= field.side * FRAC_1_SQRT_2).then_some(hold)
        };
        let holds: Vec<_> = (0..field.cells.len()).map(hold).collect();
        let offsets = STEPS.map(|(columns, rows)| columns + rows * field.columns as isize);
        let mut links = vec![0; holds.len()];
        for (index, from) in holds.iter().enumerate().filter_map(|(n, hold)| Some((n, (*hold)?))) {
            for step in (0..STEPS.len()).step_by(2) {
                let other = index.wrapping_add_signed(offsets[step]);
                if let Some(Some(to)) = holds.get(other)
                    && to.at.distance(from.at) < 3.0 * field.side
                    && floor.mesh.sees(from, to.at)
                {
                    links[index] |= 1 << step;
                    links[other] |= 2 << step;
                }
            }
        }
        Self { holds, links, offsets }
    }

    /// The squares that can be walked to from this one, of the first `steps` of the eight.
    #[inline]
    pub fn joined(&self, index: usize, steps: usize) -> impl Iterator<Item = usize> {
        let open = (0..steps).filter(move |step| self.links[index] & (1 << step) != 0);
        open.map(move |step| index.wrapping_add_signed(self.offsets[step]))
    }

    /// A square and the eight around it, joined or not, each with its foothold if it has one.
    pub fn around(&self, index: usize) -> impl Iterator<Item = (usize, Foothold)> {
        let all = [0].into_iter().chain(self.offsets).map(move |by| index.wrapping_add_signed(by));
        all.filter_map(|other| Some((other, (*self.holds.get(other)?)?)))
    }
}
