//! Making a project for another program's trees.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use throng_nodes::Crowd;
use throng_runtime::{Catalogue, Problem, Registry, Tree, syntax::Document};
use throng_sim::{Project, files};

use crate::Imported;

const CATALOGUE: &str = "nodes.json";

pub(crate) fn import(file: &Path, folder: &Path) -> Result<Imported, Problem> {
    let catalogue = Project::read_catalogue(&files::read(file)?)?;
    files::create(
        folder,
        &contents(folder.file_name().unwrap_or_default().as_ref(), &catalogue, &[])?,
    )?;
    let built_in = Registry::<Crowd>::new();
    let node_types =
        catalogue.nodes().iter().filter(|it| built_in.catalogue().node(&it.name).is_none()).count();
    Ok(Imported::Trees { trees: 0, nodes: 0, included_trees: 0, node_types })
}

/// The files of a project that is named after `source`.
pub(crate) fn contents(
    source: &Path,
    catalogue: &Catalogue,
    trees: &[Tree],
) -> Result<Vec<(PathBuf, String)>, Problem> {
    let mut settings = Document::read(&format!(
        "Project(format: {}, name: \"\", catalogue: \"{CATALOGUE}\")",
        Project::FORMAT
    ))?;
    settings
        .set(&["name"], Document::from(&*source.file_stem().unwrap_or_default().to_string_lossy()));
    let json = serde_json::to_string_pretty(catalogue)
        .map_err(|error| Problem::error(error.to_string()))?;
    let (mut contents, mut taken) = (
        vec![(Project::FILE.into(), settings.to_string()), (CATALOGUE.into(), format!("{json}\n"))],
        HashSet::new(),
    );
    for tree in trees {
        let stem: String =
            tree.name.chars().take(60).map(|c| if c.is_alphanumeric() { c } else { '-' }).collect();
        let name = (1..)
            .map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") })
            .find(|name| taken.insert(name.to_lowercase()));
        contents.push((
            Path::new("trees").join(format!("{}.ron", name.unwrap_or_default())),
            tree.to_string(),
        ));
    }
    Ok(contents)
}
