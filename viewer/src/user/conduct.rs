//! What the buttons and sticks mean. One hand points and the other wears the menu. A press belongs to
//! whatever it began on, a panel or the scene, until it ends.

use glam::{Affine3A, Vec2, Vec3};
use throng_widgets::link::Request;

use super::{
    Hand, Input, Key, Pulse, Ray, Screen,
    aim::{Aim, Target},
    hands,
    tools::{Effect, Press, Tool, Tools},
    travel::Travel,
};
use crate::{
    frame::Frame,
    mesh::Meshes,
    moment::{Moment, Settings},
    panels::{Controls, Panels, Pointer, Sign, Touch, Which, Wish, facing, signs},
};

/// A stick counts as pushed beyond the first, until it is back within the second.
const PUSHED: [f32; 2] = [0.7, 0.3];
/// The metres a second of a smooth move.
const GLIDE: f32 = 1.6;

#[derive(Default)]
pub(crate) struct Conduct {
    pub tools: Tools,
    pub settings: Settings,
    /// The pointing hand and the other in the last frame, and the way that each stick is pushed.
    last: [Hand; 2],
    pushed: [Vec2; 2],
    hold: Option<Hold>,
    /// Where the menu hangs, which is where its hand was last seen.
    wrist: Option<Affine3A>,
    hovered: Option<egui::Id>,
}

#[derive(Clone, Copy)]
enum Hold {
    Scene,
    Panel(Which),
    /// The tree's panel, at a point relative to the hand.
    Carried(Vec3),
}

/// What came of one frame's input.
pub(crate) struct Deed {
    pub pointer: Pointer,
    pub target: Target,
    pub signs: Vec<Sign>,
    hand: usize,
    has_acted: bool,
}

impl Conduct {
    pub fn act(
        &mut self,
        moment: &Moment,
        input: &Input,
        passed: f32,
        (travel, panels): (&mut Travel, &mut Panels),
        frame: &mut Frame,
    ) -> Deed {
        let wanted = usize::from(!self.settings.is_left_handed);
        let main = if input.hands[wanted].is_none() && input.hands[1 - wanted].is_some() {
            1 - wanted
        } else {
            wanted
        };
        let seen = [input.hands[main], input.hands[1 - main]];
        let now = seen.map(Option::unwrap_or_default);
        let last = std::mem::replace(&mut self.last, now);
        let was_pushed = self.pushed;
        self.pushed = [0, 1].map(|index| pushed(now[index].stick, was_pushed[index]));
        let flick = [0, 1]
            .map(|index| if was_pushed[index] == Vec2::ZERO { -self.pushed[index].x } else { 0.0 });
        panels.shows_menu ^= (0..2).any(|index| now[index].menu && !last[index].menu);
        self.wrist =
            seen[1].map(|hand| hand.aim).or(self.wrist).or(seen[0]
                .map(|hand| hand.aim * Affine3A::from_translation(Vec3::new(-0.35, 0.0, -0.2))));
        panels.hang(input, self.wrist.filter(|_| seen[0].is_some()));
        let notches = input
            .screen
            .as_ref()
            .map_or(0.0, |screen| self.use_keys(moment, screen, input, (travel, panels)));
        let mut deed = Deed {
            pointer: Pointer::default(),
            target: Target::Nothing,
            signs: Vec::new(),
            hand: main,
            has_acted: false,
        };
        if let Some((stance, screen)) = travel.stance.as_mut().zip(input.screen.as_ref()) {
            stance.turn(screen.turn, input.head);
            stance.walk(screen.walk * passed, input.head);
        }
        let Some(hand) = seen[0] else {
            self.let_go();
            return deed;
        };

        let is_down = hand.trigger || hand.squeeze;
        let mut press = Press {
            trigger: hand.trigger && !last[0].trigger,
            squeeze: hand.squeeze && !last[0].squeeze,
            is_down,
            notches,
        };
        let touch = self.touch(input, hand, press, panels);
        let wheel = input.screen.as_ref().map_or(0.0, |screen| screen.wheel);
        let (ray, mut lines) = (Ray::of(moment.rig * hand.aim), Vec::new());
        let length = if let Some(Hold::Carried(offset)) = &mut self.hold {
            offset.z = (offset.z - hand.stick.y * passed).clamp(-3.0, -0.15);
            panels.tree_pose =
                Some(facing(hand.aim.transform_point3(*offset), input.head.translation.into()));
            lines.push("Stick: nearer, farther".to_owned());
            -offset.z * moment.scale()
        } else if let Some(touch) = touch {
            let is_down = hand.trigger && matches!(self.hold, Some(Hold::Panel(_)));
            deed.pointer = Pointer {
                at: Some(touch.at),
                is_down,
                scroll: -40.0 * wheel
                    - 500.0 * passed * hand.stick.y * f32::from(hand.stick.y.abs() > PUSHED[1]),
            };
            touch.distance * moment.scale()
        } else {
            let is_leaving = self.pushed[0].y > 0.0 || was_pushed[0].y > 0.0;
            let (people, objects) = if is_leaving { (false, false) } else { self.tools.meets() };
            // A grip takes hold of objects, through whoever walks in front of them.
            let aim = Aim::new(moment, ray, people && !press.squeeze, objects);
            if self.tools.wants_stick() {
                press.notches += f64::from(flick[0])
            } else {
                travel.snap(flick[0], input)
            }
            let zoom = wheel + 8.0 * passed * self.pushed[1].y * f32::from(moment.storey.is_none());
            let about = (aim.target != Target::Nothing).then(|| ray.at(aim.distance));
            travel.stance.iter_mut().for_each(|stance| stance.zoom(zoom, about, input.head));
            let effect = if is_leaving {
                Effect { teleports: true, ..Effect::default() }
            } else {
                self.tools.work(moment, &aim, press, &mut frame.moving)
            };
            let goes = if is_leaving { self.pushed[0].y <= 0.0 } else { press.trigger };
            if let Some((storey, at)) =
                landing(moment, &aim, &mut frame.moving, effect.teleports).filter(|_| goes)
            {
                travel.teleport(&moment.site.storeys[storey], at, input);
                deed.has_acted = true;
            }
            deed.signs
                .extend(effect.preview.iter().flat_map(|prop| signs::of_object(moment, prop)));
            (deed.target, deed.has_acted) = (aim.target, deed.has_acted || effect.has_acted);
            lines = self.hints(&effect, &aim, is_leaving);
            aim.distance
        };
        self.hold.take_if(|_| !is_down);
        match &mut travel.stance {
            Some(stance) if self.settings.glides && moment.storey.is_some() => stance.walk(
                now[1].stick * GLIDE * passed * f32::from(now[1].stick.length() > PUSHED[1]),
                input.head,
            ),
            _ => travel.snap(flick[1], input),
        }
        if input.screen.is_some() {
            deed.signs.extend(hands::on_screen(
                moment,
                input,
                ray,
                lines
                    .first()
                    .filter(|_| deed.target != Target::Nothing || self.tools.tool != Tool::Inspect),
            ));
        } else {
            let side = if main == 1 { 1.0 } else { -1.0 };
            deed.signs.extend(self.show_hands(
                moment,
                seen,
                (side, &lines),
                [ray.from, ray.at(length)],
                &mut frame.hands,
            ));
        }
        deed
    }

    /// Where the hand is on a panel, if the panels have it. It notes what a press begins on.
    fn touch(&mut self, input: &Input, hand: Hand, press: Press, panels: &Panels) -> Option<Touch> {
        let ray = Ray::of(hand.aim);
        let touch = match self.hold {
            None => panels.touch(ray),
            Some(Hold::Panel(which)) => panels
                .boards
                .iter()
                .find(|board| board.which == which)
                .and_then(|board| board.touch(ray)),
            Some(_) => None,
        };
        if self.hold.is_none() && (press.trigger || press.squeeze) {
            let carries = |touch: Touch| {
                input.screen.is_none()
                    && touch.which == Which::Tree
                    && (press.squeeze || touch.is_on_handle())
            };
            self.hold = Some(match touch.zip(panels.tree_pose) {
                Some((touch, pose)) if carries(touch) => {
                    Hold::Carried(hand.aim.inverse().transform_point3(pose.translation.into()))
                }
                _ => touch.map_or(Hold::Scene, |touch| Hold::Panel(touch.which)),
            });
        }
        touch
    }

    /// Gives the notches that an object is to be turned.
    fn use_keys(
        &mut self,
        moment: &Moment,
        screen: &Screen,
        input: &Input,
        (travel, panels): (&mut Travel, &mut Panels),
    ) -> f64 {
        for key in &screen.keys {
            match key {
                Key::Menu => panels.shows_menu ^= true,
                Key::Table => travel.grant(Wish::Table, moment.site, input, panels),
                Key::Escape if self.tools.tool == Tool::Inspect && !self.tools.is_holding() => {
                    panels.tree_pose = None;
                    moment.link.ask(Request::Watch(None));
                }
                Key::Escape => (self.tools.tool, ()) = (Tool::Inspect, self.tools.let_go()),
                Key::Play => moment.link.ask(Request::Play),
                Key::Step => moment.link.ask(Request::Step),
                Key::Undo => moment.link.ask(Request::Undo),
                Key::Redo => moment.link.ask(Request::Redo),
                Key::Save => moment.link.ask(Request::Save),
                Key::Rotate => {}
            }
        }
        screen.keys.iter().filter(|key| **key == Key::Rotate).count() as f64
    }

    /// What the pointing hand can do. The first is what a click does.
    fn hints(&self, effect: &Effect, aim: &Aim, is_leaving: bool) -> Vec<String> {
        if is_leaving {
            return vec![
                if aim.floor.is_some() { "Let go to jump there" } else { "Point at the floor" }
                    .to_owned(),
            ];
        }
        let stick = if self.tools.wants_stick() {
            "Stick: ↑ jump, ↔ turn it"
        } else {
            "Stick: ↑ jump, ↔ turn"
        };
        let grip = matches!(aim.target, Target::Object(_)).then_some("Grip: hold to move it");
        [effect.hint.as_str(), stick]
            .into_iter()
            .chain(grip)
            .filter(|words| !words.is_empty())
            .map(str::to_owned)
            .collect()
    }

    fn show_hands(
        &self,
        moment: &Moment,
        seen: [Option<Hand>; 2],
        (side, lines): (f32, &[String]),
        ray: [Vec3; 2],
        meshes: &mut Meshes,
    ) -> Vec<Sign> {
        let colours = moment.colours;
        let colour = match self.tools.tool {
            Tool::Inspect => colours.accent,
            Tool::Delete => colours.bad,
            _ => colours.good,
        };
        hands::ray(moment, ray, colour, meshes);
        let other = [
            "Button: menu",
            match moment.storey {
                None => "Stick: ↕ zoom, ↔ turn",
                Some(_) if self.settings.glides => "Stick: walk",
                Some(_) => "Stick: ↔ turn",
            },
        ]
        .map(str::to_owned);
        let mut signs = Vec::new();
        for (hand, (colour, side, lines)) in seen
            .iter()
            .zip([(colour, side, lines), (colours.faint, -side, &other[..])])
            .filter_map(|(hand, rest)| Some((hand.as_ref()?, rest)))
        {
            hands::controller(moment, hand, colour, meshes);
            signs.extend(
                hands::hints(moment, hand, side, lines).filter(|_| self.settings.has_hints),
            );
        }
        signs
    }

    /// Ends whatever a hand was in the middle of, with no effect.
    pub fn let_go(&mut self) {
        (self.hold, self.pushed) = (None, Default::default());
        self.tools.let_go();
    }

    /// A tick on coming to a button, and a knock when something is done.
    pub fn feel(&mut self, deed: &Deed, controls: &Controls) -> Option<Pulse> {
        let hovered = controls.hovered.or(match deed.target {
            Target::Person(id) => Some(egui::Id::new(id.0)),
            Target::Object(index) => Some(egui::Id::new((index,))),
            _ => None,
        });
        let is_new = std::mem::replace(&mut self.hovered, hovered) != hovered && hovered.is_some();
        let strength =
            if deed.has_acted || controls.was_clicked { Some(0.7) } else { is_new.then_some(0.15) };
        strength.map(|strength| Pulse { hand: deed.hand, strength })
    }
}

/// The one of four ways that a stick is pushed, which holds until it is let go.
fn pushed(stick: Vec2, before: Vec2) -> Vec2 {
    match stick.length() {
        length if length < PUSHED[1] => Vec2::ZERO,
        length if length < PUSHED[0] || before != Vec2::ZERO => before,
        _ if stick.x.abs() > stick.y.abs() => Vec2::X * stick.x.signum(),
        _ => Vec2::Y * stick.y.signum(),
    }
}

/// Where a jump would end, clear of walls and objects, which it also marks on the floor.
fn landing(
    moment: &Moment,
    aim: &Aim,
    meshes: &mut Meshes,
    is_wanted: bool,
) -> Option<(usize, Vec2)> {
    let (site, (index, at)) = (moment.site, aim.floor.filter(|_| is_wanted)?);
    let at = site.local(site.plan.floor(site.storeys[index].id)?.nearest(site.on_plan(at))?);
    let size = (0.012 * moment.scale()).max(0.35);
    meshes
        .pen(at.extend(site.storeys[index].base), 0.0)
        .veil(moment.colours.accent, 0.85)
        .ring(Vec3::Z * 0.02, [0.8 * size, size]);
    Some((index, at))
}
