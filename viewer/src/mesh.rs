//! Triangles, and a pen that builds things from them. Space is in metres with z up, measured from
//! the plan's origin and from its lowest level.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use egui::Color32;
use glam::{Affine3A, Quat, Vec2, Vec3, vec3};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Vertex {
    pub at: [f32; 3],
    /// The height of the ground that it stands on. On the table, levels are pulled apart by it.
    pub base: f32,
    /// Then its [`Finish`], or for a body its limb.
    pub normal: [i8; 4],
    /// In sRGB. The last is the opacity, a floor's level, or a body's garment.
    pub colour: [u8; 4],
}

/// What the shader adds to a surface. It has the same numbers.
#[derive(Clone, Copy)]
pub(crate) enum Finish {
    Plain,
    Floor,
    Wall,
    Ceiling,
    Glowing,
}

/// Lists of triangles: the opaque ones, and those that are blended over them.
#[derive(Default)]
pub(crate) struct Meshes {
    pub solid: Vec<Vertex>,
    pub veil: Vec<Vertex>,
}

pub(crate) struct Pen<'a> {
    meshes: &'a mut Meshes,
    pub to_world: Affine3A,
    /// The ground rises from the first to the second, by the third for each metre of x, or with no
    /// slope straight up.
    pub ground: [f32; 3],
    /// Its colour as it is painted, without its opacity multiplied in.
    pub colour: [u8; 4],
    pub tag: i8,
    /// All is drawn at this opacity, if it is not 255.
    pub opacity: u8,
    is_veil: bool,
}

pub(crate) const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

impl Meshes {
    /// A pen at a point on the ground, with x turned so many radians from east.
    pub fn pen(&mut self, at: Vec3, angle: f32) -> Pen<'_> {
        let to_world = Affine3A::from_rotation_translation(Quat::from_rotation_z(angle), at);
        Pen {
            meshes: self,
            to_world,
            ground: [at.z, at.z, 0.0],
            colour: [255; 4],
            tag: 0,
            opacity: 255,
            is_veil: false,
        }
    }

    pub fn clear(&mut self) {
        self.solid.clear();
        self.veil.clear();
    }
}

impl Pen<'_> {
    pub fn paint(&mut self, colour: Color32, finish: Finish) -> &mut Self {
        let [red, green, blue, _] = colour.to_array();
        (self.colour, self.tag, self.is_veil) =
            ([red, green, blue, self.opacity], finish as i8, self.opacity < 255);
        self
    }

    pub fn plain(&mut self, hex: u32) -> &mut Self {
        self.paint(rgb(hex), Finish::Plain)
    }

    /// Unlit, and seen through.
    pub fn veil(&mut self, colour: Color32, opacity: f32) -> &mut Self {
        self.paint(colour, Finish::Glowing);
        (self.colour[3], self.is_veil) = ((opacity * 255.0) as u8, true);
        self
    }

    /// A flat, convex face that is seen from the side of `outward`.
    pub fn face(&mut self, corners: &[Vec3], outward: Vec3) {
        self.faded_face(corners, outward, |_| 1.0);
    }

    /// The same, with a share of the opacity for each corner.
    pub fn faded_face(&mut self, corners: &[Vec3], outward: Vec3, share: impl Fn(usize) -> f32) {
        let Some(first) = corners.first() else { return };
        let area: Vec3 =
            corners.windows(2).map(|side| (side[0] - *first).cross(side[1] - *first)).sum();
        let is_reversed = area.dot(outward) < 0.0;
        let Some(normal) =
            self.to_world.transform_vector3(if is_reversed { -area } else { area }).try_normalize()
        else {
            return;
        };
        let ([x, y, z], [low, high, slope]) =
            ((normal * 127.0).to_array().map(|part| part as i8), self.ground);
        let vertex = |index: usize| {
            let (at, [red, green, blue, last]) =
                (self.to_world.transform_point3(corners[index]), self.colour);
            let base = if slope > 0.0 { low + slope * corners[index].x } else { high }
                .min(at.z)
                .min(high)
                .max(low);
            Vertex {
                at: at.into(),
                base,
                normal: [x, y, z, self.tag],
                colour: [red, green, blue, (f32::from(last) * share(index)) as u8],
            }
        };
        let triangles = (2..corners.len())
            .flat_map(|last| if is_reversed { [0, last, last - 1] } else { [0, last - 1, last] });
        if self.is_veil { &mut self.meshes.veil } else { &mut self.meshes.solid }
            .extend(triangles.map(vertex));
    }

    /// A face that is seen from both sides.
    pub fn pane(&mut self, corners: [Vec3; 4]) {
        let normal = (corners[2] - corners[0]).cross(corners[3] - corners[1]);
        [normal, -normal].into_iter().for_each(|side| self.face(&corners, side));
    }

    /// A box between two corners.
    pub fn block(&mut self, least: [f32; 3], most: [f32; 3]) {
        let (least, most) =
            (Vec3::from(least).min(most.into()), Vec3::from(least).max(most.into()));
        let ring = |z| {
            [
                vec3(least.x, least.y, z),
                vec3(most.x, least.y, z),
                vec3(most.x, most.y, z),
                vec3(least.x, most.y, z),
            ]
        };
        self.tube(&ring(least.z), &ring(most.z), [true; 2]);
    }

    /// A box about the z axis, of half these sizes.
    pub fn pillar(&mut self, half: Vec2, [bottom, top]: [f32; 2]) {
        self.block([-half.x, -half.y, bottom], [half.x, half.y, top]);
    }

    /// A square bar between two points.
    pub fn rod(&mut self, from: Vec3, to: Vec3, half: f32) {
        let Some(along) = (to - from).try_normalize() else { return };
        let side = along.cross(Vec3::Z).normalize_or(Vec3::X) * half;
        let up = side.cross(along);
        let ring = |end: Vec3| [end + side + up, end - side + up, end - side - up, end + side - up];
        self.tube(&ring(from), &ring(to), [true; 2]);
    }

    /// Joins ellipses of so many sides, each given by its middle and its two radii.
    pub fn loft(&mut self, sides: usize, rings: &[(Vec3, Vec2)], caps: [bool; 2]) {
        let ring = |(middle, radii): &(Vec3, Vec2)| -> Vec<_> {
            (0..sides)
                .map(|side| {
                    *middle
                        + (Vec2::from_angle(TAU * (side as f32 + 0.5) / sides as f32) * *radii)
                            .extend(0.0)
                })
                .collect()
        };
        for (index, pair) in rings.windows(2).enumerate() {
            self.tube(
                &ring(&pair[0]),
                &ring(&pair[1]),
                [caps[0] && index == 0, caps[1] && index + 2 == rings.len()],
            );
        }
    }

    /// A flat ring that faces up.
    pub fn ring(&mut self, middle: Vec3, [inner, outer]: [f32; 2]) {
        let spoke = |index: u8| Vec2::from_angle(TAU * f32::from(index) / 24.0).extend(0.0);
        for [a, b] in (0..24).map(|index| [spoke(index), spoke(index + 1)]) {
            self.face(
                &[middle + a * inner, middle + a * outer, middle + b * outer, middle + b * inner],
                Vec3::Z,
            );
        }
    }

    /// The shade that something casts on the ground around it: along a line, fading out to its left.
    pub fn shade(&mut self, from: Vec2, to: Vec2, width: f32) {
        let out = (to - from).normalize_or_zero().perp() * width;
        let corners = [from, to, to + out, from + out].map(|corner| corner.extend(0.006));
        self.veil(Color32::BLACK, 0.42)
            .faded_face(&corners, Vec3::Z, |corner| f32::from(corner < 2));
    }

    /// The same round an outer corner, between two ways out from it.
    pub fn shade_corner(&mut self, at: Vec2, ways: [Vec2; 2], width: f32) {
        let rim =
            [ways[0], (ways[0] + ways[1]).normalize_or_zero(), ways[1]].map(|way| at + way * width);
        let corners = [at, rim[0], rim[1], rim[2]].map(|corner| corner.extend(0.006));
        self.veil(Color32::BLACK, 0.42)
            .faded_face(&corners, Vec3::Z, |corner| f32::from(corner == 0));
    }

    /// The same all round a box.
    pub fn shade_around(&mut self, least: Vec2, most: Vec2, width: f32) {
        let ring = |by: f32| {
            [
                least - by,
                Vec2::new(most.x + by, least.y - by),
                most + by,
                Vec2::new(least.x - by, most.y + by),
            ]
            .map(|at| at.extend(0.006))
        };
        let (inner, outer) = (ring(0.0), ring(width));
        self.veil(Color32::BLACK, 0.45).face(&inner, Vec3::Z);
        for (a, b) in (0..4).map(|index| (index, (index + 1) % 4)) {
            self.faded_face(&[inner[a], inner[b], outer[b], outer[a]], Vec3::Z, |corner| {
                f32::from(corner < 2)
            });
        }
    }

    fn tube(&mut self, from: &[Vec3], to: &[Vec3], caps: [bool; 2]) {
        let [start, end] = [from, to].map(|ring| ring.iter().sum::<Vec3>() / ring.len() as f32);
        for (a, b) in (0..from.len()).map(|index| (index, (index + 1) % from.len())) {
            let corners = [from[a], from[b], to[b], to[a]];
            self.face(&corners, corners.iter().sum::<Vec3>() / 4.0 - start.midpoint(end));
        }
        [(from, start - end), (to, end - start)]
            .into_iter()
            .zip(caps)
            .filter(|(_, has)| *has)
            .for_each(|((ring, out), _)| self.face(ring, out));
    }
}
