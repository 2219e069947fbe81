//! Giving the run the latest files and drafts, or as much of them as is sound.

use std::sync::Arc;

use throng_crowd::Plan;
use throng_runtime::{Cause, Problem};

use super::{Session, Watcher};
use crate::{
    Command, Project, Recording,
    project::{Stage, tidy},
};

/// The files with the drafts, the variant, and the plan that these make.
pub(super) struct Version {
    project: Project,
    variant: Option<String>,
    plan: Option<Arc<Plan>>,
}

impl Session {
    pub(super) fn catch_up(&mut self) {
        let mut problems = self.unread.clone();
        problems.extend(
            self.watcher
                .as_ref()
                .and_then(Watcher::failure)
                .filter(|_| self.files.is_some())
                .cloned(),
        );
        self.is_behind = true;
        let latest = self.files.as_ref().map(|files| files.with(&self.draft));
        if let Some(latest) = latest.as_ref().filter(|it| !it.has_scene()) {
            problems.extend(latest.check());
            (self.recording, self.idle_stage, self.is_behind, self.updates) =
                (None, None, false, self.updates + 1);
        } else if let Some(latest) = latest {
            let result = if self.unread.iter().any(Problem::is_error) {
                Err(Vec::new())
            } else {
                self.give(&latest)
            };
            self.is_behind = result.is_err();
            if let Err(errors) = result {
                problems.extend(errors);
                self.take_what_is_sound(&latest, &mut problems);
            }
            // Trees are checked against the scene as it is written, though another one may run.
            let (variant, changes) = (self.options.variant.as_deref(), &self.options.changes);
            let is_running = self.simulation().is_some_and(|it| {
                !self.is_behind
                    && it.project().has_settings_of(&latest)
                    && it.is_as_written(changes)
            });
            let written = (!is_running)
                .then(|| Stage::new(&latest, variant, changes, self.stage()).ok())
                .flatten();
            let stage = written.as_ref().or(self.stage());
            problems.extend(stage.iter().flat_map(|stage| latest.check_trees(stage)));
            problems.extend(
                stage
                    .iter()
                    .filter(|_| !self.is_behind)
                    .flat_map(|stage| latest.check_timetable(variant, changes, stage)),
            );
            let plan = stage.map(|stage| stage.plan.clone());
            self.given
                .iter_mut()
                .filter(|_| !self.is_behind)
                .for_each(|given| given.plan.clone_from(&plan));
        }
        // A tree whose file cannot be read would be missed everywhere that it is named.
        if self.unread.iter().any(|problem| problem.is_error() && problem.tree().is_none()) {
            problems.retain(|problem| !matches!(problem.cause(), Some(Cause::NoSuchTree(_))));
        }
        self.problems = tidy(problems).into();
    }

    /// What would run the same is not given again, or a save would cost a rewound run its future.
    fn give(&mut self, latest: &Project) -> Result<(), Vec<Problem>> {
        let variant = self.options.variant.clone();
        match &mut self.recording {
            Some(_)
                if self
                    .given
                    .as_ref()
                    .is_some_and(|it| it.variant == variant && it.project.runs_as(latest)) =>
            {
                return Ok(());
            }
            Some(recording) => recording
                .apply(Command::Reload { project: latest.clone(), variant: variant.clone() })?,
            None => self
                .recording
                .insert(Recording::new(latest.clone(), &self.options)?)
                .set_breakpoints(self.breakpoints.clone()),
        }
        self.given = Some(Version { project: latest.clone(), variant, plan: None });
        self.updates += 1;
        Ok(())
    }

    /// Whether the files that run, and whether the plan, are not those that were given last.
    pub(crate) fn departures(&self) -> [bool; 2] {
        let Some((simulation, given)) =
            self.simulation().zip(self.given.as_ref()).filter(|_| !self.is_behind)
        else {
            return [false; 2];
        };
        let plan = simulation.world().plan();
        [
            simulation.variant() != given.variant.as_deref()
                || !simulation.project().runs_as(&given.project),
            given.plan.as_ref().is_some_and(|written| {
                !Arc::ptr_eq(written, plan) && written.scene() != plan.scene()
            }),
        ]
    }

    /// One broken file does not hold back the changes in the others.
    fn take_what_is_sound(&mut self, latest: &Project, problems: &mut Vec<Problem>) {
        let Some(recording) = &mut self.recording else {
            let stage =
                Stage::new(latest, self.options.variant.as_deref(), &self.options.changes, None);
            return self.idle_stage = stage.map_err(|errors| problems.extend(errors)).ok();
        };
        let (mut commands, variant, running) =
            (Vec::new(), self.options.variant.clone(), recording.simulation());
        let with_old_trees = latest.with_trees_of(running.project());
        if !with_old_trees.runs_as(running.project()) || variant.as_deref() != running.variant() {
            commands.push(Command::Reload { project: with_old_trees, variant });
        }
        for tree in latest.trees() {
            let is_at_fault =
                |problem: &Problem| problem.is_error() && problem.tree() == Some(&tree.name);
            let is_new = running.project().tree(&tree.name).is_none_or(|old| !old.runs_as(tree));
            if is_new && !self.unread.iter().any(is_at_fault) {
                commands.push(Command::Tree(Box::new(tree.clone())));
            }
        }
        for command in commands {
            let is_of_settings = matches!(command, Command::Reload { .. });
            match recording.apply(command) {
                Ok(()) => (self.updates, self.given) = (self.updates + 1, None),
                Err(errors) if is_of_settings => {
                    problems.extend(errors.into_iter().filter(|it| it.tree().is_none()))
                }
                Err(_) => {}
            }
        }
    }
}
