//! Saving, and files that change under the editor.

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use throng_runtime::Problem;
use throng_sim::{Project, files};

use super::{File, Step, Version, Work, text};

/// The project's files. Those that have not been read anew are taken from `known`.
pub(super) fn versions(
    files: &Project,
    known: &BTreeMap<File, Version>,
) -> BTreeMap<File, Version> {
    let same = known
        .get(&File::Settings)
        .filter(|it| it.settings().is_some_and(|it| Arc::ptr_eq(it, files.settings())));
    let settings = same.cloned().unwrap_or_else(|| Version::of_settings(files.settings().clone()));
    let trees = files.own_trees().map(|tree| {
        let file = File::Tree(tree.name.clone());
        let same = known.get(&file).filter(|it| it.tree().is_some_and(|it| Arc::ptr_eq(it, tree)));
        (file, same.cloned().unwrap_or_else(|| Version::of_tree(tree.clone())))
    });
    let tests = files.test_files().filter_map(|(name, test)| {
        Some((File::Test(name.to_owned()), Version::of_test(test.ok()?.clone())))
    });
    trees.chain(tests).chain([(File::Settings, settings)]).collect()
}

impl Work {
    /// Takes in the disk as it is now. `recent` is an earlier reading of it, which spares parsing.
    pub fn follow(&mut self, recent: &Project) {
        let Some(files) = recent.reopen().value else { return };
        let saved = versions(&files, &self.saved);
        let new = saved.keys().filter(|file| !self.saved.contains_key(file));
        let changed = self
            .saved
            .keys()
            .chain(new)
            .filter(|file| text(self.saved.get(file)) != text(saved.get(file)));
        // As a step of its own, another program's change is not lost by undoing an earlier edit.
        let taken_in = changed.filter(|file| !self.unsaved.contains_key(file));
        let versions: Vec<_> =
            taken_in.map(|file| (file.clone(), self.saved.get(file).cloned())).collect();
        if !versions.is_empty() {
            self.history.record(Step { label: "the change on disk", versions }, None);
            self.changes += 1;
        }
        self.unsaved
            .retain(|file, unsaved| text(unsaved.version.as_ref()) != text(saved.get(file)));
        (self.files, self.saved) = (files, saved);
        self.refresh();
    }

    /// The files that have changed both here and on disk.
    pub fn conflicts(&self) -> impl Iterator<Item = &File> {
        self.unsaved
            .iter()
            .filter(|(file, unsaved)| unsaved.base != text(self.saved.get(file)))
            .map(|(file, _)| file)
    }

    /// Settles a conflict, and gives the file in which the other version is kept, if there is one.
    pub fn resolve(&mut self, file: &File, keep_edits: bool) -> Result<Option<PathBuf>, Problem> {
        let path = match file {
            File::Settings => Some(self.files.folder().join(Project::FILE)),
            File::Test(name) => Some(self.files.test_path(name)).filter(|path| path.exists()),
            File::Tree(name) => self.files.tree_path(name).map(PathBuf::from),
        };
        let other = match &path {
            Some(path) if keep_edits => Some(files::read(path)?.into()),
            None if keep_edits => None,
            _ => text(self.current(file)),
        };
        let stem = path
            .as_ref()
            .and_then(|path| path.file_stem())
            .map_or("tree".into(), |stem| stem.to_string_lossy());
        let backup = crate::home::free_path(&self.files.folder().join("backups"), &stem, ".ron");
        let backup = other.map(|text| files::write(&backup, &text).map(|()| backup)).transpose()?;
        match self.unsaved.get_mut(file).filter(|_| keep_edits) {
            Some(unsaved) => unsaved.base = text(self.saved.get(file)),
            None => self.commit(
                "taking the file's version",
                None,
                vec![(file.clone(), self.saved.get(file).cloned())],
            ),
        }
        self.refresh();
        Ok(backup)
    }

    /// Writes what is unsaved, and stops at the first failure. Files are deleted last, so that a
    /// renamed tree is never without one.
    pub fn save(&mut self) -> Result<(), Problem> {
        self.follow(&self.files.clone());
        if let Some(file) = self.conflicts().next() {
            let problem = Problem::error(format!(
                "nothing was saved, because {file} has changed on disk too"
            ));
            return Err(problem.with_mend("choose which of the two to keep"));
        }
        let mut pending: Vec<_> = self
            .unsaved
            .iter()
            .map(|(file, unsaved)| (file.clone(), unsaved.version.clone()))
            .collect();
        pending.sort_by_key(|(file, version)| (version.is_none(), *file == File::Settings));
        let outcome = pending.into_iter().try_for_each(|(file, version)| {
            match (
                &file,
                version.as_ref().and_then(Version::tree),
                version.as_ref().and_then(Version::settings),
            ) {
                (_, Some(tree), _) => _ = self.files.save_tree(tree)?,
                (_, _, Some(settings)) => self.files.save_settings(settings)?,
                (File::Test(name), ..) => self
                    .files
                    .save_test(name, version.as_ref().and_then(Version::test).map(|it| &**it))?,
                (File::Tree(name), ..) => self.files.delete_tree(name)?,
                (File::Settings, ..) => {}
            }
            self.unsaved.remove(&file);
            self.saved.remove(&file);
            self.saved.extend(version.map(|version| (file, version)));
            Ok(())
        });
        self.history.end_gesture();
        self.follow(&self.files.clone());
        self.refresh();
        outcome
    }
}
