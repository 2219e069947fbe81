//! Everything that is wrong with a project.

use std::collections::HashSet;

use throng_runtime::{Arg, Catalogue, Node, Problem, Tree};

use super::{Change, Project, Source, Stage, Traveller};

impl Project {
    /// The problems of its settings and trees: as they stand, in each variant, and after each entry
    /// of the timetable. If those are sound, the problems of its tests.
    pub fn check(&self) -> Vec<Problem> {
        if let Some(problems) = self.check_foreign(self.trees(), &self.trees().collect::<Vec<_>>())
        {
            return problems;
        }
        let stage = match Stage::new(self, None, &[], None) {
            Ok(stage) => stage,
            Err(problems) => return problems,
        };
        let mut problems = self.check_trees(&stage);
        if !problems.iter().any(Problem::is_error) {
            problems.extend(self.check_timetable(None, &[], &stage));
            for name in &stage.variants {
                let found = match Stage::new(self, Some(name), &[], Some(&stage)) {
                    Ok(stage) => [
                        self.check_cast(&stage),
                        self.check_timetable(Some(name), &[], &stage),
                        stage.doubts(),
                    ]
                    .concat(),
                    Err(found) => found,
                };
                let new = found.into_iter().filter(|problem| !problems.contains(problem));
                problems.extend(
                    new.map(|it| it.about(format!("in the variant `{name}`"))).collect::<Vec<_>>(),
                );
            }
        }
        if !problems.iter().any(Problem::is_error) {
            problems.extend(self.tests().flat_map(|test| {
                test.map_or_else(|problem| vec![problem], |test| test.check(self))
            }));
        }
        tidy(problems)
    }

    /// The problems of one tree, as if it were among the project's.
    #[doc(hidden)]
    pub fn check_tree(&self, tree: &Tree) -> Vec<Problem> {
        let others = self.trees().filter(|other| other.name != tree.name);
        let library: Vec<&Tree> = [tree].into_iter().chain(others).collect();
        if let Some(problems) = self.check_foreign([tree].into_iter(), &library) {
            return problems;
        }
        Stage::new(self, None, &[], None)
            .map_or_else(|found| found, |it| tidy(it.compile(&tree.name, &library, None).problems))
    }

    /// The node types and senses that its trees can use.
    pub fn catalogue(&self) -> Result<Catalogue, Vec<Problem>> {
        if let Some(registry) = self.foreign_registry() {
            return Ok(registry.catalogue().clone());
        }
        Ok(Stage::new(self, None, &[], None)?.registry.catalogue().clone())
    }

    /// The problems of the trees that people run, and of the project's own that nobody does.
    pub(crate) fn check_trees(&self, stage: &Stage) -> Vec<Problem> {
        let library: Vec<&Tree> = self.trees().collect();
        let own = self.trees.keys().flat_map(|name| stage.compile(name, &library, None).problems);
        let doubts = stage.sources.iter().flat_map(|source| {
            source
                .doubts
                .iter()
                .cloned()
                .chain(self.check_destination(source))
                .chain(self.check_inputs(source))
                .chain(check_file(source, stage))
        });
        self.check_cast(stage)
            .into_iter()
            .chain(own)
            .chain(stage.warnings.iter().cloned())
            .chain(doubts.map(|problem| problem.in_file(self.file())))
            .collect()
    }

    fn check_destination(&self, source: &Source) -> Option<Problem> {
        let mut args =
            self.tree(&source.tree)?.root.iter().flat_map(Node::branch).flat_map(Node::args);
        let is_lost = source.to.is_empty()
            && source.travellers.is_none()
            && args.any(|(_, arg)| matches!(arg, Arg::Key(key) if key == "destination"));
        let problem = Problem::warning(format!(
            "`{}`: its tree needs a destination, and it gives none",
            source.name
        ));
        is_lost.then(|| {
            problem.with_mend("name one or more places in `to`").at(source.tree_written_at)
        })
    }

    fn check_inputs(&self, source: &Source) -> Option<Problem> {
        let input = self.tree(&source.tree)?.inputs.iter().find(|input| input.default.is_none())?;
        let problem = Problem::warning(format!(
            "`{}`: its tree needs the input `{}`, which an arrival cannot give",
            source.name, input.name
        ));
        let mend = format!(
            "run a tree of your own with `Subtree(tree: \"{}\", inputs: {{\"{}\": …}})` in it",
            source.tree, input.name
        );
        Some(problem.with_mend(mend).at(source.tree_written_at))
    }

    fn check_cast(&self, stage: &Stage) -> Vec<Problem> {
        let library: Vec<&Tree> = self.trees().collect();
        stage
            .sources
            .iter()
            .flat_map(|source| stage.compile(&source.tree, &library, Some(source)).problems)
            .collect()
    }

    /// The errors that the first faulty entry of the timetable would meet.
    pub(crate) fn check_timetable(
        &self,
        variant: Option<&str>,
        changes: &[Change],
        stage: &Stage,
    ) -> Vec<Problem> {
        let mut changes = changes.to_vec();
        for (time, more) in &stage.timetable {
            changes.extend(more.iter().cloned());
            let found = Stage::new(self, variant, &changes, Some(stage))
                .map_or_else(|found| found, |it| self.check_cast(&it));
            let errors = found.into_iter().filter(Problem::is_error);
            let errors: Vec<_> = errors
                .map(|it| it.about(format!("after the timetable's changes at {time} s")))
                .collect();
            if !errors.is_empty() {
                return errors;
            }
        }
        Vec::new()
    }
}

/// Whether the people of an arrival's file belong in this place and time.
fn check_file(source: &Source, stage: &Stage) -> Option<Problem> {
    /// A fault of units or of origin shows in the first so many.
    const SAMPLE: usize = 10_000;
    let (people, level) = source.travellers.as_ref()?;
    let late = || {
        let (first, duration) = (people.first()?.time, stage.duration?);
        let problem = Problem::warning(format!(
            "its first person comes at {first} s, and a run ends at {duration} s"
        ));
        (first >= duration)
            .then(|| problem.with_mend("count the times or frames from 0, or raise `duration`"))
    };
    let astray =
        Traveller::check_all(&people[..people.len().min(SAMPLE)], stage.plan.floor(*level)?);
    Some(astray.or_else(late)?.about(format!("`{}`", source.name)).at(source.tree_written_at))
}

/// Errors first, and each problem once, though its tree be called from many places.
pub(crate) fn tidy(mut problems: Vec<Problem>) -> Vec<Problem> {
    let mut seen = HashSet::new();
    problems.retain(|problem| seen.insert((problem.to_string(), problem.node())));
    problems.sort_by_key(Problem::severity);
    problems
}
