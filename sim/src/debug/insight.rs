//! Watching one person: what they know, and where they are going.

use std::sync::Arc;

use throng_crowd::{Person, Point, Spot};
use throng_runtime::Type;

use super::{Biography, name_of};
use crate::{AgentId, Simulation};

/// The watched person as they are now.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Insight {
    /// Where and how.
    pub person: Person,
    /// Their profile.
    pub profile: Arc<str>,
    /// Where they came from and are bound for, and their traits, in words.
    pub facts: Vec<(String, String)>,
    /// The memory of the running trees, in words.
    pub memory: Vec<(String, String)>,
    /// Where they are making for.
    pub target: Option<Spot>,
    /// The points by which they mean to cross their level.
    pub route: Vec<Point>,
}

impl Simulation {
    /// Keeps a [`Biography`] of one person from now on. It changes nothing in the run.
    #[doc(hidden)]
    pub fn watch(&mut self, id: Option<AgentId>) {
        if self.biography().map(|it| it.id()) == id {
            return;
        }
        self.probes.biography = id.map(|id| Arc::new(Biography::new(id, self.is_yet_to_tick(id))));
        if let Some((cohort, row)) = id.and_then(|id| self.find(id)) {
            self.begin_biography(cohort, row);
        }
    }

    /// That of the person given to [`Simulation::watch`].
    #[doc(hidden)]
    pub fn biography(&self) -> Option<&Arc<Biography>> {
        self.probes.biography.as_ref()
    }

    /// That person, while they are in the scene.
    #[doc(hidden)]
    pub fn insight(&self) -> Option<Insight> {
        let (cohort, row) = self.find(self.biography()?.id())?;
        let (cohort, world) = (&self.cohorts[cohort], self.world());
        let (program, state, mind) = (&*cohort.program, cohort.state(row), &cohort.minds[row]);
        let words = |name: &str, ty: &Type, value| {
            (name.to_owned(), program.in_words(value, ty, &|place| name_of(place, world.plan())))
        };
        let places = [("origin", mind.origin), ("destination", mind.destination)];
        let traits = self.stage.profiles.traits.iter().zip(&mind.traits);
        let (running, mut memory) = (program.running(state), Vec::new());
        for key in program
            .memory(state)
            .filter(|key| key.caller.is_none_or(|caller| running.contains(&caller)))
        {
            let entry = words(key.key, key.ty, key.value);
            memory.extend((!memory.contains(&entry)).then_some(entry));
        }
        for (topic, place, number) in mind.notes() {
            let name = format!(
                "{} for {}",
                topic.words().unwrap_or_default(),
                name_of(place, world.plan())
            );
            memory.push(words(&name, &Type::Number, number.into()));
        }
        let (target, route) = world.route(mind.person).unzip();
        Some(Insight {
            person: world.person(mind.person)?,
            profile: cohort.records[row].profile.clone(),
            facts: (places
                .into_iter()
                .map(|(name, value)| words(name, &throng_nodes::PLACE, value)))
            .chain(traits.map(|((name, ty), value)| words(name, ty, *value)))
            .collect(),
            memory,
            target,
            route: route.unwrap_or_default(),
        })
    }

    pub(crate) fn biography_of(&mut self, id: AgentId) -> Option<&mut Biography> {
        self.probes.biography.as_mut().filter(|it| it.id() == id).map(Arc::make_mut)
    }

    /// Does nothing unless the row is the watched person's.
    pub(crate) fn begin_biography(&mut self, cohort: usize, row: usize) {
        let (cohort, time) = (&self.cohorts[cohort], self.time());
        let (record, entered) = (&cohort.records[row], cohort.minds[row].entered);
        if let Some(biography) =
            self.probes.biography.as_mut().filter(|it| it.id() == record.id).map(Arc::make_mut)
        {
            biography.take_up(
                (cohort.program.clone(), self.stage.registry.clone()),
                None,
                &cohort.program.running(cohort.state(row)),
                time,
            );
            biography.entered = Some(entered);
            biography.note(entered, "entered", record.spawn_area.as_deref());
        }
    }
}
