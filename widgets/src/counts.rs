//! What the whole crowd has done in a node: on its card, on its wire and in words.

use egui::{Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};
use throng_sim::Tally;

use crate::theme::{self, Colours};

/// Whole sentences on a node's counts.
pub fn tally_in_words(tally: &Tally) -> String {
    let runs = match tally.runs() {
        0 if tally.is_partial => return "It has not run since the last edit.".to_owned(),
        0 => return "It has never run.".to_owned(),
        1 => "once".to_owned(),
        runs => format!("{runs} times"),
    };
    let now = match tally.now {
        0 => "Nobody is".to_owned(),
        1 => "1 person is".to_owned(),
        people => format!("{people} people are"),
    };
    let time =
        mean_time(tally).map(|time| format!(" A run takes {time} on average.")).unwrap_or_default();
    let since = if tally.is_partial { " since the last edit" } else { "" };
    format!(
        "{now} in it now. It has run {runs}{since}: {} succeeded, {} failed and {} were stopped.{time}",
        tally.succeeded, tally.failed, tally.halted
    )
}

fn mean_time(tally: &Tally) -> Option<String> {
    Some(match tally.mean_seconds().filter(|seconds| *seconds > 0.0)? {
        ..0.05 => "< 0.1 s".to_owned(),
        seconds @ ..9.95 => format!("{seconds:.1} s"),
        seconds @ ..300.0 => format!("{seconds:.0} s"),
        seconds => format!("{:.0} min", seconds / 60.0),
    })
}

/// Only always and never read as 100% and 0%.
fn successes(tally: &Tally) -> Option<String> {
    Some(match 100.0 * tally.success_share()? {
        rare if rare > 0.0 && rare < 1.0 => "< 1% ✓".to_owned(),
        usual if usual > 99.0 && usual < 100.0 => "> 99% ✓".to_owned(),
        percent => format!("{percent:.0}% ✓"),
    })
}

/// Plates along the lower edge of a card. `is_top` says that the node above it has run.
pub(crate) fn paint(painter: &Painter, card: Rect, scale: f32, tally: &Tally, is_top: bool) {
    let (colours, size) = (Colours::of(painter.ctx()), (10.5 * scale).round().max(8.0));
    let mut at = card.left_bottom() + vec2(4.0 * scale, 2.5 * scale);
    let mut plate = |text: String, font: FontId, [fill, ink]: [Color32; 2]| {
        at.x = plate(painter, at, text, font, [fill, ink]).right() + 2.0
    };
    if tally.runs() == 0 && is_top {
        plate(
            if tally.is_partial { "not since the edit" } else { "never ran" }.to_owned(),
            theme::bold(size),
            [colours.canvas, colours.lit],
        );
    }
    if tally.now > 0 {
        plate(tally.now.to_string(), theme::bold(size), [colours.accent, colours.canvas]);
    }
    let words: Vec<_> = successes(tally).into_iter().chain(mean_time(tally)).collect();
    // Further out they would cover the next card.
    if !words.is_empty() && scale >= 0.55 {
        plate(words.join("  "), FontId::proportional(size), [colours.canvas, colours.faint]);
    }
}

/// A few words on a rounded plate, from the middle of its left side.
pub(crate) fn plate(
    painter: &Painter,
    at: Pos2,
    text: String,
    font: FontId,
    [fill, ink]: [Color32; 2],
) -> Rect {
    let (height, words) = (font.size + 2.0, painter.layout_no_wrap(text, font, ink));
    let rect = Rect::from_min_size(
        at - vec2(0.0, height / 2.0),
        vec2(words.size().x + 0.7 * height, height),
    );
    painter.rect(
        rect,
        height / 2.0,
        fill,
        Stroke::new(1.0, fill.lerp_to_gamma(ink, 0.3)),
        StrokeKind::Inside,
    );
    painter.galley(rect.center() - words.size() / 2.0, words, ink);
    rect
}
