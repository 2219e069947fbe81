//! The trees as they are being edited: the project's files, with unsaved edits on top.

use std::{collections::BTreeMap, sync::Arc};

use throng_runtime::{NodeId, Problem, Tree};
use throng_sim::Project;

const MOST_UNDOS: usize = 500;

#[derive(Default)]
pub(crate) struct Drafts {
    files: Option<Arc<Project>>,
    drafts: BTreeMap<String, Draft>,
    undo: Vec<Version>,
    redo: Vec<Version>,
    /// What the last step of `undo` was made by, while more of it may follow.
    gesture: Option<(NodeId, String)>,
    /// The trees that the simulation has to be told of.
    changed: Vec<String>,
}

struct Draft {
    tree: Tree,
    /// The text of the file's tree when the editing began.
    base: Option<String>,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unsaved,
    /// The file has changed since the editing began.
    InConflict,
    /// Written, and shown until the file has been read back.
    Saved,
}

/// A tree's name and how it was, if it existed.
type Version = (String, Option<Tree>);

impl Drafts {
    pub fn tree(&self, name: &str) -> Option<&Tree> {
        self.drafts.get(name).map(|draft| &draft.tree).or_else(|| self.files.as_ref()?.tree(name))
    }

    /// Every tree's name, in order.
    pub fn names(&self) -> Vec<&str> {
        let in_files =
            self.files.iter().flat_map(|files| files.trees()).map(|tree| tree.name.as_str());
        let mut names: Vec<_> = in_files.chain(self.drafts.keys().map(String::as_str)).collect();
        names.sort_by_key(|name| (name.to_lowercase(), *name));
        names.dedup();
        names
    }

    /// Whether the project has no version of its own of this tree.
    pub fn is_built_in(&self, name: &str) -> bool {
        self.files
            .as_ref()
            .is_some_and(|files| files.tree(name).is_some() && files.tree_path(name).is_none())
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &str> {
        self.drafts
            .iter()
            .filter(|(_, draft)| draft.state != State::Saved)
            .map(|(name, _)| name.as_str())
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &str> {
        self.drafts
            .iter()
            .filter(|(_, draft)| draft.state == State::InConflict)
            .map(|(name, _)| name.as_str())
    }

    /// Takes in the files as they were last read.
    pub fn follow(&mut self, files: &Arc<Project>) {
        if self.files.as_ref().is_some_and(|known| Arc::ptr_eq(known, files)) {
            return;
        }
        self.files = Some(files.clone());
        self.drafts.retain(|name, draft| {
            let text = files.tree(name).map(Tree::to_string);
            let stays = draft.state != State::Saved && text != Some(draft.tree.to_string());
            draft.state = if text == draft.base { State::Unsaved } else { State::InConflict };
            self.changed.extend((!stays).then(|| name.clone()));
            stays
        });
    }

    /// Makes `tree` the draft of its name, as one step to undo or as more of the last.
    pub fn put(&mut self, tree: Tree, gesture: Option<(NodeId, String)>) {
        let name = tree.name.clone();
        if self.tree(&name).is_some_and(|old| old.to_string() == tree.to_string()) {
            return;
        }
        let goes_on = gesture.is_some()
            && gesture == self.gesture
            && self.undo.last().is_some_and(|it| it.0 == name);
        let before = self.replace((name, Some(tree)));
        if !goes_on {
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDOS - 1));
            self.undo.push(before);
        }
        self.redo.clear();
        self.gesture = gesture;
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Gives the name of the tree that it changed.
    pub fn undo(&mut self) -> Option<String> {
        let version = self.undo.pop()?;
        let after = self.replace(version);
        self.redo.push(after);
        self.redo.last().map(|(name, _)| name.clone())
    }

    pub fn redo(&mut self) -> Option<String> {
        let version = self.redo.pop()?;
        let before = self.replace(version);
        self.undo.push(before);
        self.undo.last().map(|(name, _)| name.clone())
    }

    /// Settles a conflict. Giving up the draft can be undone.
    pub fn resolve(&mut self, name: &str, keep_draft: bool) {
        let file = self.file_text(name);
        match self.drafts.get_mut(name) {
            Some(draft) if keep_draft => (draft.base, draft.state) = (file, State::Unsaved),
            _ => {
                let before = self.replace((name.to_owned(), None));
                self.undo.push(before);
            }
        }
    }

    /// Writes every draft that can be written. The others stay as they are.
    pub fn save(&mut self) -> Result<(), Problem> {
        let Some(files) = &self.files else { return Ok(()) };
        let mut outcome = Ok(());
        for (name, draft) in self.drafts.iter_mut().filter(|(_, draft)| draft.state != State::Saved)
        {
            if draft.state == State::InConflict {
                let problem = Problem::error(format!(
                    "“{name}” was not saved, because its file has changed too"
                ));
                outcome = Err(problem.with_mend("choose which of the two to keep"));
            } else if let Err(problem) = files.save_tree(&draft.tree) {
                outcome = Err(problem);
            } else {
                (draft.base, draft.state) = (Some(draft.tree.to_string()), State::Saved);
                self.changed.push(name.clone());
            }
        }
        outcome
    }

    /// The trees that have changed since this was last called, each with its unsaved draft.
    pub fn take_changes(&mut self) -> Vec<Version> {
        let mut names = std::mem::take(&mut self.changed);
        names.dedup();
        let draft = |name: &str| {
            self.drafts.get(name).filter(|it| it.state != State::Saved).map(|it| it.tree.clone())
        };
        names.into_iter().map(|name| (name.clone(), draft(&name))).collect()
    }

    fn file_text(&self, name: &str) -> Option<String> {
        Some(self.files.as_ref()?.tree(name)?.to_string())
    }

    /// Gives the version that it replaces.
    fn replace(&mut self, (name, tree): Version) -> Version {
        let before = (name.clone(), self.tree(&name).cloned());
        let (base, state) = match self.drafts.remove(&name) {
            Some(Draft { base, state: State::InConflict, .. }) => (base, State::InConflict),
            Some(Draft { base, .. }) => (base, State::Unsaved),
            None => (self.file_text(&name), State::Unsaved),
        };
        if let Some(tree) =
            tree.filter(|tree| state == State::InConflict || base != Some(tree.to_string()))
        {
            self.drafts.insert(name.clone(), Draft { tree, base, state });
        }
        self.gesture = None;
        self.changed.push(name);
        before
    }
}
