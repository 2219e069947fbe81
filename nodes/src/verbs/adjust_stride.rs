//! Walk faster, slower or to one side for a while.

use throng_runtime::{Action, Call, NodeType, Param, Registry, Status, Type};

use crate::{Crowd, agent::Asked};

/// Its state is the time at which it ends.
struct AdjustStride;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let number = |name, help| Param::new(name, Type::Number, help);
    let description =
        NodeType::new("AdjustStride", "Move", "For {seconds}, go at {pace} times the speed[, veering {veer}]")
            .help(
                "Changes how another action walks, and succeeds when the time is up. Put it beside \
                 that action in a Parallel. Nobody veers in a queue, or near a wall, a corner or their goal.",
            )
            .param(number("pace", "A multiple of the speed.").range(0.0, 10.0).default(1.0))
            .param(number("veer", "To the left of the way, or below 0 to the right.").unit("°").range(-80.0, 80.0).default(0.0))
            .param(number("seconds", "How long.").unit("s").range(0.1, 1e9).default(1.0));
    registry.action(description, AdjustStride);
}

impl Action<Crowd> for AdjustStride {
    fn state_len(&self) -> usize {
        1
    }

    fn takes_time(&self) -> bool {
        true
    }

    fn start(&self, call: &mut Call<Crowd>) -> Status {
        self.edited(call);
        Status::Running
    }

    fn tick(&self, call: &mut Call<Crowd>) -> Status {
        if call.time() + 1e-9 < f64::from_bits(call.state()[0]) {
            return Status::Running;
        }
        self.halt(call);
        Status::Success
    }

    fn halt(&self, call: &mut Call<Crowd>) {
        call.context.ask(Asked::Stride { pace: 1.0, veer: 0.0 });
    }

    fn edited(&self, call: &mut Call<Crowd>) {
        let (pace, veer) = (call.number("pace"), call.number("veer"));
        call.state()[0] = (call.time() + call.number("seconds")).to_bits();
        call.context.ask(Asked::Stride { pace, veer });
    }
}
