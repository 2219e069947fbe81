//! Between degrees on the Earth and metres on a plan.

use glam::DVec3;
use throng_crowd::{Point, scene::bounds};
use throng_runtime::Problem;
use throng_sim::Location;

use super::{Notes, Unit};

/// WGS 84's radius at the equator, and the square of its eccentricity.
const RADIUS: f64 = 6_378_137.0;
const FLATNESS: f64 = 6.694_379_990_14e-3;

/// The plane that touches the Earth at one place. Within 10 km of that, lengths on it are true to
/// about a millionth. Degrees are given as x for longitude and y for latitude.
pub(crate) struct Earth {
    pub location: Location,
    origin: DVec3,
    /// East and north.
    axes: [DVec3; 2],
}

/// What a file's numbers mean.
pub(super) enum Scale {
    /// The metres in one.
    Lengths(f64),
    Degrees(Earth),
}

impl Earth {
    pub fn at(location: Location) -> Self {
        let degrees = Point::new(location.longitude, location.latitude);
        let [(sin, cos), (rise, run)] = degrees.to_array().map(|it| libm::sincos(it.to_radians()));
        let axes = [DVec3::new(-sin, cos, 0.0), DVec3::new(-rise * cos, -rise * sin, run)];
        Self { location, origin: in_space(degrees), axes }
    }

    /// Touching amid the points, even where those lie on both sides of the 180th meridian.
    pub(super) fn amid(degrees: impl Iterator<Item = Point>) -> Self {
        let mut first = None;
        let unwrapped = degrees.map(|at| {
            at.with_x(at.x - 360.0 * ((at.x - *first.get_or_insert(at.x)) / 360.0).round())
        });
        let [least, most] = bounds(unwrapped);
        let middle = Some(least.midpoint(most)).filter(|it| it.is_finite()).unwrap_or_default();
        let [longitude, latitude] =
            [wrapped(middle.x), middle.y].map(|it| (it * 1e6).round() / 1e6);
        Self::at(Location { latitude, longitude })
    }

    pub fn on_plan(&self, degrees: Point) -> Point {
        Point::from(self.axes.map(|axis| axis.dot(in_space(degrees) - self.origin)))
    }

    /// To seven decimals, which is about a centimetre.
    pub fn degrees(&self, at: Point) -> Point {
        let origin = Point::new(self.location.longitude, self.location.latitude);
        let per_degree = Point::new(self.axes[1].z.max(1e-6), 1.0) * RADIUS.to_radians();
        let degrees =
            (0..8).fold(origin, |guess, _| guess + (at - self.on_plan(guess)) / per_degree);
        (degrees.with_x(wrapped(degrees.x)) * 1e7).round() / 1e7 + 0.0
    }
}

fn wrapped(longitude: f64) -> f64 {
    (longitude + 180.0).rem_euclid(360.0) - 180.0
}

fn in_space(degrees: Point) -> DVec3 {
    let [(sin, cos), (rise, run)] = degrees.to_array().map(|it| libm::sincos(it.to_radians()));
    DVec3::new(run * cos, run * sin, (1.0 - FLATNESS) * rise) * RADIUS
        / (1.0 - FLATNESS * rise * rise).sqrt()
}

pub(super) fn is_on_earth(degrees: Point) -> bool {
    degrees.x.abs() <= 180.0 && degrees.y.abs() <= 90.0
}

/// Sees whether the numbers of a projection, named by its EPSG code, can be taken for metres.
pub(super) fn check_projection(
    name: &str,
    scale: &Scale,
    unit: Option<Unit>,
    notes: &mut Notes,
) -> Result<(), Problem> {
    match name.rsplit(|it: char| !it.is_ascii_digit()).next().and_then(|code| code.parse().ok()) {
        Some(3857 | 900_913) => {
            let problem = Problem::error("the file is in Web Mercator, whose lengths are not true");
            return Err(
                problem.with_mend("save it in WGS 84, or in a projection in metres such as UTM")
            );
        }
        // UTM, and no projection.
        Some(0 | 25_828..=25_838 | 32_601..=32_760) => {}
        _ if unit.is_none() && matches!(scale, Scale::Lengths(1.0)) => notes.guessed(
            &format!("the numbers of `{name}` are metres"),
            "if they are feet, name the unit",
            None,
        ),
        _ => {}
    }
    Ok(())
}

impl Scale {
    /// Unless the user or the file says otherwise, numbers are degrees if they can be, and would
    /// leave no room for a person as metres.
    pub fn of(
        points: impl Iterator<Item = Point> + Clone,
        unit: Option<Unit>,
        is_in_degrees: Option<bool>,
        notes: &mut Notes,
    ) -> Self {
        let [least, most] = bounds(points.clone());
        let (size, could_be) =
            ((most - least).max_element(), is_on_earth(least) && is_on_earth(most));
        let mend = "if that is wrong, name the unit";
        match (unit, is_in_degrees) {
            (Some(unit), _) => return Self::Lengths(unit.metres()),
            (_, Some(true)) if could_be => {}
            (_, None) if could_be && size < 0.39 => {
                notes.guessed("the numbers are degrees of longitude and latitude", mend, None)
            }
            _ if size > 20_000.0 && size < 2e6 => {
                notes.guessed(
                    "the numbers are millimetres, since metres would make it huge",
                    mend,
                    None,
                );
                return Self::Lengths(0.001);
            }
            _ => {
                let what = format!(
                    "the numbers are metres, which makes the plan {:.0} km across",
                    size / 1000.0
                );
                (size > 2000.0).then(|| notes.guessed(&what, mend, None));
                return Self::Lengths(1.0);
            }
        }
        Self::Degrees(Earth::amid(points))
    }

    pub fn all(&self, points: &[Point]) -> Vec<Point> {
        let one = |at: &Point| match self {
            Self::Lengths(metres) => at * metres,
            Self::Degrees(earth) => (earth.on_plan(*at) * 1e3).round() / 1e3,
        };
        points.iter().map(one).collect()
    }

    pub fn location(&self) -> Option<Location> {
        if let Self::Degrees(earth) = self { Some(earth.location) } else { None }
    }
}
