//! One's group. Somebody without one is answered as a group of one.

use throng_crowd::{PersonId, Place, Spot};
use throng_runtime::{Registry, Sense, Type, Value};

use crate::{Agent, Crowd, SPOT};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let sense = |name, ty, help| Sense::new(name, "Groups", ty, help);
    registry.sense(
        sense(
            "in_a_group",
            Type::Bool,
            "Whether I have a group, even if nobody else is in it now.",
        )
        .told("a group|no group"),
        |me, _| me.world.person(me.mind.person).is_some_and(|it| it.group.is_some()).into(),
    );
    registry.sense(
        sense("group_size", Type::Number, "How many are in my group, with me.")
            .told("a group of {value}"),
        |me, _| (me.world.companions(&me.mind.person).len() as f64).into(),
    );
    registry.sense(
        sense("group_centre", SPOT, "The mean of its members' positions, on my level."),
        |me, _| {
            let centre = me.world.group_centre(me.mind.person);
            me.value(centre.map(|at| Place::Spot(Spot { at, ..me.spot() })))
        },
    );
    registry.sense(
        sense(
            "leader",
            SPOT,
            "Where its leader is: whoever has shared the highest `leadership`, or else came first.",
        ),
        |me, _| me.value(me.world.person(leader(me)).map(|it| Place::Spot(it.spot))),
    );
    registry.sense(
        sense("leading", Type::Bool, "Whether I am that leader.")
            .told("the lead of the group|somebody else leading"),
        |me, _| (leader(me) == me.mind.person).into(),
    );
    registry.sense(
        sense(
            "group_mean",
            Type::Number,
            "The mean of what its members have shared, with 0 for those who have not.",
        )
        .arg("topic", Type::Text)
        .told("{topic} {value} in the group"),
        |me, args| {
            let members = me.world.companions(&me.mind.person);
            let sum: f64 = members.iter().map(|member| shared(me, *member, args[0])).sum();
            (sum / members.len() as f64).into()
        },
    );
    registry.sense(
        sense("of_leader", Type::Number, "What its leader has shared, or 0.")
            .arg("topic", Type::Text)
            .told("{topic} {value} in the leader"),
        |me, args| shared(me, leader(me), args[0]).into(),
    );
}

fn shared(me: &Agent, person: PersonId, topic: Value) -> f64 {
    me.world.shared(person, topic.bits()).unwrap_or(0.0)
}

fn leader(me: &Agent) -> PersonId {
    let topic = Value::text("leadership");
    // Of equals the last is taken, so they are gone through from the end.
    let members = me.world.companions(&me.mind.person).iter().rev();
    let ranked = members.map(|member| (shared(me, *member, topic), *member));
    ranked.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(me.mind.person, |(_, member)| member)
}
