//! Named parts whose ids last from one plan to the next.

use std::{collections::HashMap, marker::PhantomData, sync::Arc};

use crate::place::Id;

/// A slot belongs to its name, and is empty while the plan has nothing of that name.
#[derive(Debug)]
pub(crate) struct Slots<I, T> {
    names: Vec<Arc<str>>,
    by_name: HashMap<Arc<str>, usize>,
    items: Vec<Option<T>>,
    id: PhantomData<I>,
}

impl<I: Id, T> Slots<I, T> {
    /// Empty slots, for the names that the `earlier` ones had. If one of their parts differs from
    /// those of now in its name alone, its slot goes with it.
    pub fn after<P: Clone + PartialEq>(
        earlier: Option<(&Self, &[P])>,
        parts: &[P],
        name: fn(&mut P) -> &mut String,
    ) -> Self {
        let (mut names, mut by_name, before) = earlier
            .map(|(e, before)| (e.names.clone(), e.by_name.clone(), before))
            .unwrap_or_default();
        for (old, new) in
            before.iter().zip(parts).filter(|(old, new)| before.len() == parts.len() && old != new)
        {
            let (mut old, mut new) = (old.clone(), new.clone());
            let [from, to] = [name(&mut old), name(&mut new)].map(std::mem::take);
            let is_taken = by_name
                .get(to.as_str())
                .is_some_and(|slot| earlier.is_some_and(|(e, _)| e.items[*slot].is_some()));
            if old == new
                && !is_taken
                && let Some(slot) = by_name.remove(from.as_str())
            {
                names[slot] = to.into();
                by_name.insert(names[slot].clone(), slot);
            }
        }
        Self { items: names.iter().map(|_| None).collect(), names, by_name, id: PhantomData }
    }

    pub fn put(&mut self, name: &str, item: T) {
        let index = *self.by_name.entry(name.into()).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push(name.into());
            self.items.push(None);
        }
        self.items[index] = Some(item);
    }

    #[inline]
    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())?.as_ref()
    }

    pub fn find(&self, name: &str) -> Option<(I, &T)> {
        let id = I::new(*self.by_name.get(name)?);
        Some((id, self.get(id)?))
    }

    /// The slot's name, even while it is empty.
    pub fn name(&self, id: I) -> Option<&Arc<str>> {
        self.names.get(id.index())
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        let slots = self.items.iter().enumerate();
        slots.filter_map(|(index, item)| Some((I::new(index), item.as_ref()?)))
    }

    /// How many slots there are, empty ones included.
    pub fn len(&self) -> usize {
        self.items.len()
    }
}
