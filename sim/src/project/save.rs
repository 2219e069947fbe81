//! Writing a project's files.

use std::{
    fs,
    path::{Path, PathBuf},
};

use throng_runtime::{Problem, Tree, syntax::Document};

use super::Project;
use crate::files;

impl Project {
    /// Writes a tree to its file, or to a new one in `trees/`, and gives the path.
    #[doc(hidden)]
    pub fn save_tree(&self, tree: &Tree) -> Result<PathBuf, Problem> {
        let path = self.path_for(&tree.name);
        spare(&path, unreadable_tree)?;
        files::write(&path, &tree.to_string()).map(|()| path)
    }

    /// Deletes the file of one of its own trees.
    #[doc(hidden)]
    pub fn delete_tree(&self, name: &str) -> Result<(), Problem> {
        let Some(path) = self.tree_path(name) else { return Ok(()) };
        spare(path, unreadable_tree)?;
        fs::remove_file(path).map_err(|error| files::failed("deleted", path, &error))
    }

    /// Writes `project.ron`.
    pub fn save_settings(&self, settings: &Document) -> Result<(), Problem> {
        let path = self.folder.join(Self::FILE);
        spare(&path, |text| {
            Document::read(text)
                .map_or_else(Some, |it| it.check_format(Self::FORMAT).filter(Problem::is_error))
        })?;
        files::write(&path, &settings.to_string())
    }
}

fn unreadable_tree(text: &str) -> Option<Problem> {
    let loaded = Tree::read(text);
    loaded.problems.into_iter().next().filter(|_| loaded.value.is_none())
}

/// A file that cannot be read may be newer than this Throng, or hold work that is only a slip
/// away from whole.
pub(super) fn spare(path: &Path, fault: impl Fn(&str) -> Option<Problem>) -> Result<(), Problem> {
    let text = files::read(path).ok().filter(|text| !text.trim().is_empty());
    let Some(cause) = text.and_then(|text| fault(&text)) else { return Ok(()) };
    let problem = Problem::error(format!(
        "the file was not overwritten, because it cannot be read: {}",
        cause.message()
    ));
    Err(problem.with_mend("mend or delete it, and save again").in_file(path.display().to_string()))
}
