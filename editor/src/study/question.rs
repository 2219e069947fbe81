//! The form in which a study is asked for.

use std::collections::{BTreeMap, BTreeSet};

use egui::{DragValue, Ui};
use throng_crowd::scene::{Shape, Zone};
use throng_sim::Change;
use throng_studies::{Case, Region, Search, Study, figures_of, read_values};
use throng_widgets::theme;

use crate::{
    controls::{self, Named},
    workspace::View,
};

pub(super) enum Task {
    Study(Study),
    Search(Box<Search>),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Compare,
    Sweep,
    Optimise,
}

pub(super) struct Question {
    kind: Kind,
    /// The layouts to compare, in the order in which they were ticked.
    layouts: Vec<Option<String>>,
    /// The parameters to sweep, with their values as they are typed.
    swept: BTreeMap<String, String>,
    /// What the two sorts of study are asked, but for their cases and their start.
    study: Study,
    search: Search,
    /// A parameter, and its value while searching.
    coarse: (Option<String>, f64),
}

impl Task {
    pub fn runs(&self) -> usize {
        match self {
            Self::Study(study) => study.cases.len() * study.seeds,
            Self::Search(search) => search.runs(),
        }
    }
}

impl Default for Question {
    fn default() -> Self {
        Self {
            kind: Kind::Compare,
            layouts: vec![None],
            swept: BTreeMap::new(),
            study: Study::new(Vec::new()),
            search: Search::new(Case::new(None)),
            coarse: (None, 0.0),
        }
    }
}

impl Question {
    /// What it asks for, or what it lacks.
    pub fn task(&self, view: &View) -> Result<Task, String> {
        let (here, mut study) = (Case::new(view.work.variant()), self.study.clone());
        study.cases = match self.kind {
            Kind::Compare if self.layouts.len() < 2 => {
                return Err("Tick two or more layouts.".to_owned());
            }
            Kind::Compare => self.layouts.iter().map(|it| Case::new(it.as_deref())).collect(),
            Kind::Sweep if self.swept.is_empty() => return Err("Tick a parameter.".to_owned()),
            Kind::Sweep => {
                let values =
                    self.swept.iter().map(|(name, text)| Ok((name.clone(), read_values(text)?)));
                let sweep = values
                    .collect::<Result<Vec<_>, _>>()
                    .and_then(|all| Study::sweep(vec![here], &all));
                sweep.map_err(|problem| controls::in_full(&problem))?.cases
            }
            Kind::Optimise => {
                let mut search = self.search.clone();
                let has_parts =
                    !search.movable.is_empty() || search.new_signs > 0 || !search.tuned.is_empty();
                if !(has_parts || search.appeal || search.widths || search.walkways) {
                    return Err("Tick what may change.".to_owned());
                }
                (search.start, search.seeds, search.duration) = (here, study.seeds, study.duration);
                search.coarse =
                    self.coarse.0.iter().map(|name| Change::set(name, self.coarse.1)).collect();
                return Ok(Task::Search(Box::new(search)));
            }
        };
        Ok(Task::Study(study))
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        ui.horizontal(|ui| {
            for (kind, name) in
                [(Kind::Compare, "Compare"), (Kind::Sweep, "Sweep"), (Kind::Optimise, "Optimise")]
            {
                ui.selectable_value(&mut self.kind, kind, name);
            }
        });
        self.forget_what_is_gone(view);
        let here = Case::new(view.work.variant()).name;
        match self.kind {
            Kind::Compare => self.layouts(ui, view),
            Kind::Sweep => self.sweep(ui, view, &here),
            Kind::Optimise => {
                theme::hint(ui, format!("Starts from “{here}”, which is chosen in the top bar."));
                self.freedoms(ui, view);
                self.aim(ui, view);
                self.effort(ui, view);
            }
        }
        controls::section(
            ui,
            if self.kind == Kind::Optimise { "Confirming the winner" } else { "Runs" },
        );
        if self.kind != Kind::Optimise {
            let figures = figures_of(view.work.files(), &view.work.setup().scene);
            let figures: Vec<_> = figures.into_iter().map(|it| (it.name, it.label)).collect();
            line(ui, "Verdict on", |ui, name| {
                controls::pick_value(
                    ui,
                    name,
                    ui.available_width(),
                    &mut self.study.figure,
                    &figures,
                )
            });
        }
        line(ui, "Seeds", |ui, name| {
            ui.add(DragValue::new(&mut self.study.seeds).range(2..=1000).speed(0.1)).named(name)
        });
        optional(ui, "Stop each run at", &mut self.study.duration, 300.0, |it| {
            it.range(1.0..=86_400.0).suffix(" s")
        });
    }

    fn forget_what_is_gone(&mut self, view: &View) {
        let (setup, variants) = (view.work.setup(), view.work.variants());
        let has = |name: &String| setup.parameters.iter().any(|it| it.name == *name);
        self.layouts.retain(|layout| layout.as_ref().is_none_or(|name| variants.contains(name)));
        self.swept.retain(|name, _| has(name));
        self.search.tuned.retain(|(name, _)| has(name));
        self.coarse.0.take_if(|name| !has(name));
        self.search.movable.retain(|word| movable(view).contains(word));
    }

    fn layouts(&mut self, ui: &mut Ui, view: &View) {
        controls::section(ui, "Layouts");
        let variants = view.work.variants();
        for layout in [None].into_iter().chain(variants.iter().cloned().map(Some)) {
            let name = Case::new(layout.as_deref()).name;
            tick(ui, &name, &mut self.layouts, layout);
        }
        theme::hint(
            ui,
            match self.layouts.first() {
                _ if variants.is_empty() => {
                    "Make a variant first, with the list at the right of the top bar.".to_owned()
                }
                Some(first) => format!(
                    "The others are held against “{}”, which was ticked first.",
                    Case::new(first.as_deref()).name
                ),
                None => "The others are held against the one that you tick first.".to_owned(),
            },
        );
    }

    fn sweep(&mut self, ui: &mut Ui, view: &View, here: &str) {
        controls::section(ui, "Parameters");
        for parameter in &view.work.setup().parameters {
            let (name, mut is_on) = (&parameter.name, self.swept.contains_key(&parameter.name));
            ui.checkbox(&mut is_on, name).on_hover_text(&parameter.help);
            if is_on {
                let around = [0.5, 1.0, 1.5].map(|times| parameter.value * times);
                let is_count = parameter.value.fract() == 0.0 && parameter.value > 3.0;
                let around = around.map(|it| {
                    if is_count { it.round() } else { (it * 1e6).round() / 1e6 }.to_string()
                });
                let whole = parameter
                    .slider
                    .filter(|_| parameter.value == 0.0)
                    .map(|(low, high)| format!("{low}..{high}"));
                let text = self
                    .swept
                    .entry(name.clone())
                    .or_insert_with(|| whole.unwrap_or(around.join(", ")));
                ui.add(controls::text_box(text)).named(&format!("Values of {name}"));
            } else {
                self.swept.remove(name);
            }
        }
        theme::hint(
            ui,
            format!(
                "Write 1, 1.5, 2, or 1..2:4 for four values from 1 to 2. Every combination is run in “{here}”."
            ),
        );
    }

    fn freedoms(&mut self, ui: &mut Ui, view: &View) {
        let (setup, search) = (view.work.setup(), &mut self.search);
        controls::section(ui, "What may change");
        movable(view).into_iter().for_each(|word| {
            tick(ui, &format!("The place of each {word}"), &mut search.movable, word)
        });
        if setup.scene.zones.iter().any(|zone| zone.kind == "goal") {
            line(ui, "New signs", |ui, name| {
                ui.add(DragValue::new(&mut search.new_signs).range(0..=100).speed(0.05)).named(name)
            });
        } else {
            search.new_signs = 0;
        }
        let has_signs =
            search.new_signs > 0 || setup.scene.objects.iter().any(|it| it.sign_range.is_some());
        let has_walkways = setup
            .scene
            .levels
            .iter()
            .flat_map(|it| &it.floors)
            .any(|it| matches!(it, Shape::Line(..)));
        for (is_possible, is_on, label) in [
            (has_signs, &mut search.appeal, "The appeal of the signs"),
            (has_walkways, &mut search.widths, "The widths of walkways"),
            (has_walkways, &mut search.walkways, "Which walkways there are"),
        ] {
            *is_on &= is_possible;
            is_possible.then(|| ui.checkbox(is_on, label));
        }
        if search.widths || search.walkways {
            optional(ui, "Most area", &mut search.most_area, 1.0, |it| {
                it.range(1.0..=10.0).speed(0.01).suffix(" × the start's")
            });
        }
        let tunable: Vec<_> = setup.parameters.iter().filter(|it| it.slider.is_some()).collect();
        if !tunable.is_empty() {
            let title = format!("Parameters, within their sliders ({} ticked)", search.tuned.len());
            egui::CollapsingHeader::new(title).id_salt("tuned").show(ui, |ui| {
                tunable
                    .iter()
                    .for_each(|it| tick(ui, &it.name, &mut search.tuned, (it.name.clone(), None)));
            });
        }
        let zones =
            setup.scene.zones.iter().map(|it| (Some(Region::Zone(it.name.clone())), &*it.name));
        let regions: Vec<_> = [(None, "Anywhere")].into_iter().chain(zones).collect();
        line(ui, "Within", |ui, name| {
            controls::pick_value(ui, name, ui.available_width(), &mut search.region, &regions)
        });
    }

    fn aim(&mut self, ui: &mut Ui, view: &View) {
        controls::section(ui, "What to lower");
        let (figures, weights) =
            (figures_of(view.work.files(), &view.work.setup().scene), &mut self.search.weights);
        weights.retain_mut(|(name, weight)| {
            let Some(figure) = figures.iter().find(|it| it.name == *name) else { return false };
            let mut is_kept = true;
            ui.horizontal(|ui| {
                ui.checkbox(&mut is_kept, &figure.label);
                let field =
                    ui.add(DragValue::new(weight).range(-100.0..=100.0).speed(0.05).prefix("× "));
                field
                    .named(&format!("Weight of {}", figure.label))
                    .on_hover_text("Its weight. Below 0, it is raised.");
            });
            is_kept
        });
        let free: Vec<_> =
            figures.iter().filter(|it| weights.iter().all(|(name, _)| *name != it.name)).collect();
        let labels: Vec<_> = free.iter().map(|it| &it.label).collect();
        let picked =
            controls::pick(ui, "Add a figure", ui.available_width(), "Add a figure…", &labels);
        weights.extend(picked.map(|index| (free[index].name.clone(), 1.0)));
        if weights.is_empty() {
            theme::hint(
                ui,
                "With none, it is people's time for service points and parameters, and otherwise the four figures of walkability.",
            );
        }
    }

    fn effort(&mut self, ui: &mut Ui, view: &View) {
        controls::section(ui, "While searching");
        let search = &mut self.search;
        for (label, count, most) in [
            ("Iterations", &mut search.iterations, 1000),
            ("Temperatures", &mut search.temperatures, 10),
            ("Chains at each", &mut search.chains, 100),
        ] {
            line(ui, label, |ui, name| {
                ui.add(DragValue::new(count).range(1..=most).speed(0.1)).named(name)
            });
        }
        optional(ui, "Stop each try at", &mut search.coarse_duration, 300.0, |it| {
            it.range(1.0..=86_400.0).suffix(" s")
        });
        let parameters = &view.work.setup().parameters;
        let names: Vec<_> = [(None, "No parameter")]
            .into_iter()
            .chain(parameters.iter().map(|it| (Some(it.name.clone()), &*it.name)))
            .collect();
        line(ui, "Cheaper by", |ui, name| {
            let (chosen, value) = &mut self.coarse;
            if controls::pick_value(
                ui,
                name,
                (ui.available_width() - 70.0).max(60.0),
                chosen,
                &names,
            ) {
                *value = parameters
                    .iter()
                    .find(|it| Some(&it.name) == chosen.as_ref())
                    .map_or(0.0, |it| it.value);
            }
            chosen.is_some().then(|| {
                ui.add(DragValue::new(value).prefix("= ")).named("Its value while searching")
            });
        });
    }
}

/// The kinds of the objects, or the names of those that have none, and the kinds of the zones.
fn movable(view: &View) -> BTreeSet<String> {
    let scene = &view.work.setup().scene;
    let objects =
        scene.objects.iter().map(|it| if it.kind.is_empty() { &it.name } else { &it.kind });
    objects
        .chain(
            scene
                .zones
                .iter()
                .map(|it| &it.kind)
                .filter(|kind| !["", "steps", Zone::COUNTING].contains(&kind.as_str())),
        )
        .cloned()
        .collect()
}

/// A box that says whether the list has the item.
fn tick<T: PartialEq>(ui: &mut Ui, label: &str, list: &mut Vec<T>, item: T) {
    let mut is_on = list.contains(&item);
    if ui.checkbox(&mut is_on, label).changed() {
        if is_on { list.push(item) } else { list.retain(|it| *it != item) }
    }
}

fn line<R>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui, &str) -> R) {
    ui.horizontal(|ui| {
        let width = ui.label(label).rect.width();
        ui.add_space((96.0 - width).max(0.0));
        control(ui, label);
    });
}

fn optional(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    usual: f64,
    style: impl FnOnce(DragValue) -> DragValue,
) {
    ui.horizontal(|ui| {
        let mut is_on = value.is_some();
        ui.checkbox(&mut is_on, label);
        *value = is_on.then(|| value.unwrap_or(usual));
        value.as_mut().map(|value| {
            ui.add(style(DragValue::new(value))).named(&format!("{label}: the value"))
        });
    });
}
