//! Floors, walls and ceilings. Walls and ceilings have only an inside, so that from above one looks
//! into the rooms as into a doll's house.

use glam::{Vec2, Vec3};
use throng_crowd::{
    Point,
    scene::{self, Level, Shape},
};

use super::{SLAB, Site, Storey};
use crate::mesh::{Finish, Meshes, Pen, rgb};

/// In the open, an obstacle of more square metres is a lawn behind a low wall.
const LARGEST_BLOCK: f32 = 150.0;
const PARAPET: f32 = 0.9;
/// Among buildings, the floor ends at no more than this.
const KERB: f32 = 0.12;

/// Builds a level, and gives its walls.
pub(super) fn storey(site: &Site, index: usize, meshes: &mut Meshes) -> Vec<([Vec2; 2], f32)> {
    let (storey, scene) = (&site.storeys[index], site.plan.scene());
    let Some(level) = scene.levels.iter().find(|level| level.name == storey.name) else {
        return Vec::new();
    };
    let pen = &mut meshes.pen(Vec3::Z * storey.base, 0.0);
    let base_of = |name: &str| site.named(name).map_or(storey.base, |it| it.base);
    let spans = scene.stairs.iter().flat_map(|it| {
        it.footprints().into_iter().map(|leg| (leg, [base_of(&it.from.0), base_of(&it.to.0)]))
    });
    let shafts = scene.lifts.iter().flat_map(|it| {
        it.levels.windows(2).map(|pair| (it.footprint(), [base_of(&pair[0]), base_of(&pair[1])]))
    });
    let wells: Vec<_> =
        spans.chain(shafts).map(|(corners, [a, b])| (corners, a.min(b), a.max(b))).collect();
    let pierced = |height: f32| {
        let mut level = level.clone();
        level.obstacles.extend(
            wells
                .iter()
                .filter(|(_, low, high)| *low + 0.01 < height && height < *high + 0.01)
                .map(|(corners, ..)| Shape::Polygon(corners.to_vec())),
        );
        scene::triangles(&level.outlines())
    };
    let floor = pierced(storey.base);
    pen.paint(rgb(0xb9b6ae), Finish::Floor).colour[3] = index as u8;
    fill(pen, site, &floor, 0.0, Vec3::Z);
    if storey.base > 0.0 {
        fill(pen.plain(0x9a9da3), site, &floor, -SLAB + 0.02, -Vec3::Z);
    }
    if storey.is_indoors {
        fill(
            pen.paint(rgb(0xc9ccd1), Finish::Ceiling),
            site,
            &pierced(storey.base + storey.height),
            storey.height,
            -Vec3::Z,
        );
    }
    for zone in scene.zones.iter().filter(|zone| site.plan.level(&zone.level) == Some(storey.id)) {
        let colour = match &*zone.kind {
            "exit" => Some(0x2fbf71),
            "entrance" => Some(0x3d9bff),
            _ => None,
        };
        fill(
            pen.veil(rgb(colour.unwrap_or(0x30405a)), if colour.is_some() { 0.3 } else { 0.09 }),
            site,
            &scene::triangles(&zone.shape.rings()),
            0.003,
            Vec3::Z,
        );
    }

    let platforms =
        site.plan.vehicles().filter(|(_, it)| site.plan.level(&it.level) == Some(storey.id));
    let platforms = platforms.map(|(_, it)| {
        let out = (it.side.1 - it.side.0).normalize_or_zero().perp() * 0.8;
        [it.side.0 - out, it.side.1 - out, it.side.1 + out, it.side.0 + out]
    });
    let flights = scene
        .stairs
        .iter()
        .filter(|it| it.from.0 == storey.name || it.to.0 == storey.name)
        .flat_map(|it| it.footprints());
    let gaps: Vec<_> =
        platforms.chain(flights).map(|corners| corners.map(|at| site.local(at))).collect();
    walls(pen, site, (storey, level), &gaps)
}

fn walls(
    pen: &mut Pen,
    site: &Site,
    (storey, level): (&Storey, &Level),
    gaps: &[[Vec2; 4]],
) -> Vec<([Vec2; 2], f32)> {
    let (mut walls, mut lawns) = (Vec::new(), Vec::new());
    for outline in site.plan.floor(storey.id).map_or(&[][..], |floor| floor.outlines()) {
        let mut sides: Vec<_> = outline
            .iter()
            .zip(outline.iter().cycle().skip(1))
            .map(|(a, b)| [site.local(*a), site.local(*b)])
            .collect();
        let longest =
            sides.iter().max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
        if longest.is_some_and(|[a, b]| {
            !site.has_floor(storey, a.midpoint(*b) + (*b - *a).normalize_or_zero().perp() * 0.01)
        }) {
            sides.iter_mut().for_each(|side| side.reverse());
        }
        let area = sides.iter().map(|[a, b]| a.perp_dot(*b)).sum::<f32>() / 2.0;
        let height = if !level.buildings.is_empty() && !storey.is_indoors {
            KERB
        } else if storey.is_indoors
            || (-LARGEST_BLOCK..0.0).contains(&area)
            || is_thin(area, &sides)
        {
            storey.height
        } else {
            PARAPET
        };
        if height == PARAPET && area < 0.0 {
            lawns.push(outline.clone());
        }
        let mut before =
            sides.last().map_or(Vec2::ZERO, |[a, b]| (*b - *a).normalize_or_zero().perp());
        for side @ [a, b] in sides {
            let inward = (b - a).normalize_or_zero().perp();
            pen.plain(0x6b7078).face(
                &[a.extend(0.0), b.extend(0.0), b.extend(-1.1), a.extend(-1.1)]
                    .map(|at| at.with_z(at.z.max(if storey.base > 0.0 { -SLAB } else { -1.1 }))),
                -inward.extend(0.0),
            );
            for [a, b] in without(side, gaps) {
                let upright = [a.extend(0.0), b.extend(0.0), b.extend(height), a.extend(height)];
                pen.paint(rgb(0xe4e1da), Finish::Wall).face(&upright, inward.extend(0.0));
                if height <= PARAPET {
                    pen.face(&upright, -inward.extend(0.0));
                }
                if height == KERB {
                    continue;
                }
                pen.shade(a, b, 0.55);
                if a == side[0] && before.perp_dot(inward) < 0.0 {
                    pen.shade_corner(a, [before, inward], 0.55);
                }
                walls.push(([a, b], height));
            }
            before = inward;
        }
    }
    let mut solid = level.clone();
    (solid.floors, solid.obstacles, solid.doors) =
        (level.obstacles.clone(), level.doors.clone(), Vec::new());
    let is_lawn =
        |triangle: &[Point; 3]| scene::contains(&lawns, triangle.iter().sum::<Point>() / 3.0);
    let tops: Vec<_> =
        scene::triangles(&solid.outlines()).into_iter().filter(|it| !is_lawn(it)).collect();
    fill(pen.plain(0x858a93), site, &tops, storey.height, Vec3::Z);
    fill(pen.plain(0x6f9a5c), site, &scene::triangles(&lawns), 0.0, Vec3::Z);
    walls
}

/// A long fence may take up many square metres.
fn is_thin(area: f32, sides: &[[Vec2; 2]]) -> bool {
    area < 0.0 && -area < 1.5 * sides.iter().map(|[a, b]| a.distance(*b)).sum::<f32>()
}

/// The land that it all stands on.
pub(super) fn ground(site: &Site, meshes: &mut Meshes) {
    let (middle, radius) = (
        site.bounds[0].midpoint(site.bounds[1]),
        0.56 * site.bounds[0].distance(site.bounds[1]) + 8.0,
    );
    let half =
        ((site.bounds[1] - site.bounds[0]) / 2.0 + 0.12 * radius + 2.0).min(Vec2::splat(radius));
    meshes.pen(middle.extend(0.0), 0.0).plain(0x3a414d).pillar(half, [-1.1 - 0.02 * radius, -1.1]);
}

pub(super) fn fill(
    pen: &mut Pen,
    site: &Site,
    triangles: &[[Point; 3]],
    height: f32,
    outward: Vec3,
) {
    triangles
        .iter()
        .for_each(|corners| pen.face(&corners.map(|at| site.local(at).extend(height)), outward));
}

/// What is left of a side outside some convex shapes.
fn without([a, b]: [Vec2; 2], shapes: &[[Vec2; 4]]) -> Vec<[Vec2; 2]> {
    let inside = |corners: &[Vec2; 4]| {
        let (turn, mut span) =
            ((corners[1] - corners[0]).perp_dot(corners[2] - corners[1]).signum(), [0.0_f32, 1.0]);
        for (from, to) in (0..4).map(|index| (corners[index], corners[(index + 1) % 4])) {
            let [start, end] =
                [a, b].map(|at| turn * (to - from).normalize_or_zero().perp_dot(at - from) + 0.01);
            match (start > 0.0, end > 0.0) {
                (false, false) => return None,
                (false, true) => span[0] = span[0].max(start / (start - end)),
                (true, false) => span[1] = span[1].min(start / (start - end)),
                (true, true) => {}
            }
        }
        (span[0] < span[1]).then_some(span)
    };
    let mut spans: Vec<_> = shapes.iter().filter_map(inside).collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let (mut left, mut from) = (Vec::new(), 0.0_f32);
    for [start, end] in spans.into_iter().chain([[1.0, 1.0]]) {
        left.extend(
            ((start - from) * a.distance(b) > 0.005).then(|| [a.lerp(b, from), a.lerp(b, start)]),
        );
        from = from.max(end);
    }
    left
}
