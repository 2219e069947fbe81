//! `throng export`.

use std::path::Path;

use throng_exchange::{Btcpp, to_btcpp, to_svg};
use throng_runtime::{Problem, Tree};
use throng_sim::{Project, files};

use crate::{
    arguments::{Format, folder_of},
    check::project_around,
    console::{self, Outcome},
};

pub fn export(path: &Path, format: Format, out: &Path) -> Outcome {
    let (path, name) = (&folder_of(path.to_owned()), path.display().to_string());
    if out.canonicalize().ok().is_some_and(|out| out.extension().is_some_and(|it| it == "ron")) {
        return Err(Problem::error("this would replace one of Throng's own files")
            .with_mend("give a name that ends in .xml or .svg")
            .in_file(out.display().to_string())
            .into());
    }
    let (project, tree) = if path.is_dir() {
        (Some(console::sound(Project::open(path))?), None)
    } else {
        let mut loaded = Tree::read(&files::read(path)?);
        loaded.problems =
            loaded.problems.into_iter().map(|problem| problem.in_file(&name)).collect();
        let mut tree = console::sound(loaded)?;
        tree.file = Some(name.clone());
        (project_around(path, "trees"), Some(tree))
    };
    let version = match format {
        Format::Btcpp => None,
        Format::Btcpp3 => Some(Btcpp::V3),
        Format::Btcpp4 => Some(Btcpp::V4),
        Format::Svg => {
            let tree = tree.ok_or_else(|| {
                Problem::error("a picture is of one tree")
                    .with_mend("name a file in the project's `trees` folder")
                    .in_file(&name)
            })?;
            return write(out, &to_svg(&tree, project.as_ref()));
        }
    };
    write(out, &console::sound(to_btcpp(tree.as_ref(), project.as_ref(), version))?)
}

fn write(out: &Path, text: &str) -> Outcome {
    files::write(out, text)?;
    console::print(format!("Wrote {}.", out.display()))
}
