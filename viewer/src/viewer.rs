//! One frame from start to end, the same for a headset, a window and a file: what the user does goes
//! in, and what is to be drawn comes out.

use std::sync::Arc;

use egui::Theme;
use glam::{Vec3, vec3};
use throng_sim::AgentId;
use throng_widgets::{Legend, link::Link, theme::Colours};

use crate::{
    frame::Frame,
    moment::Moment,
    panels::{Panels, Sign, Wish, signs},
    people,
    playback::Playback,
    scenery::setting::Setting,
    sound::Sound,
    trace::Trace,
    user::{Input, Pulse, Ray, aim::Target, conduct::Conduct, presence::Presence, travel::Travel},
};

/// The colour of the distance and its haze for each metre: indoors, in the open, and at the table.
const INDOORS: (Vec3, f32) = (vec3(0.2, 0.22, 0.25), 0.004);
const OUTDOORS: (Vec3, f32) = (vec3(0.42, 0.58, 0.8), 0.0015);
const TABLE: (Vec3, f32) = (vec3(0.012, 0.015, 0.021), 0.0);

pub(crate) struct Viewer {
    pub link: Link,
    pub frame: Frame,
    pub panels: Panels,
    pub conduct: Conduct,
    pub travel: Travel,
    setting: Setting,
    playback: Playback,
    presence: Presence,
    sound: Sound,
    trace: Option<Trace>,
    watched: Option<AgentId>,
    /// Of the last frame, in real seconds.
    time: f64,
}

impl Viewer {
    pub fn new(link: Link, level: Option<&str>) -> Self {
        Self {
            link,
            frame: Frame::default(),
            panels: Panels::new(),
            conduct: Conduct::default(),
            travel: Travel::new(level),
            setting: Setting::default(),
            playback: Playback::default(),
            presence: Presence::default(),
            sound: Sound::default(),
            trace: Trace::if_wanted(),
            watched: None,
            time: 0.0,
        }
    }

    /// Fills the frame, and gives what the pointing hand is to feel.
    pub fn advance(&mut self, input: &Input) -> Option<Pulse> {
        let ((desk, snapshot), colours) = (self.link.state()?, Colours::of_theme(Theme::Dark));
        let passed = (input.time - std::mem::replace(&mut self.time, input.time)).clamp(0.0, 0.25);
        let lag = self
            .playback
            .lag(snapshot.time(), passed * if desk.is_playing { desk.speed } else { 1.0 });
        self.setting.follow(&desk, &snapshot, lag, colours, &mut self.frame);
        let (site, frame) = (self.setting.site.as_ref()?, &mut self.frame);
        let (stance, brightness) = self.travel.go_on(site, &snapshot, input)?;
        let (rig, storey) = (stance.rig(), stance.level.as_ref().and_then(|name| site.named(name)));
        let Ray { from: eye, along: gaze } = Ray::of(rig * input.head);
        let moment = &Moment {
            link: &self.link,
            desk: &desk,
            snapshot: &snapshot,
            site,
            props: &self.setting.props,
            colours,
            settings: self.conduct.settings,
            lag,
            rig,
            spread: stance.spread,
            eye,
            gaze,
            is_in_window: input.screen.is_some(),
            storey,
        };
        (frame.rig, frame.spread, frame.brightness) = (rig, stance.spread, brightness);
        (frame.sky, frame.haze) =
            storey.map_or(TABLE, |it| if it.is_indoors { INDOORS } else { OUTDOORS });
        [&mut frame.moving, &mut frame.hands].into_iter().for_each(|meshes| meshes.clear());

        if std::mem::replace(&mut self.watched, desk.watched) != desk.watched
            && desk.watched.is_some()
        {
            self.panels.follow(input.head);
        }
        let mut deed = self.conduct.act(
            moment,
            input,
            passed as f32,
            (&mut self.travel, &mut self.panels),
            frame,
        );
        let mut signs = std::mem::take(&mut deed.signs);
        signs.extend(scene_signs(moment));
        let state = (&mut self.conduct.tools, &mut self.conduct.settings);
        if let Some(wish) =
            self.panels.paint(moment, input.time, deed.pointer, &signs, state, frame)
        {
            self.travel.grant(wish, site, input, &mut self.panels);
        }

        let pointed_at = if let Target::Person(id) = deed.target { Some(id) } else { None };
        people::gather(moment, &legend(moment, &self.panels), pointed_at, &mut frame.people);
        people::target::draw(moment, &mut frame.moving);
        self.setting.moving(moment, &mut frame.moving);
        self.presence.tell(moment, input.is_present);
        self.sound.follow(moment, input.is_present && storey.is_some(), &self.setting.vehicles);
        self.trace
            .iter_mut()
            .for_each(|trace| trace.write(moment, input, &self.panels, brightness));
        self.conduct.feel(&deed, &self.panels.controls)
    }

    pub fn go_to_table(&mut self, input: &Input) {
        self.setting
            .site
            .iter()
            .for_each(|site| self.travel.grant(Wish::Table, site, input, &mut self.panels));
    }

    /// For as long as there are no frames, as when the headset is off.
    pub fn rest(&mut self) {
        self.conduct.let_go();
        self.presence.leave(&self.link);
        self.sound.hush();
        self.trace.iter().for_each(Trace::rest);
    }

    /// Whether the run has moved on since `known`, which is then replaced.
    pub fn has_news(&self, known: &mut Option<Arc<throng_sim::Snapshot>>) -> bool {
        let earlier = std::mem::replace(known, self.link.state().map(|(_, snapshot)| snapshot));
        earlier.as_ref().map(Arc::as_ptr) != known.as_ref().map(Arc::as_ptr)
    }
}

/// The most important first, since there is room for only so many.
fn scene_signs(moment: &Moment) -> impl Iterator<Item = Sign> {
    let objects = moment.props.iter().flat_map(|prop| signs::of_object(moment, prop));
    signs::credit(moment)
        .into_iter()
        .chain(signs::labels(moment))
        .chain(objects)
        .chain(signs::of_berths(moment))
        .chain(signs::of_places(moment))
}

/// It marks the people of the node that is pointed at, or else those of the selected ones.
fn legend(moment: &Moment, panels: &Panels) -> Legend {
    let desk = moment.desk;
    let (tree, nodes) =
        panels.tree.hovered.as_ref().map_or((&desk.selection.0, &desk.selection.1[..]), |node| {
            (&node.tree, std::slice::from_ref(&node.id))
        });
    Legend::new(
        moment.snapshot,
        desk.colouring,
        desk.tree(tree).map(|tree| &**tree),
        nodes,
        moment.colours,
    )
}
