//! What the trigger does in the scene. Each thing can be done with the trigger alone, since some
//! controllers have no more.

use egui_phosphor::regular as icons;
use glam::Vec2;
use throng_crowd::scene::Object;
use throng_widgets::link::{Request, Stand};

use super::aim::{Aim, Target};
use crate::{
    mesh::Meshes,
    moment::Moment,
    scenery::objects::{Prop, colour_of, kinds},
};

/// The degrees of one turn of an object, and the metres of the grid that it is put on.
const NOTCH: f64 = 45.0;
const GRID: f64 = 0.05;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Tool {
    #[default]
    Inspect,
    Place,
    Move,
    Rotate,
    Change,
    Delete,
}

#[derive(Default)]
pub(crate) struct Tools {
    pub tool: Tool,
    /// What is placed, or changed to, by its name among the desk's models.
    pub model: String,
    /// How far the next object is turned from facing the user, or the held one from how it stood.
    turned: f64,
    /// The object's name, and the way from where the ray meets the floor to its middle.
    held: Option<(String, Vec2)>,
}

/// What the hand does, besides pointing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Press {
    /// Whether the trigger or the grip has just gone down, and whether either is down.
    pub trigger: bool,
    pub squeeze: bool,
    pub is_down: bool,
    /// Notches to the left.
    pub notches: f64,
}

/// What came of a frame.
#[derive(Default)]
pub(crate) struct Effect {
    /// What the trigger would do, for the hint on the controller.
    pub hint: String,
    /// An object as it would be, to bear its sign.
    pub preview: Option<Prop>,
    pub has_acted: bool,
    pub teleports: bool,
}

impl Tool {
    pub const ALL: [(Self, &str, &str); 6] = [
        (Self::Inspect, "Inspect", icons::CURSOR),
        (Self::Place, "Place", icons::PLUS),
        (Self::Move, "Move", icons::ARROWS_OUT_CARDINAL),
        (Self::Rotate, "Rotate", icons::ARROW_COUNTER_CLOCKWISE),
        (Self::Change, "Change", icons::SWAP),
        (Self::Delete, "Delete", icons::TRASH),
    ];
}

impl Tools {
    /// Whether the stick turns an object, and not the user.
    pub fn wants_stick(&self) -> bool {
        self.held.is_some() || self.tool == Tool::Place
    }

    /// The one that is chosen, or else the first.
    pub fn model<'a>(&self, moment: &Moment<'a>) -> Option<&'a (String, Object)> {
        moment
            .desk
            .models
            .iter()
            .find(|(name, _)| *name == self.model)
            .or(moment.desk.models.first())
    }

    pub fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// Whether the ray stops at people, and whether at objects.
    pub fn meets(&self) -> (bool, bool) {
        (self.tool == Tool::Inspect && !self.is_holding(), !self.wants_stick())
    }

    /// Leaves whatever is held where it was.
    pub fn let_go(&mut self) {
        self.held = None;
    }

    pub fn work(
        &mut self,
        moment: &Moment,
        aim: &Aim,
        press: Press,
        meshes: &mut Meshes,
    ) -> Effect {
        self.turned += NOTCH * press.notches;
        let model = self.model(moment);
        let ask = |hint: &str, request: Request| {
            press.trigger.then(|| moment.link.ask(request));
            Effect {
                hint: format!("Trigger: {hint}"),
                has_acted: press.trigger,
                ..Effect::default()
            }
        };
        match (self.held.clone(), self.tool, aim.target, model) {
            (Some((name, offset)), ..) => self.carry(moment, aim, press, (&name, offset), meshes),
            (_, Tool::Place, _, Some((kind, model))) => {
                let Some((stand, at)) = stand(moment, aim, Vec2::ZERO, 0.0) else {
                    return hinting("Point at the floor");
                };
                let facing = usual(
                    (f64::from((moment.eye.truncate() - at).to_angle().to_degrees()) / NOTCH)
                        .round()
                        * NOTCH
                        + self.turned,
                );
                let (stand, kinds) =
                    (Stand { facing, ..stand }, kinds(&moment.site.plan.scene().objects));
                let mut object = model.clone();
                (object.level, object.at, object.facing) = (stand.level.clone(), stand.at, facing);
                let preview = Prop::new(
                    &object,
                    moment.site,
                    colour_of(&object.kind, &kinds, moment.colours),
                );
                let fits = preview.as_ref().is_some_and(|it| show(moment, it, meshes));
                Effect {
                    preview,
                    ..if fits {
                        ask(&format!("place a {kind}"), Request::Place(kind.clone(), stand))
                    } else {
                        hinting("No room here")
                    }
                }
            }
            (_, tool, Target::Object(index), _) => {
                let (prop, colours) = (&moment.props[index], moment.colours);
                let (name, object) = (prop.object.name.clone(), &prop.object);
                prop.outline(
                    if tool == Tool::Delete { colours.bad } else { colours.strong },
                    meshes,
                );
                if press.squeeze || (press.trigger && tool == Tool::Move) {
                    // From where the ray meets its floor, unless that is far behind it.
                    let offset = aim
                        .floor
                        .map(|(_, at)| prop.at.truncate() - at)
                        .filter(|offset| offset.length() < 2.5);
                    (self.held, self.turned) = (Some((name, offset.unwrap_or_default())), 0.0);
                    return Effect { has_acted: true, ..Effect::default() };
                }
                match (tool, model) {
                    (Tool::Delete, _) => ask(&format!("delete {name}"), Request::Delete(name)),
                    (Tool::Change, Some((kind, _))) => {
                        ask(&format!("make it a {kind}"), Request::Change(name, kind.clone()))
                    }
                    (Tool::Move, _) => hinting(&format!("Drag to move {name}")),
                    (Tool::Rotate, _) => {
                        let level = moment
                            .site
                            .named(&object.level)
                            .map(|it| it.name.clone())
                            .unwrap_or_default();
                        ask(
                            &format!("rotate {name}"),
                            Request::Move(
                                name,
                                Stand {
                                    level,
                                    at: object.at,
                                    facing: usual(object.facing + NOTCH),
                                },
                            ),
                        )
                    }
                    _ => ask(&format!("select {name}"), Request::Select(name)),
                }
            }
            (_, _, Target::Person(id), _) => {
                ask(&format!("watch person {id}"), Request::Watch(Some(id)))
            }
            (_, Tool::Inspect, Target::Floor, _) => {
                Effect { teleports: true, ..hinting("Trigger: jump there") }
            }
            (_, Tool::Inspect, ..) => hinting("Point at somebody, or the floor"),
            _ => hinting("Point at an object"),
        }
    }

    fn carry(
        &mut self,
        moment: &Moment,
        aim: &Aim,
        press: Press,
        (name, offset): (&str, Vec2),
        meshes: &mut Meshes,
    ) -> Effect {
        let prop = moment.props.iter().find(|it| it.object.name == name);
        self.held.take_if(|_| !press.is_down || prop.is_none());
        let Some((prop, (stand, _))) = prop.and_then(|prop| {
            Some((prop, stand(moment, aim, offset, usual(prop.object.facing + self.turned))?))
        }) else {
            return hinting("Point at the floor");
        };
        let mut object = prop.object.clone();
        (object.level, object.at, object.facing) = (stand.level.clone(), stand.at, stand.facing);
        let preview = Prop::new(&object, moment.site, prop.colour);
        let fits = preview.as_ref().is_some_and(|it| show(moment, it, meshes));
        // A click is no move.
        let has_acted = !press.is_down
            && fits
            && (self.turned != 0.0 || stand.at.distance(prop.object.at) > 2.0 * GRID);
        has_acted.then(|| moment.link.ask(Request::Move(name.to_owned(), stand)));
        self.turned = if press.is_down { self.turned } else { 0.0 };
        Effect {
            preview,
            has_acted,
            ..hinting(if fits { "Let go to put it down" } else { "No room here" })
        }
    }
}

fn hinting(hint: &str) -> Effect {
    Effect { hint: hint.to_owned(), ..Effect::default() }
}

/// From −180 to 180.
fn usual(degrees: f64) -> f64 {
    180.0 - (180.0 - degrees).rem_euclid(360.0)
}

fn stand(moment: &Moment, aim: &Aim, offset: Vec2, facing: f64) -> Option<(Stand, Vec2)> {
    let (storey, at) = aim.floor?;
    let on_grid =
        ((moment.site.on_plan(at + offset) / GRID).round() * GRID * 100.0).round() / 100.0 + 0.0;
    Some((
        Stand { level: moment.site.storeys[storey].name.clone(), at: on_grid, facing },
        at + offset,
    ))
}

/// Draws an object that is not there yet, and says whether it and its user have floor and room.
fn show(moment: &Moment, prop: &Prop, meshes: &mut Meshes) -> bool {
    let (site, object) = (moment.site, &prop.object);
    let reach = Vec2::from_angle(prop.angle) * (prop.half().x + 0.3);
    let users = [(object.service > 0.0 || object.through, reach), (object.through, -reach)]
        .into_iter()
        .filter(|(has, _)| *has);
    let has_room = |storey: &crate::scenery::Storey, at: Vec2| {
        let near = site.plan.floor(storey.id).and_then(|floor| floor.nearest(site.on_plan(at)));
        site.has_floor(storey, at)
            && near.is_some_and(|near| near.distance(site.on_plan(at)) < 0.28)
    };
    let fits = site.named(&object.level).is_some_and(|storey| {
        site.has_floor(storey, prop.at.truncate())
            && users.into_iter().all(|(_, by)| has_room(storey, prop.at.truncate() + by))
    });
    prop.build(170, meshes);
    prop.outline(if fits { moment.colours.good } else { moment.colours.bad }, meshes);
    fits
}
