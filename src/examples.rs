//! The example projects that are built in, and `throng new`.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use throng_sim::{Project, files};

use crate::console::{self, Outcome};

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

pub fn names() -> impl Iterator<Item = &'static str> {
    let projects =
        EXAMPLES.dirs().filter(|folder| EXAMPLES.contains(folder.path().join(Project::FILE)));
    projects.filter_map(|folder| folder.path().to_str())
}

pub fn new(folder: &Path, example: &str) -> Outcome {
    files::create(folder, &files(example))?;
    console::print(format!("Made {} from the {example} example.", folder.display()))?;
    console::say(next_steps(folder));
    Ok(())
}

pub fn town(folder: &Path, size: throng_crowd::Point, seed: u64) -> Outcome {
    let project = throng_exchange::generate_walkways(size, seed)?;
    project.create(folder)?;
    console::print(format!("Made {}: {}.", folder.display(), project.facts))?;
    console::say(next_steps(folder));
    Ok(())
}

/// Each with its path from the project's folder.
pub fn files(example: &str) -> Vec<(PathBuf, String)> {
    let mut contents = Vec::new();
    let mut pending: Vec<_> = EXAMPLES.get_dir(example).into_iter().collect();
    while let Some(source) = pending.pop() {
        pending.extend(source.dirs());
        contents.extend(source.files().filter_map(|file| {
            Some((
                file.path().strip_prefix(example).ok()?.to_owned(),
                file.contents_utf8()?.replace("\r\n", "\n"),
            ))
        }));
    }
    contents
}

pub fn next_steps(folder: &Path) -> String {
    let folder = console::quoted(&folder.display().to_string());
    format!(
        "Open it with `throng edit {folder}`, or simulate it with `throng run {folder} --out results`."
    )
}
