//! What every part of the viewer knows of the frame in hand.

use glam::{Affine3A, Vec3};
use throng_sim::Snapshot;
use throng_widgets::{
    link::{Desk, Link},
    theme::Colours,
};

use crate::scenery::{Site, Storey, objects::Prop};

pub(crate) struct Moment<'a> {
    pub link: &'a Link,
    pub desk: &'a Desk,
    pub snapshot: &'a Snapshot,
    pub site: &'a Site,
    pub props: &'a [Prop],
    pub colours: &'static Colours,
    pub settings: Settings,
    /// How many simulated seconds before the snapshot is drawn, so that people glide.
    pub lag: f64,
    /// From the user's room to the scene.
    pub rig: Affine3A,
    /// How far the levels are pulled apart, as a share of their heights.
    pub spread: f32,
    /// In the scene.
    pub eye: Vec3,
    pub gaze: Vec3,
    pub is_in_window: bool,
    /// Where the user stands, unless they are at the table.
    pub storey: Option<&'a Storey>,
}

/// What the user can switch in the menu.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub has_shield: bool,
    pub has_labels: bool,
    pub has_hints: bool,
    pub has_sound: bool,
    pub takes_part: bool,
    pub glides: bool,
    pub is_left_handed: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            has_shield: true,
            has_labels: true,
            has_hints: true,
            has_sound: true,
            takes_part: false,
            glides: false,
            is_left_handed: false,
        }
    }
}

impl Moment<'_> {
    /// Where a point on the ground is drawn.
    #[inline]
    pub fn lifted(&self, ground: Vec3) -> Vec3 {
        ground.with_z(ground.z * (1.0 + self.spread))
    }

    /// The scene's metres to one of the user's.
    pub fn scale(&self) -> f32 {
        self.rig.matrix3.x_axis.length()
    }
}
