//! Points and shapes as `project.ron` has them.

use throng_crowd::{Point, scene::Shape};
use throng_runtime::syntax::Document;

const MILLIMETRES: f64 = 1e3;

/// To three decimals.
pub fn number(value: f64) -> Document {
    rounded(value, MILLIMETRES)
}

/// To the millimetre.
pub fn point(at: Point) -> Document {
    Document::tuple("", at.to_array().map(number))
}

/// To the millimetre.
pub fn shape(shape: &Shape) -> Document {
    fine_shape(shape, MILLIMETRES)
}

/// To one of so many `steps` in a metre.
pub fn fine_shape(shape: &Shape, steps: f64) -> Document {
    let number = |value| rounded(value, steps);
    let point = |at: &Point| Document::tuple("", at.to_array().map(number));
    let ring = |points: &Vec<Point>| Document::list(points.iter().map(point));
    match shape {
        Shape::Rect(a, b) => Document::tuple("Rect", [point(&a.min(*b)), point(&a.max(*b))]),
        Shape::Circle(at, radius) => Document::tuple("Circle", [point(at), number(*radius)]),
        Shape::Line(points, thickness) => {
            Document::tuple("Line", [ring(points), number(*thickness)])
        }
        Shape::WithHoles(outline, holes) => {
            Document::tuple("WithHoles", [ring(outline), Document::list(holes.iter().map(ring))])
        }
        other => Document::tuple("Polygon", other.rings().first().map(ring)),
    }
}

fn rounded(value: f64, steps: f64) -> Document {
    // Adding zero turns -0 into 0.
    ((value * steps).round() / steps + 0.0).into()
}
