//! The user: where they stand, what they point at and what their hands do. Their room is in metres
//! with y up and −z ahead, as OpenXR has it.

pub(crate) mod aim;
pub(crate) mod conduct;
mod hands;
pub(crate) mod presence;
mod stance;
pub(crate) mod tools;
pub(crate) mod travel;

use glam::{Affine3A, Quat, Vec2, Vec3};
pub(crate) use stance::TABLE_PITCH;

/// What the user does in one frame. In a window the mouse is the right hand.
#[derive(Clone, Default)]
pub(crate) struct Input {
    /// Real seconds.
    pub time: f64,
    pub head: Affine3A,
    /// The left and the right, as far as they are tracked and this program has the input.
    pub hands: [Option<Hand>; 2],
    /// Whether the user is there: the headset is on, and shows this program.
    pub is_present: bool,
    /// Unless it is a headset.
    pub screen: Option<Screen>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Hand {
    /// It points along its −z.
    pub aim: Affine3A,
    pub trigger: bool,
    pub squeeze: bool,
    pub menu: bool,
    pub stick: Vec2,
}

#[derive(Clone, Default)]
pub(crate) struct Screen {
    /// In pixels, and the pixels to a point.
    pub size: Vec2,
    pub density: f32,
    /// Metres a second to the right and ahead, radians to the left, and notches of the wheel.
    pub walk: Vec2,
    pub turn: f32,
    pub wheel: f32,
    pub keys: Vec<Key>,
}

/// What the keyboard can ask for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Menu,
    Table,
    Play,
    Step,
    Rotate,
    Escape,
    Undo,
    Redo,
    Save,
}

/// What a hand feels.
#[derive(Clone, Copy)]
pub(crate) struct Pulse {
    /// 0 for the left.
    pub hand: usize,
    /// From 0 to 1.
    pub strength: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Ray {
    pub from: Vec3,
    /// It is 1 long.
    pub along: Vec3,
}

impl Screen {
    /// Of half the angle from the top of a window to its bottom.
    pub const TANGENT: f32 = 0.58;

    /// The head of somebody at a window, who looks up by `pitch`. At the table it circles the scene.
    pub fn head(pitch: f32, is_at_table: bool) -> Affine3A {
        let way = |pitch| Quat::from_rotation_x(pitch) * Vec3::NEG_Z * stance::TABLE_AWAY;
        let aside = if is_at_table { way(TABLE_PITCH) - way(pitch) } else { Vec3::ZERO };
        Affine3A::from_rotation_translation(Quat::from_rotation_x(pitch), 1.68 * Vec3::Y + aside)
    }

    pub fn tangents(&self) -> [f32; 4] {
        let side = Self::TANGENT * self.size.x / self.size.y.max(1.0);
        [-side, side, Self::TANGENT, -Self::TANGENT]
    }
}

impl Ray {
    pub fn of(pose: Affine3A) -> Self {
        Self {
            from: pose.translation.into(),
            along: pose.transform_vector3(Vec3::NEG_Z).normalize_or(Vec3::NEG_Z),
        }
    }

    pub fn at(self, distance: f32) -> Vec3 {
        self.from + self.along * distance
    }
}
