//! One node, drawn as a sentence with its values in it.

use egui::{
    Align2, CornerRadius, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, TextFormat, Vec2,
    text::LayoutJob, vec2,
};
use egui_phosphor::regular as icons;
use throng_runtime::{Catalogue, Node, Phrase, Severity};
use throng_sim::{NodeState, Tally};

use crate::{
    counts,
    theme::{self, Colours},
};

const TYPE_SIZE: f32 = 13.5;
const WIDEST_TEXT: f32 = 430.0;
const MOST_ROWS: usize = 7;
/// The coloured band on the left, which holds the icon.
const BAND: f32 = 26.0;
const PADDING: Vec2 = vec2(8.0, 7.0);
/// Below this scale, words would only be a blur.
pub(crate) const LEAST_FOR_WORDS: f32 = 0.38;

/// A node's sentence, measured.
#[derive(Debug, Clone)]
pub struct Card {
    words: Words,
    text_size: Vec2,
}

/// All that a card's size depends on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Words {
    phrases: Vec<Phrase>,
    note: String,
    category: String,
}

/// What a card shows besides its sentence.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Marks {
    /// Where it stands for the watched person.
    pub state: Option<NodeState>,
    /// The gravest of its problems.
    pub problem: Option<Severity>,
    /// Whether it is being edited.
    pub is_selected: bool,
    /// Whether it is drawn faintly, as one that never runs is.
    pub is_faint: bool,
    /// The crowd's counts, if they are shown.
    pub tally: Option<Tally>,
    /// Whether it has a breakpoint.
    pub has_breakpoint: bool,
    /// If its result is forced, whether to success.
    pub forced: Option<bool>,
}

/// How a node reads, in coloured text.
pub fn sentence(node: &Node, catalogue: &Catalogue, colours: &Colours) -> LayoutJob {
    Words { note: String::new(), ..Words::new(node, catalogue) }.job(colours, 13.0)
}

impl Words {
    pub fn new(node: &Node, catalogue: &Catalogue) -> Self {
        let ty = catalogue.node(&node.kind);
        let unknown =
            || vec![Phrase::Words(node.kind.clone()), Phrase::Missing(" (not installed)".into())];
        let mut phrases = ty.map_or_else(unknown, |ty| ty.phrases(node));
        phrases.extend(node.disabled.then(|| Phrase::Words(" (disabled)".into())));
        Self {
            phrases,
            note: node.note(),
            category: ty.map(|ty| ty.category.clone()).unwrap_or_default(),
        }
    }

    fn job(&self, colours: &Colours, size: f32) -> LayoutJob {
        let mut job = LayoutJob::default();
        for phrase in &self.phrases {
            let (text, colour) = match phrase {
                Phrase::Value(value) if value.is_empty() => ("nothing", colours.accent),
                Phrase::Value(value) => (value.as_str(), colours.accent),
                Phrase::Missing(name) => (name.as_str(), colours.bad),
                words => (words.text(), colours.strong),
            };
            let format = TextFormat {
                italics: matches!(phrase, Phrase::Missing(_)),
                ..TextFormat::simple(FontId::proportional(size), colour)
            };
            // No line ends between a name and its value.
            job.append(&text.replace(" = ", "\u{a0}=\u{a0}"), 0.0, format);
        }
        if !self.note.is_empty() {
            job.append(
                &format!("\n{}", self.note),
                0.0,
                TextFormat::simple(FontId::proportional(size * 0.85), colours.faint),
            );
        }
        job.wrap.max_rows = MOST_ROWS;
        job
    }
}

impl Card {
    pub(crate) fn new(painter: &Painter, words: Words) -> Self {
        let mut job = words.job(Colours::of(painter.ctx()), TYPE_SIZE);
        job.wrap.max_width = WIDEST_TEXT;
        Self { text_size: painter.layout_job(job).size(), words }
    }

    /// Its sentence, without the note.
    pub fn text(&self) -> String {
        self.words.phrases.iter().map(Phrase::text).collect()
    }

    /// The name of its node type's category.
    pub fn category(&self) -> &str {
        &self.words.category
    }

    /// The room that it takes at a scale of 1.
    pub fn size(&self) -> Vec2 {
        (self.text_size + 2.0 * PADDING + vec2(BAND, 0.0)).ceil()
    }

    /// Draws it in `rect`, which is its size at some scale.
    pub fn paint(&self, painter: &Painter, rect: Rect, marks: Marks) {
        let (colours, scale, mut painter) =
            (Colours::of(painter.ctx()), rect.width() / self.size().x, painter.clone());
        painter.multiply_opacity(if marks.is_faint { 0.5 } else { 1.0 });
        let ((icon, colour), round) = (colours.category(self.category()), (6.0 * scale) as u8);
        let (is_running, is_faulty) =
            (marks.state == Some(NodeState::Running), marks.problem == Some(Severity::Error));
        let is_legible = scale >= LEAST_FOR_WORDS;
        let fill = colours.raised.lerp_to_gamma(colours.lit, if is_running { 0.14 } else { 0.0 });
        painter.rect_filled(
            rect,
            round,
            fill.lerp_to_gamma(colour, if is_legible { 0.0 } else { 0.4 }),
        );
        if is_legible {
            // Each size of type has to be rasterised, so there are few.
            let (band, size) = (
                rect.with_max_x(rect.left() + BAND * scale),
                (TYPE_SIZE * scale * 2.0 + 0.01).floor() / 2.0,
            );
            painter.rect_filled(
                band,
                CornerRadius { nw: round, sw: round, ..CornerRadius::ZERO },
                fill.lerp_to_gamma(colour, 0.24),
            );
            painter.text(
                band.center(),
                Align2::CENTER_CENTER,
                icon,
                theme::icon_font((size * 1.2).round()),
                colour,
            );
            let mut job = self.words.job(colours, size);
            job.wrap.max_width = (self.text_size.x + 5.0) * size / TYPE_SIZE;
            let text = painter.layout_job(job);
            painter.galley(
                band.right_center() + vec2(PADDING.x * scale, -text.size().y / 2.0),
                text,
                colours.text,
            );
        }
        let outline = is_faulty.then_some(colours.bad).or(is_running.then_some(colours.lit));
        if let Some(stroke) = outline
            .map(|colour| Stroke::new(1.5, colour))
            .or(is_legible.then(|| Stroke::new(1.0, colours.soft.lerp_to_gamma(colours.line, 0.4))))
        {
            painter.rect_stroke(rect, round, stroke, StrokeKind::Inside);
        }
        if marks.is_selected {
            painter.rect_stroke(
                rect.expand(1.5),
                round + 2,
                Stroke::new(2.0, colours.accent),
                StrokeKind::Outside,
            );
        }
        if let Some(state) = marks.state.filter(|_| is_legible) {
            Self::paint_state(&painter, rect.right_top(), state);
        }
        let mut corner =
            rect.left_top() + vec2(if marks.problem.is_some() { 10.0 } else { -6.0 }, 0.0);
        if marks.has_breakpoint {
            painter.circle(
                corner + vec2(7.0, 0.0),
                6.0,
                colours.bad,
                Stroke::new(1.5, colours.canvas),
            );
            corner.x += 15.0;
        }
        if let Some(succeeds) = marks.forced {
            let (words, fill) = if succeeds {
                ("forced to succeed", colours.good)
            } else {
                ("forced to fail", colours.bad)
            };
            counts::plate(
                &painter,
                corner,
                words.to_owned(),
                theme::bold((10.5 * scale).round().max(8.0)),
                [fill, colours.canvas],
            );
        }
        if marks.problem.is_some() {
            painter.circle_filled(
                rect.left_top(),
                8.0,
                if is_faulty { colours.bad } else { colours.lit },
            );
            let sign = if is_faulty { icons::X } else { icons::EXCLAMATION_MARK };
            painter.text(
                rect.left_top(),
                Align2::CENTER_CENTER,
                sign,
                theme::icon_font(12.0),
                colours.panel,
            );
        }
    }

    /// Draws a state's badge, which tells it by shape as well as by colour.
    pub fn paint_state(painter: &Painter, at: Pos2, state: NodeState) {
        let colours = Colours::of(painter.ctx());
        let (ink, points) = (Stroke::new(1.8, colours.panel), |points: &[(f32, f32)]| {
            points.iter().map(|point| at + Vec2::from(point)).collect::<Vec<_>>()
        });
        let (colour, sign) = match state {
            NodeState::Running => (
                colours.lit,
                Shape::convex_polygon(
                    points(&[(-2.5, -4.5), (4.5, 0.0), (-2.5, 4.5)]),
                    ink.color,
                    Stroke::NONE,
                ),
            ),
            NodeState::Succeeded => {
                (colours.good, Shape::line(points(&[(-4.0, 0.0), (-1.0, 3.0), (4.0, -3.0)]), ink))
            }
            NodeState::Failed => {
                let bars = [3.0, -3.0].map(|y| Shape::line(points(&[(-3.0, -y), (3.0, y)]), ink));
                (colours.bad, Shape::Vec(bars.into()))
            }
            _ => (
                colours.faint,
                Shape::rect_filled(Rect::from_center_size(at, Vec2::splat(6.0)), 0, ink.color),
            ),
        };
        painter.circle_filled(at, 8.0, colour);
        painter.add(sign);
    }
}
