//! Words in the scene: over heads, on objects, at exits and beside the controllers.

use egui::{Align2, Color32, Painter, Rect, pos2, vec2};
use glam::{Vec2, Vec3};
use throng_crowd::Visit;
use throng_widgets::theme;

use crate::{frame::Quad, moment::Moment, people::stature, scenery::objects::Prop};

/// The cells of the atlas that signs are painted in. Signs of the same words share one.
const FIRST: Rect = Rect::from_min_max(pos2(400.0, 616.0), pos2(704.0, 640.0));
const ROWS: usize = 13;
const CELLS: usize = 2 * ROWS;
const MOST_LETTERS: usize = 38;

/// How many people have a label at most, and within how many metres.
const LABELS: (usize, f32) = (8, 7.0);
/// How far off the signs of objects and exits are shown.
const IN_SIGHT: f32 = 30.0;

pub(crate) struct Sign {
    pub words: String,
    pub ink: Color32,
    pub fill: Color32,
    pub at: Vec3,
    pub height: f32,
    /// The way to its right and the most that it may be wide, unless it turns to the user.
    pub fixed: Option<(Vec2, f32)>,
    /// At 1 it begins at `at`, and at −1 it ends there.
    pub leans: f32,
    /// Whether nothing hides it.
    pub is_over: bool,
}

impl Sign {
    pub fn new(words: &str, ink: Color32, fill: Color32, at: Vec3, height: f32) -> Self {
        let words = words
            .char_indices()
            .nth(MOST_LETTERS)
            .map_or(words.to_owned(), |(end, _)| format!("{}…", &words[..end]));
        Self { words, ink, fill, at, height, fixed: None, leans: 0.0, is_over: false }
    }
}

/// What the nearest people are doing. A label that would cover a nearer one is left out.
pub(crate) fn labels(moment: &Moment) -> Vec<Sign> {
    let (colours, watched) = (moment.colours, moment.desk.watched);
    let mut near: Vec<_> = Vec::new();
    for figure in &moment.snapshot.figures {
        let (feet, is_watched) = (moment.feet(figure), Some(figure.id) == watched);
        let to = moment.lifted(feet) + Vec3::Z * 1.72 * stature(figure.id) - moment.eye;
        let is_near = moment.settings.has_labels
            && to.length_squared() < LABELS.1 * LABELS.1
            && to.z.abs() < 2.0
            && to.dot(moment.gaze) > 0.6 * to.length()
            && moment.presence(feet) == 1.0;
        near.extend((is_watched || is_near).then_some((is_watched, to, figure)));
    }
    near.sort_by(|a, b| b.0.cmp(&a.0).then(a.1.length_squared().total_cmp(&b.1.length_squared())));
    let (mut signs, mut taken) = (Vec::new(), Vec::<(Vec3, f32)>::new());
    for (is_watched, to, figure) in near.into_iter().take(60) {
        let doing = moment
            .snapshot
            .biography
            .as_ref()
            .filter(|_| is_watched)
            .and_then(|it| Some(it.doing().first()?.what.clone()));
        let height = (0.03 * to.length()).max(0.07);
        let [ink, fill] = if is_watched {
            [colours.canvas, colours.lit]
        } else {
            [colours.strong, colours.panel]
        };
        let sign = Sign::new(
            &doing.unwrap_or_else(|| gist(&moment.snapshot.activities[figure.activity].words)),
            ink,
            fill,
            moment.eye + to + Vec3::Z * (0.08 + height),
            height,
        );
        let (way, half_width) = (
            (sign.at - moment.eye).normalize(),
            (0.17 * sign.words.chars().count() as f32 + 0.4) * height / to.length(),
        );
        if signs.len() < LABELS.0
            && taken.iter().all(|(other, reach)| {
                (way.z - other.z).abs() > 0.036
                    || way.truncate().distance(other.truncate()) > half_width + reach
            })
        {
            taken.push((way, half_width));
            signs.push(Sign { is_over: is_watched, ..sign });
        }
    }
    signs
}

/// A node's sentence up to its first comma, which may lie within a formula.
fn gist(words: &str) -> String {
    let start = words.split(", ").next().unwrap_or(words);
    match start.matches('(').count().saturating_sub(start.matches(')').count()) {
        0 => start.to_owned(),
        open => format!("{start}…{}", ")".repeat(open)),
    }
}

/// An object's words, on each side that is turned to the user.
pub(crate) fn of_object(moment: &Moment, prop: &Prop) -> impl Iterator<Item = Sign> {
    let (at, eye, ink) = (moment.lifted(prop.at), moment.eye, moment.colours.canvas);
    let sign = prop.sign().filter(|_| !prop.words().is_empty() && at.distance(eye) < IN_SIGHT);
    let sides = sign.into_iter().flat_map(move |(half, [bottom, top])| {
        [
            (Vec2::X, half),
            (Vec2::NEG_X, half),
            (Vec2::Y, Vec2::new(half.y, half.x)),
            (Vec2::NEG_Y, Vec2::new(half.y, half.x)),
        ]
        .map(|(out, size)| {
            let out = Vec2::from_angle(prop.angle).rotate(out);
            let middle = at + (out * (size.x + 0.004)).extend(bottom.midpoint(top));
            (out.dot((eye - middle).truncate()) > 0.0).then(|| Sign {
                fixed: Some((out.perp(), 2.0 * size.y)),
                ..Sign::new(prop.words(), ink, Color32::TRANSPARENT, middle, top - bottom)
            })
        })
    });
    sides.flatten().collect::<Vec<_>>().into_iter()
}

/// Over each berth nearby that has been given to a connection, which that is and when it comes.
pub(crate) fn of_berths<'a>(moment: &'a Moment) -> impl Iterator<Item = Sign> + 'a {
    let (site, colours) = (moment.site, moment.colours);
    moment.snapshot.visits.iter().filter_map(move |(id, visit)| {
        let (berth, name) = (
            site.plan.vehicle(*id).filter(|it| it.every.is_none())?,
            moment.snapshot.calling(*id)?,
        );
        let at = site.place(&berth.level, berth.side.0.midpoint(berth.side.1))? + Vec3::Z * 3.0;
        let words = match visit {
            Visit::DueIn(seconds) => format!("{name} in {:.0} min", (seconds / 60.0).ceil()),
            _ => name.to_string(),
        };
        let fill = if *visit == Visit::Over { colours.line } else { colours.lit };
        (moment.storey.is_some() && at.distance(moment.eye) < IN_SIGHT)
            .then(|| Sign::new(&words, colours.canvas, fill, at, 0.35))
    })
}

/// Whom the plan is owed to, low in the view.
pub(crate) fn credit(moment: &Moment) -> Option<Sign> {
    let (words, colours) = (moment.snapshot.project.as_ref()?.credit()?, moment.colours);
    let right = moment.gaze.cross(Vec3::Z).normalize_or(Vec3::X);
    let distance = 2.0 * moment.rig.matrix3.x_axis.length();
    let at = moment.eye + (moment.gaze - 0.42 * right.cross(moment.gaze)) * distance;
    Some(Sign {
        is_over: true,
        ..Sign::new(&words, colours.text, colours.panel, at, 0.03 * distance)
    })
}

/// The names of the exits, and on the table those of the levels.
pub(crate) fn of_places(moment: &Moment) -> Vec<Sign> {
    let (site, colours) = (moment.site, moment.colours);
    if moment.storey.is_none() {
        let level = |storey: &crate::scenery::Storey| {
            let [least, most] = site.plan.floor(storey.id)?.bounds().map(|at| site.local(at));
            // At the near corner on the left, which no level above it hides.
            let corners = [least, most, least.with_x(most.x), least.with_y(most.y)]
                .map(|at| moment.lifted(at.extend(storey.base)));
            let ahead = moment.gaze.truncate().normalize_or(Vec2::Y);
            let at = corners
                .into_iter()
                .min_by(|a, b| (*a - *b).truncate().dot(ahead - ahead.perp()).total_cmp(&0.0))?;
            Some(Sign {
                is_over: true,
                leans: -1.0,
                ..Sign::new(
                    &storey.name,
                    colours.strong,
                    colours.panel,
                    at,
                    0.028 * at.distance(moment.eye),
                )
            })
        };
        return site.storeys.iter().filter(|_| site.storeys.len() > 1).filter_map(level).collect();
    }
    let exit = |zone: &throng_crowd::scene::Zone| {
        let outline = zone.shape.rings().into_iter().next()?;
        let at = site.place(
            &zone.level,
            outline.iter().sum::<throng_crowd::Point>() / outline.len() as f64,
        )? + Vec3::Z * 2.4;
        (at.distance(moment.eye) < IN_SIGHT).then(|| {
            Sign::new(&zone.name, Color32::WHITE, Color32::from_rgb(0x15, 0x7a, 0x43), at, 0.3)
        })
    };
    site.plan.scene().zones.iter().filter(|zone| zone.kind == "exit").filter_map(exit).collect()
}

/// Paints as many as there are cells for, and adds them to those that can be hidden or to the others.
pub(super) fn paint(
    painter: &Painter,
    moment: &Moment,
    signs: &[Sign],
    [hidden, over]: [&mut Vec<Quad>; 2],
) {
    let mut cells: Vec<(&Sign, Rect)> = Vec::new();
    for sign in signs {
        let known = cells
            .iter()
            .position(|(it, _)| (&it.words, it.ink, it.fill) == (&sign.words, sign.ink, sign.fill));
        if known.is_none() && cells.len() < CELLS {
            let cell = FIRST.translate(vec2(
                (cells.len() / ROWS) as f32 * (FIRST.width() + 8.0),
                (cells.len() % ROWS) as f32 * (FIRST.height() + 7.0),
            ));
            let mut job = egui::text::LayoutJob::simple_singleline(
                sign.words.clone(),
                theme::bold(14.5),
                sign.ink,
            );
            job.wrap = egui::text::TextWrapping::truncate_at_width(cell.width() - 14.0);
            let words = painter.layout_job(job);
            let plate = cell.with_max_x(
                cell.left() + words.size().x + if sign.fill.a() > 0 { 14.0 } else { 6.0 },
            );
            painter.rect_filled(plate, 6, sign.fill);
            painter.galley(
                Align2::CENTER_CENTER.align_size_within_rect(words.size(), plate).min,
                words,
                sign.ink,
            );
            cells.push((sign, plate));
        } else if known.is_none() {
            continue;
        }
        let (plate, way) = (
            cells[known.unwrap_or(cells.len() - 1)].1,
            if moment.is_in_window {
                moment.gaze
            } else {
                (sign.at - moment.eye).normalize_or(Vec3::X)
            },
        );
        let turned = way.cross(Vec3::Z).normalize_or(Vec3::X);
        let (right, up, widest) =
            sign.fixed.map_or((turned, turned.cross(way), f32::MAX), |(right, widest)| {
                (right.extend(0.0), Vec3::Z, widest)
            });
        let half = plate.size() / 2.0 * (sign.height / plate.height()).min(widest / plate.width());
        let quad =
            Quad::new(sign.at + right * half.x * sign.leans, right * half.x, up * half.y, plate);
        if sign.is_over { over.push(quad) } else { hidden.push(quad) }
    }
}
