//! Count a number towards a figure of the run.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, Request};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Measure", "Record", "Measure {figure} as {value}")
        .help(
            "Counts a number towards a figure of the run, which is the mean of all that are counted. \
             The summary, the report and tests have it. Fails if it is no ordinary number.",
        )
        .param(Param::new("figure", Type::Text, "The figure's name, such as `waited_s`."))
        .param(Param::new("value", Type::Number, "The number."));
    registry.instant(description, |call| {
        let (figure, value) = (call.value("figure"), call.number("value"));
        match value.is_finite() {
            true => call.context.request(Request::Measure(figure, value)),
            false => call.error("the value is infinite, or no number"),
        }
        value.is_finite()
    });
}
