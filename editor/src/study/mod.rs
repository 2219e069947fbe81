//! Comparing layouts, sweeping parameters and searching, in the background.

mod answer;
mod question;

use std::{
    path::PathBuf,
    sync::mpsc::{self, Receiver, TryRecvError},
    thread,
};

use answer::{Answer, Watched};
use egui::{Frame, Margin, ProgressBar, ScrollArea, Ui};
use question::{Question, Task};
use throng_runtime::Problem;
use throng_sim::Project;
use throng_studies::{Progress, Runner};
use throng_widgets::theme;

use crate::{controls, home::free_path, workspace::View};

#[derive(Default)]
pub(crate) struct Study {
    question: Question,
    job: Option<Job>,
    answer: Option<Answer>,
    /// Why there is no answer.
    problems: Vec<Problem>,
}

struct Job {
    progress: Progress,
    end: Receiver<Result<Answer, Vec<Problem>>>,
    /// Of a search.
    watched: Option<Watched>,
    is_cancelled: bool,
}

impl Study {
    pub fn question(&mut self, ui: &mut Ui, view: &View) {
        let padded = Frame::NONE.inner_margin(Margin::symmetric(10, 8));
        egui::Panel::bottom("start the study").frame(padded).show(ui, |ui| match &mut self.job {
            Some(job) => job.controls(ui),
            None => self.starter(ui, view),
        });
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded.show(ui, |ui| {
                ui.add_enabled_ui(self.job.is_none(), |ui| self.question.show(ui, view))
            })
        });
    }

    pub fn answer(&mut self, ui: &mut Ui, view: &View) {
        let padded = Frame::NONE.inner_margin(Margin::symmetric(14, 10));
        let content = |ui: &mut Ui| {
            for problem in &self.problems {
                controls::tinted(ui, controls::severity(ui, problem).1)
                    .show(ui, |ui| ui.label(controls::in_full(problem)));
            }
            match (&mut self.job, &mut self.answer) {
                (Some(Job { watched: Some(watched), progress, .. }), _) => {
                    watched.show(ui, &progress.status())
                }
                (Some(_), _) => theme::hint(
                    ui,
                    "The answer comes when all runs are done. You can go on working meanwhile.",
                ),
                (None, Some(answer)) => answer.show(ui, view),
                (None, None) => theme::hint(
                    ui,
                    "Ask which layout is better, how a parameter matters, or where things should stand. \
                    The project is run many times, as it is now, saved or not.",
                ),
            }
        };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| padded.show(ui, content));
    }

    fn starter(&mut self, ui: &mut Ui, view: &View) {
        let task = self.question.task(view);
        ui.horizontal_wrapped(|ui| {
            let start = ui
                .add_enabled_ui(task.is_ok(), |ui| controls::primary(ui, "Start the study"))
                .inner;
            match task {
                Ok(task) if start.clicked() => {
                    (self.answer, self.problems) = (None, Vec::new());
                    self.job = Some(Job::start(task, view, ui.ctx().clone()));
                }
                Ok(task) => _ = ui.weak(format!("{} runs", task.runs())),
                Err(lack) => _ = ui.weak(lack),
            }
        });
    }

    /// To be called in every frame, whichever panels are shown.
    pub fn follow(&mut self, view: &View) {
        self.job.iter().for_each(|job| self.problems = job.progress.status().warnings);
        let end = match self.job.as_ref().map(|job| job.end.try_recv()) {
            None | Some(Err(TryRecvError::Empty)) => return,
            Some(Err(_)) => Err(vec![Problem::error("the study stopped on a fault in Throng")]),
            Some(Ok(end)) => end,
        };
        let is_cancelled = self.job.take().is_some_and(|job| job.is_cancelled);
        let told = |problem: Problem| if is_cancelled { problem.softened() } else { problem };
        self.answer =
            end.map_err(|problems| self.problems.extend(problems.into_iter().map(told))).ok();
        self.answer.iter_mut().for_each(|answer| answer.keep(view));
    }
}

impl Job {
    /// All of a project's studies keep their runs together, so that one finds those of another.
    fn start(task: Task, view: &View, context: egui::Context) -> Self {
        let project = view.work.files().with(&view.work.draft());
        let (folder, mut runner) = (project.folder().join("studies"), Runner::default());
        runner.folder = Some(folder.clone());
        let watched = if let Task::Search(search) = &task {
            Some(Watched::new(&project, &search.start))
        } else {
            None
        };
        let (progress, (sender, end)) = (runner.progress.clone(), mpsc::channel());
        thread::spawn(move || {
            sender.send(perform(task, &project, &runner, folder)).ok();
            context.request_repaint();
        });
        Self { progress, end, watched, is_cancelled: false }
    }

    fn controls(&mut self, ui: &mut Ui) {
        let status = self.progress.status();
        ui.label(format!(
            "{}: {} of {} runs",
            if status.phase.is_empty() { "Preparing" } else { &status.phase },
            status.done,
            status.total
        ));
        ui.add(ProgressBar::new(status.share as f32).desired_height(8.0));
        ui.horizontal_wrapped(|ui| {
            ui.button("Cancel")
                .on_hover_text("The runs that are done are kept for next time")
                .clicked()
                .then(|| (self.is_cancelled = true, self.progress.cancel()));
            if self.watched.is_some()
                && status.phase == "Searching"
                && ui.button("Confirm the best so far").clicked()
            {
                self.progress.settle();
            }
        });
        ui.ctx().request_repaint_after_secs(0.2);
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn perform(
    task: Task,
    project: &Project,
    runner: &Runner,
    folder: PathBuf,
) -> Result<Answer, Vec<Problem>> {
    Ok(match task {
        Task::Study(study) => {
            let comparison = study.run(project, runner)?;
            let is_sweep = study.cases.iter().any(|case| !case.values.is_empty());
            let folder = free_path(&folder, if is_sweep { "sweep" } else { "comparison" }, "");
            let report = comparison.write(&folder).map(|()| folder);
            Answer::of_study(project, comparison, report)
        }
        Task::Search(search) => {
            let (finding, folder) =
                (search.run(project, runner)?, free_path(&folder, "search", ""));
            let report = finding.write(&folder).map(|()| folder);
            Answer::of_search(project, finding, report)
        }
    })
}
