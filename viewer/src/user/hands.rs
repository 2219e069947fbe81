//! The controllers as they are drawn, with the ray and the hints beside them.

use egui::Color32;
use glam::{Affine3A, Quat, Vec2, Vec3, vec2, vec3};

use super::{Hand, Input, Ray, Screen};
use crate::{
    mesh::{Finish, Meshes},
    moment::Moment,
    panels::Sign,
};

/// The height of a line of hints, in the user's metres.
const LINE: f32 = 0.017;

/// A controller, whose `tip` has the colour of what it would place or do.
pub(crate) fn controller(moment: &Moment, hand: &Hand, tip: Color32, meshes: &mut Meshes) {
    let pen = &mut meshes.pen(Vec3::ZERO, 0.0);
    let (lit, pose) = (moment.colours.accent, moment.rig * hand.aim);
    let ring = |x: f32, z: f32, radius: f32| (vec3(x, 0.0, z), Vec2::splat(radius));
    // From here on z is up out of the face, and y is ahead.
    pen.to_world = pose
        * Affine3A::from_quat(Quat::from_rotation_x(-std::f32::consts::FRAC_PI_2))
        * Affine3A::from_translation(vec3(0.0, -0.03, 0.0));
    pen.plain(0x2b3038).loft(
        10,
        &[ring(0.0, -0.018, 0.022), ring(0.0, -0.004, 0.031), ring(0.0, 0.004, 0.029)],
        [true; 2],
    );
    pen.plain(0x3b424c).loft(
        8,
        &[
            (vec3(0.0, -0.085, -0.075), vec2(0.014, 0.018)),
            (vec3(0.0, -0.045, -0.04), vec2(0.019, 0.026)),
            (vec3(0.0, -0.01, -0.01), vec2(0.018, 0.026)),
        ],
        [true; 2],
    );
    pen.paint(tip, Finish::Glowing).block([-0.014, 0.026, -0.006], [0.014, 0.034, 0.004]);
    let part = |is_down: bool| if is_down { lit } else { Color32::from_gray(0xb8) };
    let lean = hand.stick.extend(0.0) * 0.007 + vec3(0.0, 0.008, 0.017);
    pen.paint(part(hand.stick.length() > 0.5), Finish::Plain).loft(
        8,
        &[(vec3(0.0, 0.008, 0.004), Vec2::splat(0.004)), (lean, Vec2::splat(0.009))],
        [false, true],
    );
    pen.paint(part(hand.menu), Finish::Plain).block([-0.005, -0.02, 0.004], [0.005, -0.01, 0.008]);
    pen.paint(part(hand.trigger), Finish::Plain)
        .block([-0.007, if hand.trigger { 0.008 } else { 0.016 }, -0.04], [0.007, 0.006, -0.015]);
    pen.paint(part(hand.squeeze), Finish::Plain)
        .block([-0.021, -0.05, -0.042], [0.021, -0.025, -0.03]);
}

/// From a point of the scene to another, with a dot at its end that is as large at any distance.
pub(crate) fn ray(moment: &Moment, [from, to]: [Vec3; 2], colour: Color32, meshes: &mut Meshes) {
    let (pen, dot) = (&mut meshes.pen(Vec3::ZERO, 0.0), 0.0035 * to.distance(moment.eye));
    pen.paint(colour, Finish::Glowing).rod(from, to, 0.0012 * moment.scale());
    pen.paint(moment.colours.strong, Finish::Glowing).block((to - dot).into(), (to + dot).into());
}

/// Lines to one side of a controller: the right, if `side` is 1.
pub(crate) fn hints(
    moment: &Moment,
    hand: &Hand,
    side: f32,
    lines: &[String],
) -> impl Iterator<Item = Sign> {
    let (at, scale) =
        ((moment.rig * hand.aim).transform_point3(vec3(0.045 * side, 0.0, 0.03)), moment.scale());
    let (ink, fill) = (moment.colours.strong, moment.colours.panel);
    let signs = lines.iter().enumerate().map(move |(row, words)| Sign {
        leans: side,
        is_over: true,
        ..Sign::new(words, ink, fill, at - Vec3::Z * 1.1 * LINE * scale * row as f32, LINE * scale)
    });
    signs.collect::<Vec<_>>().into_iter()
}

/// In a window: what a click would do, beside the pointer, and the keys along the bottom.
pub(crate) fn on_screen(
    moment: &Moment,
    input: &Input,
    ray: Ray,
    hint: Option<&String>,
) -> Vec<Sign> {
    let Some(screen) = input.screen.as_ref().filter(|_| moment.settings.has_hints) else {
        return Vec::new();
    };
    // At a metre before the eye.
    let (head, point) =
        (moment.rig * input.head, 2.0 * Screen::TANGENT * screen.density / screen.size.y);
    let sign = |words: &str, at: Vec3, leans| Sign {
        leans,
        is_over: true,

        ..Sign::new(
            words,
            moment.colours.strong,
            moment.colours.panel,
            head.transform_point3(at),
            22.0 * point * moment.scale(),
        )
    };
    let along = head.inverse().transform_vector3(ray.along);
    let hint = hint.map(|hint| {
        sign(
            &hint.replace("Trigger", "Click"),
            along / -along.z + vec3(14.0, -26.0, 0.0) * point,
            1.0,
        )
    });
    let keys = ["T tabletop, M menu, R turns an object", "Right-drag looks, W A S D walks"];
    let corner = vec3(screen.tangents()[1] - 12.0 * point, 23.0 * point - Screen::TANGENT, -1.0);
    keys.iter()
        .enumerate()
        .map(|(row, words)| sign(words, corner + Vec3::Y * 25.0 * point * row as f32, -1.0))
        .chain(hint)
        .collect()
}
