//! Objects that are signs.

use std::collections::HashMap;

use throng_crowd::{Place, Plan};
use throng_runtime::{Registry, Sense, Type, Value};

use crate::{Crowd, OBJECT, PLACE, value_of};

pub(super) fn register(registry: &mut Registry<Crowd>, plan: Option<&Plan>) {
    let (mut signs, mut targets) = (Vec::new(), HashMap::new());
    for (plan, (id, object)) in
        plan.iter().flat_map(|plan| plan.objects().map(move |it| (plan, it)))
    {
        let sign = value_of(Place::Object(id), plan);
        signs.extend(object.sign_range.map(|_| sign));
        targets.extend(plan.place(&object.points_to).map(|place| (sign, value_of(place, plan))));
    }
    registry.list(
        Sense::new("signs", "Lists", OBJECT.list(), "All objects that are signs, on every level."),
        move |_, _, each| signs.iter().copied().for_each(each),
    );

    let sense = |name, ty, help| Sense::new(name, "Signs", ty, help).arg("sign", OBJECT);
    let help = "How well I can make it out: 1 just in front of it, falling with distance and angle to 0 \
                at its range or from the side, and 0 behind a wall.";
    registry.sense(
        sense("visibility", Type::Number, help).told("{sign} visible by {value}"),
        |me, args| match me.place(args[0]) {
            Some(Place::Object(id)) => me.world.plan().visibility(id, me.spot()).into(),
            _ => 0.0.into(),
        },
    );
    registry.sense(
        sense("appeal", Type::Number, "How much it sways people, from 0 to 1.")
            .told("an appeal of {value}"),
        |me, args| match me.place(args[0]) {
            Some(Place::Object(id)) => {
                me.world.plan().object(id).map_or(0.0, |it| it.appeal).into()
            }
            _ => 0.0.into(),
        },
    );
    registry.sense(
        sense("points_to", PLACE, "The place that it shows the way to, or nothing.")
            .told("{sign} pointing to {value}"),
        move |_, args| targets.get(&args[0]).copied().unwrap_or(Value::NOTHING),
    );
}
