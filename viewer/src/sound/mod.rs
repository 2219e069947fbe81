//! What the user hears: each service as it passes or fails, and the vehicles.

#[cfg(any(feature = "sound", not(target_os = "linux")))]
mod device;
#[cfg_attr(all(not(feature = "sound"), target_os = "linux"), allow(dead_code))]
mod mixer;

use std::{
    any::Any,
    sync::{Arc, Mutex},
};

use glam::{Vec2, Vec3};
use mixer::{Mixer, Tune};
use throng_crowd::VehicleId;

use crate::moment::Moment;

pub(crate) const IS_BUILT_IN: bool = cfg!(any(feature = "sound", not(target_os = "linux")));
/// Nothing is heard from farther off, or through a floor.
const EARSHOT: f32 = 40.0;

#[derive(Default)]
pub(crate) struct Sound {
    mixer: Arc<Mutex<Mixer>>,
    /// Once it has been looked for: what keeps the device playing, if there is one.
    stream: Option<Option<Box<dyn Any>>>,
    /// The simulated time up to which all has been heard, and the vehicles whose doors were open then.
    heard: f64,
    open: Vec<VehicleId>,
}

impl Sound {
    /// `vehicles` has each one's distance from its stop, from −1 to 1, and how open its doors are.
    pub fn follow(&mut self, moment: &Moment, is_there: bool, vehicles: &[(VehicleId, f32, f32)]) {
        let (site, snapshot) = (moment.site, moment.snapshot);
        let since = std::mem::replace(&mut self.heard, snapshot.time());
        let were_open = std::mem::replace(
            &mut self.open,
            vehicles.iter().filter(|(.., open)| *open == 1.0).map(|(id, ..)| *id).collect(),
        );
        if !(is_there && moment.settings.has_sound && moment.desk.is_playing)
            || self.stream.get_or_insert_with(|| open(&self.mixer)).is_none()
        {
            return self.hush();
        }
        let Ok(mut mixer) = self.mixer.lock() else { return };
        let hear = |at: Vec3| gains(at + Vec3::Z * 1.2 - moment.eye, moment.gaze);
        for (_, id, has_passed) in
            snapshot.readings.services.iter().filter(|(time, ..)| *time > since)
        {
            let at = site.plan.object(*id).and_then(|object| site.place(&object.level, object.at));
            at.into_iter().for_each(|at| {
                mixer.play(if *has_passed { Tune::Pass } else { Tune::Fail }, hear(at))
            });
        }
        mixer.rumble = Vec2::ZERO;
        for (id, shift, vehicle) in
            vehicles.iter().filter_map(|(id, shift, _)| Some((id, shift, site.plan.vehicle(*id)?)))
        {
            let Some((start, end)) = site
                .place(&vehicle.level, vehicle.side.0)
                .zip(site.place(&vehicle.level, vehicle.side.1))
            else {
                continue;
            };
            let share = ((moment.eye - start).dot(end - start)
                / start.distance_squared(end).max(0.01))
            .clamp(*shift, shift + 1.0);
            // It is loudest at speed, and fades into the tunnel.
            let (gains, speed) = (hear(start.lerp(end, share)), shift.abs().sqrt());
            mixer.rumble += gains * (0.15 + 3.0 * speed) * (1.0 - speed);
            if were_open.contains(id) != self.open.contains(id) {
                mixer.play(Tune::Doors, gains);
            }
        }
    }

    pub fn hush(&mut self) {
        self.mixer.lock().into_iter().for_each(|mut mixer| mixer.rumble = Vec2::ZERO);
    }
}

#[cfg(any(feature = "sound", not(target_os = "linux")))]
use device::open;

#[cfg(all(not(feature = "sound"), target_os = "linux"))]
fn open(_: &Arc<Mutex<Mixer>>) -> Option<Box<dyn Any>> {
    None
}

/// For the left and the right ear, of something that lies `to` from the head.
fn gains(to: Vec3, gaze: Vec3) -> Vec2 {
    let (distance, side) =
        (to.length(), 0.85 * to.normalize_or_zero().dot(gaze.cross(Vec3::Z).normalize_or_zero()));
    let loudness =
        (1.0 - distance / EARSHOT).max(0.0) / (1.0 + distance / 3.0) * f32::from(to.z.abs() < 2.5);
    Vec2::new(1.0 - side, 1.0 + side).normalize() * loudness
}

#[cfg(test)]
mod tests {
    use glam::vec3;

    use super::*;

    #[test]
    fn a_sound_comes_from_where_it_is_made() {
        let facing_north = |x, y, z| gains(vec3(x, y, z), Vec3::Y);
        let (east, ahead) = (facing_north(3.0, 0.0, 0.0), facing_north(0.0, 3.0, 0.0));
        assert!(
            east.y > 5.0 * east.x
                && ahead.x == ahead.y
                && (east.length() - ahead.length()).abs() < 1e-6
        );
        assert!(facing_north(0.0, 12.0, 0.0).x < ahead.x / 2.0);
        assert_eq!([facing_north(0.0, 50.0, 0.0), facing_north(0.0, 3.0, 5.0)], [Vec2::ZERO; 2]);
    }
}
