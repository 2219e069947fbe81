//! Lifts: a glass shaft, and a car in it.

use glam::{Vec2, vec2, vec3};
use throng_crowd::scene::Lift;

use super::Site;
use crate::mesh::{Finish, Meshes, Pen, rgb};

const CAR: f32 = 2.3;

/// A pen at the lowest stop with x out of the door, half the shaft's size, and the stops' heights.
fn pen_for<'a>(
    site: &Site,
    lift: &Lift,
    meshes: &'a mut Meshes,
) -> Option<(Pen<'a>, Vec2, Vec<f32>)> {
    let mut stops: Vec<_> =
        lift.levels.iter().filter_map(|name| Some(site.named(name)?.base)).collect();
    stops.sort_by(f32::total_cmp);
    let (lowest, highest) = (*stops.first()?, *stops.last()?);
    let mut pen = meshes.pen(site.local(lift.at).extend(lowest), lift.facing.to_radians() as f32);
    // The shaft is stretched with the levels: its ground is as high as each of its points.
    pen.ground = [lowest, highest, 0.0];
    Some((
        pen,
        vec2(lift.size.1 as f32, lift.size.0 as f32) / 2.0,
        stops.into_iter().map(|stop| stop - lowest).collect(),
    ))
}

/// Puts the pen's ground at a height in the shaft.
fn stand(pen: &mut Pen, height: f32) {
    let ground = pen.to_world.translation.z + height;
    pen.ground = [ground, ground, 0.0];
}

pub(super) fn build(site: &Site, meshes: &mut Meshes) {
    for lift in &site.plan.scene().lifts {
        let Some((mut pen, half, stops)) = pen_for(site, lift, meshes) else { continue };
        let (top, corners) = (
            stops[stops.len() - 1] + CAR + 0.3,
            [half, half * vec2(-1.0, 1.0), -half, half * vec2(1.0, -1.0)],
        );
        for (index, corner) in corners.into_iter().enumerate() {
            pen.plain(0x59616c).rod(corner.extend(0.0), corner.extend(top), 0.05);
            if let Some(next) = corners.get(index + 1) {
                pen.veil(rgb(0xa8d4e6), 0.18).pane([
                    corner.extend(0.0),
                    next.extend(0.0),
                    next.extend(top),
                    corner.extend(top),
                ]);
            }
        }
        for stop in stops {
            stand(&mut pen, stop);
            pen.plain(0x2f6fb5).block(
                [half.x - 0.06, -half.y, stop + CAR - 0.15],
                [half.x + 0.06, half.y, stop + CAR + 0.15],
            );
        }
        pen.plain(0x59616c).pillar(half + 0.05, [top, top + 0.08]);
    }
}

/// `cars` has the elevation of each, and whether it is open.
pub(crate) fn moving(site: &Site, cars: &[(f64, bool)], meshes: &mut Meshes) {
    for (lift, (elevation, is_open)) in site.plan.scene().lifts.iter().zip(cars) {
        let Some((mut pen, half, stops)) = pen_for(site, lift, meshes) else { continue };
        let height = site.height(*elevation) - pen.to_world.translation.z;
        stand(&mut pen, height);
        pen.plain(0x777d86).pillar(half - 0.06, [height - 0.12, height + 0.01]);
        pen.paint(rgb(0xf2efe4), Finish::Glowing)
            .pillar(half - 0.06, [height + CAR - 0.05, height + CAR]);
        for stop in stops {
            let gap = if *is_open && (stop - height).abs() < 0.05 { 0.7 * half.y } else { 0.01 };
            stand(&mut pen, stop);
            for [inner, outer] in [[gap, half.y], [-gap, -half.y]] {
                pen.veil(rgb(0x8fb4c8), 0.5).pane([
                    vec3(half.x, inner, stop),
                    vec3(half.x, outer, stop),
                    vec3(half.x, outer, stop + CAR),
                    vec3(half.x, inner, stop + CAR),
                ]);
            }
        }
    }
}
