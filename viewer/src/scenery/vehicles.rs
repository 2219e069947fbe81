//! Trains and buses, and the tracks and roads that they come by.

use std::collections::HashMap;

use glam::{Vec3, vec3};
use throng_crowd::{VehicleId, Visit, scene::Vehicle};

use super::{Site, Storey};
use crate::mesh::{Finish, Meshes, Pen, rgb};

const WIDTH: f32 = 2.6;
const ROOF: f32 = 2.7;
/// A longer vehicle runs on rails.
const LONGEST_BUS: f32 = 20.0;
/// How far the way reaches beyond each end of the stop.
const APRON: f32 = 8.0;
/// The seconds that it takes to draw in or out, and for the doors to slide.
const DRAWING: f32 = 9.0;
const SLIDING: f32 = 1.0;

/// When each vehicle was last seen with its doors open, since the timetable tells only what is ahead.
#[derive(Default)]
pub(crate) struct Departures(HashMap<VehicleId, f64>);

/// A pen with x along the stop, the stop's length, and the sign of y away from the platform.
fn pen_for<'a, 's>(
    site: &'s Site,
    (id, vehicle): (VehicleId, &Vehicle),
    meshes: &'a mut Meshes,
) -> Option<(Pen<'a>, f32, f32, &'s Storey)> {
    let (start, along) =
        (site.place(&vehicle.level, vehicle.side.0)?, (vehicle.side.1 - vehicle.side.0).as_vec2());
    let middle = site.plan.vehicle_outline(id)?.into_iter().sum::<glam::DVec2>() / 4.0;
    let out = along.perp_dot((middle - vehicle.side.0).as_vec2()).signum();
    Some((meshes.pen(start, along.to_angle()), along.length(), out, site.named(&vehicle.level)?))
}

pub(super) fn build(site: &Site, meshes: &mut Meshes) {
    for vehicle in site.plan.vehicles() {
        let Some((mut pen, length, out, storey)) = pen_for(site, vehicle, meshes) else { continue };
        let (bed, [from, to], far) = (
            if length > LONGEST_BUS { -1.0 } else { -0.15 },
            [-APRON, length + APRON],
            out * (WIDTH + 0.5),
        );
        let flat = |[near, far]: [f32; 2], [from, to]: [f32; 2], z: f32| {
            [vec3(from, near, z), vec3(to, near, z), vec3(to, far, z), vec3(from, far, z)]
        };
        pen.plain(0x45474b).face(&flat([0.0, far], [from, to], bed), Vec3::Z);
        pen.plain(0xe3bf3c).face(&flat([-out * 0.45, -out * 0.33], [0.0, length], 0.008), Vec3::Z);
        for y in [0.6, 2.0].into_iter().filter(|_| length > LONGEST_BUS) {
            pen.plain(0xa9adb3).rod(
                vec3(from, out * y, bed + 0.08),
                vec3(to, out * y, bed + 0.08),
                0.04,
            );
        }
        if storey.is_indoors {
            let top = storey.height;
            pen.paint(rgb(0xb7c4cf), Finish::Wall).face(
                &[
                    vec3(from, far, bed),
                    vec3(to, far, bed),
                    vec3(to, far, top),
                    vec3(from, far, top),
                ],
                Vec3::Y * -out,
            );
            pen.paint(rgb(0xc9ccd1), Finish::Ceiling)
                .face(&flat([0.0, far], [from, to], top), -Vec3::Z);
            for (x, inward) in [(from, Vec3::X), (to, -Vec3::X)] {
                pen.plain(0x14161a).face(
                    &[vec3(x, 0.0, bed), vec3(x, far, bed), vec3(x, far, top), vec3(x, 0.0, top)],
                    inward,
                );
            }
        }
    }
}

impl Departures {
    /// For each vehicle in sight: how far it is from its stop, from −1 to 1, and how open its doors are.
    pub fn follow(
        &mut self,
        visits: &[(VehicleId, Visit)],
        time: f64,
        lag: f64,
    ) -> Vec<(VehicleId, f32, f32)> {
        self.0.retain(|_, seen| *seen <= time);
        let state = |(id, visit): &(VehicleId, Visit)| {
            let since = self.0.get(id).map_or(f32::MAX, |seen| (time - lag - seen) as f32);
            let away = |seconds: f32| ((seconds - SLIDING).max(0.0) / DRAWING).powi(2);
            let (shift, open) = match *visit {
                Visit::LeavesIn(_) => (self.0.insert(*id, time), (0.0, 1.0)).1,
                Visit::DueIn(seconds) if ((seconds + lag) as f32) < since => {
                    (-away((seconds + lag) as f32), 1.0 - (seconds + lag) as f32 / SLIDING)
                }
                _ => (away(since.min(1e3)), 1.0 - since / SLIDING),
            };
            (shift.abs() < 1.0).then_some((*id, shift, open.clamp(0.0, 1.0)))
        };
        visits.iter().filter_map(state).collect()
    }
}

pub(crate) fn moving(site: &Site, (id, shift, open): (VehicleId, f32, f32), meshes: &mut Meshes) {
    let Some(vehicle) = site.plan.vehicle(id) else { return };
    let Some((mut pen, length, out, _)) = pen_for(site, (id, vehicle), meshes) else { return };
    let (offset, pitch) = (shift * (length + APRON), length / f32::from(vehicle.doors.max(1)));
    // What has gone into the tunnel is cut off.
    let block = |pen: &mut Pen, along: [f32; 2], [near, far]: [f32; 2], [low, high]: [f32; 2]| {
        let [from, to] = along.map(|x| (x + offset).clamp(-APRON, length + APRON));
        if from != to {
            pen.block([from, out * (near + 0.05), low], [to, out * (far + 0.05), high]);
        }
    };
    let (whole, half_door, skirt) =
        ([0.0, length], (0.3 * pitch).min(0.8), if length > LONGEST_BUS { -0.85 } else { -0.1 });
    block(pen.plain(0x33373d), whole, [0.0, WIDTH], [skirt, 0.0]);
    block(pen.plain(0xd9dce0), whole, [0.0, WIDTH], [2.15, ROOF]);
    block(
        pen.paint(rgb(0xcfc9b8), Finish::Glowing),
        whole,
        [WIDTH - 0.1, WIDTH - 0.06],
        [0.0, 2.15],
    );
    let side = |pen: &mut Pen, along: [f32; 2], across: [f32; 2]| {
        [
            (0xc8352d, [0.0, 0.35]),
            (0xeceef0, [0.35, 1.0]),
            (0x27323f, [1.0, 1.9]),
            (0xeceef0, [1.9, 2.15]),
        ]
        .into_iter()
        .for_each(|(colour, heights)| block(pen.plain(colour), along, across, heights));
    };
    side(&mut pen, whole, [WIDTH - 0.05, WIDTH]);
    [[0.0, 0.08], [length - 0.08, length]]
        .into_iter()
        .for_each(|end| side(&mut pen, end, [0.05, WIDTH - 0.05]));
    for middle in (0..vehicle.doors.min(40)).map(|door| (f32::from(door) + 0.5) * pitch) {
        for way in [-1.0, 1.0] {
            side(&mut pen, [middle + way * half_door, middle + way * pitch / 2.0], [0.0, 0.05]);
            let leaf = [0.01, 1.0].map(|edge| middle + way * half_door * (edge + 0.95 * open));
            [(0xc8352d, [0.0, 1.0]), (0x27323f, [1.0, 1.9]), (0xc8352d, [1.9, 2.1])]
                .into_iter()
                .for_each(|(colour, heights)| {
                    block(pen.plain(colour), leaf, [-0.035, -0.005], heights)
                });
        }
    }
}
