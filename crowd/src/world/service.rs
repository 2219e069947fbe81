//! Objects that serve one person at a time.

use super::{
    Incident, Order, Outcome, PersonId, World,
    line::{Line, LineId},
};
use crate::{ObjectId, place::Id};

/// How long somebody may stand at the front without being served.
const HOLD: f64 = 10.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Service {
    pub line: Line,
    /// How many are on their way to the queue.
    pub coming: u32,
    state: State,
}

#[derive(Debug, Clone, Copy, Default)]
enum State {
    #[default]
    Free,
    HeldUntil(f64),
    ServingUntil(f64),
}

impl Service {
    /// Whoever was at the front has gone, or has been given another order.
    pub fn reset(&mut self) {
        self.state = State::Free;
    }
}

impl World {
    pub(super) fn serve(&mut self, id: ObjectId) {
        let time = self.time();
        let service = &mut self.fixtures.services[id.index()];
        let Some((&person, object)) = service.line.members.front().zip(self.plan.object(id)) else {
            return;
        };
        let (body, task) =
            (&self.people.bodies[person.index()], &mut self.people.tasks[person.index()]);
        let is_there =
            body.footing.is_near(service.line.place(0), 0.35 + 0.8 * f64::from(body.frustration));
        match (service.state, task.order) {
            (State::Free, _) if task.outcome != Outcome::Underway => {
                service.state = State::HeldUntil(time + HOLD)
            }
            (State::Free, Order::Use { slowness, .. }) if is_there => {
                // Log-normal, so that it is never negative and now and then long.
                let variance = libm::log1p(object.spread * object.spread);
                let seconds =
                    object.service * libm::exp(variance.sqrt() * slowness - variance / 2.0);
                service.state = State::ServingUntil(time + seconds - crate::STEP / 2.0);
            }
            (State::Free, Order::Queue(_)) if is_there => task.outcome = Outcome::Done,
            (State::HeldUntil(end), _) if time >= end => {
                self.leave_line(person, Some(Incident::LeftQueue))
            }
            (State::ServingUntil(end), Order::Use { luck, .. }) if time >= end => {
                self.finish(id, person, luck >= object.failure)
            }
            _ => {}
        }
    }

    fn finish(&mut self, id: ObjectId, person: PersonId, succeeds: bool) {
        if !succeeds {
            self.fixtures.services[id.index()].reset();
            self.people.tasks[person.index()].outcome = Outcome::Failed;
            return self.tell_of_line(person, Incident::ServiceFailed, LineId::Object(id));
        }
        self.leave_line(person, Some(Incident::Served));
        self.people.tasks[person.index()].outcome = Outcome::Done;
        if let Some(back) = self.plan.objects.get(id).and_then(|object| object.back) {
            self.glide(person, back.spot(), true);
        }
    }
}
