//! The heat map, as the shader reads it.

use std::{collections::BTreeMap, sync::Arc};

use throng_crowd::LevelId;
use throng_sim::Density;

use super::Site;

/// The people to a square metre at which the scale ends, as on the plan.
const DENSEST: f32 = 3.0;
/// The numbers that describe a storey's grid.
const HEAD: usize = 8;

pub(super) fn numbers(site: &Site, density: &BTreeMap<LevelId, Density>) -> Arc<[f32]> {
    let mut numbers = vec![0.0; HEAD * site.storeys.len().max(1)];
    for (index, grid) in site
        .storeys
        .iter()
        .enumerate()
        .filter_map(|(index, it)| Some((index, density.get(&it.id)?)))
    {
        let ([least, most], columns) = (grid.bounds.map(|at| site.local(at)), grid.columns as f32);
        let head = [
            least.x,
            least.y,
            (most.x - least.x) / columns,
            columns,
            (grid.cells.len() / grid.columns) as f32,
            numbers.len() as f32,
        ];
        numbers[HEAD * index..][..head.len()].copy_from_slice(&head);
        numbers.extend(grid.cells.iter().map(|cell| (cell / DENSEST).min(1.0)));
    }
    numbers.into()
}
