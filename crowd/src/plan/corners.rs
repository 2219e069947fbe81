//! The corners that a shortest route can bend round, and which of them see each other.

use std::sync::OnceLock;

use super::mesh::{Foothold, Mesh, WALL};
use crate::Point;

/// How far a corner's foothold stands off the corner itself.
const STAND_OFF: f64 = 0.01;
/// The most room at a corner that anybody makes use of.
const MOST_ROOM: f64 = 9.0;
/// The widest gap that counts as a doorway.
const WIDEST_DOORWAY: f64 = 6.0;

#[derive(Debug)]
pub(crate) struct Corner {
    tip: Point,
    /// The directions of the two walls, away from the tip.
    walls: [Point; 2],
    pub foothold: Foothold,
    /// The direction that points straight out of the corner.
    pub out: Point,
    /// The width of the passage that it stands in.
    pub room: f64,
    /// Whether another corner faces it across that passage, as in a doorway.
    pub is_jamb: bool,
    /// Found when first asked for, so that a large plan opens at once.
    sees: OnceLock<Box<[u32]>>,
}

#[derive(Debug)]
pub(crate) struct Corners {
    pub all: Vec<Corner>,
    by_vertex: Vec<Option<u32>>,
}

impl Corner {
    /// Whether a taut string from `from` could wrap round this corner.
    fn is_grazed_from(&self, from: Point) -> bool {
        let line = (self.tip - from).normalize_or_zero();
        let [a, b] = self.walls.map(|wall| line.perp_dot(wall));
        a.min(b) > -0.05 || a.max(b) < 0.05
    }
}

impl Corners {
    pub fn new(mesh: &Mesh) -> Self {
        let mut corners = Self { all: Vec::new(), by_vertex: vec![None; mesh.vertices] };
        for (index, triangle) in (0..).zip(&mesh.triangles) {
            for side in (0..3).filter(|side| triangle.neighbours[*side] == WALL) {
                let ([tip, end], vertex) = (triangle.side(side), triangle.vertices[side]);
                let walls = [end, wall_before(mesh, index, vertex)].map(|p| (p - tip).normalize());
                if walls[0].perp_dot(walls[1]) >= 0.0 {
                    continue;
                }
                let normals = [walls[0].perp(), -walls[1].perp()];
                let out = (normals[0] + normals[1]).normalize_or(normals[0]);
                let Some(foothold) = mesh.nearest(tip + out * STAND_OFF) else { continue };
                let rooms =
                    [normals[0], out, normals[1]].map(|to| mesh.room(foothold, to, MOST_ROOM));
                let room = rooms.into_iter().fold(MOST_ROOM, f64::min);
                corners.by_vertex[vertex as usize] = Some(corners.all.len() as u32);
                corners.all.push(Corner {
                    tip,
                    walls,
                    foothold,
                    out,
                    room,
                    is_jamb: false,
                    sees: OnceLock::new(),
                });
            }
        }
        for index in 0..corners.all.len() {
            corners.all[index].is_jamb = corners.faces_another(mesh, &corners.all[index]);
        }
        corners
    }

    /// The two sides of a doorway mirror each other: each has the other straight out from a wall.
    fn faces_another(&self, mesh: &Mesh, corner: &Corner) -> bool {
        let [one, other] = corner.walls;
        [(one, one.perp()), (other, -other.perp())].into_iter().any(|(along, out)| {
            mesh.nearest(corner.tip + (2.0 * along + out) * STAND_OFF).is_some_and(|start| {
                let (end, wall) = mesh.walk(start, start.at + out * WIDEST_DOORWAY);
                let vertices = mesh.triangle(end.triangle).vertices.into_iter();
                let mut corners = vertices.filter_map(|vertex| self.by_vertex[vertex as usize]);
                wall.is_some()
                    && corners.any(|index| self.all[index as usize].tip.distance(end.at) < 0.3)
            })
        })
    }

    /// The corners that a shortest route can go on to from this one.
    pub fn after(&self, mesh: &Mesh, index: u32) -> &[u32] {
        let corner = &self.all[index as usize];
        corner.sees.get_or_init(|| {
            let mut seen = Vec::new();
            self.each_in_sight(mesh, corner.foothold, &mut |other| {
                let to = &self.all[other as usize];
                if other != index && corner.is_grazed_from(to.tip) && to.is_grazed_from(corner.tip)
                {
                    seen.push(other);
                }
            });
            seen.into()
        })
    }

    /// The corners that a shortest route from or to `point` can have as its first or last.
    pub fn around(&self, mesh: &Mesh, point: Foothold, mut each: impl FnMut(u32)) {
        self.each_in_sight(mesh, point, &mut |index| {
            let corner = &self.all[index as usize];
            if corner.is_grazed_from(point.at) || corner.tip.distance(point.at) < 5.0 * STAND_OFF {
                each(index);
            }
        });
    }

    /// Looks through one triangle after another, in ever narrower cones.
    fn each_in_sight(&self, mesh: &Mesh, eye: Foothold, each: &mut dyn FnMut(u32)) {
        let mut see =
            |vertex: u32| self.by_vertex[vertex as usize].into_iter().for_each(&mut *each);
        let first = mesh.triangle(eye.triangle);
        first.vertices.into_iter().for_each(&mut see);
        // An eye on a side of its triangle would look through it in a cone of no shape.
        let at = eye.at.lerp(first.middle(), 1e-6);
        let mut cones: Vec<_> = (0..3)
            .map(|side| (eye.triangle, first.neighbours[side], first.side(side).map(|p| p - at)))
            .collect();
        while let Some((from, index, [right, left])) = cones.pop() {
            if index == WALL || right.perp_dot(left) <= 0.0 {
                continue;
            }
            let triangle = mesh.triangle(index);
            let entry = triangle.neighbours.iter().position(|n| *n == from).unwrap_or(0);
            let (right_side, apex) = ((entry + 1) % 3, (entry + 2) % 3);
            let ray = triangle.points[apex] - at;
            let (past_right, before_left) = (right.perp_dot(ray) >= 0.0, ray.perp_dot(left) >= 0.0);
            if past_right && before_left {
                see(triangle.vertices[apex]);
            }
            if past_right {
                let cone = [right, if before_left { ray } else { left }];
                cones.push((index, triangle.neighbours[right_side], cone));
            }
            if before_left {
                let cone = [if past_right { ray } else { right }, left];
                cones.push((index, triangle.neighbours[apex], cone));
            }
        }
    }
}

/// The start of the wall that ends at `vertex`, found by turning round it from a triangle.
fn wall_before(mesh: &Mesh, mut index: u32, vertex: u32) -> Point {
    loop {
        let triangle = mesh.triangle(index);
        let side = (triangle.vertices.iter().position(|v| *v == vertex).unwrap_or(0) + 2) % 3;
        if triangle.neighbours[side] == WALL {
            return triangle.points[side];
        }
        index = triangle.neighbours[side];
    }
}
