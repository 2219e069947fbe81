//! `throng edit`, and `throng` alone.

use std::{env, path::Path};

use throng_editor::Example;
use throng_runtime::Problem;
use throng_sim::Project;

use crate::{
    console::{self, Outcome},
    examples,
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

pub fn project(folder: &Path) -> Outcome {
    // The editor shows what is wrong with a project, but needs its settings to be readable.
    let loaded = Project::open(folder);
    loaded.value.ok_or(loaded.problems)?;
    let without =
        format!("simulate without a window with `throng run {} --out results`", folder.display());
    let opened = if has_display() {
        throng_editor::open(Some(folder), offered())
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
