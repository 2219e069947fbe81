//! The moves of objects, signs and zones.

use throng_crowd::{
    Floor, Point,
    scene::{self, Object},
};
use throng_runtime::Random;

use super::{
    Space,
    layout::{Layout, Stand},
    space::{index, middle},
};

/// An object that lands this near to a wall turns its back to it.
const WALL_REACH: f64 = 2.5;
/// The least room between two objects, so that somebody can pass.
const GAP: f64 = 0.7;

impl Space<'_> {
    /// Moves it a little, to where people go, beside another of its kind, or back.
    pub fn move_thing(&self, layout: &mut Layout, heat: f64, random: &mut Random) -> Option<()> {
        let chosen = index(self.things.len(), random);
        let (thing, old) = (&self.things[chosen], layout.stands[chosen]);
        let (floor, draw) = (self.floor(&thing.level)?, random.unit());
        if old != self.start.stands[chosen] && random.unit() < 0.3 {
            layout.stands[chosen] = self.start.stands[chosen];
            return Some(());
        }
        let others: Vec<_> = self
            .objects(layout)
            .filter(|it| {
                it.name != thing.name
                    && it.is_solid()
                    && self.plan.level(&it.level) == self.plan.level(&thing.level)
            })
            .collect();
        let stand = if !thing.is_solid() {
            let facing = if thing.all_round { old.facing } else { 45.0 * index(8, random) as f64 };
            Stand {
                at: self.sign_post(layout, &thing.level, &thing.points_to, random)?,
                facing,
                ..old
            }
        } else if draw < 0.2 {
            let alike: Vec<_> = others.iter().filter(|it| it.kind == thing.kind).collect();
            let other = alike.get(index(alike.len(), random))?;
            let aside = direction(other.facing).perp() * either(random);
            let at = other.at + aside * (other.size.0.midpoint(thing.size.0) + GAP + 0.4);
            Stand {
                at: to_centimetres(at),
                facing: other.facing,
                queue: other.queue.or(old.queue.map(|_| other.facing)),
            }
        } else if draw < 0.7 {
            turned(thing, floor, self.busy_place(floor, random)?, random)
        } else {
            turned(
                thing,
                floor,
                old.at + Point::new(random.normal(), random.normal()) * 1.5 * heat,
                random,
            )
        };
        let mut moved = thing.clone();
        (moved.at, moved.facing) = (stand.at, stand.facing);
        let reach = |it: &Object| it.size.0.max(it.size.1) / 2.0;
        let is_clear = moved
            .footprint()
            .iter()
            .all(|corner| scene::contains(floor.outlines(), *corner))
            && others.iter().all(|it| it.at.distance(stand.at) >= reach(it) + reach(thing) + GAP);
        let vehicles = self.plan.scene().vehicles.iter();
        let mut doors =
            vehicles.filter(|it| self.plan.level(&it.level) == self.plan.level(&thing.level));
        let is_clear = is_clear
            && self.is_free(layout, &thing.level, stand.at)
            && doors.all(|it| {
                nearest_on(it.side, stand.at).distance(stand.at) > reach(thing) + 2.0 * GAP
            });
        layout.stands[chosen] = stand;
        (self.allows(&thing.level, stand.at) && (is_clear || !thing.is_solid())).then_some(())
    }

    pub fn add_signs(&self, layout: &mut Layout, random: &mut Random) -> Option<()> {
        let first = index(self.goals.len(), random);
        for goal in self.goals.iter().cycle().skip(first).take(self.search.new_signs) {
            let zone = &self.plan.scene().zones[*goal];
            let at =
                (0..20).find_map(|_| self.sign_post(layout, &zone.level, &zone.name, random))?;
            layout.signs.push((*goal, at));
        }
        Some(())
    }

    /// Now and then it is the goal that changes, since the goals need not want signs alike.
    pub fn move_sign(&self, layout: &mut Layout, random: &mut Random) -> Option<()> {
        let chosen = index(layout.signs.len(), random);
        let goal = if random.unit() < 0.2 {
            self.goals[index(self.goals.len(), random)]
        } else {
            layout.signs[chosen].0
        };
        let zone = &self.plan.scene().zones[goal];
        layout.signs[chosen] = (goal, self.sign_post(layout, &zone.level, &zone.name, random)?);
        Some(())
    }

    pub fn move_zone(&self, layout: &mut Layout, heat: f64, random: &mut Random) -> Option<()> {
        let chosen = index(self.zones.len(), random);
        let (zone, floor) = (&self.zones[chosen], self.floor(&self.zones[chosen].level)?);
        let reach = heat * (floor.bounds()[1] - floor.bounds()[0]).max_element() / 6.0;
        let wanted = middle(zone)
            + layout.shifts[chosen]
            + Point::new(random.normal(), random.normal()) * reach;
        let corners = self.corners(layout, &zone.level);
        let corner =
            corners.into_iter().min_by(|a, b| a.distance(wanted).total_cmp(&b.distance(wanted)));
        let at = to_centimetres(corner.or(floor.nearest(wanted))?);
        let is_free = self.is_free(layout, &zone.level, at)
            && layout.signs.iter().all(|(_, sign)| *sign != at);
        layout.shifts[chosen] = at - middle(zone);
        // A goal may be wider than the walkway that it is on, but nothing reaches through a wall.
        let outline =
            zone.shape.rings().into_iter().flatten().map(|it| it.lerp(middle(zone), 0.02));
        let off = |shift: Point| {
            outline.clone().filter(|it| !scene::contains(floor.outlines(), *it + shift)).count()
        };
        (is_free && (corner.is_some() || off(layout.shifts[chosen]) <= off(Point::ZERO)))
            .then_some(())
    }

    /// A corner of the walkways, or without any a place where people go. It is not at a goal or an
    /// entrance, nor at another sign to the same place.
    fn sign_post(
        &self,
        layout: &Layout,
        level: &str,
        goal: &str,
        random: &mut Random,
    ) -> Option<Point> {
        let (floor, corners) = (self.floor(level)?, self.corners(layout, level));
        let at = match corners.get(index(corners.len(), random)) {
            Some(corner) => *corner,
            None => to_centimetres(floor.nearest(self.busy_place(floor, random)?)?),
        };
        let zones = &self.plan.scene().zones;
        let is_taken =
            self.objects(layout).any(|it| it.points_to == goal && it.at.distance(at) < 1.0)
                || layout
                    .signs
                    .iter()
                    .any(|(other, sign)| zones[*other].name == goal && sign.distance(at) < 1.0);
        (!is_taken && self.is_free(layout, level, at)).then_some(at)
    }

    /// Whether a point is in the region, and in no goal, entrance or exit.
    fn is_free(&self, layout: &Layout, level: &str, at: Point) -> bool {
        let mut zones = self.plan.scene().zones.iter().filter(|it| {
            ["goal", "entrance", "exit"].contains(&&*it.kind)
                && self.plan.level(&it.level) == self.plan.level(level)
        });
        self.allows(level, at)
            && !zones.any(|zone| {
                let shift = self
                    .zones
                    .iter()
                    .position(|it| it.name == zone.name)
                    .map(|it| layout.shifts[it]);
                scene::contains(&zone.shape.rings(), at - shift.unwrap_or_default())
            })
    }

    /// The ends of the walkways on a level, each as often as walkways meet there.
    fn corners(&self, layout: &Layout, level: &str) -> Vec<Point> {
        let is_here = |index: usize| {
            self.plan.level(&self.plan.scene().levels[index].name) == self.plan.level(level)
        };
        let walkways = layout.walkways.iter().filter(|it| is_here(it.level));
        let ends = walkways.flat_map(|it| it.points.first().into_iter().chain(it.points.last()));
        ends.copied().filter(|at| self.allows(level, *at)).collect()
    }

    /// Mostly where people went, and otherwise anywhere.
    fn busy_place(&self, floor: &Floor, random: &mut Random) -> Option<Point> {
        let busy = self.busy.get(floor.name()).filter(|it| !it.is_empty() && random.unit() < 0.85);
        let [least, most] = floor.bounds();
        match busy {
            Some(busy) => random.weighted(busy.iter().copied()),
            None => {
                floor.nearest(least + (most - least) * Point::new(random.unit(), random.unit()))
            }
        }
    }

    /// The scene's objects, where a layout has them.
    fn objects(&self, layout: &Layout) -> impl Iterator<Item = Object> {
        self.plan.scene().objects.iter().cloned().map(|mut object| {
            if let Some(index) = self.things.iter().position(|it| it.name == object.name) {
                let Stand { at, facing, queue } = layout.stands[index];
                (object.at, object.facing, object.queue) = (at, facing, queue);
            }
            object
        })
    }

    fn floor(&self, level: &str) -> Option<&Floor> {
        self.plan.floor(self.plan.level(level)?)
    }
}

/// How a thing stands at or near a point: mostly against a wall if there is one, with its queue
/// slanting along that.
fn turned(thing: &Object, floor: &Floor, at: Point, random: &mut Random) -> Stand {
    let walls =
        floor.outlines().iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let wall = walls
        .map(|(a, b)| nearest_on((*a, *b), at))
        .min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)));
    let wall = wall
        .filter(|wall| !thing.through && wall.distance(at) < WALL_REACH && random.unit() < 0.85);
    let (at, facing, slant) = match wall.and_then(|wall| Some((wall, (at - wall).try_normalize()?)))
    {
        Some((wall, out)) => {
            let out = if scene::contains(floor.outlines(), at) { out } else { -out };
            (
                wall + out * (thing.size.1 / 2.0 + 0.05),
                libm::atan2(out.y, out.x).to_degrees().round(),
                60.0 * either(random),
            )
        }
        None => (at, 90.0 * index(4, random) as f64 - 90.0, 0.0),
    };
    let queue =
        (thing.service > 0.0 && (slant != 0.0 || thing.queue.is_some())).then_some(facing + slant);
    Stand { at: to_centimetres(at), facing: facing + 0.0, queue }
}

pub(super) fn nearest_on((a, b): (Point, Point), at: Point) -> Point {
    a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0))
}

fn direction(degrees: f64) -> Point {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    Point::new(cos, sin)
}

/// 1 or −1.
pub(super) fn either(random: &mut Random) -> f64 {
    if random.unit() < 0.5 { 1.0 } else { -1.0 }
}

pub(super) fn to_centimetres(at: Point) -> Point {
    (at * 100.0).round() / 100.0
}
