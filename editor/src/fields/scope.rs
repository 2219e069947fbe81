//! What a value can name, which depends on where it stands.

use throng_runtime::{Arg, Type};

use super::Spec;
use crate::workspace::View;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    /// In the open tree.
    Tree,
    /// About somebody, in whatever tree they are.
    Person,
    /// A trait, which is worked out as somebody comes in.
    Birth,
    /// Any other number of the settings.
    Settings,
    /// It cannot be a formula.
    None,
}

/// Something that a formula can read.
pub(super) struct Entry<'a> {
    pub group: &'a str,
    pub name: &'a str,
    pub signature: String,
    pub help: &'a str,
    pub ty: &'a Type,
}

impl Scope {
    /// The nearest first: memory, then the project's own names, and mathematics last.
    pub(super) fn entries<'a>(self, view: &View<'a>) -> Vec<Entry<'a>> {
        let keys = view.memory.iter().filter(|_| self == Self::Tree);
        let mut entries: Vec<_> = keys
            .map(|key| Entry {
                group: "Memory",
                name: &key.name,
                signature: key.name.clone(),
                help: "A memory key of this tree.",
                ty: &key.ty,
            })
            .collect();
        for (name, arg) in view
            .tree()
            .iter()
            .flat_map(|tree| &tree.defaults)
            .filter(|(name, _)| self == Self::Tree && view.catalogue().sense(name).is_none())
        {
            let ty = match arg {
                Arg::Bool(_) => &Type::Bool,
                Arg::Number(_) => &Type::Number,
                _ => &Type::Text,
            };
            entries.push(Entry { group: "Traits", name, signature: name.clone(), help: "The project lacks this trait or parameter, so the tree's own default counts.", ty });
        }
        let senses =
            view.catalogue().senses().iter().filter(|sense| match (self, &*sense.category) {
                (Self::Tree | Self::Person, _)
                | (Self::Birth, "Traits")
                | (Self::Birth | Self::Settings, "Maths" | "Parameters") => true,
                (scope, _) => scope == Self::Birth && sense.name == "speed",
            });
        entries.extend(senses.map(|sense| Entry {
            group: &sense.category,
            name: &sense.name,
            signature: sense.signature(),
            help: &sense.help,
            ty: &sense.returns,
        }));
        entries.sort_by_key(|entry| {
            (
                ["Memory", "Traits", "Parameters"]
                    .iter()
                    .position(|group| *group == entry.group)
                    .unwrap_or(3),
                entry.group == "Maths",
                entry.group,
            )
        });
        entries
    }

    /// What a list can offer for a text or a thing.
    pub(super) fn choices(self, view: &View, spec: &Spec) -> Vec<Arg> {
        let catalogue = view.catalogue();
        let mut choices: Vec<Arg> =
            spec.default.iter().filter(|default| **default == Arg::from("")).cloned().collect();
        match (spec.vocabulary, &spec.ty) {
            (Some(vocabulary), _) => choices
                .extend(catalogue.vocabulary(vocabulary).iter().map(|word| word.as_str().into())),
            (None, Type::Thing(_)) => {
                let keys = self.entries(view).into_iter().filter(|entry| {
                    entry.signature == entry.name
                        && *entry.ty != Type::Any
                        && catalogue.fits(entry.ty, &spec.ty)
                });
                choices.extend(
                    keys.map(|entry| Arg::Key(entry.name.to_owned()))
                        .chain(catalogue.names(&spec.ty).map(Arg::from)),
                );
            }
            _ => choices.clear(),
        }
        choices
    }
}
