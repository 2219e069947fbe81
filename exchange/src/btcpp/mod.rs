//! The XML of BehaviorTree.CPP and Groot.
//!
//! A node that means the same here is mapped. Any other becomes a node of a type in the project's
//! catalogue, with a parameter for each attribute, so that it can be written out as it came.

mod models;
mod names;
mod read;
mod same;
mod versions;
mod write;

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use throng_runtime::Problem;
use throng_sim::files;
pub use write::to_btcpp;

use crate::{Imported, sceneless, xml::Element};

/// Where an imported project keeps the version, the main tree and the models as they were written.
const KEPT: &str = "btcpp.xml";
const FORMAT: &str = "BTCPP_format";
const MAIN: &str = "main_tree_to_execute";
/// The type that holds the attributes that any node may have, such as `_skipIf`, for its child.
const CONDITIONS: &str = "PreAndPostConditions";
/// The attribute of a model that says that the node or tree is Throng's.
const OURS: &str = "throng";
const MOST_FILES: usize = 1000;

/// A version of BehaviorTree.CPP.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Btcpp {
    /// Version 3, whose files do not name it.
    V3,
    /// Version 4.
    V4,
}

struct File {
    name: String,
    version: Btcpp,
    root: Element,
}

pub(crate) fn import(
    path: &Path,
    folder: &Path,
    warnings: &mut Vec<Problem>,
) -> Result<Imported, Problem> {
    let files = load(path, warnings)?;
    let (first, models) = (&files[0], models::Models::of(files.iter().map(|file| &file.root)));
    let (trees, catalogue, node_types) = read::read(&files, &models, warnings)?;
    let mut kept = Element::new("root");
    kept.attributes.extend(
        first.root.attributes.iter().filter(|(name, _)| name == FORMAT || name == MAIN).cloned(),
    );
    kept.children.push(models.element());
    let mut contents = sceneless::contents(path, &catalogue, &trees)?;
    contents.push((KEPT.into(), kept.to_string()));
    files::create(folder, &contents)?;
    let own = || first.root.all("BehaviorTree");
    Ok(Imported::Trees {
        trees: own().count(),
        nodes: own().map(Element::count).sum(),
        included_trees: trees.len().saturating_sub(own().count()),
        node_types,
    })
}

/// A file and then all that it includes, each once.
fn load(path: &Path, warnings: &mut Vec<Problem>) -> Result<Vec<File>, Problem> {
    let (mut pending, mut seen, mut files) =
        (vec![(path.to_owned(), Btcpp::V3)], HashSet::<PathBuf>::new(), Vec::new());
    let home = Path::new(".")
        .join(path)
        .parent()
        .and_then(|it| it.canonicalize().ok())
        .unwrap_or_default();
    while let Some((path, version)) = pending.pop() {
        if !seen.insert(path.canonicalize().unwrap_or(path.clone())) {
            continue;
        }
        let name = path.display().to_string();
        let root = Element::read(&files::read(&path)?).map_err(|problem| problem.in_file(&name))?;
        let version =
            version_of(&root, version).map_err(|problem| problem.at(root.at).in_file(&name))?;
        for include in root.all("include").collect::<Vec<_>>().into_iter().rev() {
            let (written, blame) = (include.get("path").unwrap_or_default(), |problem: Problem| {
                problem.at(include.at).in_file(&name)
            });
            let target = path.parent().unwrap_or(Path::new("")).join(written.replace('\\', "/"));
            match include.get("ros_pkg") {
                _ if target.canonicalize().is_ok_and(|it| !it.starts_with(&home)) => {
                    warnings.push(blame(
                        Problem::warning(format!(
                            "`{written}` is outside this file's folder, and was left out"
                        ))
                        .with_mend("copy it beside this file, and import again"),
                    ))
                }
                _ if target.is_file() && files.len() < MOST_FILES => {
                    pending.push((target, version))
                }
                Some(package) => warnings.push(blame(
                    Problem::warning(format!(
                        "`{written}` is in the ROS package `{package}`, and was left out"
                    ))
                    .with_mend("copy it beside this file, and import again"),
                )),
                None => {
                    return Err(blame(
                        Problem::error(format!("the included file `{written}` is not there"))
                            .with_mend(
                                "give its path from the folder of the file that includes it",
                            ),
                    ));
                }
            }
        }
        files.push(File { name, version, root });
    }
    Ok(files)
}

fn version_of(root: &Element, unless_named: Btcpp) -> Result<Btcpp, Problem> {
    match (&*root.name, root.get(FORMAT).map(str::trim)) {
        ("root", None) => Ok(unless_named),
        ("root", Some("3")) => Ok(Btcpp::V3),
        ("root", Some("4")) => Ok(Btcpp::V4),
        ("root", Some(other)) => {
            Err(Problem::error(format!("the file is in format {other}, and Throng reads 3 and 4"))
                .with_mend("save it for version 4"))
        }
        (other, _) => Err(Problem::error(format!(
            "this begins with <{other}>, where BehaviorTree.CPP has <root>"
        ))
        .with_mend("name a file of trees, as Groot saves it")),
    }
}
