//! A run to look into, from a project or from a recording's file.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use indicatif::ProgressBar;
use throng_runtime::Problem;
use throng_sim::{Project, Recording};

use crate::{
    arguments::Given,
    console::{self, Outcome},
};

/// Any file but `project.ron` and the like, so that a recording may be renamed.
pub fn is_recording(path: &Path) -> bool {
    match path.extension() {
        Some(ending) if ending.eq_ignore_ascii_case("ron") => false,
        ending => {
            path.is_file()
                || (!path.exists() && ending.is_some_and(|it| it == Recording::EXTENSION))
        }
    }
}

pub fn open(path: &Path, given: &Given) -> Outcome<Recording> {
    if !is_recording(path) {
        let mut options = given.options();
        options.debug = true;
        return Ok(Recording::new(console::sound(Project::open(path))?, &options)?);
    }
    if !given.is_empty() {
        let problem = Problem::error("a recording has a seed, parameters and a variant of its own");
        return Err(problem
            .with_mend("leave out `--seed`, `--set` and `--variant`")
            .in_file(path.display().to_string())
            .into());
    }
    Ok(Recording::open(path)?)
}

/// Gets to where it has set out for. It is an error if that is not as it was recorded.
pub fn arrive(recording: &mut Recording, path: &Path) -> Outcome {
    let progress = ProgressBar::new(100);
    while recording.is_busy() && recording.timeline().divergence.is_none() {
        recording.work(Some(Instant::now() + Duration::from_millis(200)));
        let timeline = recording.timeline();
        progress.set_position(
            (100.0 * timeline.seeking.map(|(_, share)| share).or(timeline.recalling).unwrap_or(1.0))
                as u64,
        );
    }
    progress.finish_and_clear();
    recording
        .timeline()
        .divergence
        .map_or(Ok(()), |problem| Err(problem.in_file(path.display().to_string()).into()))
}
