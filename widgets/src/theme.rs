//! Colours, type and spacing: a calm ground with one accent, dark or light.

use damascene_fonts_inter::INTER_VARIABLE;
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, FontTweak,
    RichText, Shadow, Stroke, TextStyle, Theme, Ui, Visuals, epaint::text::VariationCoords, vec2,
};
use egui_phosphor::regular as icons;

/// The colours of one theme.
#[derive(Debug)]
#[non_exhaustive]
pub struct Colours {
    /// Behind the plan and the tree.
    pub canvas: Color32,
    /// Panels.
    pub panel: Color32,
    /// Cards and floors.
    pub raised: Color32,
    /// Buttons, and the lines between panels.
    pub soft: Color32,
    /// Outlines and idle wires.
    pub line: Color32,
    /// Hints and labels.
    pub faint: Color32,
    /// Ordinary words.
    pub text: Color32,
    /// Words that stand out.
    pub strong: Color32,
    /// What is selected, and the values in a sentence.
    pub accent: Color32,
    /// What is running, and warnings.
    pub lit: Color32,
    /// What has succeeded.
    pub good: Color32,
    /// What has failed, and errors.
    pub bad: Color32,
    series: [u32; 7],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Colours = Colours {
    canvas: rgb(0x13161b),
    panel: rgb(0x1c2027),
    raised: rgb(0x282e38),
    soft: rgb(0x303743),
    line: rgb(0x566070),
    faint: rgb(0x96a0ae),
    text: rgb(0xd5dae2),
    strong: rgb(0xffffff),
    accent: rgb(0x78bfff),
    lit: rgb(0xffc84a),
    good: rgb(0x62d08c),
    bad: rgb(0xff7670),
    series: [0x5ab0ff, 0xff9d5c, 0x62d08c, 0xe086d8, 0x4fd4d0, 0xa898ff, 0xc9c274],
};

const LIGHT: Colours = Colours {
    canvas: rgb(0xe9ecf1),
    panel: rgb(0xf8f9fb),
    raised: rgb(0xffffff),
    soft: rgb(0xe0e4eb),
    line: rgb(0xa3acb9),
    faint: rgb(0x5d6775),
    text: rgb(0x272d36),
    strong: rgb(0x0b0e12),
    accent: rgb(0x0d62c4),
    lit: rgb(0xa86400),
    good: rgb(0x1b7f46),
    bad: rgb(0xc62f2a),
    series: [0x1f74d4, 0xd9621a, 0x22914f, 0xb344a9, 0x0c8f8c, 0x6c58dd, 0x857c1e],
};

/// The categories of node that have a colour and an icon of their own.
const CATEGORIES: [(&str, &str); 9] = [
    ("Flow", icons::TREE_STRUCTURE),
    ("Objects", icons::CUBE),
    ("Move", icons::PERSON_SIMPLE_WALK),
    ("Decide", icons::SIGNPOST),
    ("Subtree", icons::CARDS),
    ("Decorator", icons::BRACKETS_ROUND),
    ("Wait", icons::HOURGLASS),
    ("Record", icons::NOTE_PENCIL),
    ("Groups", icons::USERS_THREE),
];

impl Colours {
    /// Those of the theme that a context has now.
    pub fn of(context: &Context) -> &'static Self {
        Self::of_theme(context.theme())
    }

    /// Those of a theme.
    pub fn of_theme(theme: Theme) -> &'static Self {
        if theme == Theme::Dark { &DARK } else { &LIGHT }
    }

    /// The colour of one of several things that are told apart. They repeat after seven.
    pub fn series(&self, index: usize) -> Color32 {
        rgb(self.series[index % self.series.len()])
    }

    /// The icon and the colour of a category of nodes.
    pub fn category(&self, name: &str) -> (&'static str, Color32) {
        match CATEGORIES.iter().position(|(known, _)| *known == name) {
            Some(index) => (CATEGORIES[index].1, self.series(index)),
            None => (icons::PUZZLE_PIECE, self.series(name.bytes().map(usize::from).sum())),
        }
    }
}

/// The colours that `ui` is drawn in.
pub fn colours(ui: &Ui) -> &'static Colours {
    Colours::of(ui.ctx())
}

/// Makes a context look like Throng, from its next frame on.
pub fn apply(context: &Context) {
    context.set_fonts(fonts());
    for (theme, colours) in [(Theme::Dark, &DARK), (Theme::Light, &LIGHT)] {
        context.style_mut_of(theme, |style| {
            style.text_styles = [
                (TextStyle::Small, FontId::proportional(11.0)),
                (TextStyle::Body, FontId::proportional(13.0)),
                (TextStyle::Button, FontId::proportional(13.0)),
                (TextStyle::Heading, bold(15.0)),
                (TextStyle::Monospace, FontId::monospace(12.0)),
            ]
            .into();
            style.spacing.item_spacing = vec2(6.0, 5.0);
            style.spacing.button_padding = vec2(7.0, 3.0);
            style.spacing.interact_size.y = 22.0;
            style.spacing.slider_rail_height = 4.0;
            style.spacing.combo_height = 320.0;
            style.interaction.selectable_labels = false;
            style.visuals = visuals(theme, colours);
        });
    }
}

/// Whether [`apply`] has taken effect. Until it has, nothing here can be drawn.
pub fn is_applied(context: &Context) -> bool {
    context.fonts(|fonts| fonts.families().contains(&icon_font(1.0).family))
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = fonts.families.remove(&FontFamily::Proportional).unwrap_or_default();
    let heavier =
        FontTweak { coords: VariationCoords::new([(b"wght", 600.0)]), ..FontTweak::default() };
    // The icons have a family of their own, since the letters' font has glyphs at their codes.
    for (name, family, data) in [
        ("regular", FontFamily::Proportional, FontData::from_static(INTER_VARIABLE)),
        ("bold", bold(1.0).family, FontData::from_static(INTER_VARIABLE).tweak(heavier)),
        (
            "icons",
            icon_font(1.0).family,
            FontData::from_static(egui_phosphor::Variant::Regular.font_bytes()),
        ),
    ] {
        fonts.font_data.insert(name.to_owned(), data.into());
        fonts
            .families
            .insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn visuals(theme: Theme, colours: &Colours) -> Visuals {
    let mut visuals = theme.default_visuals();
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
        (colours.panel, colours.panel, colours.canvas);
    visuals.text_edit_bg_color =
        Some(if theme == Theme::Dark { colours.canvas } else { colours.raised });
    (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) =
        (colours.lit, colours.bad, colours.accent);
    visuals.weak_text_color = Some(colours.faint);
    visuals.window_stroke = Stroke::new(1.0, colours.soft.lerp_to_gamma(colours.line, 0.5));
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, ..visuals.popup_shadow };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.selection.bg_fill = colours.panel.lerp_to_gamma(colours.series(0), 0.35);
    visuals.selection.stroke = Stroke::new(1.0, colours.strong);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.45 };
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = colours.soft;
    (widgets.noninteractive.fg_stroke.color, widgets.inactive.fg_stroke.color) =
        (colours.text, colours.text);
    for (state, towards_line) in [
        (&mut widgets.inactive, 0.0),
        (&mut widgets.hovered, 0.3),
        (&mut widgets.active, 0.6),
        (&mut widgets.open, 0.3),
    ] {
        let fill = colours.soft.lerp_to_gamma(colours.line, towards_line);
        (state.bg_fill, state.weak_bg_fill, state.corner_radius) =
            (fill, fill, CornerRadius::same(4));
        (state.bg_stroke, state.expansion) = (Stroke::new(1.0, fill), 0.0);
    }
    visuals
}

/// The font of headings.
pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// The font of the icons in `egui_phosphor::regular`.
pub fn icon_font(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("icons".into()))
}

/// One of those icons, to stand beside ordinary words.
pub fn icon(glyph: &str) -> RichText {
    RichText::new(glyph).font(icon_font(15.0))
}

/// The title of a part of a panel.
pub fn section(ui: &mut Ui, title: &str) -> egui::Response {
    ui.label(RichText::new(title.to_uppercase()).font(bold(10.5)).extra_letter_spacing(0.6).weak())
}

/// What to do next, or what something means.
pub fn hint(ui: &mut Ui, text: impl Into<String>) {
    let quoted = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() }
    };
    ui.label(
        RichText::new(text.into().split('`').enumerate().map(quoted).collect::<String>())
            .size(12.0)
            .weak(),
    );
}
