//! What the floor can be coloured by, on the plan and in the viewer alike.

use std::{collections::BTreeMap, sync::Arc};

use egui::Color32;
use egui_phosphor::regular as icons;
use throng_crowd::{Field, LevelId};
use throng_sim::Snapshot;

/// A quantity that has a value all over the floor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Map {
    /// People to the square metre.
    Density,
    /// How well the best sign can be made out.
    Visibility,
    /// That of the air.
    Temperature,
}

impl Map {
    /// Each of them.
    pub const ALL: [Self; 3] = [Self::Density, Self::Visibility, Self::Temperature];

    /// Its name and its icon.
    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Density => ("Density", icons::FIRE),
            Self::Visibility => ("Sign visibility", icons::SIGNPOST),
            Self::Temperature => ("Temperature", icons::THERMOMETER),
        }
    }

    /// Whether the scene has anything for it to show.
    pub fn applies(self, snapshot: &Snapshot) -> bool {
        match self {
            Self::Density => true,
            Self::Visibility => {
                let mut objects = snapshot.plan.iter().flat_map(|plan| plan.objects());
                objects.any(|(_, object)| object.sign_range.is_some())
            }
            Self::Temperature => !snapshot.temperatures.is_empty(),
        }
    }

    /// Its values on each level. They are the same allocation for as long as they have not changed.
    pub fn fields(self, snapshot: &Snapshot) -> Option<Arc<BTreeMap<LevelId, Field>>> {
        Some(match self {
            Self::Density => snapshot.readings.density.clone(),
            Self::Visibility => snapshot.plan.as_ref()?.sign_cover().clone(),
            Self::Temperature => snapshot.temperatures.clone(),
        })
    }

    /// The values at the two ends of its scale, and what they are of.
    pub fn scale(self) -> ([f32; 2], &'static str) {
        match self {
            Self::Density => ([0.0, 3.0], "people per m²"),
            Self::Visibility => ([0.0, 1.0], "visibility of the best sign"),
            Self::Temperature => ([8.0, 32.0], "°C"),
        }
    }

    /// Where on its scale a value lies, from 0 to 1.
    #[inline]
    pub fn share(self, value: f32) -> f32 {
        let ([least, most], _) = self.scale();
        ((value - least) / (most - least)).clamp(0.0, 1.0)
    }

    /// The colour at a share of its scale. Where 0 means that there is nothing, it fades out.
    pub fn colour(self, share: f32) -> Color32 {
        let (stops, strength) = match self {
            Self::Density => ([0xf5e05a, 0xf89b2e, 0xe03a2f, 0x8a126e], 5.0 * share),
            Self::Visibility => ([0x2f6fd0, 0x22b5b0, 0x7fd65a, 0xf5f07a], 5.0 * share),
            Self::Temperature => ([0x2457e6, 0x4d86a8, 0xc08a48, 0xdc2626], 0.8),
        };
        let stop = |index: usize| {
            let [_, red, green, blue] = u32::to_be_bytes(stops[index]);
            Color32::from_rgb(red, green, blue)
        };
        let place = share.clamp(0.0, 0.999) * 3.0;
        let colour = stop(place as usize).lerp_to_gamma(stop(place as usize + 1), place.fract());
        colour.gamma_multiply(strength.clamp(0.0, 0.9))
    }
}
