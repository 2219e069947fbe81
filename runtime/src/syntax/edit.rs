//! Taking a [`Document`] apart and putting it together. A part keeps the place it was read from.

use super::{Bracket, Data, Document, Group, Item, Layout};

impl Document {
    /// The name before the brackets, as `Tree` in `Tree(…)`; empty if there is none.
    pub fn name(&self) -> &str {
        self.root.data.group_name()
    }

    /// The text, if that is what it is.
    pub fn text(&self) -> Option<&str> {
        match &self.root.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value at a path like that of [`Document::locate`].
    pub fn get<S: AsRef<str>>(&self, path: &[S]) -> Option<Self> {
        path.iter().try_fold(&self.root, |item, step| item.get(step.as_ref())).map(part)
    }

    /// The fields, entries or items directly inside, each with its name or key if it has one.
    pub fn parts(&self) -> impl Iterator<Item = (&str, Self)> {
        let items = if let Data::Group(group) = &self.root.data { &group.items[..] } else { &[] };
        items.iter().map(|item| (item.name(), part(item)))
    }

    /// Sets a field of the struct at `path`. Says whether there is such a struct.
    pub fn set<S: AsRef<str>>(&mut self, path: &[S], field: &str, value: Self) -> bool {
        let Some(group) = self.group(path, Bracket::Round) else { return false };
        let Item { data, position, .. } = value.root;
        match group.items.iter_mut().find(|item| item.name() == field) {
            Some(item) => (item.data, item.position) = (data, position),
            None => group.items.push(Item { position, ..Item::field(field, data) }),
        }
        true
    }

    /// Adds to the end of the list in a top-level field, making the field if need be.
    pub fn push(&mut self, field: &str, value: Self) {
        if self.root.get(field).is_none() {
            let list = Item::new(None, Data::group("", Bracket::Square, Layout::Fit, Vec::new()));
            self.set::<&str>(&[], field, part(&list));
        }
        self.group(&[field], Bracket::Square)
            .into_iter()
            .for_each(|list| list.items.push(value.root.clone()));
    }

    /// Takes an item out of the list in a top-level field.
    pub fn remove(&mut self, field: &str, index: usize) {
        if let Some(list) =
            self.group(&[field], Bracket::Square).filter(|list| index < list.items.len())
        {
            list.items.remove(index);
        }
    }

    fn group<S: AsRef<str>>(&mut self, path: &[S], bracket: Bracket) -> Option<&mut Group> {
        let mut item = &mut self.root;
        for step in path {
            let index = item.index_of(step.as_ref())?;
            let Data::Group(group) = &mut item.data else { return None };
            item = &mut group.items[index];
        }
        let Data::Group(group) = &mut item.data else { return None };
        (group.bracket == bracket).then_some(group)
    }
}

impl From<f64> for Document {
    fn from(number: f64) -> Self {
        part(&Item::new(None, Data::Atom(number.to_string())))
    }
}

fn part(item: &Item) -> Document {
    Document {
        attributes: Vec::new(),
        root: Item { key: None, ..item.clone() },
        closing: Vec::new(),
    }
}
