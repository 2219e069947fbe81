//! A project's settings made ready to run: everything but the trees.

use std::{collections::HashSet, sync::Arc};

use throng_crowd::{Fault, Plan};
use throng_nodes::Crowd;
use throng_runtime::{
    Cause, Formula, Loaded, Problem, Program, Random, Registry, Tree, Type, syntax::Document,
};

use super::{
    Change, Parameter, Project, Source,
    blame::Blame,
    change::{LISTS, names},
    profiles::{Birth, Profiles, add_parameters},
    settings::{Model, Settings, YEAR},
};

pub(crate) struct Stage {
    pub help: String,
    pub duration: Option<f64>,
    pub steering: Model,
    pub parameters: Vec<Parameter>,
    pub plan: Arc<Plan>,
    pub registry: Arc<Registry<Crowd>>,
    pub profiles: Profiles,
    pub mean_traits: Arc<[(String, f64)]>,
    pub sources: Vec<Source>,
    pub variants: Vec<String>,
    /// In the order of their times.
    pub timetable: Vec<(f64, Vec<Change>)>,
    /// Of the scripts and the traits.
    pub warnings: Vec<Problem>,
    file: String,
}

impl Stage {
    /// The settings with a variant, and then other changes, made to them.
    pub fn new(
        project: &Project,
        variant: Option<&str>,
        changes: &[Change],
        earlier: Option<&Self>,
    ) -> Result<Self, Vec<Problem>> {
        project.need_scene().map_err(|problem| vec![problem])?;
        let file = project.file();
        let stage = || {
            let document =
                changed(&project.document, variant, changes).map_err(|problem| vec![problem])?;
            let (mut settings, formulas) = decode(&document).map_err(|problem| vec![problem])?;
            let plan = plan(&mut settings, &document, earlier)?;
            let mut stage = Self::finish(project, settings, formulas, plan, &document)
                .map_err(|problem| vec![problem])?;
            // The timetable is shared, so a variant does without its changes to what the variant lacks.
            if let Some(Ok(varied)) = variant
                .filter(|_| !stage.timetable.is_empty())
                .map(|_| changed(&project.document, variant, &[]))
            {
                let [base, kept] = [&project.document, &varied].map(|settings| {
                    names(settings, &LISTS)
                        .into_iter()
                        .map(|(name, ..)| name)
                        .collect::<HashSet<_>>()
                });
                let is_lacking = |change: &Change| {
                    change.subject().is_some_and(|name| base.contains(name) && !kept.contains(name))
                };
                stage
                    .timetable
                    .iter_mut()
                    .for_each(|(_, changes)| changes.retain(|change| !is_lacking(change)));
            }
            Ok(stage)
        };
        stage().map_err(|problems: Vec<Problem>| {
            problems.into_iter().map(|it| it.in_file(&file)).collect()
        })
    }

    fn finish(
        project: &Project,
        settings: Settings,
        formulas: Registry<Birth>,
        plan: Arc<Plan>,
        document: &Document,
    ) -> Result<Self, Problem> {
        let blame = Blame(document);
        let mut taken = HashSet::new();
        if let Some((name, list, index)) =
            names(document, &LISTS).into_iter().find(|it| !taken.insert(it.0.clone()))
        {
            let problem = Problem::error(format!("`{name}`: something else has this name"));
            return Err(blame
                .on(&format!("{list}/{index}/name"), problem.with_mend("rename one of the two")));
        }
        blame.number("duration", settings.duration.unwrap_or(0.0), 0.0..=YEAR)?;
        let location = settings.location.unwrap_or_default();
        blame.number("location/latitude", location.latitude, -90.0..=90.0)?;
        blame.number("location/longitude", location.longitude, -180.0..=180.0)?;
        let mut registry = throng_nodes::registry(Some(&plan));
        add_parameters(&mut registry, &settings.parameters)
            .map_err(|(index, problem)| blame.on(&format!("parameters/{index}/name"), problem))?;
        for (index, profile) in settings.profiles.iter().enumerate() {
            blame.number(&format!("profiles/{index}/weight"), profile.weight, 0.0..=1e12)?;
        }
        let profiles = Profiles::new(&settings, formulas, &mut registry, &blame)?;
        let mut warnings = registry.add_scripts(project.scripts().values());
        // Any other trait that is misspelt is missed by the tree that reads it.
        for name in settings.traits.keys().filter(|_| !settings.traits.contains_key("speed")) {
            let doubt =
                Problem::warning(format!("the trait `{name}` does not set how fast people walk"))
                    .with_choices(name, ["speed"]);
            warnings.extend(
                doubt
                    .slip()
                    .is_some()
                    .then(|| blame.on(&format!("traits/{name}"), doubt).in_file(project.file())),
            );
        }
        warnings.iter().filter(|problem| problem.is_error()).cloned().try_for_each(Err)?;

        for (index, picture) in settings.pictures.iter().enumerate() {
            blame.number(&format!("pictures/{index}/width"), picture.width, 0.1..=100_000.0)?;
        }
        let mut ids = HashSet::new();
        let mut sources = Vec::new();
        for (index, arrival) in settings.arrivals.iter().enumerate() {
            let path = format!("arrivals/{index}");
            let source = Source::new(arrival, &path, project, &plan, &profiles, &blame)
                .map_err(|problem| blame.on(&path, problem).about(format!("`{}`", arrival.name)))?;
            let mut travellers = source.travellers.iter().flat_map(|(people, _)| people.iter());
            if let Some(twice) = travellers.find(|traveller| !ids.insert(traveller.id)) {
                let problem =
                    Problem::error(format!("the id {} is in two files of people", twice.id));
                return Err(blame
                    .on(&format!("{path}/when"), problem.with_mend("renumber one of the files")));
            }
            sources.push(source);
        }

        let mut timetable = Vec::new();
        for (index, appointment) in settings.timetable.iter().enumerate() {
            blame.number(&format!("timetable/{index}/at"), appointment.at, 0.0..=YEAR)?;
            timetable.push((
                appointment.at,
                Change::list(document, &["timetable", &index.to_string(), "changes"])?,
            ));
        }
        timetable.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(Self {
            help: settings.help,
            mean_traits: profiles.means().into(),
            duration: settings.duration,
            steering: settings.steering,
            parameters: settings.parameters,
            variants: settings.variants.into_keys().collect(),
            registry: Arc::new(registry),
            file: project.file(),
            warnings,
            plan,
            profiles,
            sources,
            timetable,
        })
    }

    /// Why some people may never get anywhere.
    pub fn doubts(&self) -> Vec<Problem> {
        self.sources
            .iter()
            .flat_map(|source| &source.doubts)
            .map(|it| it.clone().in_file(&self.file))
            .collect()
    }

    /// Compiles the tree of this name, which `source` calls for if there is one.
    pub fn compile(
        &self,
        name: &str,
        library: &[&Tree],
        source: Option<&Source>,
    ) -> Loaded<Program<Crowd>> {
        match library.iter().find(|tree| tree.name == name) {
            Some(tree) => Program::compile(tree, library.iter().copied(), &self.registry),
            None => {
                let problem = match source {
                    Some(source) => {
                        Problem::error(format!("`{}`: there is no tree `{name}`", source.name))
                            .because(Cause::NoSuchTree(name.to_owned()))
                            .with_choices(name, library.iter().map(|tree| &tree.name))
                            .at(source.tree_written_at)
                    }
                    None => Problem::error(format!(
                        "the tree `{name}` is gone, and people still run it"
                    ))
                    .with_mend("put it back, or start the run again"),
                };
                Loaded::failed(problem.in_file(&self.file))
            }
        }
    }
}

impl Project {
    /// Drops the changes to an `earlier` version of the settings that have no place in this one.
    pub(crate) fn keep_applicable(
        &self,
        changes: &mut Vec<Change>,
        earlier: &Self,
        variant: Option<&str>,
    ) {
        if !Arc::ptr_eq(&self.document, &earlier.document)
            && let Ok(mut document) = changed(&self.document, variant, &[])
        {
            changes.retain(|it| {
                !it.is_superseded(&earlier.document, &self.document)
                    && it.apply(&mut document).is_ok()
            });
        }
    }
}

pub(super) fn changed(
    document: &Document,
    variant: Option<&str>,
    changes: &[Change],
) -> Result<Document, Problem> {
    let mut document = document.clone();
    let mut first = Vec::new();
    if let Some(name) = variant {
        let known = document.get(&["variants"]);
        let known: Vec<_> =
            known.iter().flat_map(|all| all.parts().map(|(name, _)| name.to_owned())).collect();
        if !known.iter().any(|known| known == name) {
            let problem = Problem::error(format!("the project has no variant `{name}`"));
            return Err(problem.with_mend("add it to `variants`").with_choices(name, known));
        }
        first = Change::list(&document, &["variants", name])?;
    }
    first.iter().chain(changes).try_for_each(|change| change.apply(&mut document))?;
    Ok(document)
}

/// The settings, and what their formulas can read.
pub(super) fn decode(document: &Document) -> Result<(Settings, Registry<Birth>), Problem> {
    fn work_out(text: &str, formulas: &Registry<Birth>) -> Result<f64, Problem> {
        let mut names = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        if let Some(name) =
            names.find(|name| ["time", "random", "uniform", "normal", "chance"].contains(name))
        {
            let problem = Problem::error(format!(
                "`{name}` cannot be used here, since this number is worked out only once"
            ));
            return Err(problem.with_mend(
                "change it over time with the timetable, and vary a service with `spread`",
            ));
        }
        Ok(Formula::compile(text, &Type::Number, formulas)?
            .eval(&Vec::new(), 0.0, Random::new(0))
            .number())
    }
    let mut formulas = Registry::new();
    let parameters =
        document.get(&["parameters"]).map(|list| list.decode(&|text| work_out(text, &formulas)));
    let parameters: Vec<Parameter> = parameters.transpose()?.unwrap_or_default();
    add_parameters(&mut formulas, &parameters).map_err(|(index, problem)| {
        Blame(document).on(&format!("parameters/{index}/name"), problem)
    })?;
    Ok((document.decode(&|text| work_out(text, &formulas))?, formulas))
}

/// Moves the scene out of the settings into a plan.
fn plan(
    settings: &mut Settings,
    document: &Document,
    earlier: Option<&Stage>,
) -> Result<Arc<Plan>, Vec<Problem>> {
    let scene = settings.take_scene();
    match earlier.map(|earlier| &earlier.plan) {
        Some(plan) if *plan.scene() == scene => Ok(plan.clone()),
        earlier => Plan::new(scene, earlier.map(|plan| &**plan)).map(Arc::new).map_err(|faults| {
            let problem = |it: Fault| {
                Problem::error(it.message).with_mend(it.mend).at(document.locate(&it.path))
            };
            faults.into_iter().map(problem).collect()
        }),
    }
}
