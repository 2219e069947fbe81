//! The temperature of the air. Heat comes from objects and people, spreads round walls and not
//! through them, and is taken away by ventilation that works towards each zone's or level's setting.

use std::{collections::BTreeMap, sync::Arc};

use super::{World, person::Body};
use crate::{Field, Floor, LevelId, Plan, Spot, scene::Level};

/// How quickly draughts mix the air, in m²/s.
const MIXING: f64 = 0.1;
/// The seconds in which the air follows a level's setting, and a zone's.
const VENTILATION: [f32; 2] = [30.0, 4.0];
/// The kilojoules that warm the 3 m of air over a square metre by one degree.
const CAPACITY: f32 = 3.6;
/// The kilowatts that somebody gives off at rest, and more for each m/s.
const BODY_HEAT: (f32, f32) = (0.1, 0.1);
/// Of one round of mixing. It is stable on the finest squares up to 0.6 s.
const SECONDS: f32 = 0.5;

/// Empty until a plan says something of heat, since until then nobody can care.
#[derive(Debug, Clone, Default)]
pub(super) struct Air {
    pub levels: Arc<BTreeMap<LevelId, Field>>,
    settings: Arc<BTreeMap<LevelId, Vec<Setting>>>,
}

/// Of one square.
#[derive(Debug, Clone, Copy)]
struct Setting {
    temperature: f32,
    /// The share of the difference from it that goes in a second.
    pull: f32,
    /// The degrees a second that objects add.
    heating: f32,
}

impl World {
    /// The air's temperature at a spot, in °C.
    pub fn temperature(&self, spot: Spot) -> f64 {
        let field = self.air.levels.get(&spot.level);
        field.map_or(Level::ROOM_TEMPERATURE, |field| field.at(spot.at).into())
    }

    /// The same all over each level. It is empty if the scene has never said anything of heat.
    #[doc(hidden)]
    pub fn temperatures(&self) -> &Arc<BTreeMap<LevelId, Field>> {
        &self.air.levels
    }
}

impl Air {
    /// Takes up a plan's settings. The air itself stays as warm as it is.
    pub fn fit(&mut self, plan: &Plan, is_start: bool) {
        let scene = plan.scene();
        if self.levels.is_empty()
            && scene.levels.iter().all(|level| level.temperature == Level::ROOM_TEMPERATURE)
            && scene.zones.iter().all(|zone| zone.temperature.is_none())
            && scene.objects.iter().all(|object| object.heat == 0.0)
        {
            return;
        }
        let (mut levels, mut all_settings) = (BTreeMap::new(), BTreeMap::new());
        for (level, floor) in plan.floors() {
            let (mut field, settings) = (Field::new(floor, 0.0), settings(plan, level, floor));
            for (index, setting) in settings.iter().enumerate() {
                field.cells[index] = match self.levels.get(&level) {
                    Some(before) => before.at(field.middle(index)),
                    None if is_start => setting.temperature,
                    None => Level::ROOM_TEMPERATURE as f32,
                };
            }
            levels.insert(level, field);
            all_settings.insert(level, settings);
        }
        (self.levels, self.settings) = (levels.into(), all_settings.into());
    }

    /// Lets a second pass.
    pub fn mix(&mut self, plan: &Plan, bodies: &[Body]) {
        if self.levels.is_empty() {
            return;
        }
        let levels = Arc::make_mut(&mut self.levels);
        for body in bodies.iter().filter(|body| body.is_on_floor()) {
            if let Some(field) = levels.get_mut(&body.footing.level) {
                let (index, area) = (field.index(body.at()), (field.side * field.side) as f32);
                field.cells[index] +=
                    (BODY_HEAT.0 + BODY_HEAT.1 * body.velocity.length()) / (CAPACITY * area);
            }
        }
        for ((level, field), settings) in levels.iter_mut().zip(self.settings.values()) {
            let Some(lattice) = plan.floor(*level).map(Floor::lattice) else { continue };
            let mixing = (MIXING / (field.side * field.side)) as f32;
            for _ in 0..(1.0 / SECONDS) as u32 {
                let before = field.cells.clone();
                for (index, (cell, setting)) in field.cells.iter_mut().zip(settings).enumerate() {
                    let inflow: f32 = lattice.joined(index, 4).map(|n| before[n] - *cell).sum();
                    let ventilation = setting.pull * (setting.temperature - *cell);
                    *cell += SECONDS * (mixing * inflow + ventilation + setting.heating);
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.levels.values().map(|field| size_of_val(&field.cells[..])).sum()
    }
}

fn settings(plan: &Plan, level: LevelId, floor: &Floor) -> Vec<Setting> {
    let (field, lattice) = (Field::new(floor, 0.0), floor.lattice());
    let usual = Setting {
        temperature: floor.level.temperature as f32,
        pull: 1.0 / VENTILATION[0],
        heating: 0.0,
    };
    let mut settings = vec![usual; field.cells.len()];
    // The smallest comes last, so that a hot spot within a room counts.
    let mut zones: Vec<_> =
        plan.zones.iter().map(|(_, it)| it).filter(|it| it.level == level).collect();
    zones.sort_by(|a, b| b.area.total_cmp(&a.area));
    for (zone, temperature) in zones.into_iter().filter_map(|it| Some((it, it.zone.temperature?))) {
        let own = Setting { temperature: temperature as f32, pull: 1.0 / VENTILATION[1], ..usual };
        for (index, setting) in settings.iter_mut().enumerate() {
            if zone.contains(lattice.holds[index].map_or(field.middle(index), |hold| hold.at)) {
                *setting = own;
            }
        }
    }
    for (_, it) in
        plan.objects.iter().filter(|(_, it)| it.front.level == level && it.object.heat != 0.0)
    {
        let reach = it.object.size.0.max(it.object.size.1) + field.side;
        let is_beside = |index: &usize| {
            lattice.holds[*index].is_some_and(|hold| {
                hold.at.distance(it.object.at) < reach
                    && floor.is_in_sight(hold.at, it.front.hold.at)
            })
        };
        let mut squares: Vec<_> = (0..settings.len()).filter(is_beside).collect();
        squares.extend(squares.is_empty().then(|| field.index(it.front.hold.at)));
        let area = (squares.len() as f64 * field.side * field.side) as f32;
        squares.iter().for_each(|index| {
            settings[*index].heating += it.object.heat as f32 / (CAPACITY * area)
        });
    }
    settings
}
