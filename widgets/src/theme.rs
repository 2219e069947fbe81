//! Colours and spacing: a dark, calm ground with one accent.

use egui::{
    Color32, Context, CornerRadius, FontId, RichText, Stroke, TextStyle, Theme, Ui, Visuals, vec2,
};

/// Behind the plan and the tree.
pub const CANVAS: Color32 = Color32::from_rgb(0x14, 0x17, 0x1c);
/// Panels.
pub const PANEL: Color32 = Color32::from_rgb(0x1d, 0x21, 0x28);
/// Cards, buttons and floors.
pub const RAISED: Color32 = Color32::from_rgb(0x2a, 0x30, 0x3a);
/// Outlines and idle wires.
pub const LINE: Color32 = Color32::from_rgb(0x56, 0x60, 0x70);
/// Ordinary words.
pub const TEXT: Color32 = Color32::from_rgb(0xd5, 0xda, 0xe2);
/// Hints and labels.
pub const FAINT: Color32 = Color32::from_rgb(0x96, 0xa0, 0xae);
/// The values in a sentence.
pub const VALUE: Color32 = Color32::from_rgb(0x9c, 0xd2, 0xff);
/// What is selected.
pub const ACCENT: Color32 = Color32::from_rgb(0x5a, 0xb0, 0xff);
/// What is running, and warnings.
pub const LIT: Color32 = Color32::from_rgb(0xff, 0xc8, 0x4a);
/// What has succeeded.
pub const GOOD: Color32 = Color32::from_rgb(0x62, 0xd0, 0x8c);
/// What has failed, and errors.
pub const BAD: Color32 = Color32::from_rgb(0xff, 0x76, 0x70);

const SERIES: [Color32; 7] = [
    Color32::from_rgb(0x5a, 0xb0, 0xff),
    Color32::from_rgb(0xff, 0x9d, 0x5c),
    Color32::from_rgb(0x62, 0xd0, 0x8c),
    Color32::from_rgb(0xe0, 0x86, 0xd8),
    Color32::from_rgb(0x4f, 0xd4, 0xd0),
    Color32::from_rgb(0xa8, 0x98, 0xff),
    Color32::from_rgb(0xc9, 0xc2, 0x74),
];

/// The colour of one of several things that are told apart. They repeat after seven.
pub fn series(index: usize) -> Color32 {
    SERIES[index % SERIES.len()]
}

/// The colour of a category of nodes.
pub fn category(name: &str) -> Color32 {
    let known = ["Flow", "Objects", "Move", "Decide", "Subtree", "Decorator", "Wait"];
    series(
        known
            .iter()
            .position(|known| *known == name)
            .unwrap_or(name.bytes().map(usize::from).sum()),
    )
}

/// Makes a context look like Throng.
pub fn apply(context: &Context) {
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        let sizes = [
            (TextStyle::Small, 11.5),
            (TextStyle::Body, 14.0),
            (TextStyle::Button, 14.0),
            (TextStyle::Heading, 17.0),
        ];
        style.text_styles.extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.5));
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 22.0;
        style.interaction.selectable_labels = false;
        style.visuals = visuals();
    });
}

fn visuals() -> Visuals {
    let mut visuals = Visuals::dark();
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, CANVAS);
    (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) = (LIT, BAD, ACCENT);
    visuals.weak_text_color = Some(FAINT);
    visuals.window_stroke = Stroke::new(1.0, LINE);
    visuals.selection.bg_fill = Color32::from_rgb(0x24, 0x55, 0x85);
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = RAISED.lerp_to_gamma(LINE, 0.2);
    widgets.noninteractive.fg_stroke.color = TEXT;
    widgets.inactive.fg_stroke.color = TEXT;
    for (state, light) in [
        (&mut widgets.inactive, 0.15),
        (&mut widgets.hovered, 0.5),
        (&mut widgets.active, 0.8),
        (&mut widgets.open, 0.5),
    ] {
        let fill = RAISED.lerp_to_gamma(LINE, light);
        (state.bg_fill, state.weak_bg_fill, state.corner_radius) =
            (fill, fill, CornerRadius::same(4));
    }
    visuals
}

/// The title of a part of a panel.
pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(4.0);
    ui.label(RichText::new(title.to_uppercase()).small().extra_letter_spacing(0.8).weak());
}

/// What to do next, or what something means.
pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).size(12.5).weak());
}
