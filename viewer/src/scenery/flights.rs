//! Stairs and escalators.

use glam::{Vec2, Vec3, vec2, vec3};
use throng_crowd::scene::Flight;

use super::{Site, Storey};
use crate::mesh::{Meshes, Pen, rgb};

/// The run of one of an escalator's steps, and the rise of one of a staircase's.
const TREAD: f32 = 0.4;
const RISER: f32 = 0.17;
const RAIL: f32 = 1.0;
/// Farther off, an escalator is a plain slope.
const IN_SIGHT: f32 = 45.0;

/// A pen with x from the foot to the head, the run and the rise, and whether `from` is the foot.
fn pen_for<'a>(
    site: &Site,
    flight: &Flight,
    meshes: &'a mut Meshes,
) -> Option<(Pen<'a>, Vec2, bool)> {
    let (from, to) =
        (site.place(&flight.from.0, flight.from.1)?, site.place(&flight.to.0, flight.to.1)?);
    let (foot, head) = if from.z <= to.z { (from, to) } else { (to, from) };
    let (size, mut pen) = (
        vec2(foot.truncate().distance(head.truncate()).max(0.1), head.z - foot.z),
        meshes.pen(foot, (head - foot).truncate().to_angle()),
    );
    pen.ground = [foot.z, head.z, size.y / size.x];
    Some((pen, size, from.z <= to.z))
}

pub(super) fn build(site: &Site, meshes: &mut Meshes) {
    for flight in &site.plan.scene().stairs {
        let Some((mut pen, Vec2 { x: run, y: rise }, _)) = pen_for(site, flight, meshes) else {
            continue;
        };
        let half = flight.width as f32 / 2.0;
        if flight.escalator.is_some() {
            let under = 0.15 * (rise / run).min(1.0) - 0.002;
            pen.plain(0x4a4e55).face(
                &[
                    vec3(0.0, -half, -under),
                    vec3(run, -half, rise - under),
                    vec3(run, half, rise - under),
                    vec3(0.0, half, -under),
                ],
                Vec3::Z,
            );
        } else {
            let count = (rise / RISER).round().clamp(1.0, 400.0);
            for step in (0..count as u16).map(f32::from) {
                tread(
                    &mut pen,
                    [step, step + 1.0].map(|edge| edge * run / count),
                    (step + 1.0) * rise / count + 0.004,
                    half,
                    [0xaeaba4, 0x8d8a84],
                );
            }
        }
        pen.plain(0xaab0b8).face(
            &[
                vec3(run, -half, 0.0),
                vec3(run, half, 0.0),
                vec3(run, half, rise),
                vec3(run, -half, rise),
            ],
            Vec3::X,
        );
        for y in [-half, half] {
            let along = |above: f32| [vec3(0.0, y, above), vec3(run, y, rise + above)];
            let ([low, high], [foot, head]) = (along(0.25), along(RAIL));
            for (index, [from, to]) in
                plates(run).map(|shares| shares.map(|share| low.lerp(high, share))).enumerate()
            {
                pen.plain([0xb4bac2, 0xa9afb8][index % 2]).pane([
                    from.with_z(0.0),
                    to.with_z(0.0),
                    to,
                    from,
                ]);
            }
            pen.veil(rgb(0xa8d4e6), 0.2).pane([low, high, head, foot]);
            pen.plain(0x1d2024);
            [[foot, head], [foot, foot.with_z(0.0)], [head, head.with_z(rise)]]
                .into_iter()
                .for_each(|[from, to]| pen.rod(from, to, 0.035));
        }
        pen.shade_around(vec2(0.05, -half), vec2(run, half), 0.3);
        if rise > 2.0 {
            fence(&mut pen, site, flight, vec2(run, rise));
        }
    }
}

/// The shares of its run at which each plate of a flight's side begins and ends.
fn plates(run: f32) -> impl Iterator<Item = [f32; 2]> {
    let count = (run / 1.2).ceil().min(100.0);
    (0..count as u16).map(f32::from).map(move |index| [index / count, (index + 1.0) / count])
}

/// The sides and backs of the flights that rise from a storey, as walls that stop a ray.
pub(super) fn walls(site: &Site, storey: &Storey) -> Vec<([Vec2; 2], f32)> {
    let (mut walls, mut unused) = (Vec::new(), Meshes::default());
    for flight in &site.plan.scene().stairs {
        let Some((pen, size, _)) =
            pen_for(site, flight, &mut unused).filter(|(pen, ..)| pen.ground[0] == storey.base)
        else {
            continue;
        };
        let at = |share: f32, side: f32| {
            pen.to_world
                .transform_point3(vec3(share * size.x, side * flight.width as f32 / 2.0, 0.0))
                .truncate()
        };
        walls.push(([at(1.0, 1.0), at(1.0, -1.0)], size.y));
        walls.extend(plates(size.x).flat_map(|[from, to]| {
            [[at(from, 1.0), at(to, 1.0)], [at(to, -1.0), at(from, -1.0)]]
                .map(|side| (side, from * size.y + 0.25))
        }));
    }
    walls
}

/// Round the well in the upper floor, wherever there is floor to fall from.
fn fence(pen: &mut Pen, site: &Site, flight: &Flight, size: Vec2) {
    let top = [&flight.from.0, &flight.to.0]
        .into_iter()
        .filter_map(|name| site.named(name))
        .max_by(|a, b| a.base.total_cmp(&b.base));
    let (Some(top), half) = (top, flight.width as f32 / 2.0) else { return };
    let (pieces, corner) = (size.x.ceil().min(100.0), |x, y| vec3(x, y, size.y));
    let sides = (0..pieces as u16).map(f32::from).flat_map(|piece| {
        [-half, half].map(|y| {
            ([piece, piece + 1.0].map(|end| corner(end * size.x / pieces, y)), Vec3::Y * y.signum())
        })
    });
    pen.ground = [top.base, top.base, 0.0];
    for ([a, b], out) in sides.chain([([corner(0.0, -half), corner(0.0, half)], -Vec3::X)]) {
        let beside = pen.to_world.transform_point3(a.midpoint(b) + out * 0.45).truncate();
        let is_well = site.plan.scene().stairs.iter().any(|other| {
            throng_crowd::scene::contains(&[other.footprint().to_vec()], site.on_plan(beside))
        });
        if site.has_floor(top, beside) && !is_well {
            pen.veil(rgb(0xa8d4e6), 0.2).pane([a, b, b + Vec3::Z * RAIL, a + Vec3::Z * RAIL]);
            pen.plain(0x8f959d).rod(a + Vec3::Z * RAIL, b + Vec3::Z * RAIL, 0.025);
        }
    }
}

fn tread(pen: &mut Pen, [from, to]: [f32; 2], height: f32, half: f32, [top, front]: [u32; 2]) {
    let across = |[x, z]: [f32; 2], [next_x, next_z]: [f32; 2]| {
        [
            vec3(x, -half, z),
            vec3(x, half, z),
            vec3(next_x, half, next_z),
            vec3(next_x, -half, next_z),
        ]
    };
    let nose = (from + 0.04).min(to);
    pen.plain(0xe3bf3c).face(&across([from, height], [nose, height]), Vec3::Z);
    pen.plain(top).face(&across([nose, height], [to, height]), Vec3::Z);
    pen.plain(front).face(&across([from, height], [from, (height - 0.35).max(0.0)]), -Vec3::X);
}

/// The steps of the escalators near `eye`, at a simulated time.
pub(crate) fn moving(site: &Site, time: f64, eye: Vec3, meshes: &mut Meshes) {
    for (flight, speed) in
        site.plan.scene().stairs.iter().filter_map(|it| Some((it, it.escalator?)))
    {
        let Some((mut pen, size, goes_up)) = pen_for(site, flight, meshes) else { continue };
        if pen.to_world.transform_point3(vec3(size.x, 0.0, size.y) / 2.0).distance(eye)
            > IN_SIGHT + size.x / 2.0
        {
            continue;
        }
        let travelled =
            time * speed * f64::from(size.x / size.length()) * if goes_up { 1.0 } else { -1.0 };
        let first = travelled.rem_euclid(TREAD.into()) as f32 - TREAD;
        for start in (0..500_u16)
            .map(|step| first + f32::from(step) * TREAD)
            .take_while(|start| *start < size.x)
        {
            let height = size.y * ((start + TREAD / 2.0) / size.x).clamp(0.0, 1.0) + 0.004;
            tread(
                &mut pen,
                [start.max(0.0), (start + TREAD).min(size.x)],
                height,
                flight.width as f32 / 2.0,
                [0x6c7179, 0x3a3d43],
            );
        }
    }
}
