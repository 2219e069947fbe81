//! `throng test`.

use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use throng_runtime::Problem;
use throng_sim::{Failure, Project, Test};

use crate::console::{self, Failed, Outcome, count, quoted};

pub fn test(folder: &Path, only: Option<&str>) -> Outcome {
    let project = console::sound(Project::open(folder))?;
    let (mut tests, mut unread) = (Vec::new(), Vec::new());
    project
        .tests()
        .for_each(|test| test.map_or_else(|problem| unread.push(problem), |test| tests.push(test)));
    let names: Vec<_> = tests.iter().map(|test| test.name().to_owned()).collect();
    tests.retain(|test| {
        only.is_none_or(|words| test.name().to_lowercase().contains(&words.to_lowercase()))
    });
    if tests.is_empty() && unread.is_empty() {
        let problem = match only.filter(|_| !names.is_empty()) {
            Some(words) => Problem::error(format!("no test has `{words}` in its name"))
                .with_choices(words, names),
            None => Problem::error("the project has no tests")
                .with_mend("write one in the editor, or as a .ron file in `tests/`"),
        };
        return Err(problem.in_file(folder.display().to_string()).into());
    }
    let runs: Vec<_> =
        tests.iter().flat_map(|test| test.seeds().iter().map(move |seed| (test, *seed))).collect();
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} runs")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(runs.len() as u64).with_style(style);
    let run =
        |(test, seed): &(&Test, u64)| (test.run(&project, *seed, |_| true), progress.inc(1)).0;
    let mut results = runs.par_iter().with_max_len(1).map(run).collect::<Vec<_>>().into_iter();
    progress.finish_and_clear();

    let (mut failed, mut told) = (unread.len(), unread);
    console::tell(&told);
    told.iter().try_for_each(|problem| {
        console::print(format!("CANNOT RUN  {}", problem.file().unwrap_or_default()))
    })?;
    for test in &tests {
        let own: Vec<_> = results.by_ref().take(test.seeds().len()).collect();
        let (word, failures) =
            match own.into_iter().collect::<Result<Vec<_>, _>>().map(|all| all.concat()) {
                Ok(failures) => (if failures.is_empty() { "passed" } else { "FAILED" }, failures),
                Err(mut errors) => {
                    // An error in the project is every test's.
                    errors.retain(|error| !told.contains(error));
                    console::tell(&errors);
                    told.extend(errors);
                    ("CANNOT RUN", Vec::new())
                }
            };
        failed += usize::from(word != "passed");
        console::print(format!("{word}  {} ({})", test.name(), count(test.seeds().len(), "seed")))?;
        failures.iter().try_for_each(|failure| console::print(in_words(failure, test, folder)))?;
    }
    console::tell(&project.script_faults());
    let all = tests.len() + project.tests().filter(Result::is_err).count();
    console::print(format!("{} of {} passed.", all - failed, count(all, "test")))?;
    if failed == 0 { Ok(()) } else { Err(Failed(Vec::new())) }
}

fn in_words(failure: &Failure, test: &Test, folder: &Path) -> String {
    let Failure { problem, seed, time, agent, .. } = failure;
    let options = test.options_of(failure);
    let mut flags = format!("{} --seed {seed}", quoted(&folder.display().to_string()));
    flags.extend(options.variant.iter().map(|name| format!(" --variant {}", quoted(name))));
    flags.extend(
        options
            .changes
            .iter()
            .filter_map(|it| it.setting())
            .map(|(name, value)| format!(" --set {name}={value}")),
    );
    flags.extend(agent.map(|id| format!(" --agent {id}")));
    let (person, line) = (
        agent.map(|id| format!(", person {id}")).unwrap_or_default(),
        problem.position().map_or(1, |at| at.line),
    );
    let mut lines = vec![
        format!(
            "  {}:{line}: seed {seed}{person}, at {time} s: {}",
            problem.file().unwrap_or_default(),
            problem.message()
        ),
        format!("    see it:   throng edit {flags} --at {time}"),
    ];
    lines.extend(agent.map(|_| format!("    ask why:  throng explain {flags} --at {time}")));
    lines.join("\n")
}
