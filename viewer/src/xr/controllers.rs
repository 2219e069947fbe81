//! The controllers, of whichever make.

use glam::vec2;
use openxr as xr;

use crate::{
    gpu::Outcome,
    user::{Hand, Pulse},
};

const HANDS: [&str; 2] = ["/user/hand/left", "/user/hand/right"];
/// Each make, with the inputs for its trigger, grip, stick, and left and right menu button. The simple
/// controller has neither grip nor stick, so the trigger and the menu can do all that those do.
const PROFILES: [(&str, [&str; 5]); 5] = [
    (
        "oculus/touch_controller",
        ["trigger/value", "squeeze/value", "thumbstick", "x/click", "a/click"],
    ),
    (
        "valve/index_controller",
        ["trigger/value", "squeeze/value", "thumbstick", "a/click", "a/click"],
    ),
    (
        "htc/vive_controller",
        ["trigger/value", "squeeze/click", "trackpad", "menu/click", "menu/click"],
    ),
    (
        "microsoft/motion_controller",
        ["trigger/value", "squeeze/click", "thumbstick", "menu/click", "menu/click"],
    ),
    ("khr/simple_controller", ["select/click", "", "", "menu/click", "menu/click"]),
];
/// A trigger or a grip goes down beyond the first, and comes up within the second.
const DOWN: [f32; 2] = [0.7, 0.45];

pub(super) struct Controllers {
    spaces: [xr::Space; 2],
    paths: [xr::Path; 2],
    trigger: xr::Action<f32>,
    squeeze: xr::Action<f32>,
    stick: xr::Action<xr::Vector2f>,
    /// A trackpad is touched all the time, so it counts as a stick only while it is pressed.
    pad: xr::Action<bool>,
    menu: xr::Action<bool>,
    haptic: xr::Action<xr::Haptic>,
    _aim: xr::Action<xr::Posef>,
    set: xr::ActionSet,
    last: [Hand; 2],
}

impl Controllers {
    pub fn new(instance: &xr::Instance, session: &xr::Session<xr::Vulkan>) -> Outcome<Self> {
        let (set, paths) = (
            instance.create_action_set("viewer", "Viewer", 0)?,
            [instance.string_to_path(HANDS[0])?, instance.string_to_path(HANDS[1])?],
        );
        let (aim, haptic) = (
            set.create_action("aim", "Point", &paths)?,
            set.create_action("haptic", "Feel", &paths)?,
        );
        let (trigger, squeeze) = (
            set.create_action("trigger", "Press", &paths)?,
            set.create_action("squeeze", "Carry", &paths)?,
        );
        let (stick, pad) = (
            set.create_action("stick", "Jump and turn", &paths)?,
            set.create_action("pad", "Use the trackpad", &paths)?,
        );
        let menu = set.create_action("menu", "Menu", &paths)?;
        for (profile, inputs) in PROFILES {
            let mut bindings = Vec::new();
            for (index, hand) in HANDS.iter().enumerate() {
                let path = |input: &str| {
                    (!input.is_empty())
                        .then(|| instance.string_to_path(&format!("{hand}/input/{input}")))
                        .transpose()
                };
                bindings.push(xr::Binding::new(
                    &haptic,
                    instance.string_to_path(&format!("{hand}/output/haptic"))?,
                ));
                bindings.extend(path("aim/pose")?.map(|path| xr::Binding::new(&aim, path)));
                bindings.extend(path(inputs[0])?.map(|path| xr::Binding::new(&trigger, path)));
                bindings.extend(path(inputs[1])?.map(|path| xr::Binding::new(&squeeze, path)));
                bindings.extend(path(inputs[2])?.map(|path| xr::Binding::new(&stick, path)));
                bindings.extend(
                    path(if inputs[2] == "trackpad" { "trackpad/click" } else { "" })?
                        .map(|path| xr::Binding::new(&pad, path)),
                );
                bindings.extend(path(inputs[3 + index])?.map(|path| xr::Binding::new(&menu, path)));
            }
            match instance.suggest_interaction_profile_bindings(
                instance.string_to_path(&format!("/interaction_profiles/{profile}"))?,
                &bindings,
            ) {
                // A runtime that does not know one make still works with the others.
                Err(xr::sys::Result::ERROR_PATH_UNSUPPORTED) if !cfg!(debug_assertions) => {}
                outcome => outcome?,
            }
        }
        session.attach_action_sets(&[&set])?;
        let spaces = [
            aim.create_space(session, paths[0], xr::Posef::IDENTITY)?,
            aim.create_space(session, paths[1], xr::Posef::IDENTITY)?,
        ];
        Ok(Self {
            spaces,
            paths,
            trigger,
            squeeze,
            stick,
            pad,
            menu,
            haptic,
            _aim: aim,
            set,
            last: Default::default(),
        })
    }

    /// The hands that are tracked.
    pub fn read(
        &mut self,
        session: &xr::Session<xr::Vulkan>,
        room: &xr::Space,
        time: xr::Time,
    ) -> Outcome<[Option<Hand>; 2]> {
        session.sync_actions(&[(&self.set).into()])?;
        let mut hands = [None; 2];
        for (index, path) in self.paths.into_iter().enumerate() {
            let (place, last) = (self.spaces[index].locate(room, time)?, &mut self.last[index]);
            if !place.location_flags.contains(
                xr::SpaceLocationFlags::POSITION_VALID | xr::SpaceLocationFlags::ORIENTATION_VALID,
            ) {
                continue;
            }
            let is_down = |action: &xr::Action<f32>, was_down: bool| {
                action.state(session, path).map(|it| it.current_state > DOWN[usize::from(was_down)])
            };
            let (stick, pad) =
                (self.stick.state(session, path)?.current_state, self.pad.state(session, path)?);
            *last = Hand {
                aim: super::pose(place.pose),
                trigger: is_down(&self.trigger, last.trigger)?,
                squeeze: is_down(&self.squeeze, last.squeeze)?,
                menu: self.menu.state(session, path)?.current_state,
                stick: vec2(stick.x, stick.y)
                    * if pad.is_active { 2.0 * f32::from(pad.current_state) } else { 1.0 },
            };
            last.stick = last.stick.clamp_length_max(1.0);
            hands[index] = Some(*last);
        }
        Ok(hands)
    }

    pub fn shake(&self, session: &xr::Session<xr::Vulkan>, pulse: Pulse) -> Outcome {
        let length = xr::Duration::from_nanos((pulse.strength * 6e7) as i64);
        let vibration = xr::HapticVibration::new()
            .amplitude(pulse.strength)
            .duration(length)
            .frequency(xr::FREQUENCY_UNSPECIFIED);
        Ok(self.haptic.apply_feedback(session, self.paths[pulse.hand], &vibration)?)
    }
}
