//! What expressions can read. A sense that is given nothing, or a place that is gone, answers
//! with false, 0, or an infinite distance or time.

mod air;
mod groups;
mod lists;
mod myself;
mod places;
mod signs;
mod vehicles;

use throng_crowd::Plan;
use throng_runtime::Registry;

use crate::Crowd;

pub(crate) fn register(registry: &mut Registry<Crowd>, plan: Option<&Plan>) {
    myself::register(registry);
    lists::register(registry, plan);
    places::register(registry);
    vehicles::register(registry);
    signs::register(registry, plan);
    groups::register(registry);
    air::register(registry);
}
