//! The ground that a person's middle can be on, in triangles.
//!
//! Everybody knows their triangle and only ever moves from one to its neighbour, so no force and
//! no time step can put them through a wall.

use rstar::{
    RTree,
    primitives::{GeomWithData, Line, Rectangle},
};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::{
    Point,
    geometry::{bounds, nearest_on, within},
};

/// In place of a neighbour, beyond a wall.
pub(crate) const WALL: u32 = u32::MAX;

/// How far outside a side a point may be and still count as on it, times the side's length.
const SLACK: f64 = 1e-9;

/// A point together with the triangle that it is in.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Foothold {
    pub at: Point,
    pub triangle: u32,
}

#[derive(Debug)]
pub(crate) struct Triangle {
    /// Anticlockwise. Side `i` runs from point `i` to the next.
    pub points: [Point; 3],
    pub vertices: [u32; 3],
    pub neighbours: [u32; 3],
}

#[derive(Debug)]
pub(crate) struct Mesh {
    pub triangles: Vec<Triangle>,
    pub vertices: usize,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, u32>>,
    edges: RTree<GeomWithData<Line<[f64; 2]>, u32>>,
}

impl Triangle {
    #[inline]
    pub fn side(&self, index: usize) -> [Point; 2] {
        [self.points[index], self.points[(index + 1) % 3]]
    }

    /// Positive on the inner side.
    #[inline]
    fn depth(&self, side: usize, point: Point) -> f64 {
        let [a, b] = self.side(side);
        (b - a).perp_dot(point - a)
    }

    pub fn contains(&self, point: Point) -> bool {
        (0..3).all(|side| self.depth(side, point) >= -SLACK)
    }

    pub fn area(&self) -> f64 {
        self.depth(0, self.points[2]) / 2.0
    }

    pub fn middle(&self) -> Point {
        self.points.iter().sum::<Point>() / 3.0
    }

    /// A point of the outline, moved just inside.
    fn draw_in(&self, point: Point) -> Point {
        point + (self.middle() - point).clamp_length_max(1e-3)
    }
}

impl Mesh {
    /// Covers what lies within an odd number of the rings, which must not cross.
    pub fn new(rings: &[Vec<Point>]) -> Self {
        let (triangles, vertices) = triangulate(rings);
        let (mut boxes, mut edges) = (Vec::new(), Vec::new());
        for (index, triangle) in (0..).zip(&triangles) {
            let [least, most] = bounds(triangle.points);
            boxes
                .push(GeomWithData::new(Rectangle::from_corners(least.into(), most.into()), index));
            for side in (0..3).filter(|side| triangle.neighbours[*side] == WALL) {
                let [a, b] = triangle.side(side);
                edges.push(GeomWithData::new(Line::new(a.into(), b.into()), index));
            }
        }
        Self { triangles, vertices, boxes: RTree::bulk_load(boxes), edges: RTree::bulk_load(edges) }
    }

    #[inline]
    pub fn triangle(&self, index: u32) -> &Triangle {
        &self.triangles[index as usize]
    }

    pub fn locate(&self, at: Point) -> Option<Foothold> {
        let mut candidates = self.boxes.locate_all_at_point(at.into()).map(|found| found.data);
        let triangle = candidates.find(|index| self.triangle(*index).contains(at))?;
        Some(Foothold { at, triangle })
    }

    /// The nearest foothold, unless there is no ground at all.
    pub fn nearest(&self, at: Point) -> Option<Foothold> {
        if !at.is_finite() {
            return None;
        }
        self.locate(at).or_else(|| {
            let edge = self.edges.nearest_neighbor(at.into())?;
            let on_edge = nearest_on([edge.geom().from.into(), edge.geom().to.into()], at);
            Some(Foothold { at: self.triangle(edge.data).draw_in(on_edge), triangle: edge.data })
        })
    }

    /// Goes straight towards `to`. Gives where that ends, and the wall if it ends at one.
    #[inline]
    pub fn walk(&self, from: Foothold, to: Point) -> (Foothold, Option<[Point; 2]>) {
        let mut index = from.triangle;
        for _ in 0..=self.triangles.len() {
            let triangle = self.triangle(index);
            let mut exit: Option<(usize, f64)> = None;
            for side in 0..3 {
                let end = triangle.depth(side, to);
                if end < -SLACK {
                    let start = triangle.depth(side, from.at).max(0.0);
                    let share = start / (start - end);
                    if exit.is_none_or(|(_, first)| share < first) {
                        exit = Some((side, share));
                    }
                }
            }
            let Some((side, share)) = exit else {
                return (Foothold { at: to, triangle: index }, None);
            };
            if triangle.neighbours[side] == WALL {
                let wall = triangle.side(side);
                let at = triangle.draw_in(nearest_on(wall, from.at.lerp(to, share)));
                return (Foothold { at, triangle: index }, Some(wall));
            }
            index = triangle.neighbours[side];
        }
        (from, Some([from.at, from.at]))
    }

    #[inline]
    pub fn sees(&self, from: Foothold, to: Point) -> bool {
        self.walk(from, to).1.is_none()
    }

    /// How far one can go in a direction, up to `most`.
    pub fn room(&self, from: Foothold, direction: Point, most: f64) -> f64 {
        self.walk(from, from.at + direction * most).0.at.distance(from.at)
    }

    /// Moves by `step`, sliding along the walls that it meets.
    #[inline]
    pub fn slide(&self, mut from: Foothold, step: Point) -> Foothold {
        let mut to = from.at + step;
        for _ in 0..3 {
            let (reached, wall) = self.walk(from, to);
            let Some([a, b]) = wall else { return reached };
            let along = (b - a).normalize_or_zero();
            to = reached.at + along * along.dot(to - reached.at) + along.perp() * 1e-4;
            from = reached;
        }
        from
    }
}

/// The triangles within the rings, and a number above that of every vertex.
pub(crate) fn triangulate(rings: &[Vec<Point>]) -> (Vec<Triangle>, usize) {
    let (mut points, mut constraints) = (Vec::new(), Vec::new());
    for ring in rings {
        let first = points.len();
        points.extend(ring.iter().map(|p| spade::mitigate_underflow(Point2::new(p.x, p.y))));
        constraints.extend((0..ring.len()).map(|i| [first + i, first + (i + 1) % ring.len()]));
    }
    let Ok(cdt) = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(
        points,
        constraints,
        drop,
    ) else {
        return (Vec::new(), 0);
    };
    // Spade numbers the inner faces from 1.
    let mut all: Vec<Triangle> = cdt
        .inner_faces()
        .map(|face| {
            let edges = face.adjacent_edges();
            Triangle {
                points: edges.map(|edge| <[f64; 2]>::from(edge.from().position()).into()),
                vertices: edges.map(|edge| edge.from().index() as u32),
                neighbours: edges.map(|edge| {
                    let beyond =
                        edge.rev().face().as_inner().filter(|_| !edge.is_constraint_edge());
                    beyond.map_or(WALL, |face| face.index() as u32 - 1)
                }),
            }
        })
        .collect();

    let boxed = |ring| {
        let [least, most] = bounds(Vec::clone(ring));
        GeomWithData::new(
            Rectangle::<[f64; 2]>::from_corners(least.into(), most.into()),
            std::slice::from_ref(ring),
        )
    };
    let boxes = RTree::bulk_load(rings.iter().filter(|ring| !ring.is_empty()).map(boxed).collect());
    let is_within = |at: Point| {
        boxes.locate_all_at_point(at.into()).filter(|it| within(it.data, at)).count() % 2 == 1
    };
    let mut inside = vec![false; all.len()];
    for region in regions(&all) {
        let widest = region.iter().map(|i| &all[*i]).max_by(|a, b| a.area().total_cmp(&b.area()));
        let is_ground = widest.is_some_and(|triangle| is_within(triangle.middle()));
        region.into_iter().for_each(|index| inside[index] = is_ground);
    }
    let renumbered: Vec<u32> = inside
        .iter()
        .scan(0, |next, kept| Some(std::mem::replace(next, *next + u32::from(*kept))))
        .collect();
    let mut kept = inside.into_iter();
    all.retain(|_| kept.next() == Some(true));
    for neighbour in all.iter_mut().flat_map(|t| &mut t.neighbours).filter(|n| **n != WALL) {
        *neighbour = renumbered[*neighbour as usize];
    }
    (all, cdt.num_vertices())
}

/// The sets of triangles that hang together.
pub(crate) fn regions(triangles: &[Triangle]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; triangles.len()];
    let mut regions = Vec::new();
    for first in 0..triangles.len() {
        let (mut region, mut pending) = (Vec::new(), vec![first]);
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut seen[index], true) {
                region.push(index);
                let beyond = triangles[index].neighbours.into_iter().filter(|n| *n != WALL);
                pending.extend(beyond.map(|neighbour| neighbour as usize));
            }
        }
        regions.extend((!region.is_empty()).then_some(region));
    }
    regions
}
