//! The ground of a part, in the terms in which it is moved and reshaped.

use throng_crowd::{Point, course, scene::Shape};
use throng_runtime::syntax::Document;
use throng_sim::written::number;
pub(crate) use throng_sim::written::{point as written, shape as written_shape};

use crate::edits::{Path, path};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Outline {
    Shape(Shape),
    /// An object or a lift. `size` is its width and depth.
    Block {
        at: Point,
        facing: f64,
        size: Point,
        queue: Option<f64>,
    },
    /// Stairs by their middle line, or an escalator, which cannot bend.
    Flight {
        points: Vec<Point>,
        width: f64,
        can_bend: bool,
    },
    /// A counting line or a vehicle's side.
    Span {
        ends: [Point; 2],
        width: f64,
    },
    Picture {
        at: Point,
        size: Point,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Handle {
    /// Of a ring, by the ring's index and its own.
    Corner(usize, usize),
    /// The side that follows that corner.
    Side(usize, usize),
    Size,
    Turn,
}

pub(super) fn direction(degrees: f64) -> Point {
    Point::from_angle(degrees.to_radians())
}

/// From above -180 up to 180.
pub(super) fn usual_angle(degrees: f64) -> f64 {
    180.0 - (180.0 - degrees).rem_euclid(360.0)
}

pub(super) fn bounds(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    points
        .into_iter()
        .filter(|at| at.abs().max_element() < 1e9)
        .map(|at| [at; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The lists of points that a shape is written as.
fn lists(shape: &mut Shape) -> Vec<&mut Vec<Point>> {
    match shape {
        Shape::Polygon(points) | Shape::Line(points, _) => vec![points],
        Shape::WithHoles(outline, holes) => [outline].into_iter().chain(holes).collect(),
        _ => Vec::new(),
    }
}

impl Outline {
    pub fn rings(&self) -> Vec<Vec<Point>> {
        let strip = |[a, b]: [Point; 2], width: f64| {
            let side = (b - a).normalize_or(Point::X).perp() * width / 2.0;
            vec![vec![a - side, b - side, b + side, a + side]]
        };
        match self {
            Self::Shape(shape) => shape.rings(),
            Self::Block { at, facing, size, .. } => {
                strip([-0.5, 0.5].map(|half| *at + direction(*facing) * size.y * half), size.x)
            }
            Self::Flight { points, width, .. } => course::outlines(&course::legs(points, *width)),
            Self::Span { ends, width } => strip(*ends, *width),
            Self::Picture { at, size } => Shape::Rect(*at - *size / 2.0, *at + *size / 2.0).rings(),
        }
    }

    /// The point that snaps while it is moved: its middle, or else the corner nearest to `near`.
    pub fn anchor(&self, near: Point) -> Point {
        let corners = self
            .handles(1.0)
            .into_iter()
            .filter(|(handle, _)| matches!(handle, Handle::Corner(..)))
            .map(|(_, at)| at);
        match self {
            Self::Block { at, .. }
            | Self::Picture { at, .. }
            | Self::Shape(Shape::Circle(at, _)) => *at,
            _ => {
                corners.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near))).unwrap_or(near)
            }
        }
    }

    /// `pixel` is the metres to a point of the screen.
    pub fn handles(&self, pixel: f64) -> Vec<(Handle, Point)> {
        let of_ring = |ring: usize, points: &[Point], is_closed: bool| {
            let sides = (0..points.len() - usize::from(!is_closed && !points.is_empty()))
                .map(|index| (index, points[index], points[(index + 1) % points.len()]));
            let sides = sides
                .filter(|(_, a, b)| a.distance(*b) > 36.0 * pixel)
                .map(|(index, a, b)| (Handle::Side(ring, index), a.midpoint(b)));
            points
                .iter()
                .enumerate()
                .map(|(index, at)| (Handle::Corner(ring, index), *at))
                .chain(sides)
                .collect::<Vec<_>>()
        };
        match self {
            Self::Shape(Shape::Circle(at, radius)) => {
                vec![(Handle::Size, *at + Point::X * *radius)]
            }
            Self::Shape(Shape::Rect(..)) => of_ring(0, &self.rings()[0], true),
            Self::Shape(shape) => lists(&mut shape.clone())
                .into_iter()
                .enumerate()
                .flat_map(|(ring, points)| of_ring(ring, points, !matches!(shape, Shape::Line(..))))
                .collect(),
            Self::Block { at, facing, size, .. } => {
                let corner =
                    (size.min_element() > 16.0 * pixel).then(|| (Handle::Size, self.rings()[0][1]));
                corner
                    .into_iter()
                    .chain([(
                        Handle::Turn,
                        *at + direction(*facing) * (size.y / 2.0 + 24.0 * pixel),
                    )])
                    .collect()
            }
            Self::Flight { points, width, can_bend } => {
                // On the edge, so that the middle is left to move it by.
                let aside = |(handle, at): (Handle, Point)| match handle {
                    Handle::Side(_, leg) => can_bend.then(|| {
                        (handle, at + (points[leg] - at).normalize().perp() * *width / 2.0)
                    }),
                    _ => Some((handle, at)),
                };
                of_ring(0, points, false).into_iter().filter_map(aside).collect()
            }
            Self::Span { ends, .. } => {
                vec![(Handle::Corner(0, 0), ends[0]), (Handle::Corner(0, 1), ends[1])]
            }
            Self::Picture { at, size } => vec![(Handle::Size, *at + *size / 2.0)],
        }
    }

    pub fn moved(&self, by: Point) -> Self {
        self.mapped(|at| at + by)
    }

    /// By a quarter, anticlockwise about its middle.
    pub fn turned(&self) -> Self {
        let middle =
            bounds(self.rings().concat()).map_or(Point::ZERO, |[least, most]| least.midpoint(most));
        match self {
            Self::Block { facing, .. } => self.facing(facing + 90.0),
            _ => self.mapped(|at| middle + (at - middle).perp()),
        }
    }

    fn facing(&self, degrees: f64) -> Self {
        let mut new = self.clone();
        if let Self::Block { facing, queue, .. } = &mut new {
            (*queue, *facing) =
                (queue.map(|queue| usual_angle(queue + degrees - *facing)), usual_angle(degrees));
        }
        new
    }

    fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        let mut new = self.clone();
        match &mut new {
            Self::Shape(Shape::Rect(a, b)) | Self::Span { ends: [a, b], .. } => {
                (*a, *b) = (map(*a), map(*b))
            }
            Self::Shape(Shape::Circle(at, _))
            | Self::Block { at, .. }
            | Self::Picture { at, .. } => *at = map(*at),
            Self::Shape(shape) => lists(shape).into_iter().flatten().for_each(|at| *at = map(*at)),
            Self::Flight { points, .. } => points.iter_mut().for_each(|at| *at = map(*at)),
        }
        new
    }

    /// With a handle at `to`. Turning goes by steps of so many degrees.
    pub fn reshaped(&self, handle: Handle, to: Point, angle_step: f64) -> Self {
        let mut new = self.clone();
        match (&mut new, handle) {
            (Self::Shape(Shape::Rect(a, b)), Handle::Corner(_, index) | Handle::Side(_, index)) => {
                let is_corner = matches!(handle, Handle::Corner(..));
                if is_corner || index % 2 == 1 {
                    *if matches!(index, 1 | 2) { &mut b.x } else { &mut a.x } = to.x;
                }
                if is_corner || index % 2 == 0 {
                    *if index >= 2 { &mut b.y } else { &mut a.y } = to.y;
                }
            }
            (Self::Shape(Shape::Circle(at, radius)), _) => *radius = at.distance(to).max(0.05),
            (Self::Shape(shape), Handle::Corner(ring, index)) => {
                // A wall that ends where it began has that corner twice.
                let points = lists(shape).swap_remove(ring);
                let corner = points[index];
                points.iter_mut().filter(|at| **at == corner).for_each(|at| *at = to);
            }
            (Self::Shape(shape), Handle::Side(ring, index)) => {
                lists(shape).swap_remove(ring).insert(index + 1, to)
            }
            (Self::Block { at, .. }, Handle::Turn) => {
                return self.facing(
                    ((to - *at).to_angle().to_degrees() / angle_step).round() * angle_step,
                );
            }
            (Self::Block { at, facing, size, .. }, _) => {
                let along = direction(*facing);
                *size = (Point::new((to - *at).dot(along.perp()), (to - *at).dot(along)).abs()
                    * 2.0)
                    .max(Point::splat(0.1));
            }
            (Self::Flight { points, .. }, Handle::Corner(_, index)) => points[index] = to,
            (Self::Flight { points, .. }, Handle::Side(_, index)) => points.insert(index + 1, to),
            (Self::Span { ends, .. }, Handle::Corner(_, index)) => ends[index] = to,
            (Self::Picture { at, size }, _) => {
                *size *= ((to.x - at.x).abs() * 2.0).max(0.1) / size.x
            }
            _ => {}
        }
        new
    }

    /// Without a corner, if it has one to spare.
    pub fn without(&self, handle: Handle) -> Option<Self> {
        let (mut new, Handle::Corner(ring, index)) = (self.clone(), handle) else { return None };
        let (points, fewest) = match &mut new {
            Self::Shape(Shape::Line(points, _)) | Self::Flight { points, .. } => (points, 2),
            Self::Shape(shape) => (lists(shape).into_iter().nth(ring)?, 3),
            _ => return None,
        };
        (points.len() > fewest).then(|| points.remove(index))?;
        Some(new)
    }

    /// What to write so that the part at `at` has this outline. Fields that are as in `old` are
    /// left alone, since they may be formulas.
    pub fn values(&self, old: &Self, at: &[String]) -> Vec<(Path, Option<Document>)> {
        let fields = |outline: &Self| -> Vec<(&[&str], Document)> {
            match outline {
                Self::Shape(shape) => {
                    vec![(if at[0] == "zones" { &["shape"] } else { &[] }, written_shape(shape))]
                }
                Self::Block { at, facing, size, queue } => {
                    let always: [(&[&str], _); 3] = [
                        (&["at"], written(*at)),
                        (&["facing"], number(*facing)),
                        (&["size"], written(*size)),
                    ];
                    always
                        .into_iter()
                        .chain(queue.map(|queue| (&["queue"][..], number(queue))))
                        .collect()
                }
                Self::Flight { points, .. } => {
                    let [from, via @ .., to] = &points[..] else { return Vec::new() };
                    let via = Document::list(via.iter().copied().map(written));
                    vec![
                        (&["from", "1"], written(*from)),
                        (&["to", "1"], written(*to)),
                        (&["via"], via),
                    ]
                }
                Self::Span { ends, .. } => {
                    vec![(
                        if at[0] == "lines" { &["ends"] } else { &["side"] },
                        Document::tuple("", ends.map(written)),
                    )]
                }
                Self::Picture { at, size } => {
                    vec![(&["at"], written(*at)), (&["width"], number(size.x))]
                }
            }
        };
        let changed = fields(self)
            .into_iter()
            .zip(fields(old))
            .filter(|(new, old)| new.1.line() != old.1.line());
        // An empty list is left out.
        let kept = |value: Document| (value.line() != "[]").then_some(value);
        changed.map(|((field, value), _)| (path(at, field), kept(value))).collect()
    }
}
