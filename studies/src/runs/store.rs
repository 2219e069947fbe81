//! A file for each run's outcome, named after all that decides it. So a study finds again what it
//! has done, and never what was done to another version of the project.

use std::{
    fs,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use sha1_smol::Sha1;
use throng_runtime::Problem;
use throng_sim::{Project, files};

use super::{Outcome, Run};

/// Its folder within the study's.
pub(super) const RUNS: &str = "runs";

#[derive(Serialize, Deserialize)]
struct Kept<R, O> {
    run: R,
    outcome: O,
}

/// The name of each run's file. The variants that a run is not of have no part in it.
pub(super) fn keys(project: &Project, runs: &[Run]) -> Vec<String> {
    let mut shared = Sha1::from(env!("CARGO_PKG_VERSION"));
    let mut settings = (**project.settings()).clone();
    settings.remove(&["variants"]);
    shared.update(settings.line().as_bytes());
    for (path, text) in
        project.contents().iter().filter(|(path, _)| path != Path::new(Project::FILE))
    {
        shared.update(format!("\0{}\0{text}", path.display()).as_bytes());
    }
    let key = |run: &Run| {
        let variant = run.variant.as_ref().and_then(|it| project.settings().get(&["variants", it]));
        let mut hash = shared.clone();
        hash.update(variant.map(|it| it.line()).unwrap_or_default().as_bytes());
        hash.update(&serde_json::to_vec(run).unwrap_or_default());
        hash.digest().to_string()[..20].to_owned()
    };
    runs.iter().map(key).collect()
}

fn path(folder: &Path, key: &str) -> PathBuf {
    folder.join(RUNS).join(format!("{key}.json"))
}

pub(super) fn has(folder: &Path, key: &str) -> bool {
    path(folder, key).is_file()
}

/// A file that cannot be read counts as none, and its run is made again.
pub(super) fn load(folder: &Path, key: &str) -> Option<Outcome> {
    let kept: Kept<Run, Outcome> = serde_json::from_slice(
        &fs::read(Some(path(folder, key)).filter(|it| !it.is_symlink())?).ok()?,
    )
    .ok()?;
    Some(kept.outcome)
}

pub(super) fn save(folder: &Path, key: &str, run: &Run, outcome: &Outcome) -> Result<(), Problem> {
    let text = serde_json::to_string(&Kept { run, outcome });
    files::replace(&path(folder, key), &text.map_err(|error| Problem::error(error.to_string()))?)
}
