//! What a ray meets in the scene.

use glam::{Quat, Vec2, Vec3};
use throng_sim::AgentId;

use super::Ray;
use crate::{
    moment::Moment,
    people::stature,
    scenery::{Storey, objects::Prop},
};

/// Of somebody, and what is added for each metre away, for the sake of a hand that shakes.
const GIRTH: [f32; 2] = [0.26, 0.006];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    Nothing,
    Person(AgentId),
    /// By its index among the props.
    Object(usize),
    Floor,
}

#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub target: Target,
    /// To that, or to whatever else stops the ray.
    pub distance: f32,
    /// The index of a storey, and the point of its floor that the ray gets to through people and objects.
    pub floor: Option<(usize, Vec2)>,
}

impl Aim {
    pub fn new(moment: &Moment, ray: Ray, meets_people: bool, meets_objects: bool) -> Self {
        let mut aim =
            Self { target: Target::Nothing, distance: 500.0 * moment.scale(), floor: None };
        let stretch = 1.0 + moment.spread;
        for (index, storey) in moment.site.storeys.iter().enumerate() {
            if let Some(distance) =
                wall(storey, moment.spread, ray).filter(|distance| *distance < aim.distance)
            {
                (aim.distance, aim.target, aim.floor) = (distance, Target::Nothing, None);
            }
            let distance = (storey.base * stretch - ray.from.z) / ray.along.z;
            if (0.0..aim.distance).contains(&distance)
                && moment.site.has_floor(storey, ray.at(distance).truncate())
            {
                aim.floor = (ray.along.z < 0.0).then(|| (index, ray.at(distance).truncate()));
                (aim.distance, aim.target) =
                    (distance, aim.floor.map_or(Target::Nothing, |_| Target::Floor));
            }
        }
        for (index, prop) in moment.props.iter().enumerate().filter(|_| meets_objects) {
            if let Some(distance) = object(prop, moment.lifted(prop.at), ray)
                .filter(|distance| *distance < aim.distance)
            {
                (aim.distance, aim.target) = (distance, Target::Object(index));
            }
        }
        let flat = ray.along.truncate();
        for figure in moment.snapshot.figures.iter().filter(|_| meets_people) {
            let feet = moment.feet(figure);
            let to = moment.lifted(feet) - ray.from;
            // Where the ray passes nearest to their middle line, kept within their height.
            let height = 1.72 * stature(figure.id);
            let passing = to.truncate().dot(flat) / flat.length_squared().max(1e-6);
            let nearest = to + Vec3::Z * (ray.along.z * passing - to.z).clamp(0.2, height - 0.15);
            let distance = nearest.dot(ray.along);
            if (0.0..aim.distance).contains(&distance)
                && nearest.distance(ray.along * distance) < GIRTH[0] + GIRTH[1] * distance
                && moment.presence(feet) > 0.5
            {
                (aim.distance, aim.target) = (distance, Target::Person(figure.id));
            }
        }
        aim
    }
}

/// The distance to the nearest wall that faces the ray.
pub(super) fn wall(storey: &Storey, spread: f32, ray: Ray) -> Option<f32> {
    let (from, along) = (ray.from.truncate(), ray.along.truncate());
    let meet = |([a, b], height): &([Vec2; 2], f32)| {
        let crossing = along.perp_dot(*b - *a);
        let (distance, share) =
            ((*a - from).perp_dot(*b - *a) / crossing, (*a - from).perp_dot(along) / crossing);
        let is_within = (0.0..=1.0).contains(&share)
            && (0.0..*height).contains(&(ray.at(distance).z - storey.base * (1.0 + spread)));
        (crossing > 0.0 && distance > 0.0 && is_within).then_some(distance)
    };
    storey.walls.iter().filter_map(meet).min_by(f32::total_cmp)
}

fn object(prop: &Prop, at: Vec3, ray: Ray) -> Option<f32> {
    let (turn, half) = (Quat::from_rotation_z(-prop.angle), prop.half().max(Vec2::splat(0.27)));
    let (from, along) = (turn * (ray.from - at), turn * ray.along);
    let [a, b] =
        [(-half).extend(0.0), half.extend(prop.height())].map(|corner| (corner - from) / along);
    let (enters, leaves) = (a.min(b).max_element(), a.max(b).min_element());
    (enters > 0.0 && enters <= leaves).then_some(enters)
}
