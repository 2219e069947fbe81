//! Put a place out of mind for a while.

use throng_runtime::{NodeType, Param, Registry, Type};

use crate::{Crowd, PLACE};

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Ignore", "Decide", "Ignore {place} for {seconds}")
        .help("Makes `ignored(place)` true for a time, and FindNearest pass the place over. Succeeds.")
        .param(Param::new("place", PLACE, "The place."))
        .param(Param::new("seconds", Type::Number, "How long.").unit("s").range(0.0, 1e9).default(30.0));
    registry.instant(description, |call| {
        let (place, seconds, now) = (call.value("place"), call.number("seconds"), call.time());
        call.context.mind.notes.ignore(place, now, now + seconds);
        true
    });
}
