//! Walking as recorded. Whoever does so gives way to nobody, and the others to them.

use std::sync::Arc;

use super::{Order, Outcome, PersonId, World, person::Presence};
use crate::{Point, STEP, Spot};

/// Times, in order, each with where somebody was then.
pub type Track = Arc<[(f64, Point)]>;

#[derive(Debug, Clone)]
pub(super) struct Tape {
    track: Track,
    /// The time of the track that they have got to.
    time: f64,
}

impl World {
    /// Brings in somebody who has a track, at this spot whether or not there is room. The track
    /// goes on from the world's time, for as long as their order is [`Order::Retrace`].
    #[doc(hidden)]
    pub fn enter_with_track(&mut self, spot: Spot, track: Track, quirks: u64) -> Option<PersonId> {
        let time = self.time();
        let at = point_at(&track, time).unwrap_or(spot.at);
        let person = self.admit(self.plan.footing(Spot { at, ..spot })?, quirks)?;
        self.tapes.insert(person, Tape { track, time });
        Some(person)
    }

    pub(super) fn retrace(&mut self) {
        for (person, tape) in &mut self.tapes {
            let (body, task) =
                (&mut self.people.bodies[person.index()], &mut self.people.tasks[person.index()]);
            if task.order != Order::Retrace
                || task.outcome != Outcome::Underway
                || !body.is_on_floor()
            {
                continue;
            }
            tape.time += STEP;
            let mesh = self.plan.floor(body.footing.level).map(|floor| &floor.mesh);
            if let Some(hold) = point_at(&tape.track, tape.time).and_then(|at| mesh?.nearest(at)) {
                body.carry(hold.at);
                (body.footing.hold, body.presence) = (hold, Presence::OnFoot);
                body.heading = body.velocity.normalize_or_zero();
            }
            if tape.track.last().is_none_or(|(end, _)| tape.time > *end - 1e-6) {
                task.outcome = Outcome::Done;
            }
        }
    }
}

/// On the line between two of its points, or at its nearer end.
fn point_at(track: &[(f64, Point)], time: f64) -> Option<Point> {
    let next = track.partition_point(|(then, _)| *then <= time);
    Some(match (next.checked_sub(1).map(|last| track[last]), track.get(next).copied()) {
        (Some((start, from)), Some((end, to))) => from.lerp(to, (time - start) / (end - start)),
        (last, next) => last.or(next)?.1,
    })
}
