//! Who belongs with whom, and what they have told each other. What keeps them together is not here.

use std::collections::BTreeMap;

use super::{Outcome, PersonId, World, person::Body};
use crate::Point;

/// A group. It exists for as long as it has a member.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroupId(pub u32);

#[derive(Debug, Clone, Default)]
pub(super) struct Groups {
    /// By person, as far as anybody has had a group.
    of: Vec<Option<GroupId>>,
    all: BTreeMap<GroupId, Group>,
    founded: u32,
    /// By person and topic.
    shared: BTreeMap<(PersonId, u64), f64>,
}

#[derive(Debug, Clone, Default)]
struct Group {
    /// In the order in which they joined.
    members: Vec<PersonId>,
    centre: Point,
}

impl Groups {
    #[inline]
    pub fn of(&self, person: PersonId) -> Option<GroupId> {
        self.of.get(person.index()).copied().flatten()
    }

    pub fn find_centres(&mut self, bodies: &[Body]) {
        self.all.values_mut().for_each(|group| group.find_centre(bodies));
    }

    pub fn bytes(&self) -> usize {
        12 * self.of.len() + 80 * self.all.len() + 40 * self.shared.len()
    }
}

impl Group {
    fn find_centre(&mut self, bodies: &[Body]) {
        let sum: Point = self.members.iter().map(|member| bodies[member.index()].at()).sum();
        self.centre = sum / self.members.len() as f64;
    }
}

impl World {
    /// The id for a group that has no member yet.
    pub fn new_group(&mut self) -> GroupId {
        self.groups.founded = self.groups.founded.wrapping_add(1);
        GroupId(self.groups.founded)
    }

    /// Takes somebody out of their group, and puts them in this one.
    pub fn set_group(&mut self, person: PersonId, group: Option<GroupId>) {
        let (before, bodies) = (self.groups.of(person), &self.people.bodies);
        if before == group || self.presence(person).is_none() {
            return;
        }
        let Groups { of, all, .. } = &mut self.groups;
        if let Some((id, mut old)) = before.and_then(|id| all.remove_entry(&id)) {
            old.members.retain(|member| *member != person);
            old.find_centre(bodies);
            all.extend((!old.members.is_empty()).then_some((id, old)));
        }
        if let Some(new) = group.map(|id| all.entry(id).or_default()) {
            new.members.push(person);
            new.find_centre(bodies);
        }
        of.resize(of.len().max(person.index() + 1), None);
        of[person.index()] = group;
    }

    /// Everybody in somebody's group, in the order in which they joined. Without one, that person alone.
    pub fn companions<'a>(&'a self, person: &'a PersonId) -> &'a [PersonId] {
        self.group_of(*person).map_or(std::slice::from_ref(person), |group| &group.members)
    }

    /// The mean of their positions, on whatever levels they are.
    pub fn group_centre(&self, person: PersonId) -> Option<Point> {
        self.group_of(person)
            .map(|group| group.centre)
            .or_else(|| Some(self.person(person)?.spot.at))
    }

    /// The nearest other group that somebody could join: its centre is within so many metres, it is
    /// bound where they are, and it is the larger, or of two as large the older.
    pub fn group_to_join(&self, person: PersonId, within: f64) -> Option<GroupId> {
        let (spot, tasks) = (self.person(person)?.spot, &self.people.tasks);
        let rank = |id: GroupId, group: &Group| (group.members.len(), std::cmp::Reverse(id));
        let own = self.groups.of(person).zip(self.group_of(person)).map(|(id, it)| rank(id, it));
        let (mine, mut nearest) = (&tasks[person.index()], (within, None));
        self.each_near(spot, within + 1.0, |other| {
            if let Some((id, group)) = self.groups.of(other).zip(self.group_of(other))
                && Some(rank(id, group)) > own
                && group.centre.distance(spot.at) < nearest.0
                && mine.outcome == Outcome::Underway
                && tasks[other.index()].order.leads_as(mine.order)
                && self
                    .plan
                    .floor(spot.level)
                    .is_some_and(|it| it.is_in_sight(spot.at, group.centre))
            {
                nearest = (group.centre.distance(spot.at), Some(id));
            }
        });
        nearest.1
    }

    /// Lets whoever is or comes to be in somebody's group know a number.
    pub fn share(&mut self, person: PersonId, topic: u64, value: f64) {
        self.groups.shared.insert((person, topic), value);
    }

    /// What somebody last gave to [`World::share`].
    pub fn shared(&self, person: PersonId, topic: u64) -> Option<f64> {
        self.groups.shared.get(&(person, topic)).copied()
    }

    pub(super) fn forget_group(&mut self, person: PersonId) {
        self.set_group(person, None);
        self.groups.shared.extract_if((person, 0)..=(person, u64::MAX), |_, _| true).for_each(drop);
    }

    fn group_of(&self, person: PersonId) -> Option<&Group> {
        self.groups.all.get(&self.groups.of(person)?)
    }
}
