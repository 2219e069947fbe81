//! The menu on the wrist.

use egui::{
    Button, FontId, Label, RichText, ScrollArea, Slider, SliderClamping, TextStyle, Ui, vec2,
};
use egui_phosphor::regular as icons;
use throng_runtime::Problem;
use throng_sim::clock;
use throng_widgets::{Map, link::Request, scrubber, theme};

use super::Controls;
use crate::{
    moment::{Moment, Settings},
    scenery::objects::{colour_of, kinds},
    user::tools::{Tool, Tools},
};

const TABS: [&str; 4] = ["Time", "Build", "Go", "Options"];
const SPEEDS: [(f64, &str); 4] = [(0.5, "½×"), (1.0, "1×"), (2.0, "2×"), (10.0, "10×")];
/// The height of a button. At the wrist that is 26 mm.
const ROW: f32 = 34.0;

/// What the menu asks of the viewer itself.
pub(crate) enum Wish {
    /// Stand on the storey with this index.
    Level(usize),
    Table,
    /// So many notches to the left.
    Turn(f32),
    Tree,
}

#[derive(Default)]
pub(super) struct Menu {
    tab: usize,
    /// The parameter that is being dragged, with its value. The desk's is a frame behind.
    dragged: Option<(String, f64)>,
}

/// A button: its icon, its words, and whether it is switched on.
type Choice<'a> = (&'a str, &'a str, bool);

impl Menu {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        moment: &Moment,
        (tools, settings): (&mut Tools, &mut Settings),
        controls: &mut Controls,
    ) -> Option<Wish> {
        let (desk, style) = (moment.desk, ui.style_mut());
        style.text_styles.extend(
            [TextStyle::Body, TextStyle::Button].map(|text| (text, FontId::proportional(15.0))),
        );
        (style.spacing.item_spacing, style.spacing.button_padding.x) = (vec2(5.0, 5.0), 3.0);
        let tabs = TABS.map(|name| ("", name, name == TABS[self.tab]));
        self.tab = row(ui, controls, &tabs).unwrap_or(self.tab);
        ui.separator();
        let height = ui.available_height() - 2.0 * ROW - 16.0;
        let page = ScrollArea::vertical()
            .id_salt(self.tab)
            .auto_shrink(false)
            .max_height(height)
            .show(ui, |ui| match self.tab {
                0 => self.time(ui, moment, controls),
                1 => build(ui, moment, tools, controls),
                2 => go(ui, moment, controls),
                _ => options(ui, moment, settings, controls),
            });
        if desk.has_conflict {
            let pressed =
                row(ui, controls, &[("", "Keep my edits", false), ("", "Take the file's", false)]);
            pressed.into_iter().for_each(|index| moment.link.ask(Request::Resolve(index == 0)));
            ui.label(RichText::new("The file has changed on disk too. The other version goes into the backups folder.").size(13.5).color(moment.colours.lit));
            return page.inner;
        }
        let choices = [
            (icons::ARROW_U_UP_LEFT, "Undo"),
            (icons::ARROW_U_UP_RIGHT, "Redo"),
            (icons::FLOPPY_DISK, "Save"),
        ];
        let width = (ui.available_width() - 10.0) / 3.0;
        ui.horizontal(|ui| {
            for (((icon, words), is_possible), request) in
                choices.into_iter().zip(desk.can).zip([Request::Undo, Request::Redo, Request::Save])
            {
                let is_pressed = ui
                    .add_enabled_ui(is_possible, |ui| {
                        button(ui, controls, (icon, words, false), width)
                    })
                    .inner;
                is_pressed.then(|| moment.link.ask(request));
            }
        });
        status(ui, moment);
        page.inner
    }

    fn time(&mut self, ui: &mut Ui, moment: &Moment, controls: &mut Controls) -> Option<Wish> {
        let (desk, snapshot, ask) =
            (moment.desk, moment.snapshot, |request| moment.link.ask(request));
        let now = snapshot.timeline.seeking.map_or(snapshot.time(), |(goal, _)| goal);
        ui.horizontal(|ui| {
            ui.add_sized([64.0, 22.0], Label::new(RichText::new(clock(now)).strong()));
            scrubber(ui, snapshot).map(Request::Seek).into_iter().for_each(ask);
        });
        let play = if desk.is_playing {
            (icons::PAUSE, "Pause", false)
        } else {
            (icons::PLAY, "Play", false)
        };
        let pressed = row(
            ui,
            controls,
            &[
                (icons::REWIND, "10 s", false),
                (icons::CARET_LINE_LEFT, "Back", false),
                play,
                (icons::CARET_LINE_RIGHT, "Step", false),
            ],
        );
        pressed
            .map(|index| {
                [Request::Seek(now - 10.0), Request::Seek(now - 0.1), Request::Play, Request::Step]
                    [index]
                    .clone()
            })
            .into_iter()
            .for_each(ask);
        row(ui, controls, &SPEEDS.map(|(speed, words)| ("", words, speed == desk.speed)))
            .map(|index| Request::Speed(SPEEDS[index].0))
            .into_iter()
            .for_each(ask);
        let log = if snapshot.log.is_some() {
            (icons::STOP_CIRCLE, "Stop logging", true)
        } else {
            (icons::RECORD, "Start logging", false)
        };
        let clear =
            (!desk.breakpoints.is_empty()).then_some((icons::HAND_PALM, "No breakpoints", false));
        row(ui, controls, &[&[log], clear.as_slice()].concat())
            .map(|index| [Request::Log, Request::Breakpoints(Vec::new())][index].clone())
            .into_iter()
            .for_each(ask);

        let mut dragged = None;
        for parameter in &desk.setup.parameters {
            let mut value = self
                .dragged
                .as_ref()
                .filter(|(name, _)| *name == parameter.name)
                .map_or(parameter.value, |(_, value)| *value);
            let (least, most) = parameter.slider.unwrap_or((
                parameter.value.min(0.0),
                10_f64.powf(parameter.value.max(1.0).log10().ceil()),
            ));
            ui.horizontal(|ui| {
                ui.allocate_ui(vec2(130.0, 22.0), |ui| {
                    (
                        ui.take_available_width(),
                        ui.add(Label::new(RichText::new(&parameter.name).size(14.0)).truncate()),
                    )
                });
                ui.spacing_mut().slider_width = ui.available_width() - 60.0;
                let slider = controls.note(
                    &parameter.name,
                    ui.add(
                        Slider::new(&mut value, least..=most)
                            .show_value(false)
                            .clamping(SliderClamping::Edits),
                    ),
                );
                let step = 10_f64.powf(((most - least).abs().max(1e-9) / 20.0).log10().floor());
                let value = if slider.is_pointer_button_down_on() {
                    format!("{:.9}", (value / step).round() * step).parse().unwrap_or(value)
                } else {
                    parameter.value
                };
                ui.label(value.to_string());
                dragged = dragged.take().or(slider
                    .is_pointer_button_down_on()
                    .then(|| (parameter.name.clone(), value)));
            });
        }
        if dragged != self.dragged {
            ask(dragged
                .clone()
                .map_or(Request::LetGo, |(name, value)| Request::Parameter(name, value)));
        }
        self.dragged = dragged;
        None
    }
}

fn build(ui: &mut Ui, moment: &Moment, tools: &mut Tools, controls: &mut Controls) -> Option<Wish> {
    let pressed = grid(
        ui,
        controls,
        3,
        &Tool::ALL.map(|(tool, words, icon)| (icon, words, tool == tools.tool)),
    );
    tools.tool = pressed.map_or(tools.tool, |index| Tool::ALL[index].0);
    theme::section(ui, if tools.tool == Tool::Change { "Change it to" } else { "What to place" });
    let (kinds, first) = (kinds(&moment.desk.setup.scene.objects), controls.all.len());
    let (mut all, chosen): (Vec<_>, _) =
        (moment.desk.models.iter().collect(), tools.model(moment).map(|(name, _)| name));
    // They stay where they are as objects come and go.
    all.sort_by_key(|(name, _)| name);
    let models: Vec<_> =
        all.iter().map(|(name, _)| ("", name.as_str(), Some(name) == chosen)).collect();
    if let Some(index) = grid(ui, controls, 2, &models) {
        (tools.model, tools.tool) = (
            all[index].0.clone(),
            if tools.tool == Tool::Change { Tool::Change } else { Tool::Place },
        );
    }
    for ((_, rect), (_, model)) in controls.all[first..].iter().zip(all) {
        ui.painter().rect_filled(
            egui::Rect::from_center_size(rect.left_center() + vec2(16.0, 0.0), vec2(14.0, 14.0)),
            2,
            colour_of(&model.kind, &kinds, moment.colours),
        );
    }
    None
}

fn go(ui: &mut Ui, moment: &Moment, controls: &mut Controls) -> Option<Wish> {
    let here = moment.storey.map(|it| it.id);
    let table =
        row(ui, controls, &[(icons::CUBE, "Tabletop", here.is_none())]).map(|_| Wish::Table);
    let turn = row(
        ui,
        controls,
        &[
            (icons::ARROW_ARC_LEFT, "Turn left", false),
            (icons::ARROW_ARC_RIGHT, "Turn right", false),
        ],
    )
    .map(|index| Wish::Turn([1.0, -1.0][index]));
    theme::section(ui, "Stand on a level");
    let levels: Vec<_> = moment
        .site
        .storeys
        .iter()
        .rev()
        .map(|it| (icons::ELEVATOR, it.name.as_str(), here == Some(it.id)))
        .collect();
    grid(ui, controls, if levels.len() > 3 { 2 } else { 1 }, &levels)
        .map(|index| Wish::Level(levels.len() - 1 - index))
        .or(table)
        .or(turn)
}

fn options(
    ui: &mut Ui,
    moment: &Moment,
    settings: &mut Settings,
    controls: &mut Controls,
) -> Option<Wish> {
    let Settings {
        has_shield,
        has_labels,
        has_hints,
        has_sound,
        takes_part,
        glides,
        is_left_handed,
    } = settings;
    let mut switches = vec![
        (icons::SHIELD, "Shield", has_shield),
        (icons::PERSON_SIMPLE_WALK, "Take part", takes_part),
        (icons::CHAT_TEXT, "Labels", has_labels),
        (icons::QUESTION, "Hints", has_hints),
        (icons::JOYSTICK, "Smooth moves", glides),
        (icons::HAND_POINTING, "Left-handed", is_left_handed),
    ];
    switches.extend(crate::sound::IS_BUILT_IN.then_some((icons::SPEAKER_HIGH, "Sound", has_sound)));
    let maps: Vec<_> = Map::ALL
        .into_iter()
        .filter(|map| map.applies(moment.snapshot) || moment.desk.map == Some(*map))
        .collect();
    let choices: Vec<_> = (maps
        .iter()
        .map(|map| (map.describe().1, map.describe().0, moment.desk.map == Some(*map))))
    .chain([(icons::TREE_STRUCTURE, "Show the tree", false)])
    .chain(switches.iter().map(|(icon, words, is_on)| (*icon, *words, **is_on)))
    .collect();
    match grid(ui, controls, 2, &choices)? {
        index if index < maps.len() => moment.link.ask(Request::Map(maps[index])),
        index if index == maps.len() => return Some(Wish::Tree),
        index => *switches[index - maps.len() - 1].2 ^= true,
    }
    None
}

/// What went wrong, or else what has been done, or else how the run stands.
fn status(ui: &mut Ui, moment: &Moment) {
    let (desk, snapshot, colours) = (moment.desk, moment.snapshot, moment.colours);
    let (words, colour) = match desk
        .message
        .as_ref()
        .or(snapshot.problems.iter().find(|it| it.is_error()))
    {
        Some(problem) => {
            (told(problem), if problem.is_error() { colours.bad } else { colours.accent })
        }
        None if !snapshot.hits.is_empty() && !desk.is_playing => {
            ("Paused at a breakpoint.".to_owned(), colours.lit)
        }
        None => {
            let role = if moment.settings.takes_part {
                "People make way for you"
            } else {
                "Nobody sees you"
            };
            (format!("{}: {} people. {role}.", desk.name, snapshot.figures.len()), colours.faint)
        }
    };
    let mut job = egui::text::LayoutJob::simple(
        words,
        FontId::proportional(13.5),
        colour,
        ui.available_width(),
    );
    job.wrap.max_rows = 2;
    ui.label(ui.painter().layout_job(job));
}

fn told(problem: &Problem) -> String {
    let file = problem.file().and_then(|file| std::path::Path::new(file).file_name());
    let place = file
        .zip(problem.position())
        .map(|(file, at)| format!("{}, line {}: ", file.display(), at.line));
    format!("{}{}", place.unwrap_or_default(), problem.message().replace('`', ""))
}

fn button(ui: &mut Ui, controls: &mut Controls, (icon, words, is_on): Choice, width: f32) -> bool {
    let button = if icon.is_empty() {
        Button::new(words)
    } else {
        Button::new((egui::Atom::grow(), theme::icon(icon).size(17.0), words, egui::Atom::grow()))
    };
    controls.note(words, ui.add_sized([width, ROW], button.selected(is_on).truncate())).clicked()
}

/// Buttons that share a line. Gives the index of the one that was pressed.
fn row(ui: &mut Ui, controls: &mut Controls, choices: &[Choice]) -> Option<usize> {
    grid(ui, controls, choices.len(), choices)
}

fn grid(ui: &mut Ui, controls: &mut Controls, columns: usize, choices: &[Choice]) -> Option<usize> {
    let (width, mut pressed) = ((ui.available_width() + 5.0) / columns as f32 - 5.0, Vec::new());
    for line in choices.chunks(columns) {
        ui.horizontal(|ui| {
            pressed.extend(line.iter().map(|choice| button(ui, controls, *choice, width)))
        });
    }
    pressed.into_iter().position(|is_pressed| is_pressed)
}
