//! A viewer on this project: what it is told, and what comes of its requests.

use std::{
    sync::Arc,
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use egui::{Context, Id};
use throng_crowd::scene::Object;
use throng_runtime::{Problem, syntax::Document};
use throng_sim::{Command, Setup, Snapshot};
use throng_widgets::link::{Desk, Link, Request, Stand};

use super::{Action, Intent, Probe, Workspace};
use crate::{
    Headset,
    edits::{Edit, PartEdit, path},
    plan::{Overlay, models, written},
    selection::{Item, Selection},
};

/// How long a viewer is given to end its session. One that hangs must not hold the editor.
const FAREWELL: Duration = Duration::from_secs(3);

pub(super) struct Guest {
    link: Link,
    thread: Option<JoinHandle<Result<(), Problem>>>,
    /// The setup that the models were made from.
    setup: Option<Arc<Setup>>,
    models: Arc<[(String, Object)]>,
}

impl Drop for Guest {
    fn drop(&mut self) {
        self.link.close();
        let start = Instant::now();
        while self.thread.as_ref().is_some_and(|it| !it.is_finished()) && start.elapsed() < FAREWELL
        {
            thread::sleep(Duration::from_millis(10));
        }
    }
}

impl Workspace {
    /// Opens a link for a viewer, which [`Workspace::tend`] then serves.
    pub fn invite(&mut self, wake: impl Fn() + Send + Sync + 'static) -> Link {
        let link = Link::new(self.live.feed(), wake);
        self.guest =
            Some(Guest { link: link.clone(), thread: None, setup: None, models: Arc::default() });
        // Beside people of one's own size, any other speed looks wrong.
        self.set_pace(self.state.is_playing, 1.0);
        link
    }

    /// Starts the headset on a thread of its own, or tells it to end.
    pub fn toggle_headset(&mut self, headset: Headset, context: &Context) {
        if let Some(guest) = &self.guest {
            return guest.link.close();
        }
        let context = context.clone();
        let link = self.invite(move || context.request_repaint());
        let thread = thread::spawn(move || {
            let _closer = link.closer();
            headset(link)
        });
        self.guest.iter_mut().zip([thread]).for_each(|(guest, thread)| guest.thread = Some(thread));
    }

    /// Serves the viewer, if there is one. It needs no window, and draws nothing.
    pub fn tend(&mut self, context: &Context) {
        let Some((link, snapshot)) =
            self.guest.as_ref().map(|it| it.link.clone()).zip(self.live.snapshot())
        else {
            return;
        };
        self.follow(&snapshot, context);
        link.take_requests()
            .into_iter()
            .for_each(|request| self.answer(request, &snapshot, context));
        self.hand_on(context);
        self.publish();
        let has_ended =
            |guest: &mut Guest| guest.thread.as_ref().is_some_and(JoinHandle::is_finished);
        if let Some(thread) =
            self.guest.take_if(has_ended).and_then(|mut guest| guest.thread.take())
        {
            let crashed = Problem::error("the viewer stopped on a fault in Throng")
                .with_mend("your work is unharmed, so start the headset again");
            thread.join().unwrap_or(Err(crashed)).unwrap_or_else(|problem| self.tell(problem));
            if snapshot.participant.is_some() && snapshot.time() >= snapshot.timeline.end {
                self.live.apply(Command::Participant(None));
            }
        }
        self.state.has_headset = self.guest.is_some();
        // The disk and the end of the thread are noticed though nobody touches the window.
        context.request_repaint_after(Duration::from_millis(if link.is_closed() {
            20
        } else {
            250
        }));
    }

    /// Whether the crowd's thread is still there.
    pub fn is_alive(&self) -> bool {
        self.live.is_alive()
    }

    /// Ends it without a window. Says what is unsaved, which the editor will offer to restore.
    pub fn leave_unsaved(mut self) -> Result<Vec<String>, Problem> {
        self.recovery.write(&self.work).map(|()| self.unsaved())
    }

    fn publish(&mut self) {
        let (Some(guest), work, state) = (&mut self.guest, &self.work, &self.state) else { return };
        if guest
            .setup
            .replace(work.setup().clone())
            .is_none_or(|old| !Arc::ptr_eq(&old, work.setup()))
        {
            let decoded = |(name, mut model): (String, Document)| {
                model.set(&["at"], written(Default::default()));
                Some((name, model.decode(&|_| Ok(1.0)).ok()?))
            };
            guest.models = models(work.setup()).into_iter().filter_map(decoded).collect();
        }
        let (mut desk, [undo, redo]) =
            (Desk::new(work.setup().clone(), work.shared_trees().to_vec()), work.next_steps());
        (desk.name, desk.models, desk.message) =
            (work.name(), guest.models.clone(), self.message.clone());
        desk.selection = (state.open().to_owned(), state.selection.nodes().to_vec());
        (desk.part, desk.watched) =
            (state.selection.item().map(|item| item.name.clone()), state.watched);
        (desk.is_playing, desk.speed, desk.map) = (state.is_playing, state.speed, state.map());
        (desk.breakpoints, desk.colouring) =
            (state.debugging.breakpoints.clone(), state.debugging.colouring);
        desk.can = [undo.is_some(), redo.is_some(), work.unsaved().next().is_some()];
        desk.has_conflict = work.conflicts().next().is_some();
        guest.link.publish(desk);
    }

    fn answer(&mut self, request: Request, snapshot: &Snapshot, context: &Context) {
        if !matches!(request, Request::Participate(_) | Request::LetGo) {
            self.message = None;
        }
        let intent = match request {
            Request::Watch(id) => Intent::Watch(id),
            Request::Show(node) => Intent::Probe(Probe::Show(node)),
            Request::Select(name) => Intent::Select(Selection::Part(Item::named(&name))),
            Request::Play => Intent::Do(Action::Play),
            Request::Speed(speed) => Intent::Speed(speed),
            Request::Step => Intent::Do(Action::Step),
            Request::Seek(time) => Intent::Probe(Probe::Seek(time)),
            Request::Breakpoints(all) => Intent::Probe(Probe::Breakpoints(all)),
            Request::Undo => Intent::Do(Action::Undo),
            Request::Redo => Intent::Do(Action::Redo),
            Request::Log => Intent::Do(Action::Log),
            Request::Map(map) => Intent::Do(Action::Overlay(Overlay::Map(map))),
            Request::Save => {
                self.save();
                return;
            }
            Request::Resolve(keep_edits) => {
                let Some(file) = self.work.conflicts().next().cloned() else { return };
                Intent::Resolve { file, keep_edits }
            }
            Request::LetGo => return self.work.end_gesture(),
            Request::Participate(spot) => return self.live.apply(Command::Participant(spot)),
            other => {
                let gesture = if let Request::Parameter(name, _) = &other {
                    Some(Id::new(("viewer", name)))
                } else {
                    None
                };
                let gone = || Intent::Tell(Some(Problem::warning("that part is no longer there")));
                edit_for(other, self.work.setup())
                    .map_or_else(gone, |edit| Intent::Edit(Edit::Parts(edit), gesture))
            }
        };
        self.carry_out(intent, snapshot, context);
    }
}

fn edit_for(request: Request, setup: &Setup) -> Option<PartEdit> {
    let model = |name: String| models(setup).into_iter().find(|(known, _)| *known == name);
    let fields = |Stand { level, at, facing }: &Stand| {
        let level =
            (setup.scene.levels.len() > 1).then(|| ("level", Document::from(level.as_str())));
        level.into_iter().chain([("at", written(*at)), ("facing", (*facing).into())])
    };
    Some(match request {
        Request::Parameter(name, value) => PartEdit::Set(vec![(
            path(&Item::named(&name).path(setup)?, &["value"]),
            Some(value.into()),
        )]),
        Request::Delete(name) => PartEdit::Delete(Item::named(&name)),
        Request::Place(kind, stand) => {
            let (kind, mut object) = model(kind)?;
            let mut letters = kind.chars();
            let name: String =
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            object.remove(&["queue"]);
            fields(&stand)
                .chain([("name", name.as_str().into())])
                .for_each(|(field, value)| _ = object.set(&[field], value));
            PartEdit::Add("objects", object)
        }
        Request::Move(name, stand) => {
            let (at, old) = (
                Item::named(&name).path(setup)?,
                setup.scene.objects.iter().find(|it| it.name == name)?,
            );
            // The queue turns with its object. What stays as it is keeps its formula.
            let queue = old.queue.map(|queue| {
                (
                    "queue",
                    ((queue + stand.facing - old.facing + 180.0).rem_euclid(360.0) - 180.0).into(),
                )
            });
            let is_changed = |(field, _): &(&str, Document)| match *field {
                "level" => stand.level != old.level,
                "at" => stand.at != old.at,
                _ => stand.facing != old.facing,
            };
            PartEdit::Set(
                fields(&stand)
                    .chain(queue)
                    .filter(is_changed)
                    .map(|(field, value)| (path(&at, &[field]), Some(value)))
                    .collect(),
            )
        }
        Request::Change(name, kind) => {
            let (at, (_, model)) = (Item::named(&name).path(setup)?, model(kind)?);
            PartEdit::Set(
                ["kind", "size", "service", "spread", "failure", "through"]
                    .map(|field| (path(&at, &[field]), model.get(&[field])))
                    .into(),
            )
        }
        _ => return None,
    })
}
