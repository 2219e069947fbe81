//! The texts in `project.ron` or a test, each with enough of its surroundings to tell what it names.

use throng_runtime::syntax::Document;

use super::Path;

/// The fields that can hold a map.
const MAPS: [&str; 6] = ["from", "to", "profiles", "traits", "variants", "set"];

pub(super) struct Mention {
    pub text: String,
    pub path: Path,
    /// Whether it is the key of the entry at `path`, rather than its value.
    pub is_key: bool,
    /// The innermost field that it stands in.
    pub field: String,
    /// The name before the brackets that it stands in, such as `Expr`.
    pub within: String,
}

pub(super) fn all(settings: &Document) -> Vec<Mention> {
    let mut found = Vec::new();
    visit(settings, &[], "", &mut found);
    found
}

fn visit(group: &Document, path: &[String], field: &str, found: &mut Vec<Mention>) {
    let is_map = MAPS.contains(&field) && path.last().is_some_and(|last| last == field);
    for (index, (key, part)) in group.parts().enumerate() {
        let path =
            [path, &[if key.is_empty() { index.to_string() } else { key.to_owned() }]].concat();
        let field = if key.is_empty() || is_map { field } else { key };
        let texts = [
            (is_map && !key.is_empty()).then_some((key, true)),
            part.text().map(|text| (text, false)),
        ];
        for (text, is_key) in texts.into_iter().flatten() {
            found.push(Mention {
                text: text.to_owned(),
                path: path.clone(),
                is_key,
                field: field.to_owned(),
                within: group.name().to_owned(),
            });
        }
        visit(&part, &path, field, found);
    }
}

impl Mention {
    /// Whether it says which part a change in a variant or the timetable is made to.
    pub fn is_subject(&self) -> bool {
        !self.is_key && matches!(&*self.within, "Set" | "Edit" | "Remove")
    }

    pub fn names_a_part(&self) -> bool {
        match &*self.field {
            _ if self.is_subject() => true,
            _ if self.within == "Expr" => false,
            "name" => self.path.len() > 1,
            "level" | "levels" | "from" | "to" | "profiles" | "points_to" => true,
            _ => false,
        }
    }

    pub fn rewrite(&self, settings: &mut Document, text: &str) {
        if self.is_key {
            settings.rename(&self.path, text);
        } else {
            settings.set(&self.path, text.into());
        }
    }
}
