//! `throng view`.

use std::{thread, time::Duration};

use indicatif::ProgressBar;
use throng_editor::Home;
use throng_runtime::Problem;
use throng_sim::AgentId;
use throng_widgets::link::Link;

use crate::{
    arguments::View,
    console::{self, Outcome},
    edit, replay,
};

/// The simulated time of a screenshot that is given none, by when most scenes have people in them.
const SCREENSHOT_AT: f64 = 60.0;

pub fn view(arguments: &View) -> Outcome {
    let (View { open, screenshot, level }, path) = (arguments, &arguments.open.project);
    let recording = replay::open(path, &open.given)?;
    let levels = &recording.simulation().world().plan().scene().levels;
    if let Some(name) =
        level.as_ref().filter(|name| levels.iter().all(|level| level.name != **name))
    {
        let known: Vec<_> = levels.iter().map(|level| console::quoted(&level.name)).collect();
        return Err(Problem::error(format!("there is no level `{name}`"))
            .with_mend(format!("give one of {}", known.join(", ")))
            .into());
    }
    if screenshot.is_none() && !open.vr && !edit::has_display() {
        return Err(Problem::error("there is no display for the viewer")
            .with_mend("add `--screenshot view.png`, which needs none")
            .into());
    }
    let mut opening = edit::opening(open, replay::is_recording(path).then_some(recording));
    opening.at = opening.at.or(screenshot.as_ref().map(|_| SCREENSHOT_AT));
    let (at, level) = (opening.at, level.as_deref());
    let (outcome, unsaved) = throng_editor::serve(opening, &Home::of_user(), |link| {
        let closing = link.clone();
        // Without a handler, Ctrl-C merely ends it less tidily.
        ctrlc::set_handler(move || closing.close()).ok();
        arrive(&link, at, open.agent.map(AgentId))?;
        match screenshot {
            Some(file) => throng_viewer::screenshot(link, level, file),
            None if open.vr => throng_viewer::headset(link, level),
            None => throng_viewer::window(link, level),
        }
    })?;
    if !unsaved.is_empty() {
        let command = format!("throng edit {}", console::quoted(&path.display().to_string()));
        console::say(format!(
            "Changes to {} were not saved. `{command}` offers to restore them.",
            unsaved.join(" and ")
        ));
    }
    Ok(outcome?)
}

/// Waits until the run has got to where it was told to open.
fn arrive(link: &Link, at: Option<f64>, agent: Option<AgentId>) -> Result<(), Problem> {
    let progress = ProgressBar::new(100);
    let snapshot = loop {
        if link.is_closed() {
            return Err(Problem::error("the run was stopped before there was anything to show"));
        }
        if let Some((_, snapshot)) = link.state() {
            if let Some(problem) = snapshot
                .problems
                .iter()
                .find(|it| it.is_error())
                .filter(|_| snapshot.plan.is_none())
            {
                return Err(problem.clone());
            }
            let busy =
                snapshot.timeline.seeking.map(|(_, share)| share).or(snapshot.timeline.recalling);
            if busy.is_none()
                && at.is_none_or(|at| snapshot.time() > at - 0.1)
                && snapshot.biography.as_ref().map(|it| it.id()) == agent
            {
                break snapshot;
            }
            busy.into_iter().for_each(|share| progress.set_position((100.0 * share) as u64));
        }
        thread::sleep(Duration::from_millis(20));
    };
    progress.finish_and_clear();
    match agent
        .zip(at)
        .filter(|_| snapshot.biography.as_ref().is_some_and(|it| it.entered().is_none()))
    {
        Some((id, at)) => {
            Err(Problem::error(format!("nobody with the id {id} has come in by {at} s")).with_mend(
                "ids count from 1, as in the `agents.csv` of a run with the same seed; a high one needs a later `--at`",
            ))
        }
        None => Ok(()),
    }
}
