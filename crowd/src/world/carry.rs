//! Taking people off the floor and putting them back.

use glam::Vec2;

use super::{Incident, PersonId, World, person::Presence};
use crate::{STEP, Spot};

/// A few steps in a straight line where nobody else can walk: through a turnstile, or into or out
/// of a lift.
#[derive(Debug, Clone)]
pub(super) struct Glide {
    pub person: PersonId,
    to: Spot,
    /// Whether they are on foot again at the end.
    lands: bool,
}

impl World {
    pub(super) fn pick_up(&mut self, person: PersonId) {
        let body = &mut self.people.bodies[person.index()];
        (body.presence, body.frustration, body.heading) = (Presence::Carried, 0.0, Vec2::ZERO);
        self.people.routes[person.index()].forget();
    }

    /// Stands somebody at the nearest walkable point. Says whether their level still exists.
    pub(super) fn put_down(&mut self, person: PersonId, spot: Spot) -> bool {
        let Some((footing, floor)) = self.plan.footing(spot).zip(self.plan.floor(spot.level))
        else {
            self.people.bodies[person.index()].presence = Presence::Carried;
            self.tell(Some(person), Incident::Stranded, None);
            return false;
        };
        let body = &mut self.people.bodies[person.index()];
        (body.presence, body.footing, body.height) = (Presence::OnFoot, footing, floor.elevation());
        self.people.routes[person.index()].forget();
        self.people.tasks[person.index()].target = None;
        self.grid.take(footing.spot());
        true
    }

    pub(super) fn glide(&mut self, person: PersonId, to: Spot, lands: bool) {
        self.pick_up(person);
        self.fixtures.glides.retain(|glide| glide.person != person);
        self.fixtures.glides.push(Glide { person, to, lands });
    }

    pub(super) fn move_glides(&mut self) {
        let mut glides = std::mem::take(&mut self.fixtures.glides);
        glides.retain(|&Glide { person, to, lands }| {
            let speed = self.people.tasks[person.index()].gait.speed.clamp(0.8, 1.4);
            let body = &mut self.people.bodies[person.index()];
            body.carry(body.at().move_towards(to.at, speed * STEP));
            let is_there = body.at().distance(to.at) < 1e-6;
            if is_there && lands {
                self.put_down(person, to);
            } else if is_there {
                body.velocity = Vec2::ZERO;
            }
            !is_there
        });
        self.fixtures.glides = glides;
    }

    /// Takes somebody out of whatever carries them.
    pub(super) fn unload(&mut self, person: PersonId) {
        self.fixtures.glides.retain(|glide| glide.person != person);
        self.fixtures.flights.iter_mut().for_each(|flight| flight.unload(person));
        self.fixtures
            .cars
            .iter_mut()
            .for_each(|car| car.riders.retain(|rider| rider.person != person));
    }
}
