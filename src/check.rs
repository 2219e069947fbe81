//! `throng check`.

use std::path::Path;

use throng_runtime::{Loaded, Problem, Program, Tree, syntax::Document};
use throng_sim::{Project, Recording, Test, clock, files};

use crate::{
    arguments::folder_of,
    console::{self, Failed, Outcome, count},
    replay,
};

pub fn check(path: &Path) -> Outcome {
    let path = &folder_of(path.to_owned());
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(Recording::EXTENSION))
        && !path.is_dir()
    {
        return recording(path);
    }
    let is_file = path.is_file() || (!path.exists() && path.extension().is_some());
    let problems = match is_file.then(|| files::read(path)).transpose()? {
        Some(text) => match Document::read(&text).ok().filter(|document| document.name() == "Test")
        {
            Some(document) => test(path, &document),
            None => tree(path, &text),
        },
        None => project(path),
    };
    console::tell(&problems);
    let errors = problems.iter().filter(|problem| problem.is_error()).count();
    let found = match problems.len() {
        0 => "no problems".to_owned(),
        all => format!("{}, {}", count(errors, "error"), count(all - errors, "warning")),
    };
    console::print(format!("{}: {found}", path.display()))?;
    if errors == 0 { Ok(()) } else { Err(Failed(Vec::new())) }
}

fn project(folder: &Path) -> Vec<Problem> {
    let Loaded { value, mut problems } = Project::open(folder);
    // A file that cannot be read would be missed everywhere that it is named.
    if !problems.iter().any(|problem| problem.is_error() && problem.tree().is_none()) {
        problems.extend(value.iter().flat_map(Project::check));
    }
    problems
}

fn recording(path: &Path) -> Outcome {
    let mut recording = Recording::open(path)?;
    let timeline = recording.timeline();
    recording.seek(timeline.end);
    replay::arrive(&mut recording, path)?;
    console::print(format!(
        "{}: {} with {} replays faithfully",
        path.display(),
        clock(timeline.end),
        count(timeline.edits.len(), "edit")
    ))
}

/// The project in whose folder of this name a file lies.
pub fn project_around(path: &Path, folder: &str) -> Option<Project> {
    let full = std::path::absolute(path).ok()?;
    let mut folders = full.ancestors().filter(|it| it.ends_with(folder)).filter_map(Path::parent);
    folders.find_map(|folder| Project::open(folder).value)
}

fn test(path: &Path, document: &Document) -> Vec<Problem> {
    let refusal = document.check_format(Test::FORMAT).filter(Problem::is_error);
    match refusal.map_or_else(|| Test::new(document, path), Err) {
        Ok(test) => {
            project_around(path, "tests").map(|project| test.check(&project)).unwrap_or_default()
        }
        Err(problem) => vec![problem.in_file(path.display().to_string())],
    }
}

/// A tree is checked against the project whose `trees` folder it lies in. Without one, names that a
/// project might supply are only warned of.
fn tree(path: &Path, text: &str) -> Vec<Problem> {
    let Loaded { value, mut problems } = Tree::read(text);
    let file = path.display().to_string();
    if let Some(mut tree) = value {
        tree.file = Some(file.clone());
        problems.extend(match project_around(path, "trees") {
            Some(project) => project.check_tree(&tree),
            None => {
                let mut registry = throng_nodes::registry(None);
                registry.trust_unknown_names();
                let others =
                    throng_nodes::built_in_trees().iter().filter(|other| other.name != tree.name);
                let library: Vec<_> = [&tree].into_iter().chain(others).cloned().collect();
                Program::compile(&tree, &library, &registry).problems
            }
        });
    }
    problems.into_iter().map(|problem| problem.in_file(&file)).collect()
}
