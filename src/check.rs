//! `throng check`.

use std::path::Path;

use throng_runtime::{Loaded, Problem, Program, Tree};
use throng_sim::{Project, files};

use crate::{
    arguments::folder_of,
    console::{self, Failed, Outcome, count},
};

pub fn check(path: &Path) -> Outcome {
    let path = &folder_of(path.to_owned());
    let is_tree = path.is_file() || (!path.exists() && path.extension().is_some());
    let problems = if is_tree { tree(path)? } else { project(path) };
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

/// A tree is checked against the project whose `trees` folder it lies in. Without one, names that a
/// project might supply are only warned of.
fn tree(path: &Path) -> Outcome<Vec<Problem>> {
    let Loaded { value, mut problems } = Tree::read(&files::read(path)?);
    let file = path.display().to_string();
    if let Some(mut tree) = value {
        tree.file = Some(file.clone());
        let full = std::path::absolute(path).unwrap_or_default();
        let mut folders =
            full.ancestors().filter(|folder| folder.ends_with("trees")).filter_map(Path::parent);
        problems.extend(match folders.find_map(|folder| Project::open(folder).value) {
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
    Ok(problems.into_iter().map(|problem| problem.in_file(&file)).collect())
}
