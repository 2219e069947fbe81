//! `throng fmt`.

use std::path::Path;

use throng_runtime::{Problem, Tree, syntax::Document};
use throng_sim::{Project, Test, files};

use crate::console::{self, Failed, Outcome};

pub fn format(path: &Path, only_check: bool) -> Outcome {
    let mut problems = Vec::new();
    let paths = if path.join(Project::FILE).exists() {
        files::check_links(path)?;
        let inside = [
            Project::tree_files(path, &mut problems),
            files::ron_files(&path.join("tests"), &mut problems),
        ];
        [vec![path.join(Project::FILE)], inside.concat()].concat()
    } else if path.is_dir() {
        let all = files::ron_files(path, &mut problems);
        all.iter().try_for_each(|file| files::check_within(path, file))?;
        all
    } else {
        vec![path.to_owned()]
    };
    if paths.is_empty() {
        let problem = Problem::error("there is no .ron file here")
            .with_mend("name a project's folder, or a tree's file");
        problems.push(problem.in_file(path.display().to_string()));
    }
    for path in paths {
        let found = format_file(&path, only_check).err().into_iter().flat_map(|failed| failed.0);
        problems.extend(found.map(|problem| problem.in_file(path.display().to_string())));
    }
    if problems.is_empty() { Ok(()) } else { Err(Failed(problems)) }
}

fn format_file(path: &Path, only_check: bool) -> Outcome {
    let text = files::read(path)?;
    let document = Document::read(&text)?;
    let is_test = document.name() == "Test"
        || (document.name() != "Tree" && document.get(&["expect"]).is_some());
    let laid_out = if is_test || path.ends_with(Project::FILE) || document.name() == "Project" {
        document
            .check_format(if is_test { Test::FORMAT } else { Project::FORMAT })
            .filter(Problem::is_error)
            .map_or(Ok(()), Err)?;
        document.to_string()
    } else {
        let loaded = Tree::read(&text);
        loaded.value.ok_or(loaded.problems)?.to_string()
    };
    if laid_out == text {
        return Ok(());
    }
    if only_check {
        return Err(Problem::error("the file is not laid out as Throng saves it")
            .with_mend("run `throng fmt` on it")
            .into());
    }
    files::write(path, &laid_out)?;
    console::print(format!("Formatted {}", path.display()))
}
