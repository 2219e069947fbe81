//! The buildings beside the walkways, and the land between them.

use glam::Vec3;
use throng_crowd::{
    Point,
    scene::{self, Shape},
};

use super::{Site, building::fill};
use crate::mesh::Meshes;

const FRONTS: [u32; 5] = [0xd9cdb8, 0xc7b29b, 0xd8d8d2, 0xb99a86, 0xc3c9cc];

pub(super) fn build(site: &Site, meshes: &mut Meshes) {
    for level in site.plan.scene().levels.iter().filter(|level| !level.buildings.is_empty()) {
        let Some(storey) = site.named(&level.name) else { continue };
        let pen = &mut meshes.pen(Vec3::Z * storey.base, 0.0);
        let all: Vec<_> =
            level.buildings.iter().map(|it| (it.shape.rings(), it.height as f32)).collect();
        for ((rings, height), colour) in all.iter().zip(FRONTS.iter().cycle()) {
            for (a, b) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
            {
                let left = (b - a).normalize_or_zero().perp();
                let out =
                    if scene::contains(rings, a.midpoint(*b) + left * 0.01) { -left } else { left };
                let [a, b] = [a, b].map(|at| site.local(*at));
                let front = [a.extend(0.0), b.extend(0.0), b.extend(*height), a.extend(*height)];
                pen.plain(*colour).face(&front, out.as_vec2().extend(0.0));
            }
            fill(pen.plain(0x8d7f7a), site, &scene::triangles(rings), *height, Vec3::Z);
        }
        // Around the floor and not under it, where the two would flicker from afar.
        let outlines = site.plan.floor(storey.id).map_or(&[][..], |floor| floor.outlines());
        let points = all.iter().flat_map(|(rings, _)| rings).chain(outlines).flatten();
        let [least, most]: [Point; 2] = scene::bounds(points.copied());
        let land = [&Shape::Rect(least - 5.0, most + 5.0).rings()[..], outlines].concat();
        fill(pen.plain(0x6c7a68), site, &scene::triangles(&land), 0.0, Vec3::Z);
    }
}
