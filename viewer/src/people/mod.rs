//! The crowd of a snapshot as instances to draw, between one step and the next.

pub(crate) mod body;
pub(crate) mod target;

use std::f32::consts::TAU;

use egui::Color32;
use glam::{Vec2, Vec3};
use throng_crowd::STEPS_PER_SECOND;
use throng_sim::{AgentId, Figure};
use throng_widgets::Legend;

use crate::{frame::Person, moment::Moment};

/// How far off people are drawn in the two finer levels of detail, and how many at most.
const DETAIL: [(f32, usize); 2] = [(8.0, 400), (28.0, 3000)];
/// The metres of two steps.
const STRIDE: f64 = 1.45;
/// Nearer than the first, somebody is not drawn; from the second on, whole. Without the shield, and with.
const FADE: [[f32; 2]; 2] = [[0.25, 0.45], [0.7, 1.6]];

impl Moment<'_> {
    /// Where their feet are, before the levels are pulled apart.
    #[inline]
    pub fn feet(&self, figure: &Figure) -> Vec3 {
        let person = &figure.person;
        self.site
            .local(person.spot.at - person.velocity * self.lag)
            .extend(self.site.height(person.height) - person.rise * self.lag as f32)
    }

    /// From 0 to 1, for somebody whose feet are at a point.
    #[inline]
    pub fn presence(&self, feet: Vec3) -> f32 {
        let [gone, whole] = FADE[usize::from(self.settings.has_shield)];
        let distance = Vec2::new(
            feet.truncate().distance(self.eye.truncate()),
            ((self.eye.z - feet.z - 1.2).abs() - 1.0).max(0.0),
        )
        .length();
        ((distance - gone) / (whole - gone)).clamp(0.0, 1.0)
    }
}

/// Between 0.92 and 1.08.
#[inline]
pub(crate) fn stature(id: AgentId) -> f32 {
    0.92 + 0.16 * f32::from(looks(id)[4]) / 255.0
}

#[inline]
fn looks(id: AgentId) -> [u8; 8] {
    let mixed = id.0.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93).to_be_bytes()
}

/// Fills a list for each level of detail. Those who are behind the user are left out.
pub(crate) fn gather(
    moment: &Moment,
    legend: &Legend,
    pointed_at: Option<AgentId>,
    lists: &mut [Vec<Person>; 3],
) {
    lists.iter_mut().for_each(Vec::clear);
    let (colours, share) = (moment.colours, 1.0 - (moment.lag * STEPS_PER_SECOND as f64) as f32);
    for figure in &moment.snapshot.figures {
        let (feet, person) = (moment.feet(figure), &figure.person);
        let towards = moment.lifted(feet) + Vec3::Z - moment.eye;
        let distance = towards.length();
        let presence = if distance < 4.0 { moment.presence(feet) } else { 1.0 };
        if presence == 0.0 || towards.dot(moment.gaze) < -2.0 {
            continue;
        }
        let ring = match Some(figure.id) {
            id if id == moment.desk.watched => colours.lit,
            id if id == pointed_at => colours.strong,
            _ if legend.is_selected(figure) => colours.accent,
            _ if person.stuck => colours.bad,
            _ => Color32::TRANSPARENT,
        };
        // On the plan those who queue are white. Here a queue can be seen for what it is.
        let mut unqueued = *figure;
        unqueued.person.queueing = false;
        let ([red, green, blue, _], [a, b, c, d, _, offset, ..]) =
            (legend.colour(&unqueued, colours).to_array(), looks(figure.id));
        let facing = person.facing_after(share).normalize_or(Vec2::X);
        let phase = TAU
            * (((person.walked - f64::from(person.pace) * moment.lag) / STRIDE) as f32 % 1.0
                + f32::from(offset) / 256.0);
        let detail = DETAIL
            .iter()
            .zip(&*lists)
            .position(|((within, most), list)| distance < *within && list.len() < *most)
            .unwrap_or(2);
        lists[detail].push(Person {
            at: feet.extend(stature(figure.id)).into(),
            gait: [facing.x, facing.y, phase, 0.42 * (person.pace / 1.2).min(1.5)],
            shirt: [red, green, blue, (255.0 * presence) as u8],
            ring: ring.to_array(),
            looks: [a, b, c, d],
        });
    }
    // Somebody who took part when this was recorded.
    if let Some((spot, storey)) = moment
        .snapshot
        .participant
        .filter(|_| !moment.settings.takes_part)
        .and_then(|spot| Some((spot, moment.site.storey(spot.level)?)))
    {
        let feet = moment.site.local(spot.at).extend(storey.base);
        lists[0].push(Person {
            at: feet.extend(1.0).into(),
            gait: [1.0, 0.0, 0.0, 0.0],
            shirt: [255, 255, 255, (255.0 * moment.presence(feet)) as u8],
            ring: colours.strong.to_array(),
            looks: [0; 4],
        });
    }
}
