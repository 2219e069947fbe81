//! A person of 1.72 m who faces along x, in three levels of detail.

use std::ops::Range;

use glam::{Affine3A, Vec2, Vec3, vec2, vec3};

use crate::mesh::{Meshes, Pen, Vertex};

/// What swings together. The shader has the same numbers, and tells left from right by y.
#[derive(Clone, Copy)]
enum Limb {
    Trunk,
    Thigh,
    Shin,
    Arm,
}

/// What gives a part its colour.
#[derive(Clone, Copy)]
enum Garment {
    Shirt,
    Trousers,
    Skin,
    Hair,
    Shoes,
}

use Garment::*;
use Limb::*;

/// The vertices of all three, the finest first, and which are whose.
pub(crate) fn all() -> (Vec<Vertex>, [Range<u32>; 3]) {
    let mut meshes = Meshes::default();
    let ranges = [near, middling, far].map(|build| {
        let start = meshes.solid.len() as u32;
        build(&mut meshes.pen(Vec3::ZERO, 0.0));
        start..meshes.solid.len() as u32
    });
    (meshes.solid, ranges)
}

/// Each ring is its height, how far forward it is, and its half depth and width.
fn part(
    pen: &mut Pen,
    (limb, garment): (Limb, Garment),
    sides: usize,
    rings: &[[f32; 4]],
    caps: [bool; 2],
) {
    // The corners lie on the ellipse, so a shape of few sides has to be larger.
    let ring = |[z, x, depth, width]: &[f32; 4]| -> (Vec3, Vec2) {
        (vec3(*x, 0.0, *z), vec2(*depth, *width) * if sides <= 4 { 1.3 } else { 1.0 })
    };
    (pen.tag, pen.colour[3]) = (limb as i8, garment as u8);
    pen.loft(sides, &rings.iter().map(ring).collect::<Vec<_>>(), caps);
}

fn both(pen: &mut Pen, aside: f32, build: impl Fn(&mut Pen)) {
    for y in [aside, -aside, 0.0] {
        pen.to_world = Affine3A::from_translation(Vec3::Y * y);
        if y != 0.0 {
            build(pen);
        }
    }
}

fn near(pen: &mut Pen) {
    part(
        pen,
        (Trunk, Trousers),
        8,
        &[[0.84, 0.0, 0.1, 0.17], [0.98, 0.0, 0.115, 0.175]],
        [true, false],
    );
    part(
        pen,
        (Trunk, Shirt),
        8,
        &[
            [0.95, 0.0, 0.125, 0.185],
            [1.12, 0.0, 0.11, 0.165],
            [1.38, 0.005, 0.125, 0.205],
            [1.48, 0.0, 0.06, 0.1],
        ],
        [true; 2],
    );
    part(
        pen,
        (Trunk, Skin),
        8,
        &[
            [1.47, 0.0, 0.045, 0.045],
            [1.52, 0.01, 0.05, 0.05],
            [1.56, 0.02, 0.092, 0.075],
            [1.67, 0.012, 0.1, 0.082],
        ],
        [false; 2],
    );
    part(
        pen,
        (Trunk, Hair),
        8,
        &[[1.56, -0.035, 0.065, 0.07], [1.675, 0.005, 0.112, 0.092], [1.73, 0.0, 0.065, 0.055]],
        [true; 2],
    );
    both(pen, 0.092, |pen| {
        part(
            pen,
            (Thigh, Trousers),
            6,
            &[[0.47, 0.0, 0.065, 0.062], [0.92, 0.0, 0.095, 0.085]],
            [true, false],
        );
        part(
            pen,
            (Shin, Trousers),
            6,
            &[[0.07, 0.0, 0.048, 0.046], [0.52, 0.0, 0.066, 0.062]],
            [false, true],
        );
        part(
            pen,
            (Shin, Shoes),
            4,
            &[[0.0, 0.04, 0.125, 0.05], [0.085, 0.01, 0.075, 0.045]],
            [true; 2],
        );
    });
    both(pen, 0.215, |pen| {
        part(
            pen,
            (Arm, Shirt),
            6,
            &[[0.92, 0.03, 0.036, 0.034], [1.15, -0.01, 0.048, 0.044], [1.43, 0.0, 0.056, 0.048]],
            [false, true],
        );
        part(
            pen,
            (Arm, Skin),
            4,
            &[[0.81, 0.05, 0.03, 0.018], [0.93, 0.03, 0.035, 0.025]],
            [true, false],
        );
    });
}

fn middling(pen: &mut Pen) {
    part(
        pen,
        (Trunk, Shirt),
        4,
        &[[0.88, 0.0, 0.115, 0.17], [1.46, 0.0, 0.11, 0.2]],
        [false, true],
    );
    part(
        pen,
        (Trunk, Skin),
        4,
        &[[1.48, 0.02, 0.06, 0.055], [1.65, 0.01, 0.095, 0.08]],
        [false; 2],
    );
    part(
        pen,
        (Trunk, Hair),
        4,
        &[[1.65, 0.0, 0.105, 0.085], [1.73, 0.0, 0.07, 0.06]],
        [false, true],
    );
    both(pen, 0.092, |pen| {
        part(
            pen,
            (Thigh, Trousers),
            4,
            &[[0.48, 0.0, 0.065, 0.062], [0.92, 0.0, 0.09, 0.08]],
            [false; 2],
        );
        part(
            pen,
            (Shin, Trousers),
            4,
            &[[0.0, 0.02, 0.065, 0.048], [0.52, 0.0, 0.065, 0.062]],
            [false; 2],
        );
    });
    both(pen, 0.215, |pen| {
        part(
            pen,
            (Arm, Shirt),
            3,
            &[[0.84, 0.03, 0.035, 0.035], [1.43, 0.0, 0.055, 0.05]],
            [false; 2],
        )
    });
}

fn far(pen: &mut Pen) {
    part(pen, (Trunk, Trousers), 3, &[[0.0, 0.0, 0.08, 0.12], [0.88, 0.0, 0.12, 0.17]], [false; 2]);
    part(pen, (Trunk, Shirt), 4, &[[0.88, 0.0, 0.12, 0.2], [1.46, 0.0, 0.13, 0.25]], [false, true]);
    part(pen, (Trunk, Skin), 3, &[[1.46, 0.0, 0.07, 0.07], [1.72, 0.0, 0.1, 0.1]], [false, true]);
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_gives_the_triangles_of_each_body() {
        let manual = include_str!("../../../docs/viewer.md");
        for triangles in super::all().1.map(|vertices| vertices.len() / 3) {
            assert!(manual.contains(&format!(" {triangles} |\n")), "{triangles}");
        }
    }
}
