//! Changes to a project's settings: what variants and timetables are made of.

use std::fmt;

use serde::{Deserialize, de::IgnoredAny};
use throng_runtime::{Arg, Problem, syntax::Document};

/// The kinds of named part, each with the list of `project.ron` that it is in.
pub(super) const LISTS: [(&str, &str); 12] = [
    ("Parameter", "parameters"),
    ("Level", "levels"),
    ("Stairs", "stairs"),
    ("Lift", "lifts"),
    ("Zone", "zones"),
    ("Object", "objects"),
    ("Vehicle", "vehicles"),
    ("Connection", "connections"),
    ("Line", "lines"),
    ("Picture", "pictures"),
    ("Profile", "profiles"),
    ("Arrival", "arrivals"),
];

/// One change to what `project.ron` says. The file itself stays as it is.
#[derive(Debug, Clone)]
pub struct Change(Kind);

#[derive(Debug, Clone)]
enum Kind {
    Set(String, Document),
    Edit(String, Document),
    Add(Document),
    Remove(String, Document),
}

impl Change {
    /// Gives a parameter a value.
    pub fn set(parameter: &str, value: f64) -> Self {
        Self(Kind::Set(parameter.to_owned(), value.into()))
    }

    /// Reads a change as a variant has it: `Set("demand", 2)`, `Edit("Kiosk", (at: (3, 4)))`,
    /// `Add(Object(name: "Bench", at: (1, 2)))` or `Remove("Kiosk")`.
    pub fn read(text: &str) -> Result<Self, Problem> {
        Self::from_document(&Document::read(text)?)
    }

    /// The parameter that it sets and the number that it gives it, if that is all that it does.
    #[doc(hidden)]
    pub fn setting(&self) -> Option<(&str, f64)> {
        let Kind::Set(name, value) = &self.0 else { return None };
        Some((name, value.line().parse().ok()?))
    }

    /// The changes in the list at `path`.
    pub(crate) fn list(document: &Document, path: &[&str]) -> Result<Vec<Self>, Problem> {
        let list = document.get(path);
        list.iter()
            .flat_map(Document::parts)
            .map(|(_, change)| Self::from_document(&change))
            .collect()
    }

    fn from_document(document: &Document) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        enum Written {
            Set(String, IgnoredAny),
            Edit(String, IgnoredAny),
            Add(IgnoredAny),
            Remove(String),
        }
        let last = document.parts().last().map_or_else(|| document.clone(), |(_, part)| part);
        Ok(Self(match document.decode(&|_| Ok(0.0))? {
            Written::Set(name, _) => Kind::Set(name, last),
            Written::Edit(name, _) => Kind::Edit(name, last),
            Written::Add(_) => Kind::Add(last),
            Written::Remove(name) => Kind::Remove(name, last),
        }))
    }

    /// Adds changes to a list, and drops the earlier ones that they leave without effect.
    pub(crate) fn merge(changes: &mut Vec<Self>, more: Vec<Self>) {
        let overrides = |new: &Self, old: &Self| match (&new.0, &old.0) {
            (Kind::Set(a, _), Kind::Set(b, _)) => a == b,
            (Kind::Edit(a, new), Kind::Edit(b, old)) => {
                a == b
                    && old.parts().all(|(field, _)| field != "name" && new.get(&[field]).is_some())
            }
            _ => false,
        };
        changes.retain(|old| !more.iter().any(|new| overrides(new, old)));
        changes.extend(more);
    }

    /// The name of the part that it needs to be there.
    pub(super) fn subject(&self) -> Option<&String> {
        match &self.0 {
            Kind::Set(name, _) | Kind::Edit(name, _) | Kind::Remove(name, _) => Some(name),
            Kind::Add(_) => None,
        }
    }

    /// Whether it sets a parameter that has another value in the `new` settings than in the `old`.
    pub(super) fn is_superseded(&self, old: &Document, new: &Document) -> bool {
        let Kind::Set(name, _) = &self.0 else { return false };
        let value = |settings: &Document| {
            let (list, index) = find(settings, name, &LISTS[..1], "parameter").ok()?;
            settings.get(&[list, &index.to_string(), "value"])?.decode::<Arg>(&|_| Ok(0.0)).ok()
        };
        value(old) != value(new)
    }

    pub(crate) fn apply(&self, settings: &mut Document) -> Result<(), Problem> {
        let (Kind::Set(_, written)
        | Kind::Edit(_, written)
        | Kind::Add(written)
        | Kind::Remove(_, written)) = &self.0;
        self.try_apply(settings).map_err(|problem| problem.at(written.locate::<&str>(&[])))
    }

    fn try_apply(&self, settings: &mut Document) -> Result<(), Problem> {
        match &self.0 {
            Kind::Set(name, value) => {
                let (list, index) = find(settings, name, &LISTS[..1], "parameter")?;
                settings.set(&[list, &index.to_string(), "value"], value.clone());
            }
            Kind::Edit(name, fields) => {
                let (list, index) = find(settings, name, &LISTS, "part")?;
                if fields.parts().next().is_none_or(|(field, _)| field.is_empty()) {
                    let problem = Problem::error("expected the fields to change");
                    return Err(problem
                        .with_mend(format!("write it like `Edit(\"{name}\", (at: (3, 4)))`")));
                }
                for (field, value) in fields.parts() {
                    settings.set(&[list, &index.to_string(), field], value);
                }
            }
            Kind::Add(part) => {
                let Some((_, list)) = LISTS.iter().find(|(kind, _)| *kind == part.name()) else {
                    let problem =
                        Problem::error("expected what to add, as in `Add(Object(name: …))`");
                    return Err(problem.with_choices(part.name(), LISTS.map(|(kind, _)| kind)));
                };
                settings.insert(&[list], usize::MAX, part.clone());
            }
            Kind::Remove(name, _) => {
                let (list, index) = find(settings, name, &LISTS, "part")?;
                settings.remove(&[list, &index.to_string()]);
            }
        }
        Ok(())
    }
}

/// As [`Change::read`] takes it.
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = match &self.0 {
            Kind::Set(name, value) => Document::tuple("Set", [name.as_str().into(), value.clone()]),
            Kind::Edit(name, fields) => {
                Document::tuple("Edit", [name.as_str().into(), fields.clone()])
            }
            Kind::Add(part) => Document::tuple("Add", [part.clone()]),
            Kind::Remove(name, _) => Document::tuple("Remove", [name.as_str().into()]),
        };
        f.write_str(&written.line())
    }
}

/// The name of every part in the lists, with its list and its index there.
pub(super) fn names(
    settings: &Document,
    lists: &[(&str, &'static str)],
) -> Vec<(String, &'static str, usize)> {
    let mut names = Vec::new();
    for (_, list) in lists {
        for (index, (_, part)) in settings.get(&[list]).iter().flat_map(Document::parts).enumerate()
        {
            let name = part.get(&["name"]).and_then(|name| name.text().map(str::to_owned));
            names.extend(name.map(|name| (name, *list, index)));
        }
    }
    names
}

fn find(
    settings: &Document,
    name: &str,
    lists: &[(&str, &'static str)],
    noun: &str,
) -> Result<(&'static str, usize), Problem> {
    let names = names(settings, lists);
    names
        .iter()
        .find(|(known, ..)| known == name)
        .map(|(_, list, index)| (*list, *index))
        .ok_or_else(|| {
            Problem::error(format!("the project has no {noun} named `{name}`"))
                .with_mend(format!("add the {noun} to project.ron"))
                .with_choices(name, names.iter().map(|(known, ..)| known))
        })
}
