//! One level's walkable ground and its walls.

use std::sync::OnceLock;

use geo::{
    Area, BooleanOps, Buffer, MultiPolygon, Simplify,
    buffer::{BufferStyle, LineJoin},
    unary_union,
};
use rstar::{AABB, RTree, primitives::Line};

use super::{
    corners::Corners,
    lattice::Lattice,
    mesh::{Foothold, Mesh, regions},
};
use crate::{
    Point,
    geometry::{bounds, cross, gap, nearest_on, sides},
    ground::{self, rings, union},
    scene::Level,
};

/// The least distance between a wall and the middle of a person.
const CLEARANCE: f64 = 0.15;
/// Gaps narrower than this are closed.
const NARROWEST: f64 = 0.39;
/// How far from a wall people take notice of it.
pub(crate) const WALL_RANGE: f64 = 0.8;

/// A level, ready for walking.
#[derive(Debug)]
pub struct Floor {
    pub(crate) level: Level,
    /// The ground taken up by objects, stairs and lifts.
    pub(crate) taken: Vec<[Point; 4]>,
    pub(crate) mesh: Mesh,
    pub(crate) corners: Corners,
    outlines: Vec<Vec<Point>>,
    area: f64,
    /// For each triangle, the walls within [`WALL_RANGE`] of it.
    walls: Vec<Box<[[Point; 2]]>>,
    /// For each triangle, the number of the piece of ground that it is part of.
    pieces: Vec<u32>,
    /// These two are made when first asked for, since most scenes have no use for them.
    lattice: OnceLock<Lattice>,
    screens: OnceLock<RTree<Line<[f64; 2]>>>,
}

impl Floor {
    pub(crate) fn new(level: Level, taken: Vec<[Point; 4]>) -> Self {
        let bare = ground::of(&level);
        let free = bare.difference(&union(taken.iter().map(|corners| vec![corners.to_vec()])));
        let offset = |area: &MultiPolygon, by| {
            area.buffer_with_style(BufferStyle::new(by).line_join(LineJoin::Miter(1.4)))
        };
        let inner = offset(&offset(&free, -NARROWEST / 2.0), NARROWEST / 2.0 - CLEARANCE);
        // Simplifying can make rings cross, which the union undoes.
        let mesh = Mesh::new(&rings(&unary_union(&inner.simplify(0.005))));
        let mut pieces = vec![0; mesh.triangles.len()];
        for (piece, region) in (0..).zip(regions(&mesh.triangles)) {
            region.into_iter().for_each(|triangle| pieces[triangle] = piece);
        }
        Self {
            corners: Corners::new(&mesh),
            walls: walls_by_triangle(&mesh, &rings(&free)),
            outlines: rings(&bare),
            area: bare.unsigned_area(),
            level,
            taken,
            mesh,
            pieces,
            lattice: OnceLock::new(),
            screens: OnceLock::new(),
        }
    }

    /// The level's name.
    pub fn name(&self) -> &str {
        &self.level.name
    }

    /// The height of the floor.
    pub fn elevation(&self) -> f64 {
        self.level.elevation
    }

    /// The area of the floors less the obstacles.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The outlines of that area and of the holes in it.
    pub fn outlines(&self) -> &[Vec<Point>] {
        &self.outlines
    }

    /// The least and the greatest corner of the box around it.
    pub fn bounds(&self) -> [Point; 2] {
        bounds(self.outlines.iter().flatten().copied())
    }

    /// The nearest point to `at` where a person can stand.
    pub fn nearest(&self, at: Point) -> Option<Point> {
        self.mesh.nearest(at).map(|foothold| foothold.at)
    }

    /// The distance from `at` to the nearest of the outlines.
    pub fn distance_to_wall(&self, at: Point) -> f64 {
        let walls = self.outlines.iter().flat_map(|ring| sides(ring));
        walls.map(|wall| nearest_on(wall, at).distance_squared(at)).fold(f64::MAX, f64::min).sqrt()
    }

    /// The triangles of each piece of ground that can be walked without leaving the level, from the
    /// largest down.
    #[doc(hidden)]
    pub fn pieces(&self) -> Vec<Vec<[Point; 3]>> {
        let (triangles, mut all) = (&self.mesh.triangles, regions(&self.mesh.triangles));
        let area = |region: &[usize]| region.iter().map(|i| triangles[*i].area()).sum::<f64>();
        all.sort_by_cached_key(|region| std::cmp::Reverse(area(region).to_bits()));
        all.iter()
            .map(|region| region.iter().map(|index| triangles[*index].points).collect())
            .collect()
    }

    /// Whether no wall stands between two points. Objects, stairs and people hide nothing.
    pub fn is_in_sight(&self, from: Point, to: Point) -> bool {
        let screens = self.screens.get_or_init(|| sides_of(&self.outlines));
        let mut near =
            screens.locate_in_envelope_intersecting(AABB::from_corners(from.into(), to.into()));
        !near.any(|wall| cross([wall.from.into(), wall.to.into()], [from, to]))
    }

    pub(crate) fn lattice(&self) -> &Lattice {
        self.lattice.get_or_init(|| Lattice::new(self))
    }

    #[inline]
    pub(crate) fn walls_near(&self, foothold: Foothold) -> &[[Point; 2]] {
        &self.walls[foothold.triangle as usize]
    }

    /// The distance to the nearest wall, up to [`WALL_RANGE`].
    pub(crate) fn clearance(&self, foothold: Foothold) -> f64 {
        let distance = |wall: &[Point; 2]| nearest_on(*wall, foothold.at).distance(foothold.at);
        self.walls_near(foothold).iter().map(distance).fold(WALL_RANGE, f64::min)
    }

    pub(crate) fn piece(&self, foothold: Foothold) -> u32 {
        self.pieces[foothold.triangle as usize]
    }
}

fn sides_of(rings: &[Vec<Point>]) -> RTree<Line<[f64; 2]>> {
    let all = rings.iter().flat_map(|ring| sides(ring));
    RTree::bulk_load(all.map(|[a, b]| Line::new(a.into(), b.into())).collect())
}

fn walls_by_triangle(mesh: &Mesh, rings: &[Vec<Point>]) -> Vec<Box<[[Point; 2]]>> {
    let walls = sides_of(rings);
    let near = |triangle: &super::mesh::Triangle| {
        let [least, most] = bounds(triangle.points);
        let around = AABB::from_corners((least - WALL_RANGE).into(), (most + WALL_RANGE).into());
        let found = walls.locate_in_envelope_intersecting(around);
        found
            .map(|wall| [wall.from.into(), wall.to.into()])
            .filter(|wall| (0..3).any(|side| gap(triangle.side(side), *wall) < WALL_RANGE))
            .collect()
    };
    mesh.triangles.iter().map(near).collect()
}
