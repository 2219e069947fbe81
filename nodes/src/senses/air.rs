//! How warm it is, and how that feels.

use throng_runtime::{Registry, Sense, Type};

use crate::{Crowd, PLACE, comfort::Conditions};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let sense = |name, help| Sense::new(name, "Comfort", Type::Number, help);
    registry.sense(
        sense("temperature", "That of the air at its nearest point, in °C.")
            .arg("place", PLACE)
            .told("{value} °C at {place}"),
        |me, args| me.nearest(args[0]).map_or(0.0, |there| me.world.temperature(there)).into(),
    );
    let help = "Fanger's predicted mean vote (ISO 7730), from −3 for cold to 3 for hot. Temperatures \
                are in °C, the draught in m/s and the humidity in per cent.";
    let pmv = ["air", "radiant", "draught", "humidity", "met", "clo"]
        .into_iter()
        .fold(sense("pmv", help), |sense, name| sense.arg(name, Type::Number));
    registry.sense(
        pmv.told("a PMV of {value} at {air} °C, {met} met and {clo} clo"),
        |_, args| {
            let [air, radiant, draught, humidity, met, clo] =
                std::array::from_fn(|n| args[n].number());
            Conditions { air, radiant, draught, humidity, met, clo }.pmv().into()
        },
    );
}
