//! `throng fit`.

use std::path::Path;

use throng_crowd::Track;
use throng_runtime::Problem;
use throng_sim::{Options, Project, Simulation, Traveller, files};
use throng_studies::{Coefficients, ExitChoice, ExitFit};

use crate::{
    arguments::Fit,
    console::{self, Outcome, count, quoted},
};

const NAMES: [&str; 5] = ["gamma", "alpha_1", "alpha_2", "beta_1", "beta_2"];

pub fn fit(arguments: &Fit) -> Outcome {
    let project = console::sound(Project::open(&arguments.project))?;
    let mut options = Options::default();
    options.variant.clone_from(&arguments.variant);
    let simulation = Simulation::new(project, &options)?;
    let of_project = |problem: Problem| {
        problem.in_file(arguments.project.join(Project::FILE).display().to_string())
    };
    let exits = arguments
        .exits
        .first_chunk()
        .map(|names: &[String; 2]| names.each_ref().map(String::as_str));
    let mut choice = ExitChoice::new(simulation.world().plan(), exits).map_err(of_project)?;
    if let Some(zone) = &arguments.within {
        choice.keep_within(zone).map_err(of_project)?;
    }
    choice.keep_first(arguments.first.unwrap_or(f64::INFINITY));

    let participants =
        arguments.participant.iter().map(|path| read(path, Traveller::read_participant));
    let participants = participants.collect::<Result<Vec<_>, _>>()?;
    if !participants.is_empty() && arguments.trajectories.len() > 1 {
        let problem = Problem::error("it is not clear which crowd the participants walked in");
        return Err(problem
            .with_mend("with `--participant`, give one file of trajectories")
            .into());
    }
    for path in &arguments.trajectories {
        let crowd = read(path, tracks)?;
        choice.observe(if participants.is_empty() { &crowd } else { &participants }, &crowd);
    }
    let first = arguments.participant.iter().chain(&arguments.trajectories).next();
    let fit = choice
        .fit()
        .map_err(|it| it.in_file(first.map(|it| it.display().to_string()).unwrap_or_default()))?;
    console::tell(&choice.doubts());
    let has = |name: &&str| simulation.parameters().iter().any(|it| it.name == *name);
    match arguments.json {
        true => console::print_json(&fit),
        false => {
            console::print(in_words(&fit, NAMES.iter().all(has).then_some(&arguments.project)))
        }
    }
}

fn read<T>(path: &Path, parse: fn(&str) -> Result<T, Problem>) -> Result<T, Problem> {
    parse(&files::read(path)?).map_err(|problem| problem.in_file(path.display().to_string()))
}

fn tracks(text: &str) -> Result<Vec<Track>, Problem> {
    Ok(Traveller::read_trajectories(text)?.into_iter().filter_map(|it| it.track).collect())
}

/// With the project, if it has the parameters to run them.
fn in_words(fit: &ExitFit, project: Option<&Path>) -> String {
    let values = |it: &Coefficients| [it.gamma, it.alpha_1, it.alpha_2, it.beta_1, it.beta_2];

    let mut lines = vec![format!(
        "{} took exit 1, {}, and {} took exit 2, {}. That gives {}.",
        fit.people[0],
        quoted(&fit.exits[0]),
        fit.people[1],
        quoted(&fit.exits[1]),
        count(fit.observations, "observation")
    )];
    lines.extend((fit.left_out > 0).then(|| format!("{} took neither.", fit.left_out)));
    lines.push(format!(
        "\n{:<22}{}  misclassified",
        "",
        NAMES.map(|name| format!("{name:>9}")).concat()
    ));
    let models = [
        ("Distance", Some(&fit.distance)),
        ("Distance and density", fit.distance_and_density.as_ref()),
    ];
    for (name, model) in models {
        lines.push(match model {
            Some(it) => {
                let numbers = values(it).map(|value| format!("{value:>9.3}")).concat();
                format!("{name:<22}{numbers}{:>14.1}%", 100.0 * it.misclassified)
            }
            None => format!("{name:<22}  needs a zone of the kind `approach` before each exit, with people in it"),
        });
    }
    let fullest = fit.distance_and_density.as_ref().unwrap_or(&fit.distance);
    let settings =
        NAMES.iter().zip(values(fullest)).map(|(name, value)| format!(" --set {name}={value:.3}"));
    lines.push("\nAbove 0, the discriminant picks exit 2.".into());
    lines.push(match project {
        Some(project) => format!(
            "To run it:\n\n    throng run {}{}",
            quoted(&project.display().to_string()),
            settings.collect::<String>()
        ),
        None => "The tree `Exit by the discriminant` reads parameters of these five names.".into(),
    });
    lines.join("\n")
}
