//! Getting about. A jump happens in the dark, and a turn all at once, since smooth motion that the
//! body does not feel makes many people sick.

use std::f32::consts::FRAC_PI_4;

use glam::Vec2;
use throng_sim::Snapshot;

use super::{Input, stance::Stance};
use crate::{
    panels::{Panels, Wish},
    scenery::{Site, Storey},
};

/// The seconds that it takes to get dark, and light again.
const FADE: [f64; 2] = [0.15, 0.2];
const SNAP: f32 = FRAC_PI_4;
/// In a window the tree's panel takes the right half, so the watched person is put so far to the left.
const ASIDE: f32 = 0.4;

pub(crate) struct Travel {
    pub stance: Option<Stance>,
    /// The level that was asked for at the start.
    start: Option<String>,
    /// Where the user stood before the table.
    stood: Option<Stance>,
    /// When the last jump began, and where to while it has not happened.
    jump: (f64, Option<Stance>),
}

impl Travel {
    pub fn new(level: Option<&str>) -> Self {
        Self { stance: None, start: level.map(str::to_owned), stood: None, jump: (f64::MIN, None) }
    }

    pub fn is_at_table(&self) -> bool {
        self.stance.as_ref().is_some_and(|stance| stance.level.is_none())
    }

    /// Where the user is in this frame, and how bright all is.
    pub fn go_on(
        &mut self,
        site: &Site,
        snapshot: &Snapshot,
        input: &Input,
    ) -> Option<(Stance, f32)> {
        if input.time - self.jump.0 >= FADE[0]
            && let Some(stance) = self.jump.1.take()
        {
            // However slow the frames, one of them is dark.
            (self.stance, self.jump.0) = (Some(stance), input.time - FADE[0]);
        }
        if !self.stance.as_mut().is_some_and(|stance| stance.settle(site)) {
            self.stance = self.first(site, snapshot, input);
        }
        let since = input.time - self.jump.0;
        let brightness =
            if self.jump.1.is_some() { 1.0 - since / FADE[0] } else { (since - FADE[0]) / FADE[1] };
        Some((self.stance.clone()?, brightness.clamp(0.0, 1.0).powi(2) as f32))
    }

    fn first(&self, site: &Site, snapshot: &Snapshot, input: &Input) -> Option<Stance> {
        if let Some(storey) = self.start.as_ref().and_then(|name| site.named(name)) {
            return Some(Stance::on(site, storey, input.head));
        }
        // Somebody on the stairs is seen from below.
        let below = |height| site.storeys.iter().rfind(|it| it.base <= site.height(height) + 0.5);
        if let Some((spot, storey)) = snapshot
            .insight
            .as_ref()
            .and_then(|it| Some((it.person.spot, below(it.person.height)?)))
        {
            let mut stance =
                Stance::near(site, storey, site.local(spot.at), &[4.0, 2.5, 1.8], input.head);
            stance.turn(if input.screen.is_some() { -ASIDE } else { 0.0 }, input.head);
            return Some(stance);
        }
        let objects = |storey: &&Storey| {
            site.plan
                .objects()
                .filter(|(_, it)| site.plan.level(&it.level) == Some(storey.id))
                .count()
        };
        let busiest = site.storeys.iter().rev().max_by_key(objects)?;
        Some(if input.screen.is_some() {
            Stance::table(site, input)
        } else {
            Stance::on(site, busiest, input.head)
        })
    }

    /// To a point of a floor, looking the same way as before.
    pub fn teleport(&mut self, storey: &Storey, at: Vec2, input: &Input) {
        let facing = self.stance.as_ref().map_or(0.0, |stance| stance.facing(input.head));
        self.jump_to(Stance::standing(storey, at, facing, input.head), input);
    }

    /// So many notches to the left.
    pub fn snap(&mut self, notches: f32, input: &Input) {
        self.stance
            .iter_mut()
            .filter(|_| notches != 0.0)
            .for_each(|stance| stance.turn(notches * SNAP, input.head));
    }

    pub fn grant(&mut self, wish: Wish, site: &Site, input: &Input, panels: &mut Panels) {
        match wish {
            Wish::Level(index) => {
                self.jump_to(Stance::on(site, &site.storeys[index], input.head), input)
            }
            Wish::Table if self.is_at_table() => {
                let back = self
                    .stood
                    .clone()
                    .or(site.storeys.first().map(|storey| Stance::on(site, storey, input.head)));
                back.into_iter().for_each(|stance| self.jump_to(stance, input));
            }
            Wish::Table => {
                self.stood = self.stance.clone();
                self.jump_to(Stance::table(site, input), input);
            }
            Wish::Turn(notches) => self.snap(notches, input),
            Wish::Tree => panels.show_tree(input.head),
        }
    }

    fn jump_to(&mut self, stance: Stance, input: &Input) {
        self.jump = (input.time, Some(stance));
    }
}
