//! The settings as an editor shows and changes them: in one variant, and sound or not.

use throng_crowd::Scene;
use throng_runtime::{Problem, syntax::Document};

use super::{
    Change, Parameter, Picture,
    change::{LISTS, names},
    stage::{changed, decode},
};

/// What `project.ron` says once a variant's changes are made.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Setup {
    /// The settings, with their formulas as they are written.
    pub document: Document,
    /// The scene, with its formulas worked out. It may have faults.
    pub scene: Scene,
    /// The parameters.
    pub parameters: Vec<Parameter>,
    /// The background pictures.
    pub pictures: Vec<Picture>,
    /// Every named part: its name, the list that it is in and its index there.
    pub parts: Vec<(String, &'static str, usize)>,
    /// The variant, unless its changes cannot be made.
    pub variant: Option<String>,
}

impl Setup {
    /// The `speed` of people who are given none: Weidmann's mean for walking freely, with his
    /// spread cut off at about two deviations.
    pub const USUAL_SPEED: &str = "clamp(normal(1.34, 0.26), 0.8, 1.9)";

    /// While the settings cannot be decoded, as when a formula is half typed, the scene, the
    /// parameters and the pictures are the `earlier` ones.
    pub fn new(settings: &Document, variant: Option<&str>, earlier: Option<&Self>) -> Self {
        let varied = variant.and_then(|_| changed(settings, variant, &[]).ok());
        let variant = variant.filter(|_| varied.is_some()).map(str::to_owned);
        let document = varied.unwrap_or_else(|| settings.clone());
        let (scene, parameters, pictures) = match decode(&document) {
            Ok((mut decoded, _)) => (decoded.take_scene(), decoded.parameters, decoded.pictures),
            Err(_) => earlier
                .map(|it| (it.scene.clone(), it.parameters.clone(), it.pictures.clone()))
                .unwrap_or_default(),
        };
        Self { parts: names(&document, &LISTS), document, scene, parameters, pictures, variant }
    }

    /// The same after more changes, which have to be sound.
    pub fn with(
        settings: &Document,
        variant: Option<&str>,
        changes: &[Change],
    ) -> Result<Self, Problem> {
        let document = changed(settings, variant, changes)?;
        decode(&document)?;
        Ok(Self { variant: variant.map(str::to_owned), ..Self::new(&document, None, None) })
    }

    /// The settings with one more variant, which is another, or the base layout, with changes. It
    /// is called `name`, with a number if that is taken by a different one. Gives that name too.
    pub fn add_variant(
        settings: &Document,
        name: &str,
        from: Option<&str>,
        changes: &[Change],
    ) -> Result<(Document, String), Problem> {
        let mut edited = changed(settings, from, changes)?;
        let mut more = settings.clone();
        if more.get(&["variants"]).is_none() {
            more.set(&["variants"], Document::map([]));
        }
        let free = |name: &String| settings.get(&["variants", name]).is_none();
        let names = || [name.to_owned()].into_iter().chain((2..).map(|n| format!("{name} {n}")));
        let name = names().find(free).unwrap_or_default();
        more.set(&["variants", &name], Document::list([]));
        edited.set(&["variants"], more.get(&["variants"]).unwrap_or_else(|| Document::map([])));
        let stored = Self::new(&more, Some(&name), None).store(&more, edited);
        let line =
            |settings: &Document, name| settings.get(&["variants", name]).map(|it| it.line());
        let taken: Vec<_> = names().take_while(|name| !free(name)).collect();
        Ok(match taken.iter().find(|old| line(settings, old) == line(&stored, &name)) {
            Some(same) => (settings.clone(), same.clone()),
            None => (stored, name.clone()),
        })
    }

    /// The settings that give `edited` in place of this setup's document. In a variant, changes
    /// to named parts go into the variant, and the entries for other parts stay as they are.
    pub fn store(&self, settings: &Document, mut edited: Document) -> Document {
        let Some(variant) = self.variant.as_deref() else { return edited };
        let path = ["variants", variant];
        let mut changes: Vec<_> =
            edited.get(&path).iter().flat_map(Document::parts).map(|(_, change)| change).collect();
        for (kind, list) in LISTS {
            let [base, before, after] =
                [settings, &self.document, &edited].map(|it| named_parts(it, list));
            let is_new = |(name, _): &&(String, Document)| find(&before, name).is_none();
            for (name, _) in before.iter().chain(after.iter().filter(is_new)) {
                let now = find(&after, name);
                if find(&before, name).map(Document::line) != now.map(Document::line) {
                    let place = changes
                        .iter()
                        .position(|change| subject(change).as_ref() == Some(name))
                        .unwrap_or(changes.len());
                    changes.retain(|change| subject(change).as_ref() != Some(name));
                    changes.splice(place..place, difference(kind, name, find(&base, name), now));
                }
            }
            match settings.get(&[list]) {
                Some(unchanged) => drop(edited.set(&[list], unchanged)),
                None => edited.remove(&[list]),
            }
        }
        if edited.get(&path).is_some() {
            edited.set(&path, Document::list(changes));
        }
        edited
    }
}

fn named_parts(settings: &Document, list: &str) -> Vec<(String, Document)> {
    let named = |(_, part): (&str, Document)| Some((part.get(&["name"])?.text()?.to_owned(), part));
    settings.get(&[list]).iter().flat_map(Document::parts).filter_map(named).collect()
}

fn find<'a>(parts: &'a [(String, Document)], name: &str) -> Option<&'a Document> {
    parts.iter().find(|(known, _)| known == name).map(|(_, part)| part)
}

/// The name of the part that a change is made to.
fn subject(change: &Document) -> Option<String> {
    Some(change.get(&["0", "name"]).or_else(|| change.get(&["0"]))?.text()?.to_owned())
}

/// The changes that make `new` of `old`.
fn difference(
    kind: &str,
    name: &str,
    old: Option<&Document>,
    new: Option<&Document>,
) -> Vec<Document> {
    // `Edit` cannot take a field away.
    let edit =
        old.zip(new).filter(|(old, new)| old.parts().all(|(field, _)| new.get(&[field]).is_some()));
    let Some((old, new)) = edit else {
        let remove = old.map(|_| Document::tuple("Remove", [name.into()]));
        return remove
            .into_iter()
            .chain(new.map(|new| Document::tuple("Add", [new.clone().named(kind)])))
            .collect();
    };
    let fields: Vec<_> = new
        .parts()
        .filter(|(field, value)| old.get(&[field]).is_none_or(|old| old.line() != value.line()))
        .collect();
    match &fields[..] {
        [] => Vec::new(),
        [("value", value)] => vec![Document::tuple("Set", [name.into(), value.clone()])],
        _ => vec![Document::tuple("Edit", [name.into(), Document::record("", fields)])],
    }
}
