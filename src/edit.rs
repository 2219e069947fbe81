//! `throng edit`, and `throng` alone.

use std::{env, path::Path};

use throng_editor::{Example, Headset, Opening};
use throng_runtime::Problem;
use throng_sim::{AgentId, Project, Recording};

use crate::{
    arguments::Edit,
    console::{self, Outcome},
    examples, replay,
};

const FIRST: &str = "norreport";
const LAST: [&str; 2] = ["modding", "rimea"];
const HEADSET: Headset = |link| throng_viewer::headset(link, None);

/// Opens the start screen.
pub fn examples() -> Outcome {
    if has_display() {
        return Ok(throng_editor::open(None, offered(), HEADSET)?);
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
    let (recording, without) = if replay::is_recording(path) {
        (
            Some(replay::open(path, given)?),
            format!("replay it without a window with `throng check {name}`"),
        )
    } else {
        // The editor shows what is wrong with a project, but needs its settings to be readable, and
        // a run that is asked for has to exist.
        let loaded = Project::open(path);
        loaded.value.ok_or(loaded.problems)?;
        (!given.is_empty()).then(|| replay::open(path, given)).transpose()?;
        (None, format!("simulate without a window with `throng run {name} --out results`"))
    };

    let opened = if has_display() {
        throng_editor::open(Some(opening(arguments, recording)), offered(), HEADSET)
    } else {
        Err(Problem::error("there is no display for the editor"))
    };
    Ok(opened.map_err(|problem| problem.with_mend(without))?)
}

pub fn opening(arguments: &Edit, recording: Option<Recording>) -> Opening {
    let path = &arguments.project;
    let mut opening = recording.map_or_else(
        || Opening::project(path, arguments.given.options()),
        |recording| Opening::recording(path, recording),
    );
    (opening.at, opening.agent, opening.in_headset) =
        (arguments.at, arguments.agent.map(AgentId), arguments.vr);
    opening
}

fn offered() -> Vec<Example> {
    let mut names: Vec<_> = examples::names().collect();
    names.sort_by_key(|name| (*name != FIRST, LAST.contains(name)));
    names.into_iter().map(|name| Example::new(name, examples::files(name))).collect()
}

pub fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY"].into_iter().any(is_set)
}
