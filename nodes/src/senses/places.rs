//! How far places are, and how full.

use throng_crowd::{Gait, ObjectId, Place, Spot, World, ZoneId};
use throng_runtime::{Registry, Sense, Type};

use crate::{Agent, Crowd, OBJECT, PLACE, ZONE, verbs::legs};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    distances(registry);
    bearings(registry);
    let mut of_object = |name, help, told, read: fn(&World, ObjectId) -> usize| {
        registry.sense(
            Sense::new(name, "Objects", Type::Number, help).arg("object", OBJECT).told(told),
            move |me, args| {
                if let Some(Place::Object(id)) = me.place(args[0]) {
                    read(me.world, id) as f64
                } else {
                    0.0
                }
                .into()
            },
        );
    };
    of_object(
        "queue_length",
        "How many are in its queue, with the one being served.",
        "{value} waiting at {object}",
        World::queue_length,
    );
    of_object(
        "coming_to",
        "How many are on their way to its queue.",
        "{value} on the way to {object}",
        World::coming_to,
    );

    let mut of_zone = |name, help, told, read: fn(&World, ZoneId) -> f64| {
        registry.sense(
            Sense::new(name, "Zones", Type::Number, help).arg("zone", ZONE).told(told),
            move |me, args| {
                if let Some(Place::Zone(id)) = me.place(args[0]) { read(me.world, id) } else { 0.0 }
                    .into()
            },
        );
    };
    of_zone("area", "Its area, in m².", "an area of {value} m²", |world, id| {
        world.plan().area(id)
    });
    of_zone(
        "people_in",
        "How many were in it at the last whole second.",
        "{value} in {zone}",
        |world, id| world.people_in(id) as f64,
    );
    of_zone(
        "weight",
        "The weight that the project gives it.",
        "a weight of {value}",
        |world, id| world.plan().zone(id).map_or(0.0, |zone| zone.weight),
    );
}

fn distances(registry: &mut Registry<Crowd>) {
    let sense = |name, ty, help| Sense::new(name, "Places", ty, help).arg("place", PLACE);
    registry.sense(
        sense(
            "distance",
            Type::Number,
            "The metres in a straight line from me to its nearest point.",
        )
        .told("{value} m to {place}"),
        |me, args| between(me, Some(me.spot()), me.nearest(args[0])).into(),
    );
    registry.sense(
        sense(
            "distance_between",
            Type::Number,
            "The metres in a straight line from one place to another.",
        )
        .arg("other", PLACE)
        .told("{value} m from {place} to {other}"),
        |me, args| {
            // From my side of the one to the other and back comes close to the shortest line.
            let other = me.nearest(args[0]).and_then(|near| me.nearest_to(args[1], near.at));
            between(me, other.and_then(|other| me.nearest_to(args[0], other.at)), other).into()
        },
    );
    registry.sense(
        sense("same_level", Type::Bool, "Whether it is on my level.")
            .told("{place} on this level|{place} on another level"),
        |me, args| me.nearest(args[0]).is_some_and(|there| there.level == me.spot().level).into(),
    );
    let help = "The seconds that I would expect to take there, changing level only in the way given, \
                or infinity. It plans a route, so ask when choosing and not on every tick.";
    registry.sense(
        sense("travel_time", Type::Number, help)
            .param(legs::by())
            .told("{value} s of travel to {place}"),
        |me, args| {
            let mut gait = Gait::new(me.speed().max(0.1));
            gait.by = legs::way(args[1]);
            let time = me
                .place(args[0])
                .and_then(|place| me.world.travel_time(me.mind.person, place, gait));
            time.unwrap_or(f64::INFINITY).into()
        },
    );
}

fn bearings(registry: &mut Registry<Crowd>) {
    let sense = |name, ty, help| Sense::new(name, "Places", ty, help).arg("place", PLACE);
    // From the place to me: along my way, and to the left of it.
    let offset = |me: &Agent, place| {
        let (there, course) = (me.nearest(place)?, me.world.course(me.mind.person)?);
        let away = me.spot().at - there.at;
        Some((course.dot(away), course.perp_dot(away)))
    };
    registry.sense(
        sense(
            "ahead_of",
            Type::Number,
            "The metres by which I am ahead of it on my way, or below 0 behind.",
        )
        .told("{value} m ahead of {place}"),
        move |me, args| offset(me, args[0]).map_or(0.0, |(ahead, _)| ahead).into(),
    );
    registry.sense(
        sense(
            "left_of",
            Type::Number,
            "The metres by which I am to its left, or below 0 to its right.",
        )
        .told("{value} m left of {place}"),
        move |me, args| offset(me, args[0]).map_or(0.0, |(_, left)| left).into(),
    );
    registry.sense(
        sense("in_sight", Type::Bool, "Whether no wall hides its nearest point from me.")
            .told("{place} in sight|{place} out of sight"),
        |me, args| {
            let here = me.spot();
            let there = me.nearest(args[0]).filter(|there| there.level == here.level);
            let floor = me.world.plan().floor(here.level);
            there
                .zip(floor)
                .is_some_and(|(there, floor)| floor.is_in_sight(here.at, there.at))
                .into()
        },
    );
    registry.sense(
        sense(
            "people_near",
            Type::Number,
            "How many others are within so many metres, 6 at most, of its nearest point.",
        )
        .arg("metres", Type::Number)
        .told("{value} within {metres} m of {place}"),
        |me, args| {
            let mut others = 0.0;
            if let Some(there) = me.nearest(args[0]) {
                me.world.each_near(there, args[1].number(), |other| {
                    others += f64::from(other != me.mind.person)
                });
            }
            others.into()
        },
    );
}

#[inline(always)]
fn between(me: &Agent, a: Option<Spot>, b: Option<Spot>) -> f64 {
    let in_space =
        |spot: Spot| Some(spot.at.extend(me.world.plan().floor(spot.level)?.elevation()));
    a.and_then(in_space).zip(b.and_then(in_space)).map_or(f64::INFINITY, |(a, b)| a.distance(b))
}
