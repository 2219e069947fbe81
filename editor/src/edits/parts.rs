//! Changes to `project.ron`. While a variant is chosen, those to named parts go into it.

use throng_crowd::Point;
use throng_runtime::syntax::Document;

use super::{Change, Outcome, mentions, refusal};
use crate::selection::{Item, Selection};

/// The fields, keys and indices that lead to a value.
pub(crate) type Path = Vec<String>;

pub(crate) fn path(start: &[String], more: &[&str]) -> Path {
    start.iter().cloned().chain(more.iter().map(|step| (*step).to_owned())).collect()
}

#[derive(Debug, Clone)]
pub(crate) enum PartEdit {
    /// Sets values, or with none takes them out.
    Set(Vec<(Path, Option<Document>)>),
    /// Adds to the end of a list.
    Push(Path, Document),
    /// A part for this list. If its name is taken, it gets a number.
    Add(&'static str, Document),
    /// A zone, and an arrival of people in it.
    AddEntrance(Document),
    /// A zone, which joins the destinations of the arrivals that go to any exit.
    AddExit(Document),
    /// A storey above the highest, with the same floors.
    AddLevel,
    /// A floor, obstacle or door of a level.
    AddShape {
        level: String,
        list: &'static str,
        shape: Document,
    },
    AddVariant(String),
    Duplicate(Item),
    /// What cannot be without it goes too.
    Delete(Item),
}

impl Change<'_> {
    pub(super) fn edit_parts(&mut self, edit: PartEdit) -> Outcome {
        let setup = self.work.setup();
        let mut document = setup.document.clone();
        match edit {
            PartEdit::Set(values) => {
                for (path, value) in values {
                    match value {
                        Some(value) => _ = document.set(&path, value),
                        None => document.remove(&path),
                    }
                }
            }
            PartEdit::Push(path, value) => document.insert(&path, usize::MAX, value),
            PartEdit::Add(list, part) => {
                // A first profile would be everybody's, so those who were there get one too.
                if list == "profiles" && setup.parts.iter().all(|(_, list, _)| *list != "profiles")
                {
                    self.add(
                        &mut document,
                        list,
                        Document::record("", [("name", "Regular".into()), ("weight", 4.0.into())]),
                    );
                }
                self.add(&mut document, list, part);
            }
            PartEdit::AddEntrance(zone) => {
                let name = self.add(&mut document, "zones", zone);
                let arrival = self.arrival(&format!("People from {name}"), &name);
                self.add(&mut document, "arrivals", arrival);
            }
            PartEdit::AddExit(zone) => {
                let (exits, name) = (self.exits(), self.add(&mut document, "zones", zone));
                for (_, list, index) in
                    setup.parts.iter().filter(|(_, list, _)| *list == "arrivals")
                {
                    let field =
                        |field: &str| [(*list).to_owned(), index.to_string(), field.to_owned()];
                    let to = document.get(&field("to")).unwrap_or_else(|| Document::map([]));
                    if document.get(&field("from")).is_some()
                        && to.parts().map(|(name, _)| name).eq(&exits)
                    {
                        document.set(
                            &field("to"),
                            Document::map(to.parts().chain([(name.as_str(), 1.0.into())])),
                        );
                    }
                }
            }
            PartEdit::AddLevel => self.add_level(&mut document),
            PartEdit::AddShape { level, list, shape } => {
                let path = path(&Item::named(&level).path(setup).ok_or_else(gone)?, &[list]);
                let index = document.get(&path).map_or(0, |shapes| shapes.parts().count());
                document.insert(&path, index, shape);
                self.sequel.select =
                    Some(Selection::Part(Item { name: level, shape: Some((list, index)) }));
            }
            PartEdit::AddVariant(name) => return self.add_variant(name.trim()),
            PartEdit::Duplicate(item) => {
                let path = item.path(setup).ok_or_else(gone)?;
                let mut part = document.get(&path).ok_or_else(gone)?;
                if let Some((list, _)) = item.shape {
                    return self.edit_parts(PartEdit::AddShape {
                        level: item.name,
                        list,
                        shape: part,
                    });
                }
                if let Some(object) =
                    setup.scene.objects.iter().find(|object| object.name == item.name)
                {
                    let aside = Point::from_angle(object.facing.to_radians()).perp()
                        * (object.size.0 + 1.0);
                    part.set(&["at"], crate::plan::written(object.at + aside));
                }
                let list =
                    setup.parts.iter().find(|(name, ..)| *name == item.name).ok_or_else(gone)?.1;
                // Without its comments.
                self.add(&mut document, list, Document::read(&part.line())?);
            }
            PartEdit::Delete(item) => {
                let path = item.path(setup).ok_or_else(gone)?;
                match item.shape {
                    Some(_) => document.remove(&path),
                    None if path[0] == "levels" && setup.scene.levels.len() == 1 => {
                        return Err(refusal("a scene needs one level at least"));
                    }
                    None => delete(&mut document, &item.name, setup.variant.is_none()),
                }
                self.sequel.select = Some(Selection::Nothing);
            }
        }
        self.settings = Some(setup.store(self.work.settings(), document));
        Ok(())
    }

    /// The names of the parts, in every variant.
    pub(super) fn part_names(&self) -> Vec<String> {
        mentions::all(self.work.settings())
            .into_iter()
            .filter(|it| it.field == "name" && it.names_a_part())
            .map(|it| it.text)
            .collect()
    }

    /// Selects the part, and gives its name.
    fn add(&mut self, document: &mut Document, list: &'static str, mut part: Document) -> String {
        let (taken, wanted) = (self.part_names(), part.get(&["name"]));
        let wanted = wanted.as_ref().and_then(Document::text).unwrap_or("Part");
        let (stem, joint) = (
            wanted.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', '_']),
            if list == "parameters" { '_' } else { ' ' },
        );
        let mut names = [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}{joint}{number}")));
        let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
        part.set(&["name"], name.as_str().into());
        if list == "arrivals" && part.get(&["tree"]).is_none() {
            part = self.arrival(
                &name,
                self.work.setup().scene.zones.first().map_or("", |zone| &zone.name),
            );
        }
        document.insert(&[list], usize::MAX, part);
        self.sequel.select = Some(Selection::Part(Item::named(&name)));
        name
    }

    fn exits(&self) -> Vec<String> {
        self.work
            .setup()
            .scene
            .zones
            .iter()
            .filter(|zone| zone.kind == "exit")
            .map(|zone| zone.name.clone())
            .collect()
    }

    /// A steady stream from a zone to the exits, with the tree that others run.
    fn arrival(&self, name: &str, from: &str) -> Document {
        let own =
            self.work.trees().find(|tree| self.work.owns(&tree.name) && tree.inputs.is_empty());
        let tree = self.work.setup().document.get(&["arrivals", "0", "tree"]);
        let exits = self.exits();
        Document::record(
            "",
            [
                ("name", name.into()),
                (
                    "tree",
                    tree.unwrap_or_else(|| {
                        own.map_or("Leave by an exit", |tree| &tree.name).into()
                    }),
                ),
                ("when", Document::record("Rate", [("per_minute", 15.0.into())])),
                ("from", Document::map((!from.is_empty()).then(|| (from, 1.0.into())))),
                ("to", Document::map(exits.iter().map(|exit| (exit.as_str(), 1.0.into())))),
            ],
        )
    }

    fn add_level(&mut self, document: &mut Document) {
        let levels = &self.work.setup().scene.levels;
        // With one level, parts need not say which they are on. With two they must.
        if let [only] = &levels[..] {
            for name in mentions::all(document)
                .into_iter()
                .filter(|it| it.field == "name" && it.path.len() > 1)
            {
                let part = &name.path[..name.path.len() - 1];
                let has = |field: &str| document.get(&path(part, &[field]));
                let is_placed =
                    ["shape", "side", "ends", "at"].iter().any(|field| has(field).is_some())
                        && has("levels").is_none();
                if has("level").is_none()
                    && (is_placed || has("when").is_some_and(|when| when.name() == "File"))
                {
                    document.set(&path(part, &["level"]), only.name.as_str().into());
                }
            }
        }
        let top = levels.iter().enumerate().max_by(|a, b| a.1.elevation.total_cmp(&b.1.elevation));
        let floors =
            top.and_then(|(index, _)| document.get(&["levels", &index.to_string(), "floors"]));
        let level = Document::record(
            "",
            [
                ("name", format!("Level {}", levels.len() + 1).as_str().into()),
                ("elevation", top.map_or(0.0, |(_, level)| level.elevation + 4.0).into()),
                ("floors", floors.unwrap_or_else(|| Document::list([]))),
            ],
        );
        self.add(document, "levels", level);
    }

    fn add_variant(&mut self, name: &str) -> Outcome {
        if name.is_empty() || self.work.variants().iter().any(|taken| taken == name) {
            return Err(refusal("a variant needs a name of its own"));
        }
        let settings = self.settings();
        if settings.get(&["variants"]).is_none() {
            settings.set(&["variants"], Document::map([]));
        }
        settings.set(&["variants", name], Document::list([]));
        (self.variant, self.sequel.select) =
            (Some(name.to_owned()), Some(Selection::Variant(name.to_owned())));
        Ok(())
    }
}

fn gone() -> throng_runtime::Problem {
    refusal("that part is no longer there")
}

/// Takes out a part and every mention of it: in variants and the timetable too, if `everywhere`.
fn delete(document: &mut Document, name: &str, everywhere: bool) {
    let is_in_reach =
        |it: &mentions::Mention| everywhere || !matches!(&*it.path[0], "variants" | "timetable");
    let mut orphans = Vec::new();
    // From the end, so that the paths before stay true.
    for mention in mentions::all(document)
        .into_iter()
        .rev()
        .filter(|it| it.text == name && it.names_a_part() && is_in_reach(it))
    {
        let up = |steps: usize| &mention.path[..mention.path.len().saturating_sub(steps)];
        let is_in_list = mention.is_key || mention.field == "levels";
        let part = up(if is_in_list || matches!(&*mention.field, "from" | "to") { 2 } else { 1 });
        if mention.is_subject() || mention.field == "name" {
            document.remove(if document.get(up(2)).is_some_and(|it| it.name() == "Add") {
                up(2)
            } else {
                up(1)
            });
            continue;
        }
        if mention.field == "points_to" {
            document.remove(&mention.path);
            continue;
        }
        if is_in_list {
            document.remove(&mention.path);
        }
        let left = document.get(up(1)).map_or(0, |list| list.parts().count());
        if !is_in_list
            || (mention.field == "from" && left == 0)
            || (mention.field == "levels" && left < 2)
        {
            orphans.extend(
                document
                    .get(&path(part, &["name"]))
                    .as_ref()
                    .and_then(Document::text)
                    .map(str::to_owned),
            );
        }
    }
    orphans
        .iter()
        .filter(|orphan| *orphan != name)
        .for_each(|orphan| delete(document, orphan, everywhere));
}
