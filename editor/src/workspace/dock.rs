//! The panels and where they are docked: an arrangement each for behaviour, the scene and studies.

use std::collections::BTreeMap;

use egui::{
    CornerRadius, Frame, Id, Margin, Response, ScrollArea, Stroke, Ui, WidgetInfo, WidgetText,
    WidgetType,
};
use egui_dock::{DockArea, DockState, Node, NodeIndex, Style, TabViewer, Tree};
use serde::{Deserialize, Serialize};
use throng_widgets::theme;

use super::View;
use crate::{
    canvas::Canvas,
    inspector,
    panels::{
        breakpoints, charts, crowd, palette, parameters, parts, person, problems, search::Search,
        tests, trees,
    },
    plan::PlanView,
    study::Study,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Mode {
    Behaviour,
    Scene,
    Study,
}

const MODES: [Mode; 3] = [Mode::Behaviour, Mode::Scene, Mode::Study];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Panel {
    Plan,
    Tree,
    Inspector,
    Trees,
    Nodes,
    Parts,
    Parameters,
    Person,
    Problems,
    Search,
    Charts,
    History,
    Crowd,
    Breakpoints,
    Tests,
    Question,
    Answer,
}

/// An arrangement as it is remembered.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Layout {
    Tabs(Vec<Panel>),
    /// The share of the first, on the left or on top.
    Beside(f32, Box<[Self; 2]>),
    Above(f32, Box<[Self; 2]>),
}

pub(super) struct Dock([DockState<Panel>; MODES.len()]);

/// The panels that have a state of their own.
#[derive(Default)]
pub(super) struct Panels {
    pub canvas: Canvas,
    pub plan: PlanView,
    pub search: Search,
    pub study: Study,
}

struct Viewer<'a> {
    view: &'a View<'a>,
    panels: &'a mut Panels,
}

impl Panel {
    pub fn name(self) -> &'static str {
        [
            "Plan",
            "Tree",
            "Inspector",
            "Trees",
            "Nodes",
            "Parts",
            "Parameters",
            "Person",
            "Problems",
            "Search",
            "Charts",
            "History",
            "Crowd",
            "Breakpoints",
            "Tests",
            "Question",
            "Answer",
        ][self as usize]
    }
}

impl Layout {
    fn usual(mode: Mode) -> Self {
        use Panel::*;
        let tabs = |panels: &[Panel]| Self::Tabs(panels.to_vec());
        let above =
            |share, first, second| Self::Above(share, Box::new([tabs(first), tabs(second)]));
        let columns = match mode {
            Mode::Study => {
                return Self::Beside(0.25, Box::new([tabs(&[Question]), tabs(&[Answer])]));
            }
            Mode::Behaviour => [
                above(0.45, &[Parameters, Search], &[Trees, Nodes, Tests]),
                above(0.45, &[Plan], &[Tree]),
                above(0.45, &[Person, History, Crowd, Charts, Problems], &[Inspector, Breakpoints]),
            ],
            Mode::Scene => [
                above(0.68, &[Parts, Search], &[Parameters]),
                above(0.74, &[Plan], &[Charts, Problems]),
                tabs(&[Inspector]),
            ],
        };
        let [left, middle, right] = columns;
        Self::Beside(0.16, Box::new([left, Self::Beside(0.715, Box::new([middle, right]))]))
    }

    fn without_scene() -> Self {
        use Panel::*;
        let tabs = |panels: &[Panel]| Self::Tabs(panels.to_vec());
        let [left, right] =
            [(0.35, [&[Trees, Search][..], &[Nodes]]), (0.62, [&[Inspector], &[Problems]])]
                .map(|(share, parts)| Self::Above(share, Box::new(parts.map(tabs))));
        Self::Beside(0.18, Box::new([left, Self::Beside(0.74, Box::new([tabs(&[Tree]), right]))]))
    }

    /// Sorted. None if any part of it has none, or no room.
    fn panels(&self) -> Option<Vec<Panel>> {
        let mut panels =
            match self {
                Self::Tabs(panels) => panels.clone(),
                Self::Beside(share, parts) | Self::Above(share, parts) => (0.0..=1.0)
                    .contains(share)
                    .then_some([parts[0].panels()?, parts[1].panels()?].concat())?,
            };
        panels.sort();
        (!panels.is_empty()).then_some(panels)
    }

    fn build(&self, tree: &mut Tree<Panel>, at: NodeIndex) {
        let (halves, parts) = match self {
            Self::Tabs(panels) => return tree[at] = Node::leaf_with(panels.clone()),
            Self::Beside(share, parts) => (tree.split_right(at, *share, vec![Panel::Plan]), parts),
            Self::Above(share, parts) => (tree.split_below(at, *share, vec![Panel::Plan]), parts),
        };
        parts.iter().zip(halves).for_each(|(part, at)| part.build(tree, at));
    }

    fn of(tree: &Tree<Panel>, at: NodeIndex) -> Option<Self> {
        let parts = || Some(Box::new([Self::of(tree, at.left())?, Self::of(tree, at.right())?]));
        match tree.iter().nth(at.0)? {
            Node::Leaf(leaf) => Some(Self::Tabs(leaf.tabs.clone())),
            Node::Horizontal(split) => Some(Self::Beside(split.fraction, parts()?)),
            Node::Vertical(split) => Some(Self::Above(split.fraction, parts()?)),
            Node::Empty => None,
        }
    }
}

impl Dock {
    /// A remembered layout counts only if it has the panels of today.
    pub fn new(remembered: &BTreeMap<Mode, Layout>, has_scene: bool) -> Self {
        Self(MODES.map(|mode| {
            let (usual, mut state) = (
                if has_scene { Layout::usual(mode) } else { Layout::without_scene() },
                DockState::new(vec![Panel::Plan]),
            );
            remembered
                .get(&mode)
                .filter(|layout| layout.panels() == usual.panels())
                .unwrap_or(&usual)
                .build(state.main_surface_mut(), NodeIndex::root());
            state
        }))
    }

    pub fn remember(&self, layouts: &mut BTreeMap<Mode, Layout>) {
        let modes = MODES.into_iter().zip(&self.0);
        layouts.extend(modes.filter_map(|(mode, state)| {
            Some((mode, Layout::of(state.main_surface(), NodeIndex::root())?))
        }));
    }

    /// Brings a panel to the front, in this mode if it has it. Gives the mode.
    pub fn reveal(&mut self, panel: Panel, mode: Mode) -> Mode {
        let show = |mode: &Mode| {
            let state = &mut self.0[*mode as usize];
            state.find_tab(&panel).is_some_and(|path| state.set_active_tab(path).is_ok())
        };
        [mode].into_iter().chain(MODES).find(show).unwrap_or(mode)
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View, panels: &mut Panels) {
        DockArea::new(&mut self.0[view.state.mode as usize])
            .id(Id::new(("dock", view.state.mode as usize)))
            .style(style(ui))
            .show_close_buttons(false)
            .show_leaf_close_all_buttons(false)
            .show_leaf_collapse_buttons(false)
            .tab_context_menus(false)
            .show_inside(ui, &mut Viewer { view, panels });
    }
}

impl TabViewer for Viewer<'_> {
    type Tab = Panel;

    fn id(&mut self, panel: &mut Panel) -> Id {
        Id::new(*panel)
    }

    fn title(&mut self, panel: &mut Panel) -> WidgetText {
        panel.name().into()
    }

    fn on_tab_button(&mut self, panel: &mut Panel, response: &Response) {
        response.widget_info(|| {
            WidgetInfo::labeled(WidgetType::Button, true, format!("{} panel", panel.name()))
        });
    }

    fn is_closeable(&self, _: &Panel) -> bool {
        false
    }

    fn allowed_in_windows(&self, _: &mut Panel) -> bool {
        false
    }

    fn scroll_bars(&self, _: &Panel) -> [bool; 2] {
        [false; 2]
    }

    fn ui(&mut self, ui: &mut Ui, panel: &mut Panel) {
        let (view, padded) = (self.view, Frame::NONE.inner_margin(Margin::symmetric(10, 8)));
        let list = match panel {
            Panel::Plan => return self.panels.plan.show(ui, view),
            Panel::Tree => return self.panels.canvas.show(ui, view),
            Panel::Search => {
                padded.show(ui, |ui| self.panels.search.show(ui, view));
                return;
            }
            Panel::Nodes => {
                padded.show(ui, |ui| palette::panel(ui, view));
                return;
            }
            Panel::Charts => {
                padded.show(ui, |ui| charts::show(ui, view));
                return;
            }
            Panel::Question => return self.panels.study.question(ui, view),
            Panel::Answer => return self.panels.study.answer(ui, view),
            Panel::Inspector => inspector::show,
            Panel::Trees => trees::show,
            Panel::Parts => parts::show,
            Panel::Parameters => parameters::show,
            Panel::Person => person::show,
            Panel::Problems => problems::show,
            Panel::History => person::history,
            Panel::Crowd => crowd::show,
            Panel::Breakpoints => breakpoints::show,
            Panel::Tests => tests::show,
        };
        ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| padded.show(ui, |ui| list(ui, view)));
    }
}

fn style(ui: &Ui) -> Style {
    let (colours, mut style) = (theme::colours(ui), Style::from_egui(ui.style()));
    style.main_surface_border_stroke = Stroke::NONE;
    (style.separator.color_idle, style.separator.color_hovered, style.separator.color_dragged) =
        (colours.soft, colours.accent, colours.accent);
    (style.separator.extra, style.separator.extra_interact_width) = (110.0, 6.0);
    (style.tab_bar.bg_fill, style.tab_bar.hline_color, style.tab_bar.corner_radius) =
        (colours.canvas.lerp_to_gamma(colours.panel, 0.35), colours.soft, CornerRadius::ZERO);
    style.tab_bar.show_scroll_bar_on_overflow = false;
    let (tab, behind) = (&mut style.tab, style.tab_bar.bg_fill);
    (
        tab.tab_body.inner_margin,
        tab.tab_body.stroke,
        tab.tab_body.corner_radius,
        tab.tab_body.bg_fill,
    ) = (Margin::ZERO, Stroke::NONE, CornerRadius::ZERO, colours.panel);
    for (look, fill, text, outline) in [
        (&mut tab.active, colours.panel, colours.strong, colours.soft),
        (&mut tab.focused, colours.panel, colours.strong, colours.soft),
        (&mut tab.inactive, behind, colours.faint, behind),
        (&mut tab.hovered, colours.panel, colours.text, colours.soft),
        (&mut tab.active_with_kb_focus, colours.panel, colours.strong, colours.accent),
        (&mut tab.focused_with_kb_focus, colours.panel, colours.strong, colours.accent),
        (&mut tab.inactive_with_kb_focus, behind, colours.text, colours.accent),
    ] {
        (look.bg_fill, look.text_color, look.outline_color, look.corner_radius) =
            (fill, text, outline, CornerRadius::ZERO);
    }
    style
}
