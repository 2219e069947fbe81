//! All that the renderer needs for one frame, with nothing of Vulkan in it.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use egui::{ClippedPrimitive, TextureId, epaint::ImageDelta};
use glam::{Affine3A, Mat4, Vec3, vec4};

use crate::mesh::Meshes;

/// The side of the square that all panels and signs are painted on, in points, and its pixels to a point.
pub(crate) const ATLAS: f32 = 1024.0;
pub(crate) const ATLAS_SCALE: f32 = 2.0;
/// The nearest that is drawn, in the user's own metres.
const NEAREST: f32 = 0.04;

#[derive(Default)]
pub(crate) struct Frame {
    /// The building and the objects. They are sent again only when they are others.
    pub still: [Arc<Meshes>; 2],
    pub moving: Meshes,
    /// The controllers and the ray, which lie over the panels.
    pub hands: Meshes,
    /// By level of detail, the finest first.
    pub people: [Vec<Person>; 3],
    /// Signs are hidden by what stands before them, and panels never are.
    pub signs: Vec<Quad>,
    pub panels: Vec<Quad>,
    pub atlas: Vec<ClippedPrimitive>,
    /// The renderer takes these out.
    pub textures: Vec<(TextureId, ImageDelta)>,
    /// As the shader wants it, if it is shown.
    pub map: Option<Arc<[f32]>>,
    /// From the user's room to the scene.
    pub rig: Affine3A,
    /// How far the levels are pulled apart, as a share of their heights.
    pub spread: f32,
    pub sky: Vec3,
    /// For each metre.
    pub haze: f32,
    pub brightness: f32,
}

/// The shader says what the fields hold.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Person {
    pub at: [f32; 4],
    pub gait: [f32; 4],
    pub shirt: [u8; 4],
    pub ring: [u8; 4],
    pub looks: [u8; 4],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Quad {
    pub middle: [f32; 3],
    pub right: [f32; 3],
    pub up: [f32; 3],
    pub cutout: [f32; 4],
}

/// In the user's room, looking along its −z.
#[derive(Clone, Copy)]
pub(crate) struct Eye {
    pub pose: Affine3A,
    /// Of the angles to the left, right, top and bottom of its field.
    pub tangents: [f32; 4],
}

impl Quad {
    /// `right` and `up` lead from its middle to its sides, and `cutout` is in the atlas's points.
    pub fn new(middle: Vec3, right: Vec3, up: Vec3, cutout: egui::Rect) -> Self {
        let cutout =
            [cutout.min.x, cutout.min.y, cutout.max.x, cutout.max.y].map(|side| side / ATLAS);
        Self { middle: middle.into(), right: right.into(), up: up.into(), cutout }
    }
}

impl Eye {
    /// Depth runs from 1 at the nearest to 0 at infinity, which floating point is best at.
    pub fn to_clip(self, rig: Affine3A) -> Mat4 {
        let [left, right, top, bottom] = self.tangents;
        let (width, height) = (right - left, top - bottom);
        let projection = Mat4::from_cols(
            vec4(2.0 / width, 0.0, 0.0, 0.0),
            vec4(0.0, 2.0 / height, 0.0, 0.0),
            vec4((right + left) / width, (top + bottom) / height, 0.0, -1.0),
            vec4(0.0, 0.0, NEAREST, 0.0),
        );
        projection * Mat4::from((rig * self.pose).inverse())
    }
}
