//! The things that an agent can do. Each verb has a file.

mod adjust_stride;
mod avoid;
mod board;
mod find_nearest;
mod ignore;
mod join_group;
mod leave;
mod leave_group;
pub(crate) mod legs;
mod measure;
mod note;
mod pick_spot;
mod pick_spot_in_sight;
mod queue_at;
mod report;
mod share;
mod stopwatch;
mod use_object;
mod walk_as_recorded;
mod walk_to;

use throng_runtime::Registry;

use crate::Crowd;

pub(crate) fn register(registry: &mut Registry<Crowd>) {
    legs::register(registry);
    walk_to::register(registry);
    walk_as_recorded::register(registry);
    adjust_stride::register(registry);
    avoid::register(registry);
    board::register(registry);
    leave::register(registry);
    queue_at::register(registry);
    use_object::register(registry);
    find_nearest::register(registry);
    pick_spot::register(registry);
    pick_spot_in_sight::register(registry);
    ignore::register(registry);
    note::register(registry);
    join_group::register(registry);
    leave_group::register(registry);
    share::register(registry);
    report::register(registry);
    measure::register(registry);
    stopwatch::register(registry);
}
