//! A scene's parts, each set down on its floor.

use super::{Floor, Footing, check::Part};
use crate::{
    LevelId, Point,
    course::Leg,
    geometry::{area, bounds, direction, nearest_on, sides, within},
    scene::{Flight, Lift, Object, Vehicle, Zone},
};

/// How far from a thing's edge people stand to use it.
const STAND_OFF: f64 = 0.3;
/// The width of a lane on stairs, and on an escalator.
const LANE_WIDTH: [f64; 2] = [0.6, 0.5];

/// A level together with its floor.
pub(super) type On<'a> = (LevelId, &'a Floor);

#[derive(Debug)]
pub(crate) struct ZoneFitting {
    pub zone: Zone,
    pub level: LevelId,
    pub area: f64,
    rings: Vec<Vec<Point>>,
    pub bounds: [Point; 2],
    /// Walkable points, spread evenly over it. There is at least one.
    pub samples: Vec<Footing>,
}

#[derive(Debug)]
pub(crate) struct ObjectFitting {
    pub object: Object,
    /// Where its user stands, and the way that the queue sets off from there.
    pub front: Footing,
    pub queue: Point,
    /// Where they come out, if they pass through.
    pub back: Option<Footing>,
}

#[derive(Debug)]
pub(crate) struct FlightFitting {
    pub flight: Flight,
    /// The two ends of each lane, from right to left as seen from the flight's start.
    pub lanes: Vec<[Footing; 2]>,
    /// The way along each lane from each end.
    tracks: Vec<[Vec<Mark>; 2]>,
    pub heights: [f64; 2],
    /// Along the slope.
    pub length: f64,
}

/// Where a lane begins, ends, bends or changes its slope.
#[derive(Debug, Clone, Copy)]
struct Mark {
    /// Of the whole way.
    share: f64,
    at: Point,
    height: f64,
}

#[derive(Debug)]
pub(crate) struct LiftFitting {
    pub lift: Lift,
    /// From the lowest to the highest.
    pub stops: Vec<LiftStop>,
}

#[derive(Debug)]
pub(crate) struct LiftStop {
    pub height: f64,
    pub door: Footing,
    /// The head of the queue, beside the door so that people can get out.
    pub head: Footing,
}

#[derive(Debug)]
pub(crate) struct VehicleFitting {
    pub vehicle: Vehicle,
    pub doors: Vec<Footing>,
    /// The direction from the vehicle to the platform.
    pub inward: Point,
}

/// The footing nearest to `at`, if it is within `slack`.
fn near((level, floor): On, at: Point, slack: f64) -> Option<Footing> {
    let hold = floor.mesh.nearest(at).filter(|hold| hold.at.distance(at) <= slack)?;
    Some(Footing { level, hold })
}

fn no_floor(part: &mut Part, field: &str, (_, floor): On, what: &str, at: Point) {
    let message = format!(
        "there is no room to stand {what}, at ({:.2}, {:.2}) on `{}`",
        at.x,
        at.y,
        floor.name()
    );
    part.fault(field, &message, "move or turn it, or extend the floor");
}

fn stand(part: &mut Part, field: &str, on: On, what: &str, at: Point) -> Option<Footing> {
    let footing = near(on, at, STAND_OFF);
    if footing.is_none() {
        no_floor(part, field, on, what, at);
    }
    footing
}

impl ZoneFitting {
    pub(super) fn new(zone: &Zone, on: On, part: &mut Part) -> Option<Self> {
        const WANTED: usize = 64;
        let rings = zone.shape.rings();
        let [least, most] = bounds(rings.iter().flatten().copied());
        // The R2 sequence covers a box evenly however soon it is cut off.
        let stride = Point::new(0.754_877_666_246_693, 0.569_840_290_998_053);
        let points =
            (0..4096).map(|n| least + (most - least) * (stride * f64::from(n) + 0.5).fract());
        let points = points.filter(|at| within(&rings, *at));
        let mut samples: Vec<_> =
            points.clone().filter_map(|at| near(on, at, 0.0)).take(WANTED).collect();
        if samples.is_empty() {
            // A strip along a wall, such as a doorway, can be touched but not stood in.
            samples = points.filter_map(|at| near(on, at, STAND_OFF)).take(WANTED).collect();
        }
        if samples.is_empty() {
            no_floor(part, "shape", on, "in it", least.midpoint(most));
            return None;
        }
        let area = area(&rings[0]) - rings[1..].iter().map(|hole| area(hole)).sum::<f64>();
        Some(Self { zone: zone.clone(), level: on.0, area, rings, bounds: [least, most], samples })
    }

    #[inline]
    pub fn contains(&self, at: Point) -> bool {
        at.cmpge(self.bounds[0]).all() && at.cmple(self.bounds[1]).all() && within(&self.rings, at)
    }

    pub fn nearest(&self, at: Point) -> Point {
        if self.contains(at) {
            return at;
        }
        let on_sides =
            self.rings.iter().flat_map(|ring| sides(ring)).map(|side| nearest_on(side, at));
        on_sides
            .min_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at)))
            .unwrap_or(at)
    }
}

impl ObjectFitting {
    pub(super) fn new(object: &Object, on: On, part: &mut Part) -> Option<Self> {
        let out = direction(object.facing) * (object.size.1 / 2.0 + STAND_OFF);
        let front = match object.service > 0.0 || object.through {
            true => stand(part, "at", on, "in front of it", object.at + out)?,
            // Nobody has to get at a bench or a planter from the front.
            false => near(on, object.at + out, f64::MAX)?,
        };
        let back = match object.through {
            true => Some(stand(part, "at", on, "behind it", object.at - out)?),
            false => None,
        };
        let queue = direction(object.queue.unwrap_or(object.facing));
        Some(Self { object: object.clone(), front, queue, back })
    }
}

impl FlightFitting {
    pub(super) fn new(flight: &Flight, on: [On; 2], part: &mut Part) -> Option<Self> {
        let (legs, heights) = (flight.legs(), on.map(|(_, floor)| floor.elevation()));
        let [first, last] = [legs.first()?.direction(), legs.last()?.direction()];
        let span = |leg: &Leg| leg.ends[0].distance(leg.ends[1]);
        let run = legs.iter().map(span).sum::<f64>() + 2.0 * STAND_OFF;
        let lane_width = LANE_WIDTH[usize::from(flight.escalator.is_some())];
        let count = (flight.width / lane_width + 0.25).max(1.0) as u32;
        let lane = |index: u32| {
            let side = |along: Point| {
                along.perp() * flight.width * ((f64::from(index) + 0.5) / f64::from(count) - 0.5)
            };
            let from = stand(
                part,
                "from",
                on[0],
                "at its start",
                flight.from.1 + side(first) - first * STAND_OFF,
            )?;
            let to = stand(
                part,
                "to",
                on[1],
                "at its end",
                flight.to.1 + side(last) + last * STAND_OFF,
            )?;
            let mut marks = vec![Mark { share: 0.0, at: from.hold.at, height: heights[0] }];
            let mut way = STAND_OFF;
            for [before, after] in legs.array_windows() {
                way += span(before);
                let (reach, [a, b]) = (before.landings[1], [before, after].map(Leg::direction));
                let height = heights[0] + (heights[1] - heights[0]) * before.rise[1];
                let mitre = (a + b) / (1.0 + a.dot(b)).max(1.0);
                let landing = [
                    (-reach, side(a) - a * reach),
                    (0.0, side(mitre)),
                    (reach, side(b) + b * reach),
                ];
                marks.extend(landing.map(|(more, off)| Mark {
                    share: (way + more) / run,
                    at: before.ends[1] + off,
                    height,
                }));
            }
            marks.push(Mark { share: 1.0, at: to.hold.at, height: heights[1] });
            let back = marks.iter().rev().map(|it| Mark { share: 1.0 - it.share, ..*it }).collect();
            Some(([from, to], [marks, back]))
        };
        let (lanes, tracks) = (0..count).map(lane).collect::<Option<_>>()?;
        let length = Point::new(run, heights[1] - heights[0]).length();
        Some(Self { flight: flight.clone(), lanes, tracks, heights, length })
    }

    /// Where somebody is who has come a share of the way along a lane from an end, and how high.
    pub fn place(&self, lane: usize, from: usize, share: f64) -> (Point, f64) {
        let marks = &self.tracks[lane][from];
        let next = marks.partition_point(|it| it.share < share).clamp(1, marks.len() - 1);
        let (a, b) = (marks[next - 1], marks[next]);
        let share = (share - a.share) / (b.share - a.share);
        (a.at.lerp(b.at, share), a.height + (b.height - a.height) * share)
    }

    /// Whether those on `other` can ride on in this.
    pub fn has_lanes_of(&self, other: &Self) -> bool {
        let lanes = |it: &Self| {
            (it.lanes.len(), it.lanes[0].map(|end| end.level), it.flight.escalator.is_some())
        };
        lanes(self) == lanes(other)
    }
}

impl LiftFitting {
    pub(super) fn new(lift: &Lift, on: &[On], part: &mut Part) -> Option<Self> {
        let out = direction(lift.facing);
        let stop = |on: &On| {
            let at = lift.at + out * (lift.size.1 / 2.0 + STAND_OFF);
            let door = stand(part, "at", *on, "at its door", at)?;
            let hold = on.1.mesh.slide(door.hold, out * 0.3 + out.perp() * 0.8);
            Some(LiftStop { height: on.1.elevation(), door, head: Footing { hold, ..door } })
        };
        let mut stops: Vec<_> = on.iter().map(stop).collect::<Option<_>>()?;
        stops.sort_by(|a, b| a.height.total_cmp(&b.height));
        Some(Self { lift: lift.clone(), stops })
    }

    /// Whether those in `other`, and in its queues, can stay where they are.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        let stops = |it: &Self| {
            it.stops.iter().map(|stop| (stop.door.level, stop.height)).collect::<Vec<_>>()
        };
        self.lift.footprint() == other.lift.footprint() && stops(self) == stops(other)
    }
}

impl VehicleFitting {
    pub(super) fn new(vehicle: &Vehicle, on: On, part: &mut Part) -> Option<Self> {
        let (a, b) = vehicle.side;
        let doors =
            (0..vehicle.doors).map(|i| a.lerp(b, (f64::from(i) + 0.5) / f64::from(vehicle.doors)));
        let left = (b - a).normalize().perp();
        let standing =
            |side: Point| doors.clone().filter_map(|at| near(on, at + side, 0.0)).count();
        let inward = if standing(left) >= standing(-left) { left } else { -left };
        let door = |at: Point| {
            let at = at + inward * STAND_OFF;
            near(on, at, 1.0).or_else(|| stand(part, "side", on, "at one of its doors", at))
        };
        let doors = doors.map(door).collect::<Option<_>>()?;
        Some(Self { vehicle: vehicle.clone(), doors, inward })
    }
}
