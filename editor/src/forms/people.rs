//! The fields that say who comes, when, and from where.

use egui::Ui;
use egui_phosphor::regular as icons;
use throng_runtime::{Arg, Type, syntax::Document};
use throng_widgets::theme;

use super::{
    control::{self, arg},
    schema::{Control, Field, WHENS},
};
use crate::{
    controls,
    edits::{Edit, Name, PartEdit},
    fields::{self, Changed, Scale, Scope, Spec},
    workspace::{Intent, View},
};

/// The lists of what people can get off, and of all that they can be sent to.
const CALLERS: [&str; 2] = ["vehicles", "connections"];
pub(super) const PLACES: [&str; 4] = ["zones", "vehicles", "connections", "objects"];

pub(super) fn when(
    ui: &mut Ui,
    view: &View,
    field: &Field,
    value: Option<&Document>,
) -> Option<Document> {
    let way = WHENS.iter().find(|(name, ..)| Some(*name) == value.map(Document::name));
    let picked = fields::row(
        ui,
        field.label,
        "",
        |_| {},
        |ui| {
            controls::pick(
                ui,
                field.label,
                ui.available_width(),
                way.map_or("", |way| way.1),
                &WHENS.map(|way| way.1),
            )
        },
    );
    let mut changed = picked
        .map(|index| &WHENS[index])
        .filter(|new| Some(new.0) != way.map(|way| way.0))
        .map(|(name, _, fields)| match *name {
            "File" => Document::tuple(name, ["people.csv".into()]),
            _ => Document::record(name, [(fields[0].key, 30.0.into())]),
        });
    for (field, value) in way.iter().flat_map(|way| way.2).filter_map(|field| Some((field, value?)))
    {
        if let Some(new) = ui.push_id(field.key, |ui| control::show(ui, view, field, value)).inner {
            changed = Some(with(value, field.key, new));
        }
    }
    changed
}

/// A copy with one field or entry set, or taken out.
pub(super) fn with(whole: &Document, key: &str, value: Option<Document>) -> Document {
    let mut whole = whole.clone();
    match value {
        Some(value) => _ = whole.set(&[key], value),
        None => whole.remove(&[key]),
    }
    whole
}

/// The `from` and `to` that an arrival needs once its people come in another way.
pub(super) fn ends_for(
    view: &View,
    when: &Document,
    arrival: &Document,
) -> Vec<(&'static str, Option<Document>)> {
    if when.name() == "File" {
        let level = view.work.setup().scene.levels.first().map(|level| level.name.as_str().into());
        return vec![("from", None), ("to", None), ("level", arrival.get(&["level"]).or(level))];
    }
    let possible = names(view, if when.name() == "EachCall" { &CALLERS } else { &["zones"] });
    let fits = arrival
        .get(&["from"])
        .is_some_and(|from| from.parts().all(|(name, _)| possible.contains(&name)));
    if fits {
        Vec::new()
    } else {
        vec![("from", Some(Document::map(possible.first().map(|name| (*name, 1.0.into())))))]
    }
}

pub(super) fn names<'a>(view: &View<'a>, lists: &[&str]) -> Vec<&'a str> {
    view.work
        .setup()
        .parts
        .iter()
        .filter(|(_, list, _)| lists.contains(list))
        .map(|(name, ..)| name.as_str())
        .collect()
}

pub(super) fn weights(
    ui: &mut Ui,
    view: &View,
    field: &Field,
    arrival: &Document,
) -> Changed<Document> {
    let map = arrival.get(&[field.key]).unwrap_or_else(|| Document::map([]));
    let mut others = names(
        view,
        match field.control {
            Control::Origins
                if arrival.get(&["when"]).is_some_and(|when| when.name() == "EachCall") =>
            {
                &CALLERS
            }
            Control::Origins => &["zones"],
            Control::Profiles => &["profiles"],
            _ => &PLACES,
        },
    );
    if others.is_empty()
        && matches!(field.control, Control::Profiles)
        && map.parts().next().is_none()
    {
        return None;
    }
    others.retain(|name| map.get(&[name]).is_none());
    controls::section(ui, &format!("{}, by weight", field.label));
    let mut changed = None;
    // One scale for all, so that the sliders show the shares.
    let heaviest = map
        .parts()
        .filter_map(|(_, weight)| weight.decode::<f64>(&|_| Ok(0.0)).ok())
        .fold(5.0, f64::max);
    let scale = Scale {
        limits: Some((0.0, 1e12)),
        slider: Some((0.0, 10_f64.powf(heaviest.log10().ceil()))),
        ..Scale::default()
    };
    for (name, weight) in map.parts() {
        let spec =
            Spec { help: field.help, scale, ..Spec::new(name, Type::Number, Scope::Settings) };
        let new = ui.push_id(name, |ui| {
            removable(ui, &format!("{name} from {}", field.label), |ui| {
                fields::value(ui, view, &spec, arg(&weight).as_ref())
            })
        });
        changed = new.inner.map(|new| with(&map, name, new.map(Into::into))).or(changed);
    }
    if !others.is_empty()
        && let Some(index) = controls::pick(
            ui,
            &format!("Add to {}", field.label),
            ui.available_width(),
            "Add…",
            &others,
        )
    {
        changed = Some(with(&map, others[index], Some(1.0.into())));
    }
    changed.map(|map| Some(map).filter(|map| map.parts().next().is_some()))
}

/// Fields with a cross beside them, which gives none.
pub(super) fn removable<T>(
    ui: &mut Ui,
    name: &str,
    fields: impl FnOnce(&mut Ui) -> Changed<T>,
) -> Changed<T> {
    let line = ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let changed = ui.vertical(|ui| {
            ui.set_width(ui.available_width() - 24.0);
            fields(ui)
        });
        ui.horizontal(|ui| controls::icon_button(ui, icons::X, &format!("Remove {name}")))
            .inner
            .clicked()
            .then_some(None)
            .or(changed.inner)
    });
    line.inner
}

fn trait_spec<'a>(view: &View, name: &'a str, value: Option<&Arg>) -> Spec<'a> {
    let ty = match value {
        Some(Arg::Bool(_)) => Type::Bool,
        Some(Arg::Text(_)) => Type::Text,
        _ => view.catalogue().sense(name).map_or(Type::Number, |sense| sense.returns.clone()),
    };
    let scale = if name == "speed" {
        Scale { unit: "m/s", slider: Some((0.3, 3.0)), ..Scale::default() }
    } else {
        Scale::default()
    };
    Spec { scale, ..Spec::new(name, ty, Scope::Birth) }
}

fn usual_speed() -> Arg {
    Arg::Expr(throng_sim::Setup::USUAL_SPEED.to_owned())
}

/// The traits that everybody has.
pub(super) fn common_traits(ui: &mut Ui, view: &View) {
    let map = view.work.setup().document.get(&["traits"]).unwrap_or_else(|| Document::map([]));
    let set = |name: &str, value: Option<Arg>, gesture| {
        view.edit_parts(
            PartEdit::Set(vec![(
                vec!["traits".to_owned()],
                Some(with(&map, name, value.map(Into::into))),
            )]),
            gesture,
        );
    };
    controls::section(ui, "Traits");
    theme::hint(
        ui,
        "Each person draws these on coming in, and trees can read them. Profiles can replace them.",
    );
    let speed = map.get(&["speed"]).as_ref().and_then(arg);
    let shown = ui.push_id("speed", |ui| {
        fields::value(
            ui,
            view,
            &Spec { default: Some(usual_speed()), ..trait_spec(view, "speed", None) },
            speed.as_ref(),
        )
    });
    shown.inner.into_iter().for_each(|new| set("speed", new, Some(shown.response.id)));
    for (name, value) in
        map.parts().filter(|(name, _)| *name != "speed").map(|(name, value)| (name, arg(&value)))
    {
        let shown = ui.push_id(name, |ui| {
            ui.add_space(4.0);
            removable(ui, name, |ui| {
                let rename = |new| view.edit(Edit::Rename(Name::Trait(name.to_owned()), new));
                fields::value(
                    ui,
                    view,
                    &Spec { rename: Some(&rename), ..trait_spec(view, name, value.as_ref()) },
                    value.as_ref(),
                )
            })
        });
        shown.inner.into_iter().for_each(|new| set(name, new, Some(shown.response.id)));
    }
    ui.add_space(4.0);
    for (noun, value) in [
        ("number", Arg::Expr("uniform(0, 1)".into())),
        ("yes-or-no trait", Arg::Expr("chance(0.5)".into())),
    ] {
        if let Some(name) =
            controls::entered_text(ui, &format!("New {noun}"), &format!("Name a new {noun}…"), "")
        {
            match view.snapshot.registry().check_name(name.trim()) {
                Ok(()) => set(name.trim(), Some(value), None),
                Err(problem) => view.ask(Intent::Tell(Some(problem.softened()))),
            }
        }
    }
}

/// Every trait, as this profile has it. One that is set to the project's is taken out.
pub(super) fn profile_traits(
    ui: &mut Ui,
    view: &View,
    field: &Field,
    own: Option<&Document>,
) -> Changed<Document> {
    let (own, common) = (
        own.cloned().unwrap_or_else(|| Document::map([])),
        view.work.setup().document.get(&["traits"]),
    );
    let senses = view
        .catalogue()
        .senses()
        .iter()
        .filter(|sense| sense.category == "Traits")
        .map(|sense| sense.name.as_str());
    let mut names = vec!["speed"];
    for name in senses.chain(own.parts().map(|(name, _)| name)) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    controls::section(ui, field.label);
    theme::hint(ui, format!("{} New traits are made under “Project and traits”.", field.help));
    let mut changed = None;
    for name in names {
        let default = common
            .as_ref()
            .and_then(|common| arg(&common.get(&[name])?))
            .or((name == "speed").then(usual_speed));
        let value = own.get(&[name]).as_ref().and_then(arg);
        let spec = Spec {
            default: default.clone(),
            ..trait_spec(view, name, value.as_ref().or(default.as_ref()))
        };
        let new = ui.push_id(name, |ui| {
            let new = fields::value(ui, view, &spec, value.as_ref());
            (value.is_some()
                && default.is_some()
                && ui.small_button(format!("Use the project's {name}")).clicked())
            .then_some(None)
            .or(new)
        });
        changed = new.inner.map(|new| with(&own, name, new.map(Into::into))).or(changed);
    }
    changed.map(|map| Some(map).filter(|map| map.parts().next().is_some()))
}

/// How many of the people have a profile.
pub(super) fn share(ui: &mut Ui, view: &View, list: &str, profile: &Document) {
    let weight = |profile: &Document| {
        profile
            .get(&["weight"])
            .map_or(Ok(1.0), |it| it.decode(&|_| Ok(f64::NAN)))
            .unwrap_or(f64::NAN)
    };
    let all = view.work.setup().document.get(&["profiles"]).filter(|_| list == "profiles");
    if let Some(share) = all
        .map(|all| weight(profile) / all.parts().map(|(_, it)| weight(&it)).sum::<f64>())
        .filter(|share| share.is_finite())
    {
        ui.add_space(6.0);
        theme::hint(
            ui,
            format!(
                "By its weight, {:.0}% of the people have this profile, unless their arrival has a mix of its own.",
                100.0 * share
            ),
        );
    }
}
