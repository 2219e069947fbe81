//! Where the user's room lies in the scene: on a level at full size, or at a table with all of it.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Affine3A, Quat, Vec2, Vec3, vec2, vec3};

use super::{Input, Ray};
use crate::scenery::{Site, Storey};

/// The scene's length on the table, in the user's metres.
const TABLE: f32 = 1.5;
/// How far a window looks down on the table, in radians.
pub(crate) const TABLE_PITCH: f32 = -0.62;
/// And from how far.
pub(super) const TABLE_AWAY: f32 = 1.02;

#[derive(Clone, PartialEq)]
pub(crate) struct Stance {
    /// The level that the user stands on, unless they are at the table.
    pub level: Option<String>,
    /// A point of the scene, and the point of the room at which it lies.
    focus: Vec3,
    anchor: Vec3,
    yaw: f32,
    scale: f32,
    pub spread: f32,
}

impl Stance {
    /// With the head over a point, looking so many radians from east.
    pub fn standing(storey: &Storey, at: Vec2, facing: f32, head: Affine3A) -> Self {
        Self {
            level: Some(storey.name.clone()),
            focus: at.extend(storey.base),
            anchor: Vec3::from(head.translation).with_y(0.0),
            yaw: facing - bearing(head),
            scale: 1.0,
            spread: 0.0,
        }
    }

    /// A few metres from the busiest part of a level, and facing that.
    pub fn on(site: &Site, storey: &Storey, head: Affine3A) -> Self {
        let objects: Vec<_> = site
            .plan
            .objects()
            .filter(|(_, it)| site.plan.level(&it.level) == Some(storey.id))
            .map(|(_, it)| site.local(it.at))
            .take(500)
            .collect();
        let cluster = |at: &Vec2| {
            objects
                .iter()
                .filter(|other| other.distance(*at) < 6.0)
                .fold((0, Vec2::ZERO), |(count, sum), other| (count + 1, sum + *other))
        };
        let floor = site.plan.floor(storey.id);
        let middle = floor
            .map_or(Vec2::ZERO, |floor| site.local(floor.bounds()[0].midpoint(floor.bounds()[1])));
        let sight = objects
            .iter()
            .map(cluster)
            .max_by_key(|(count, _)| *count)
            .map_or(middle, |(count, sum)| sum / count as f32);
        let sight = floor
            .and_then(|floor| floor.nearest(site.on_plan(sight)))
            .map_or(sight, |at| site.local(at));
        Self::near(site, storey, sight, &[8.0, 5.0, 3.0, 1.5], head)
    }

    /// Facing a point, from the first of these distances at which it can be seen.
    pub fn near(
        site: &Site,
        storey: &Storey,
        sight: Vec2,
        distances: &[f32],
        head: Affine3A,
    ) -> Self {
        let floor = site.plan.floor(storey.id);
        let room = |at: &Vec2| floor.map_or(0.0, |floor| floor.distance_to_wall(site.on_plan(*at)));
        let is_open = |at: &Vec2| {
            let ray = Ray {
                from: at.extend(storey.base + 0.5),
                along: (sight - *at).normalize().extend(0.0),
            };
            let is_free = floor
                .and_then(|floor| floor.nearest(site.on_plan(*at)))
                .is_some_and(|near| near.distance(site.on_plan(*at)) < 0.01);
            is_free
                && super::aim::wall(storey, 0.0, ray)
                    .is_none_or(|distance| distance > at.distance(sight))
        };
        let best = |radius: &f32| {
            (0..16_u8)
                .map(|way| sight + Vec2::from_angle(TAU * f32::from(way) / 16.0) * *radius)
                .filter(is_open)
                .max_by(|a, b| room(a).total_cmp(&room(b)))
        };
        let at = distances.iter().find_map(best).unwrap_or(sight);
        Self::standing(storey, at, (sight - at).normalize_or(Vec2::X).to_angle(), head)
    }

    /// Its long side lies across the view.
    pub fn table(site: &Site, input: &Input) -> Self {
        let ([least, most], top) = (site.bounds, site.storeys.last().map_or(0.0, |it| it.base));
        let spread = if top > 0.0 {
            ((0.2 * site.extent()).max(0.6 * (most - least).min_element())
                * (site.storeys.len() - 1) as f32
                / top
                - 1.0)
                .clamp(0.0, 5.0)
        } else {
            0.0
        };
        let (size, height) = (most - least, top * (1.0 + spread));
        let (head, ahead) = (
            Vec3::from(input.head.translation),
            Ray::of(input.head).along.with_y(0.0).normalize_or(Vec3::NEG_Z),
        );
        let anchor = match input.screen {
            Some(_) => {
                head + TABLE_AWAY * (ahead * TABLE_PITCH.cos() + Vec3::Y * TABLE_PITCH.sin())
            }
            None => head + 0.85 * ahead - 0.6 * Vec3::Y,
        };
        let scale = (site.extent() + 0.25 * size.min_element())
            .max(1.5 * (size.min_element() + height).max(1.3 * height))
            / TABLE;
        let facing = if size.x >= size.y { FRAC_PI_2 } else { 0.0 };
        Self {
            level: None,
            focus: least.midpoint(most).extend(height / 2.0),
            anchor,
            yaw: facing - bearing(input.head),
            scale,
            spread,
        }
    }

    pub fn rig(&self) -> Affine3A {
        let upright = Quat::from_rotation_z(self.yaw) * Quat::from_rotation_x(FRAC_PI_2);
        Affine3A::from_scale_rotation_translation(Vec3::splat(self.scale), upright, self.focus)
            * Affine3A::from_translation(-self.anchor)
    }

    /// In radians from east.
    pub fn facing(&self, head: Affine3A) -> f32 {
        self.yaw + bearing(head)
    }

    /// To the left: about the head, or about the middle of the table.
    pub fn turn(&mut self, angle: f32, head: Affine3A) {
        if self.level.is_some() {
            let feet = Vec3::from(head.translation).with_y(0.0);
            (self.focus, self.anchor) = (self.rig().transform_point3(feet), feet);
        }
        self.yaw += angle;
    }

    /// By so many of the user's metres to the right and ahead.
    pub fn walk(&mut self, by: Vec2, head: Affine3A) {
        self.focus += Vec2::from_angle(self.facing(head)).rotate(vec2(by.y, -by.x)).extend(0.0)
            * if self.level.is_some() { 1.0 } else { 0.15 * self.scale };
    }

    /// Nearer, by notches of a wheel. On the table the point of the scene at `about` stays where it is.
    pub fn zoom(&mut self, notches: f32, about: Option<Vec3>, head: Affine3A) {
        if self.level.is_some() {
            return self.walk(Vec2::Y * 0.7 * notches, head);
        }
        let (scale, about) =
            ((self.scale * 0.88_f32.powf(notches)).clamp(3.0, 1e5), about.unwrap_or(self.focus));
        (self.focus, self.scale) = (self.focus.lerp(about, 1.0 - scale / self.scale), scale);
    }

    /// Keeps the feet on a level that has been raised or lowered. Says whether it is still there.
    pub fn settle(&mut self, site: &Site) -> bool {
        let Some(level) = &self.level else { return true };
        site.storeys
            .iter()
            .find(|it| it.name == *level)
            .map(|storey| self.focus.z = storey.base)
            .is_some()
    }
}

/// The way that the head looks in the room, in radians from its x towards its −z.
fn bearing(head: Affine3A) -> f32 {
    let right = head.transform_vector3(vec3(1.0, 0.0, 0.0));
    vec2(right.x, -right.z).normalize_or(Vec2::X).to_angle() + FRAC_PI_2
}
