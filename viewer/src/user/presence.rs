//! The user as one of the crowd. Each position is a command of the run, so that it can be replayed.

use throng_crowd::Spot;
use throng_widgets::link::{Link, Request};

use crate::moment::Moment;

/// A head that moves less is standing still.
const SWAY: f64 = 0.03;

#[derive(Default)]
pub(crate) struct Presence {
    /// The simulated time at which the run was last told where the user is.
    told: Option<f64>,
}

impl Presence {
    pub fn tell(&mut self, moment: &Moment, is_present: bool) {
        let (snapshot, time) = (moment.snapshot, moment.snapshot.time());
        let Some(storey) = moment.storey.filter(|_| is_present && moment.settings.takes_part)
        else {
            return self.leave(moment.link);
        };
        let spot = Spot { level: storey.id, at: moment.site.on_plan(moment.eye.truncate()) };
        let has_moved = snapshot
            .participant
            .is_none_or(|known| known.level != spot.level || known.at.distance(spot.at) > SWAY);
        if has_moved && is_live(moment.link) && self.told != Some(time) {
            self.told = Some(time);
            moment.link.ask(Request::Participate(Some(spot)));
        }
    }

    pub fn leave(&mut self, link: &Link) {
        if self.told.take_if(|_| is_live(link)).is_some() {
            link.ask(Request::Participate(None));
        }
    }
}

/// A command in a rewound run replaces what came after, so none is sent while it is only looked at.
fn is_live(link: &Link) -> bool {
    link.state()
        .is_some_and(|(desk, snapshot)| desk.is_playing && snapshot.timeline.seeking.is_none())
}
