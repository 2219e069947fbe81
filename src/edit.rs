//! `throng edit`, and `throng` alone.

use std::{env, path::Path};

use throng_editor::{Example, Opening};
use throng_runtime::Problem;
use throng_sim::{AgentId, Project};

use crate::{
    arguments::Edit,
    console::{self, Outcome},
    examples, replay,
};

const FIRST: &str = "norreport";

/// Opens the start screen.
pub fn examples() -> Outcome {
    if has_display() {
        return Ok(throng_editor::open(None, offered())?);
    }
    let in_source = Path::new("examples").join(FIRST);
    let steps = match in_source.join(Project::FILE).exists() {
        true => format!("cargo run --release -- run {} --out results", in_source.display()),
        false => {
            format!("throng new {FIRST} --example {FIRST}\n    throng run {FIRST} --out results")
        }
    };
    console::print(format!(
        "There is no display for the editor. To simulate Nørreport station without one:\n\n    {steps}\n\n\
         Then open results/report.html in a browser. `throng --help` lists the other commands."
    ))
}

pub fn project(arguments: &Edit) -> Outcome {
    let (path, given) = (&arguments.project, &arguments.given);
    let name = console::quoted(&path.display().to_string());
    let (mut opening, without) = if replay::is_recording(path) {
        (
            Opening::recording(path, replay::open(path, given)?),
            format!("replay it without a window with `throng check {name}`"),
        )
    } else {
        // The editor shows what is wrong with a project, but needs its settings to be readable, and
        // a run that is asked for has to exist.
        let loaded = Project::open(path);
        loaded.value.ok_or(loaded.problems)?;
        (!given.is_empty()).then(|| replay::open(path, given)).transpose()?;
        (
            Opening::project(path, given.options()),
            format!("simulate without a window with `throng run {name} --out results`"),
        )
    };
    (opening.at, opening.agent) = (arguments.at, arguments.agent.map(AgentId));
    let opened = if has_display() {
        throng_editor::open(Some(opening), offered())
    } else {
        Err(Problem::error("there is no display for the editor"))
    };
    Ok(opened.map_err(|problem| problem.with_mend(without))?)
}

fn offered() -> Vec<Example> {
    examples::names().map(|name| Example::new(name, examples::files(name))).collect()
}

fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY"].into_iter().any(is_set)
}
