//! The colours of the floor, as the shader reads it.

use std::{collections::BTreeMap, sync::Arc};

use throng_crowd::{Field, LevelId};

use throng_widgets::Map;

use super::Site;

/// How many colours the scale is given by, each as four numbers.
const STOPS: usize = 25;
/// The numbers that describe a storey's grid.
const HEAD: usize = 8;

pub(super) fn numbers(site: &Site, map: Map, fields: &BTreeMap<LevelId, Field>) -> Arc<[f32]> {
    let stop = |index| {
        map.colour(index as f32 / (STOPS - 1) as f32)
            .to_srgba_unmultiplied()
            .map(|part| f32::from(part) / 255.0)
    };
    let mut numbers: Vec<_> = (0..STOPS).flat_map(stop).collect();
    numbers.resize(4 * STOPS + HEAD * site.storeys.len().max(1), 0.0);
    for (index, grid) in
        site.storeys.iter().enumerate().filter_map(|(index, it)| Some((index, fields.get(&it.id)?)))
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
        numbers[4 * STOPS + HEAD * index..][..head.len()].copy_from_slice(&head);
        numbers.extend(grid.cells.iter().map(|cell| map.share(*cell)));
    }
    numbers.into()
}
