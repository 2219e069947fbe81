//! Write an event to the log.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, PLACE, Request};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Report", "Record", "Report {event}[ at {place}]")
        .help("Adds a line to `events.csv`, and succeeds.")
        .param(Param::new("event", Type::Text, "The event's name, such as `balked`."))
        .param(Param::new("place", PLACE, "What it concerns.").default(""));
    registry.instant(description, |call| {
        let (event, place) = (call.value("event"), call.value("place"));
        call.context.request(Request::Report(event, call.context.place(place)));
        true
    });
}
