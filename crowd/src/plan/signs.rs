//! How well signs can be made out.

use std::{collections::BTreeMap, f64::consts::FRAC_PI_2, sync::Arc};

use super::{ObjectFitting, Plan};
use crate::{Field, Floor, LevelId, ObjectId, Point, Spot, geometry::direction};

impl Plan {
    /// From 1, just in front of a sign, to 0 at its range, at a right angle to it or behind a wall.
    /// It falls linearly with the distance and with the angle. What is no sign gives 0.
    pub fn visibility(&self, sign: ObjectId, from: Spot) -> f64 {
        let sign = self.objects.get(sign).filter(|it| it.front.level == from.level);
        sign.zip(self.floor(from.level)).map_or(0.0, |(sign, floor)| sign.seen_from(floor, from.at))
    }

    /// The visibility of the best sign, all over each level.
    #[doc(hidden)]
    pub fn sign_cover(&self) -> &Arc<BTreeMap<LevelId, Field>> {
        let all =
            || self.floors().map(|(level, floor)| (level, self.cover(level, floor))).collect();
        self.sign_cover.get_or_init(|| Arc::new(all()))
    }

    fn cover(&self, level: LevelId, floor: &Floor) -> Field {
        let mut field = Field::new(floor, 0.0);
        let signs = self.objects.iter().map(|(_, it)| it).filter(|it| it.front.level == level);
        for sign in signs.filter(|it| it.object.sign_range.is_some()) {
            let range = sign.object.sign_range.unwrap_or(0.0);
            let [first, last] = [-range, range].map(|by| field.index(sign.object.at + by));
            let (columns, width) = (field.columns, (last - first) % field.columns);
            for start in (first..=last).step_by(columns) {
                for index in start..=start + width {
                    let Some(hold) = floor.lattice().holds[index] else { continue };
                    field.cells[index] =
                        field.cells[index].max(sign.seen_from(floor, hold.at) as f32);
                }
            }
        }
        field
    }
}

impl ObjectFitting {
    #[inline]
    fn seen_from(&self, floor: &Floor, eye: Point) -> f64 {
        let (away, range) = (eye - self.object.at, self.object.sign_range.unwrap_or(0.0));
        if away.length_squared() >= range * range {
            return 0.0;
        }
        let angle = match self.object.all_round {
            true => 0.0,
            false => {
                let facing = direction(self.object.facing);
                libm::atan2(facing.perp_dot(away).abs(), facing.dot(away))
            }
        };
        // A sign may hang on a wall or in it, so sight is taken to the floor before it.
        if angle >= FRAC_PI_2 || !floor.is_in_sight(eye, self.front.hold.at) {
            return 0.0;
        }
        (1.0 - away.length() / range) * (1.0 - angle / FRAC_PI_2)
    }
}
