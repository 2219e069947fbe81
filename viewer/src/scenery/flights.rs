//! Stairs and escalators.

use glam::{Vec2, Vec3, vec2, vec3};
use throng_crowd::{course, scene::Flight};

use super::{Site, Storey};
use crate::mesh::{Meshes, Pen, rgb};

/// The run of one of an escalator's steps, and the rise of one of a staircase's.
const TREAD: f32 = 0.4;
const RISER: f32 = 0.17;
const RAIL: f32 = 1.0;
/// Farther off, an escalator is a plain slope.
const IN_SIGHT: f32 = 45.0;

/// The steps of one straight part of a flight.
struct Run {
    foot: Vec3,
    /// From east to the way up.
    angle: f32,
    /// Along the ground, and up.
    size: Vec2,
    half_width: f32,
    /// How far its foot is above the lower floor.
    above: f32,
    /// At its foot and its head: how long the landing is, and 1 if its outer side is the left, or else -1.
    landings: [(f32, f32); 2],
}

/// From the foot up, and whether `from` is the foot.
fn runs(site: &Site, flight: &Flight) -> Option<(Vec<Run>, bool)> {
    let [from, to] = [site.named(&flight.from.0)?.base, site.named(&flight.to.0)?.base];
    let (mut points, low, rise) = (flight.points(), from.min(to), (to - from).abs());
    (from > to).then(|| points.reverse());
    let legs = course::legs(&points, flight.width);
    let outer = |after: usize| match legs.get(after.wrapping_sub(1)).zip(legs.get(after)) {
        Some((before, after)) if before.direction().perp_dot(after.direction()) > 0.0 => -1.0,
        _ => 1.0,
    };
    let run = |(index, leg): (usize, &course::Leg)| {
        let ([foot, head], up) =
            (leg.steps().map(|at| site.local(at)), leg.rise.map(|it| it as f32 * rise));
        Run {
            foot: foot.extend(low + up[0]),
            angle: (head - foot).to_angle(),
            size: vec2(foot.distance(head).max(0.02), up[1] - up[0]),
            half_width: flight.width as f32 / 2.0,
            above: up[0],
            landings: [0, 1].map(|end| (2.0 * leg.landings[end] as f32, outer(index + end))),
        }
    };
    Some((legs.iter().enumerate().map(run).collect(), from <= to))
}

pub(super) fn build(site: &Site, meshes: &mut Meshes) {
    for flight in &site.plan.scene().stairs {
        let Some((runs, _)) = runs(site, flight) else { continue };
        let rise: f32 = runs.iter().map(|run| run.size.y).sum();
        for (index, run) in runs.iter().enumerate() {
            let (pen, is_last) = (&mut run.pen(meshes), index + 1 == runs.len());
            if flight.escalator.is_some() {
                run.truss(pen)
            } else {
                run.steps(pen)
            }
            run.sides(pen, [index == 0, is_last]);
            (index == 0).then(|| {
                pen.shade_around(vec2(0.05, -run.half_width), run.size.with_y(run.half_width), 0.3)
            });
            (0..2).filter(|end| run.landings[*end].0 > 0.0).for_each(|end| run.landing(pen, end));
            if rise > 2.0 {
                fence(pen, site, flight, run, is_last);
            }
        }
    }
}

impl Run {
    /// With x from the foot to the head.
    fn pen<'a>(&self, meshes: &'a mut Meshes) -> Pen<'a> {
        let mut pen = meshes.pen(self.foot, self.angle);
        pen.ground = [self.foot.z, self.foot.z + self.size.y, self.size.y / self.size.x];
        pen
    }

    /// What lies under an escalator's steps.
    fn truss(&self, pen: &mut Pen) {
        let (Vec2 { x: run, y: rise }, half) = (self.size, self.half_width);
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
    }

    fn steps(&self, pen: &mut Pen) {
        let count = (self.size.y / RISER).round().clamp(1.0, 400.0);
        for step in (0..count as u16).map(f32::from) {
            tread(
                pen,
                [step, step + 1.0].map(|edge| edge * self.size.x / count),
                (step + 1.0) * self.size.y / count + 0.004,
                self.half_width,
                [0xaeaba4, 0x8d8a84],
            );
        }
    }

    /// With its back, and posts at the ends that are the flight's.
    fn sides(&self, pen: &mut Pen, has_post: [bool; 2]) {
        let (Vec2 { x: run, y: rise }, half, floor) = (self.size, self.half_width, -self.above);
        pen.plain(0xaab0b8).face(
            &[
                vec3(run, -half, floor),
                vec3(run, half, floor),
                vec3(run, half, rise),
                vec3(run, -half, rise),
            ],
            Vec3::X,
        );
        for y in [-half, half] {
            let edge = [vec3(0.0, y, 0.0), vec3(run, y, rise)];
            balustrade(pen, edge, floor);
            let posts = edge.into_iter().zip(has_post).filter(|(_, has_post)| *has_post);
            posts.for_each(|(at, _)| pen.rod(at + Vec3::Z * RAIL, at, 0.035));
        }
    }

    /// Its share of the landing at its foot or its head. The next run's lies across it.
    fn landing(&self, pen: &mut Pen, end: usize) {
        let ((length, outer), half) = (self.landings[end], self.half_width);
        let (from, height) = [(-length, 0.0), (self.size.x, self.size.y)][end];
        pen.ground = [self.foot.z + height, self.foot.z + height, 0.0];
        let corners = [(from, -half), (from + length, -half), (from + length, half), (from, half)];
        pen.plain(0xaeaba4).face(&corners.map(|(x, y)| vec3(x, y, height + 0.002)), Vec3::Z);
        let edge = [from, from + length].map(|x| vec3(x, outer * half, height));
        balustrade(pen, edge, -self.above);
    }
}

/// Plates from the floor to over an edge, then glass and a rail.
fn balustrade(pen: &mut Pen, edge: [Vec3; 2], floor: f32) {
    let [[low, high], [foot, head]] = [0.25, RAIL].map(|up| edge.map(|at| at + Vec3::Z * up));
    for (index, shares) in plates(high.x - low.x).enumerate() {
        let [from, to] = shares.map(|share| low.lerp(high, share));
        pen.plain([0xb4bac2, 0xa9afb8][index % 2]).pane([
            from.with_z(floor),
            to.with_z(floor),
            to,
            from,
        ]);
    }
    pen.veil(rgb(0xa8d4e6), 0.2).pane([low, high, head, foot]);
    pen.plain(0x1d2024).rod(foot, head, 0.035);
}

/// The shares of its run at which each plate of a flight's side begins and ends.
fn plates(run: f32) -> impl Iterator<Item = [f32; 2]> {
    let count = (run / 1.2).ceil().min(100.0);
    (0..count as u16).map(f32::from).map(move |index| [index / count, (index + 1.0) / count])
}

/// The sides and backs of the flights that rise from a storey, as walls that stop a ray.
pub(super) fn walls(site: &Site, storey: &Storey) -> Vec<([Vec2; 2], f32)> {
    let (mut walls, all) =
        (Vec::new(), site.plan.scene().stairs.iter().filter_map(|it| runs(site, it)));
    for run in all.filter(|(runs, _)| runs[0].foot.z == storey.base).flat_map(|(runs, _)| runs) {
        let (size, along) = (run.size, Vec2::from_angle(run.angle));
        let at = |share: f32, side: f32| {
            run.foot.truncate() + along.rotate(vec2(share * size.x, side * run.half_width))
        };
        walls.push(([at(1.0, 1.0), at(1.0, -1.0)], run.above + size.y));
        walls.extend(plates(size.x).flat_map(|[from, to]| {
            [[at(from, 1.0), at(to, 1.0)], [at(to, -1.0), at(from, -1.0)]]
                .map(|side| (side, run.above + from * size.y + 0.25))
        }));
    }
    walls
}

/// Round the well in the upper floor, wherever there is floor to fall from.
fn fence(pen: &mut Pen, site: &Site, flight: &Flight, run: &Run, is_last: bool) {
    let top = [&flight.from.0, &flight.to.0]
        .into_iter()
        .filter_map(|name| site.named(name))
        .max_by(|a, b| a.base.total_cmp(&b.base));
    let (Some(top), half) = (top, run.half_width) else { return };
    let [from, to] = [-run.landings[0].0, run.size.x + run.landings[1].0];
    let (pieces, corner) =
        ((to - from).ceil().min(100.0), |x, y| vec3(x, y, top.base - run.foot.z));
    let sides = (0..pieces as u16).map(f32::from).flat_map(|piece| {
        [-half, half].map(|y| {
            (
                [piece, piece + 1.0].map(|end| corner(from + end * (to - from) / pieces, y)),
                Vec3::Y * y.signum(),
            )
        })
    });
    let across = |x: f32, out: Vec3| ([corner(x, -half), corner(x, half)], out);
    let wells: Vec<_> = site.plan.scene().stairs.iter().flat_map(Flight::footprints).collect();
    pen.ground = [top.base, top.base, 0.0];
    for ([a, b], out) in
        sides.chain([across(from, -Vec3::X)]).chain((!is_last).then(|| across(to, Vec3::X)))
    {
        let beside = pen.to_world.transform_point3(a.midpoint(b) + out * 0.45).truncate();
        let is_well = wells
            .iter()
            .any(|it| throng_crowd::scene::contains(&[it.to_vec()], site.on_plan(beside)));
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
        let Some((runs, goes_up)) = runs(site, flight) else { continue };
        let (mut pen, size) = (runs[0].pen(meshes), runs[0].size);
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
