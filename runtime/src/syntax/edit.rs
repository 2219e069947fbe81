//! Taking a [`Document`] apart and putting it together. A part keeps the place it was read from.

use super::{Bracket, Data, Document, Group, Item, Layout};
use crate::{Arg, Position};

impl Document {
    /// The name before the brackets, as `Tree` in `Tree(…)`; empty if there is none.
    pub fn name(&self) -> &str {
        self.root.data.group_name()
    }

    /// The same value with another name before its brackets.
    #[doc(hidden)]
    pub fn named(mut self, name: &str) -> Self {
        if let Data::Group(group) = &mut self.root.data {
            group.name = name.to_owned();
        }
        self
    }

    /// The text, if that is what it is.
    pub fn text(&self) -> Option<&str> {
        match &self.root.data {
            Data::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value on one line, without its comments.
    pub fn line(&self) -> String {
        self.root.data.to_string()
    }

    /// The value at a path like that of [`Document::locate`].
    pub fn get<S: AsRef<str>>(&self, path: &[S]) -> Option<Self> {
        path.iter().try_fold(&self.root, |item, step| item.get(step.as_ref())).map(part)
    }

    /// The fields, entries or items directly inside, each with its name or key if it has one.
    pub fn parts(&self) -> impl Iterator<Item = (&str, Self)> {
        self.root.items().iter().map(|item| (item.name(), part(item)))
    }

    /// The path of the value that is written at `position`.
    #[doc(hidden)]
    pub fn path_at(&self, position: Position) -> Vec<String> {
        let (mut path, mut item) = (Vec::new(), &self.root);
        while let Some(index) =
            item.items().iter().rposition(|it| it.position.is_some_and(|at| at <= position))
        {
            item = &item.items()[index];
            path.push(if item.key.is_some() { item.name().to_owned() } else { index.to_string() });
        }
        path
    }

    /// Sets the value at `path`, as a new field or entry if need be. Says whether it has a place.
    pub fn set<S: AsRef<str>>(&mut self, path: &[S], value: Self) -> bool {
        let Item { data, position, .. } = value.root;
        if let Some(item) = self.item(path) {
            (item.data, item.position) = (data, position);
            return true;
        }
        let Some((group, name)) = self.around(path) else { return false };
        let key = match group.bracket {
            Bracket::Round if group.items.iter().all(|item| item.key.is_some()) => {
                Data::Atom(name.to_owned())
            }
            Bracket::Curly => Data::Text(name.to_owned()),
            _ => return false,
        };
        group.items.push(Item { position, ..Item::new(Some(key), data) });
        true
    }

    /// Puts a value into the list at `path`, before `index` or else last, and makes the list if
    /// need be.
    pub fn insert<S: AsRef<str>>(&mut self, path: &[S], index: usize, value: Self) {
        if self.item(path).is_none() {
            self.set(path, Self::group("", Bracket::Square, []));
        }
        if let Some(Item { data: Data::Group(list), .. }) = self.item(path)
            && list.bracket == Bracket::Square
        {
            list.items.insert(index.min(list.items.len()), value.root);
        }
    }

    /// Takes out the value at `path`, with its comments.
    pub fn remove<S: AsRef<str>>(&mut self, path: &[S]) {
        if let Some((group, step)) = self.around(path)
            && let Some(index) = group.index_of(step)
        {
            group.items.remove(index);
        }
    }

    /// Gives the entry of a map at `path` another key.
    #[doc(hidden)]
    pub fn rename<S: AsRef<str>>(&mut self, path: &[S], key: &str) {
        if let Some(Item { key: Some(Data::Text(old)), .. }) = self.item(path) {
            *old = key.to_owned();
        }
    }

    /// `[…, …]`
    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::group("", Bracket::Square, items.into_iter().map(|item| item.root))
    }

    /// `Name(…, …)`, where the name may be empty.
    pub fn tuple(name: &str, items: impl IntoIterator<Item = Self>) -> Self {
        Self::group(name, Bracket::Round, items.into_iter().map(|item| item.root))
    }

    /// `Name(field: …, field: …)`, where the name may be empty.
    pub fn record<'a>(name: &str, fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::group(
            name,
            Bracket::Round,
            fields
                .into_iter()
                .map(|(name, value)| Item { key: Some(Data::Atom(name.to_owned())), ..value.root }),
        )
    }

    /// `{"key": …, "key": …}`
    pub fn map<'a>(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::group(
            "",
            Bracket::Curly,
            entries
                .into_iter()
                .map(|(key, value)| Item { key: Some(Data::Text(key.to_owned())), ..value.root }),
        )
    }

    fn group(name: &str, bracket: Bracket, items: impl IntoIterator<Item = Item>) -> Self {
        Self::of(Data::group(name, bracket, Layout::Fit, items.into_iter().collect()))
    }

    fn of(data: Data) -> Self {
        Self { attributes: Vec::new(), root: Item::new(None, data), closing: Vec::new() }
    }

    fn item<S: AsRef<str>>(&mut self, path: &[S]) -> Option<&mut Item> {
        path.iter().try_fold(&mut self.root, |item, step| {
            let Data::Group(group) = &mut item.data else { return None };
            let index = group.index_of(step.as_ref())?;
            group.items.get_mut(index)
        })
    }

    /// The group that `path` ends in, and its last step.
    fn around<'p, S: AsRef<str>>(&mut self, path: &'p [S]) -> Option<(&mut Group, &'p str)> {
        let (last, above) = path.split_last()?;
        let Data::Group(group) = &mut self.item(above)?.data else { return None };
        Some((group, last.as_ref()))
    }
}

impl<T: Into<Arg>> From<T> for Document {
    fn from(value: T) -> Self {
        Self::of(crate::tree::written(&value.into()))
    }
}

fn part(item: &Item) -> Document {
    Document {
        attributes: Vec::new(),
        root: Item { key: None, ..item.clone() },
        closing: Vec::new(),
    }
}
