//! The one way to change a running simulation.

use std::sync::Arc;

use throng_crowd::Spot;
use throng_runtime::{Problem, Tree};

use super::{Simulation, arrivals::Stream, cohort::Cohort};
use crate::{
    Change, Force, Project,
    project::{Stage, tidy},
};

/// A change to a running simulation, from the editor, the file watcher or a timetable.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Command {
    /// Adds a tree, or replaces the one of its name.
    Tree(Box<Tree>),
    /// Goes on with another version of the project's files. Earlier changes are made to it too,
    /// as far as they still apply: a parameter takes a value that is new in the file.
    Reload {
        /// The files.
        project: Project,
        /// The variant of them to run.
        variant: Option<String>,
    },
    /// Makes changes to the settings, all together.
    Change(Vec<Change>),
    /// Settles the results of these nodes from now on, in place of those that were forced before.
    Force(Vec<Force>),
    /// Says where a real person stands in the crowd from now on, if one does.
    Participant(Option<Spot>),
}

impl Simulation {
    /// Carries out a command whole, or gives the errors that stand in its way and changes nothing.
    pub fn apply(&mut self, command: Command) -> Result<(), Vec<Problem>> {
        let (mut project, mut changes) = (self.project.clone(), self.changes.clone());
        let (mut variant, mut restage) = (self.variant.clone(), false);
        match command {
            Command::Tree(tree) => project.put_tree(*tree),
            Command::Reload { project: new, variant: chosen } => {
                restage = !new.has_settings_of(&project) || chosen != variant;
                new.keep_applicable(&mut changes, &project, chosen.as_deref());
                (project, variant) = (new, chosen);
            }
            Command::Participant(spot) => {
                self.world.set_participant(spot);
                return Ok(());
            }
            Command::Force(forces) => {
                self.probes.forces = forces;
                self.rewire();
                return Ok(());
            }
            Command::Change(more) => {
                Change::merge(&mut changes, more);
                restage = true;
            }
        }
        let stage = match restage {
            true => {
                Arc::new(Stage::new(&project, variant.as_deref(), &changes, Some(&self.stage))?)
            }
            false => self.stage.clone(),
        };
        self.install(project, stage)?;
        (self.changes, self.variant) = (changes, variant);
        Ok(())
    }

    /// Compiles everybody's tree, and only if all are sound moves everybody over.
    pub(super) fn install(
        &mut self,
        project: Project,
        stage: Arc<Stage>,
    ) -> Result<(), Vec<Problem>> {
        let library: Vec<&Tree> = project.trees().collect();
        let arrival = renamed(&self.stage.sources, &stage.sources, |source| &source.name);
        let profile =
            renamed(&self.stage.profiles.all, &stage.profiles.all, |profile| &profile.name);
        let is_listed =
            |name: &str| stage.sources.iter().any(|source| source.name == arrival(name));
        let lingering = self
            .cohorts
            .iter()
            .filter(|cohort| !is_listed(&cohort.name) && !cohort.minds.is_empty());
        let wanted =
            (stage.sources.iter().map(|source| (&source.name, &*source.tree, Some(source))))
                .chain(lingering.map(|cohort| (&cohort.name, cohort.program.name(), None)));
        let (mut programs, mut errors) = (Vec::new(), Vec::new());
        for (name, tree, source) in wanted {
            match stage.compile(tree, &library, source).strict() {
                Ok(program) => programs.push((name.clone(), Arc::new(program), source)),
                Err(problems) => errors.extend(problems),
            }
        }
        if !errors.is_empty() {
            return Err(tidy(errors));
        }

        // An error that the edit has not mended is back as soon as it happens again.
        let is_edited =
            |tree: &Arc<Tree>| self.project.tree(&tree.name).is_none_or(|old| !old.runs_as(tree));
        if !self.probes.troubles.is_empty() && project.own_trees().any(is_edited) {
            Arc::make_mut(&mut self.probes.troubles).retain(|trouble| trouble.is_stuck);
        }
        self.world.set_steering(stage.steering.steering());
        if !Arc::ptr_eq(self.world.plan(), &stage.plan) {
            self.world.set_plan(stage.plan.clone());
        }
        let mut old = std::mem::take(&mut self.cohorts);
        for (name, program, source) in programs {
            let found = old
                .iter()
                .position(|cohort| arrival(&cohort.name) == name)
                .map(|index| old.swap_remove(index));
            let new = || {
                Some(Cohort::new(
                    &name,
                    program.clone(),
                    Stream::new(self.totals.seed, source?, self.time()),
                ))
            };
            let Some(mut cohort) = found.or_else(new) else { continue };
            if !Arc::ptr_eq(&stage, &self.stage) {
                redraw_traits(&mut cohort, &stage, &profile);
            }
            cohort.name = name;
            cohort.swap(
                (program, stage.registry.clone()),
                &self.world,
                self.probes.counts,
                self.probes.biography.as_mut(),
            );
            self.cohorts.push(cohort);
        }
        let listed = stage
            .sources
            .iter()
            .flat_map(|source| &source.travellers)
            .flat_map(|(people, _)| people.iter());
        self.next_id = listed.map(|person| person.id + 1).fold(self.next_id, u64::max);
        (self.project, self.stage) = (project, stage);
        self.rewire();
        Ok(())
    }
}

/// From an old name to the new. They differ if the two lists differ in that name and no other.
fn renamed<T>(old: &[T], new: &[T], name: fn(&T) -> &str) -> impl Fn(&str) -> String + use<T> {
    let pairs = old.iter().map(name).zip(new.iter().map(name)).filter(|(old, new)| old != new);
    let pair = match pairs.collect::<Vec<_>>()[..] {
        [(from, to)] if old.len() == new.len() => Some((from.to_owned(), to.to_owned())),
        _ => None,
    };
    move |name| pair.as_ref().filter(|(from, _)| from == name).map_or(name, |(_, to)| to).to_owned()
}

/// From the same streams as before, so that only what the settings change changes.
fn redraw_traits(cohort: &mut Cohort, stage: &Stage, renamed: &impl Fn(&str) -> String) {
    for (mind, record) in cohort.minds.iter_mut().zip(&mut cohort.records) {
        let name = renamed(&record.profile);
        let profile =
            stage.profiles.all.iter().position(|profile| *profile.name == name).unwrap_or(0);
        record.profile = stage.profiles.all[profile].name.clone();
        mind.traits = stage.profiles.draw(profile, record.random.branch(5));
    }
}
