//! What comes of what the panels ask for.

use egui::{Context, Id, Theme, ViewportCommand};
use throng_runtime::{NodeId, Problem};
use throng_sim::{Pace, Snapshot, Trigger};

use super::{Action, Intent, Leaving, Mode, Naming, Panel, Prompt, Workspace};
use crate::{
    edits::{Edit, Name, NodeEdit, PartEdit, Spot},
    home::free_path,
    panels::palette::Purpose,
    plan::Overlay,
    plan::Tool,
    selection::{Item, Selection},
    work::File,
};

impl Workspace {
    pub(super) fn carry_out(&mut self, intent: Intent, snapshot: &Snapshot, context: &Context) {
        match intent {
            Intent::Edit(edit, gesture) => self.edit(edit, gesture, snapshot),
            Intent::Do(action) if self.debug(action, snapshot, context) => {}
            Intent::Do(action) => self.act(action, snapshot, context),
            Intent::Select(selection) => {
                // Only nodes are of use to the panels that share the inspector's place.
                if !matches!(selection, Selection::Nodes(_) | Selection::Nothing) {
                    self.reveal(Panel::Inspector);
                }
                self.state.selection = selection;
            }
            Intent::Open(trail, node) => self.open_tree(trail, node),
            Intent::Fold(id) => {
                let folded = self.state.folded.entry(self.state.open().to_owned()).or_default();
                if !folded.remove(&id) {
                    folded.insert(id);
                }
            }
            Intent::Watch(id) => self.watch(id),
            Intent::Probe(probe) => self.probe(probe, snapshot, context),
            Intent::Speed(speed) => self.set_pace(true, speed),
            Intent::Variant(variant) => self.work.choose_variant(variant),
            Intent::Prompt(prompt) => self.prompt = Some(prompt),
            Intent::Resolve { file, keep_edits } => {
                let kept = |path: std::path::PathBuf| {
                    Problem::warning(format!("the other version is kept in {}", path.display()))
                };
                self.message = self
                    .work
                    .resolve(&file, keep_edits)
                    .map_or_else(Some, |backup| backup.map(kept));
            }
            Intent::Restore(wanted) => {
                let orphan = self.orphans.remove(0);
                let restored = if wanted {
                    orphan.restore(&mut self.work).and_then(|()| self.recovery.write(&self.work))
                } else {
                    Ok(())
                };
                restored.map_or_else(|problem| self.tell(problem), |()| orphan.discard());
            }
            Intent::NewNodeType(words) => self.new_node_type(&words),
            Intent::Tell(message) => self.message = message,
        }
        self.unfold_selection();
    }

    pub(super) fn edit(&mut self, edit: Edit, gesture: Option<Id>, snapshot: &Snapshot) {
        let renamed = if let Edit::Rename(old, new) = &edit {
            Some((old.clone(), new.trim().to_owned()))
        } else {
            None
        };
        let is_out_of_sight = matches!(&edit, Edit::Nodes(tree, _) if tree != self.state.open() || self.state.mode != Mode::Behaviour);
        let mut sequel = match edit.apply(&mut self.work, snapshot.registry(), gesture) {
            Ok(sequel) => sequel,
            Err(refusal) => return self.tell(refusal.softened()),
        };
        self.message.take_if(|message| !message.is_error());
        sequel.select.take_if(|_| is_out_of_sight);
        sequel.open.into_iter().for_each(|name| self.open_tree(vec![name], None));
        if let Some((Name::Tree(old), new)) = &renamed {
            for breakpoint in &mut self.state.debugging.breakpoints {
                if let Trigger::Node(node, _) = &mut breakpoint.trigger
                    && node.tree == *old
                {
                    node.tree.clone_from(new);
                }
            }
            self.live.set_breakpoints(self.state.debugging.breakpoints.as_slice().into());
        }
        let state = &mut self.state;
        let is_same_subject = renamed.is_some()
            && (state.open(), &state.selection) == (&self.seen.subject.0, &self.seen.subject.1);
        match (renamed, &mut state.selection) {
            (Some((Name::Tree(old), new)), _) => state
                .trail
                .iter_mut()
                .filter(|name| **name == old)
                .for_each(|name| name.clone_from(&new)),
            (Some((Name::Part(old), new)), Selection::Part(Item { name, .. }))
            | (Some((Name::Variant(old), new)), Selection::Variant(name))
                if *name == old =>
            {
                *name = new
            }
            (_, selection) => {
                *selection = sequel.select.unwrap_or_else(|| std::mem::take(selection))
            }
        }
        if is_same_subject {
            self.seen.subject = (state.open().to_owned(), state.selection.clone());
        }
    }

    fn act(&mut self, action: Action, snapshot: &Snapshot, context: &Context) {
        let (nodes, item) =
            (self.state.selection.nodes().to_vec(), self.state.selection.item().cloned());
        let palette = |purpose| {
            Some(Prompt::Palette(self.panels.canvas.anchor(nodes.last().copied()), purpose))
        };
        match (action, item) {
            (Action::StartScreen, _) => self.leaving = Some(Leaving::ToStart),
            (Action::Import, _) => self.leaving = Some(Leaving::ToImport),
            (Action::Quit, _) => self.leaving = Some(Leaving::Quit),
            (Action::Guide, _) => self.leaving = Some(Leaving::ToGuide),
            (Action::Save, _) => {
                // A field hands in its text on losing the keyboard, which takes it two frames.
                context.memory_mut(|memory| memory.stop_text_input());
                self.saves_in = Some(2);
            }
            (Action::Undo | Action::Redo, _) => self.travel(action == Action::Redo),
            (Action::Paste, _) => context.send_viewport_cmd(ViewportCommand::RequestPaste),
            (Action::Duplicate, Some(item)) => {
                self.edit(Edit::Parts(PartEdit::Duplicate(item)), None, snapshot)
            }
            (Action::Delete, Some(item)) => {
                self.edit(Edit::Parts(PartEdit::Delete(item)), None, snapshot)
            }
            (Action::Find, _) => {
                self.reveal(Panel::Search);
                self.panels.search.focus();
            }
            (Action::NewTree, _) => self.prompt = Some(Prompt::Name(Naming::Tree, String::new())),
            (Action::NewNodeType, _) => {
                self.prompt = Some(Prompt::Name(Naming::NodeType, String::new()))
            }
            (Action::Extract, _) => {
                self.prompt = Some(Prompt::Name(Naming::Subtree, String::new()))
            }
            (Action::NewVariant, _) => {
                self.prompt = Some(Prompt::Name(Naming::Variant, String::new()))
            }
            (Action::Commands, _) => self.prompt = Some(Prompt::Commands),
            (Action::AddNode, _) => {
                self.prompt = palette(Purpose::Add(Spot::Beside(nodes.last().copied())))
            }
            (Action::Wrap, _) => self.prompt = palette(Purpose::Wrap),
            (Action::Retype, _) => self.prompt = palette(Purpose::Retype),
            (Action::Tool(tool), _) => {
                self.set_mode(Mode::Scene);
                self.state.tool = tool;
            }
            (Action::AddLevel, _) => self.edit(Edit::Parts(PartEdit::AddLevel), None, snapshot),
            (Action::AddPicture, _) => self.pictures.pick_file(),
            (Action::Turn, item) => {
                let edit = self
                    .panels
                    .plan
                    .turn(item.filter(|_| !matches!(self.state.tool, Tool::Object | Tool::Lift)));
                edit.into_iter().for_each(|edit| self.edit(Edit::Parts(edit), None, snapshot));
            }
            (Action::Play, _) => self.set_pace(!self.state.is_playing, self.state.speed),
            (Action::Step, _) => {
                self.set_pace(false, self.state.speed);
                self.live.step();
            }
            (Action::Restart, _) => {
                self.live.restart();
                self.watch(None);
            }
            (Action::Log, _) => {
                self.live.log_to(
                    snapshot
                        .log
                        .is_none()
                        .then(|| free_path(&self.work.files().folder().join("logs"), "log", "")),
                );
            }
            (Action::Headset, _) => match self.headset {
                Some(headset) => self.toggle_headset(headset, context),
                None => self.tell(Problem::warning("this build of the editor has no viewer")),
            },
            (Action::Mode(mode), _) => self.set_mode(mode),
            (Action::Show(panel), _) => self.reveal(panel),
            (Action::Overlay(overlay), _) => {
                // The floor has one colour at a time.
                let is_map = |it: &Overlay| matches!(it, Overlay::Map(_));
                self.state
                    .overlays
                    .retain(|it| *it == overlay || !(is_map(it) && is_map(&overlay)));
                self.state.overlays = &self.state.overlays ^ &[overlay].into()
            }
            (Action::Fit, _) => {
                self.panels.canvas.fit();
                self.state.debugging.follows = false;
                self.panels.plan.fit();
            }
            (Action::Theme, _) => context.set_theme(if context.theme() == Theme::Dark {
                Theme::Light
            } else {
                Theme::Dark
            }),
            (Action::ResetLayout, _) => {
                self.dock = super::Dock::new(&Default::default(), self.work.files().has_scene())
            }
            _ => self.act_on_nodes(action, nodes, snapshot, context),
        }
    }

    fn act_on_nodes(
        &mut self,
        action: Action,
        ids: Vec<NodeId>,
        snapshot: &Snapshot,
        context: &Context,
    ) {
        let Some(tree) = self.work.tree(self.state.open()).cloned() else { return };
        if matches!(action, Action::Cut | Action::Copy) {
            context.copy_text(tree.copy(&ids));
        }
        let place = ids.first().and_then(|id| tree.parent(*id));
        let edit = match (action, place) {
            (Action::Cut, _) => NodeEdit::DeleteBranches(ids),
            (Action::Duplicate, _) => NodeEdit::Duplicate(ids),
            (Action::Delete, _) => NodeEdit::Delete(ids),
            (Action::Unwire, _) => NodeEdit::Unwire(ids),
            (Action::Tidy, _) => NodeEdit::Tidy,
            (Action::Earlier, Some((parent, index))) => {
                NodeEdit::Put(ids, Spot::Child(parent.id, index.saturating_sub(1)))
            }
            (Action::Later, Some((parent, index))) => {
                NodeEdit::Put(ids, Spot::Child(parent.id, index + 2))
            }
            (Action::Disable, _) => {
                let is_disabled =
                    ids.first().and_then(|id| tree.node(*id)).is_some_and(|node| node.disabled);
                NodeEdit::Disable(ids, !is_disabled)
            }
            (Action::SelectAll, _) => {
                self.state.folded.remove(&tree.name);
                return self.state.selection =
                    Selection::Nodes(tree.nodes().map(|node| node.id).collect());
            }
            (Action::Fold, _) => {
                let tops: Vec<_> = tree.outermost(&ids).iter().map(|node| node.id).collect();
                self.state.selection = Selection::Nodes(tops.clone());
                return tops
                    .into_iter()
                    .for_each(|id| self.carry_out(Intent::Fold(id), snapshot, context));
            }
            _ => return,
        };
        self.edit(Edit::Nodes(tree.name.clone(), edit), None, snapshot);
    }

    /// Undoes or redoes, and shows the tree that it changed if the open one is not among them.
    fn travel(&mut self, forwards: bool) {
        let files = self.work.travel(forwards);
        let is_shown = files.contains(&File::Tree(self.state.open().to_owned()))
            && self.work.tree(self.state.open()).is_some();
        let mut trees = files.iter().filter_map(|file| {
            if let File::Tree(name) = file { self.work.tree(name) } else { None }
        });
        if let Some(name) = trees.next().map(|tree| tree.name.clone()).filter(|_| {
            !is_shown && (files.len() == 1 || self.work.tree(self.state.open()).is_none())
        }) {
            self.open_tree(vec![name], None);
        }
    }

    pub(super) fn open_tree(&mut self, trail: Vec<String>, node: Option<NodeId>) {
        self.reveal(Panel::Tree);
        self.state.trail = trail;
        self.state.selection = node.map_or(Selection::Nothing, |id| Selection::Nodes(vec![id]));
    }

    /// No selected node stays hidden.
    fn unfold_selection(&mut self) {
        let (ids, open) = (self.state.selection.nodes(), self.state.open().to_owned());
        if let Some((tree, folded)) =
            self.work.tree(&open).zip(self.state.folded.get_mut(&open)).filter(|_| !ids.is_empty())
        {
            folded.retain(|id| {
                tree.node(*id)
                    .is_some_and(|node| !node.branch().skip(1).any(|below| ids.contains(&below.id)))
            });
        }
    }

    pub(super) fn reveal(&mut self, panel: Panel) {
        let mode = self.dock.reveal(panel, self.state.mode);
        self.set_mode(mode);
    }

    fn set_mode(&mut self, mode: Mode) {
        if std::mem::replace(&mut self.state.mode, mode) != mode {
            self.state.tool = Tool::Select;
            self.panels.plan.fit();
            if !self.state.selection.nodes().is_empty() {
                self.state.selection = Selection::Nothing;
            }
        }
    }

    pub(super) fn set_pace(&mut self, is_playing: bool, speed: f64) {
        (self.state.is_playing, self.state.speed) = (is_playing, speed);
        self.live.set_pace(if is_playing { Pace::Times(speed) } else { Pace::Paused });
    }
}
