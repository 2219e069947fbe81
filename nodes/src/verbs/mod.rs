//! The things that an agent can do. Each verb has a file.

mod board;
mod find_nearest;
mod ignore;
mod leave;
pub(crate) mod legs;
mod pick_spot;
mod queue_at;
mod report;
mod use_object;
mod walk_to;

use throng_runtime::Registry;

use crate::Crowd;

pub(crate) fn register(registry: &mut Registry<Crowd>) {
    legs::register(registry);
    walk_to::register(registry);
    board::register(registry);
    leave::register(registry);
    queue_at::register(registry);
    use_object::register(registry);
    find_nearest::register(registry);
    pick_spot::register(registry);
    ignore::register(registry);
    report::register(registry);
}
