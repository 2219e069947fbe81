//! `throng export`.

use std::path::Path;

use throng_exchange::{Btcpp, to_btcpp, to_geojson, to_osm, to_svg};
use throng_runtime::{Problem, Tree};
use throng_sim::{Project, Setup, files};

use crate::{
    arguments::{Format, folder_of},
    check::project_around,
    console::{self, Outcome},
};

pub fn export(path: &Path, variant: Option<&str>, format: Format, out: &Path) -> Outcome {
    let (path, name) = (&folder_of(path.to_owned()), path.display().to_string());
    if out.canonicalize().ok().is_some_and(|out| out.extension().is_some_and(|it| it == "ron")) {
        return Err(Problem::error("this would replace one of Throng's own files")
            .with_mend("give a name that ends in .xml, .svg, .geojson or .osm")
            .in_file(out.display().to_string())
            .into());
    }
    if matches!(format, Format::Geojson | Format::Osm) {
        let project = console::sound(Project::open(path))?;
        let setup =
            Setup::with(project.settings(), variant, &[]).map_err(|it| it.in_file(&name))?;
        if project.location().is_none() {
            let warning = Problem::warning(
                "the project has no `location`, so its origin is put at 0° N, 0° E",
            );
            console::say(
                warning.with_mend("add `location: (latitude: …, longitude: …)`").in_file(&name),
            );
        }
        let written = if matches!(format, Format::Osm) { to_osm } else { to_geojson };
        return write(out, &written(&project, &setup.scene));
    } else if variant.is_some() {
        return Err(Problem::error("a tree is the same in every variant")
            .with_mend("leave out `--variant`")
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
        _ => None,
    };
    write(out, &console::sound(to_btcpp(tree.as_ref(), project.as_ref(), version))?)
}

fn write(out: &Path, text: &str) -> Outcome {
    files::write(out, text)?;
    console::print(format!("Wrote {}.", out.display()))
}
