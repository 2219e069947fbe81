//! Keep routes clear of crowds and heat.

use throng_crowd::Aversion;
use throng_runtime::{Call, Decorator, NodeType, Param, Registry, Status, Type};

use crate::{Crowd, agent::Asked};

const PARAMS: [&str; 4] = ["crowds", "heat", "above", "every"];

/// Its state is the values that it last asked for.
struct Avoid;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let number = |index: usize, help| Param::new(PARAMS[index], Type::Number, help);
    let description = NodeType::new("Avoid", "Move", "Avoiding[ crowds by {crowds}][ heat by {heat}][ over {above}]")
        .help(
            "Runs its child, whose routes go round what is minded if the way round seems shorter. \
             They keep the stairs or the lift that they would have taken.",
        )
        .param(number(0, "How many more metres each metre seems, for each person to the square metre there in the last minute or so.").range(0.0, 1000.0).default(0.0))
        .param(number(1, "The same for each degree too many.").range(0.0, 1000.0).default(0.0))
        .param(number(2, "The temperature from which heat is minded.").unit("°C").range(-60.0, 200.0).default(24.0))
        .param(number(3, "How often the route is thought over.").unit("s").range(1.0, 3600.0).default(5.0));
    registry.decorator(description, Avoid);
}

impl Decorator<Crowd> for Avoid {
    fn state_len(&self) -> usize {
        PARAMS.len()
    }

    fn tick(&self, call: &mut Call<Crowd>) -> Status {
        let values = PARAMS.map(|name| call.number(name) as f32);
        let bits = values.map(|value| u64::from(value.to_bits()));
        // One that lies within another leaves nothing behind, so the outer asks again.
        if call.state() != bits || call.context.world.aversion(call.context.mind.person).is_none() {
            call.state().copy_from_slice(&bits);
            call.context.ask(Asked::Aversion(Some(Aversion::new(values))));
        }
        Status::Running
    }

    fn child_ended(&self, call: &mut Call<Crowd>, status: Status) -> Status {
        self.halt(call);
        status
    }

    fn halt(&self, call: &mut Call<Crowd>) {
        call.context.ask(Asked::Aversion(None));
    }
}
