//! One node, drawn as a sentence with its values in it.

use std::sync::Arc;

use egui::{
    Align2, Color32, CornerRadius, FontId, Galley, Painter, Pos2, Rect, Shape, Stroke, StrokeKind,
    TextFormat, Vec2, text::LayoutJob, vec2,
};
use throng_runtime::{Catalogue, Node, Phrase, Severity};
use throng_sim::NodeState;

use crate::theme;

const WIDEST_TEXT: f32 = 310.0;
const MOST_ROWS: usize = 7;
/// The coloured band on the left, which holds the node's number.
const BAND: f32 = 16.0;
const PADDING: Vec2 = vec2(9.0, 7.0);

/// A node's sentence, measured.
#[derive(Clone)]
pub struct Card {
    text: Arc<Galley>,
    colour: Color32,
}

/// What a card shows besides its sentence.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Marks {
    /// Its place in its parent's running order, from 1.
    pub number: Option<usize>,
    /// Where it stands for the watched person.
    pub state: Option<NodeState>,
    /// The gravest of its problems.
    pub problem: Option<Severity>,
    /// Whether it is being edited.
    pub is_selected: bool,
    /// Whether it is unwired, and so never runs.
    pub is_loose: bool,
}

/// How a node reads, in coloured text.
pub fn sentence(node: &Node, catalogue: &Catalogue) -> LayoutJob {
    let unknown =
        || vec![Phrase::Words(node.kind.clone()), Phrase::Missing(" (not installed)".into())];
    let mut job = LayoutJob::default();
    for phrase in catalogue.node(&node.kind).map_or_else(unknown, |ty| ty.phrases(node)) {
        let (text, colour) = match &phrase {
            Phrase::Value(value) if value.is_empty() => ("nothing", theme::VALUE),
            Phrase::Value(value) => (value.as_str(), theme::VALUE),
            Phrase::Missing(name) => (name.as_str(), theme::BAD),
            words => (words.text(), Color32::WHITE),
        };
        let italics = matches!(phrase, Phrase::Missing(_));
        // No line ends between a name and its value.
        job.append(
            &text.replace(" = ", "\u{a0}=\u{a0}"),
            0.0,
            TextFormat { italics, ..TextFormat::simple(FontId::proportional(14.0), colour) },
        );
    }
    job
}

impl Card {
    /// Sets a node's sentence, and below it its note.
    pub fn new(painter: &Painter, node: &Node, catalogue: &Catalogue) -> Self {
        let (mut job, note) = (sentence(node, catalogue), node.note());
        if !note.is_empty() {
            job.append(
                &format!("\n{note}"),
                0.0,
                TextFormat::simple(FontId::proportional(12.0), theme::FAINT),
            );
        }
        (job.wrap.max_width, job.wrap.max_rows) = (WIDEST_TEXT, MOST_ROWS);
        let colour =
            catalogue.node(&node.kind).map_or(theme::LINE, |ty| theme::category(&ty.category));
        Self { text: painter.layout_job(job), colour }
    }

    /// What it says.
    pub fn text(&self) -> &str {
        self.text.text()
    }

    /// The room that it takes.
    pub fn size(&self) -> Vec2 {
        (self.text.size() + 2.0 * PADDING + vec2(BAND, 0.0)).ceil()
    }

    /// Draws it with its top left corner at `at`.
    pub fn paint(&self, painter: &Painter, at: Pos2, marks: Marks) {
        let (rect, mut painter) = (Rect::from_min_size(at, self.size()), painter.clone());
        if marks.is_loose {
            painter.multiply_opacity(0.6);
        }
        let is_running = marks.state == Some(NodeState::Running);
        painter.rect_filled(
            rect,
            6,
            theme::RAISED.lerp_to_gamma(theme::LIT, if is_running { 0.14 } else { 0.0 }),
        );
        let band = rect.with_max_x(rect.left() + BAND);
        painter.rect_filled(band, CornerRadius { nw: 6, sw: 6, ..CornerRadius::ZERO }, self.colour);
        if let Some(number) = marks.number {
            painter.text(
                band.center(),
                Align2::CENTER_CENTER,
                number,
                FontId::monospace(11.5),
                Color32::BLACK,
            );
        }
        painter.galley(band.right_top() + PADDING, self.text.clone(), theme::TEXT);

        let is_faulty = marks.problem == Some(Severity::Error);
        let outline = is_faulty.then_some(theme::BAD).or(is_running.then_some(theme::LIT));
        if let Some(colour) = outline {
            painter.rect_stroke(rect, 6, Stroke::new(1.5, colour), StrokeKind::Outside);
        }
        if marks.is_selected {
            painter.rect_stroke(
                rect.expand(3.0),
                9,
                Stroke::new(2.0, Color32::WHITE),
                StrokeKind::Outside,
            );
        }
        if let Some(state) = marks.state {
            Self::paint_state(&painter, rect.right_top(), state);
        }
        if marks.problem.is_some() {
            painter.circle_filled(
                rect.left_top(),
                8.0,
                if is_faulty { theme::BAD } else { theme::LIT },
            );
            painter.text(
                rect.left_top(),
                Align2::CENTER_CENTER,
                "!",
                FontId::monospace(13.0),
                Color32::BLACK,
            );
        }
    }

    /// Draws a state's badge, which tells it by shape as well as by colour.
    pub fn paint_state(painter: &Painter, at: Pos2, state: NodeState) {
        let (ink, points) = (Stroke::new(1.8, theme::CANVAS), |points: &[(f32, f32)]| {
            points.iter().map(|point| at + Vec2::from(point)).collect::<Vec<_>>()
        });
        let (colour, sign) = match state {
            NodeState::Running => (
                theme::LIT,
                Shape::convex_polygon(
                    points(&[(-2.5, -4.5), (4.5, 0.0), (-2.5, 4.5)]),
                    ink.color,
                    Stroke::NONE,
                ),
            ),
            NodeState::Succeeded => {
                (theme::GOOD, Shape::line(points(&[(-4.0, 0.0), (-1.0, 3.0), (4.0, -3.0)]), ink))
            }
            NodeState::Failed => {
                let bars = [3.0, -3.0].map(|y| Shape::line(points(&[(-3.0, -y), (3.0, y)]), ink));
                (theme::BAD, Shape::Vec(bars.into()))
            }
            _ => (
                theme::FAINT,
                Shape::rect_filled(Rect::from_center_size(at, Vec2::splat(6.0)), 0, ink.color),
            ),
        };
        painter.circle_filled(at, 8.0, colour);
        painter.add(sign);
    }
}
