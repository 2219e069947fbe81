//! Count the time spent in a branch towards a figure of the run.

use throng_runtime::{Call, Decorator, NodeType, Param, Registry, Status, Type};

use crate::Crowd;

/// Its state is the time up to which it has counted.
struct Stopwatch;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Stopwatch", "Record", "Counting the time as {figure}")
        .help(
            "Runs its child and ends as it does. When the person leaves, all the seconds that they \
             spent under stopwatches of this name count as one Measure.",
        )
        .param(Param::new("figure", Type::Text, "The figure's name, such as `active_s`."));
    registry.decorator(description, Stopwatch);
}

impl Decorator<Crowd> for Stopwatch {
    fn state_len(&self) -> usize {
        1
    }

    fn start(&self, call: &mut Call<Crowd>) -> Status {
        call.state()[0] = call.time().to_bits();
        self.tick(call)
    }

    fn tick(&self, call: &mut Call<Crowd>) -> Status {
        let (figure, now) = (call.value("figure"), call.time());
        let since = f64::from_bits(std::mem::replace(&mut call.state()[0], now.to_bits()));
        call.context.mind.notes.add_time(figure, now - since);
        Status::Running
    }

    fn halt(&self, call: &mut Call<Crowd>) {
        self.tick(call);
    }
}
