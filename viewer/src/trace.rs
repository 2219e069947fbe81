//! For tests, which have no eyes: where in the user's room things are, written to a file after each
//! frame. What it holds is no promise.

use std::{env, fs, path::PathBuf};

use glam::{DVec2, Vec3};
use serde_json::{Map, Value, json};

use crate::{moment::Moment, panels::Panels, user::Input};

pub(crate) struct Trace {
    file: PathBuf,
    frames: u64,
}

impl Trace {
    pub fn if_wanted() -> Option<Self> {
        Some(Self { file: env::var_os("THRONG_VIEWER_TRACE")?.into(), frames: 0 })
    }

    pub fn write(&mut self, moment: &Moment, input: &Input, panels: &Panels, brightness: f32) {
        let (site, snapshot, to_room) = (moment.site, moment.snapshot, moment.rig.inverse());
        let room = |ground: Vec3| json!(to_room.transform_point3(moment.lifted(ground)).to_array());
        let control = |(words, rect): &(String, egui::Rect)| {
            let board = panels.boards.iter().find(|board| board.cutout.contains(rect.center()))?;
            Some((words.clone(), json!(board.place(rect.center()).to_array())))
        };
        let people = snapshot
            .figures
            .iter()
            .take(1000)
            .map(|it| (it.id.0.to_string(), room(moment.feet(it))));
        let here = moment.storey;
        let floor = |at| room(site.local(at).extend(here.map_or(0.0, |it| it.base)));
        self.frames += 1;
        let all = json!({
            "frames": self.frames,
            "brightness": brightness,
            "is_present": input.is_present,
            "head": input.head.to_cols_array(),
            "tangents": input.screen.as_ref().map(|it| it.tangents()),
            "time": snapshot.time(),
            "is_playing": moment.desk.is_playing,
            "is_logging": snapshot.log.is_some(),
            "is_saved": !moment.desk.can[2],
            "watched": snapshot.biography.as_ref().filter(|_| snapshot.timeline.recalling.is_none()).map(|it| it.id().0),
            "level": here.map(|it| &it.name),
            "feet": site.on_plan(moment.eye.truncate()).to_array(),
            "axes": ([DVec2::ZERO, DVec2::X, DVec2::Y].map(floor)),
            "controls": panels.controls.all.iter().filter_map(control).collect::<Map<_, _>>(),
            "objects": moment.props.iter().map(|it| (it.object.name.clone(), room(it.at))).collect::<Map<_, _>>(),
            "people": Value::Object(people.collect()),
        });
        self.save(&all);
    }

    pub fn rest(&self) {
        self.save(&json!({ "frames": self.frames, "is_present": false }));
    }

    fn save(&self, all: &Value) {
        // A test that finds no file says so.
        let part = self.file.with_extension("part");
        fs::write(&part, all.to_string()).and_then(|()| fs::rename(part, &self.file)).ok();
    }
}
