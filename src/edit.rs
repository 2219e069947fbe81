//! `throng edit`, and `throng` alone.

use std::{env, path::Path};

use throng_runtime::Problem;
use throng_sim::Project;

use crate::{
    console::{self, Outcome},
    examples,
};

const FIRST: &str = "norreport";

/// Opens the example in the source folder, or else a copy of it in the user's home.
pub fn examples() -> Outcome {
    let in_source = Path::new("examples").join(FIRST);
    let is_in_source = in_source.join(Project::FILE).exists();
    if !has_display() {
        let steps = match is_in_source {
            true => format!("cargo run --release -- run {} --out results", in_source.display()),
            false => format!(
                "throng new {FIRST} --example {FIRST}\n    throng run {FIRST} --out results"
            ),
        };
        return console::print(format!(
            "There is no display for the editor. To simulate Nørreport station without one:\n\n    {steps}\n\n\
             Then open results/report.html in a browser. `throng --help` lists the other commands."
        ));
    }
    if is_in_source {
        return project(&in_source);
    }
    let copy = env::home_dir().unwrap_or_default().join("Throng").join(FIRST);
    if !copy.join(Project::FILE).exists() {
        examples::copy(FIRST, &copy)?;
        console::say(format!("Copied the example to {}.", copy.display()));
    }
    project(&copy)
}

pub fn project(folder: &Path) -> Outcome {
    // The editor shows what is wrong with a project's files, but needs there to be some.
    if !folder.join(Project::FILE).exists() {
        Project::open(folder).strict()?;
    }
    let without =
        format!("simulate without a window with `throng run {} --out results`", folder.display());
    let opened = if has_display() {
        throng_editor::open(folder)
    } else {
        Err(Problem::error("there is no display for the editor"))
    };
    Ok(opened.map_err(|problem| problem.with_mend(without))?)
}

fn has_display() -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY"].into_iter().any(is_set)
}
