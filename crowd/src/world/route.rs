//! Following a route. Everybody takes corners at a distance of their own, so a stream fills the
//! width of a passage instead of filing along its inner wall.

use super::detour::Terrain;
use crate::{
    Floor, Point,
    plan::{Foothold, Footing, Mesh, Passage, Path},
};

/// The widest berth that anybody gives a corner, until a crowd makes them.
const WIDEST: f64 = 3.0;
/// The tightest berth.
const TIGHTEST: f32 = 0.13;
/// The widest berth of a doorpost, as a share of the doorway.
const JAMB: f32 = 0.87;
/// How much wider a berth may be for each metre of the way in which to come back from it.
const SWING: f64 = 0.6;
/// A berth that is no detour, whatever comes after it.
const HARMLESS: f64 = 1.0;

#[derive(Debug, Clone, Default)]
pub(super) struct Route {
    /// The goal that it was planned for; none if it has to be planned.
    pub goal: Option<Footing>,
    /// The last comes first.
    turns: Vec<Turn>,
    /// Boxed, since a great crowd mostly stays on its level.
    passage: Option<Box<(Passage, Point)>>,
    /// Steps since it was planned.
    pub age: u32,
    /// Whether planning found no way.
    pub is_lost: bool,
}

#[derive(Debug, Clone, Copy)]
struct Turn {
    corner: Point,
    /// The point beside the corner that this person makes for.
    aim: Point,
    /// The direction of travel half way round.
    onward: Point,
    /// The least and the greatest distance of the aim from the corner.
    berths: [f32; 2],
    /// Their berth if a crowd needs the whole passage.
    spread: f32,
}

impl Route {
    pub fn forget(&mut self) {
        self.turns.clear();
        (self.goal, self.passage, self.age, self.is_lost) = (None, None, 0, false);
    }

    /// `berth`, from 0 to 1, is how wide they take corners.
    pub fn set(
        &mut self,
        floor: &Floor,
        from: Point,
        goal: Footing,
        path: Option<Path>,
        berth: f64,
    ) {
        self.forget();
        self.goal = Some(goal);
        let Some(path) = path else { return self.is_lost = true };
        self.passage = path.passage.map(Box::new);
        let corner =
            |index: usize| path.corners.get(index).map(|at| &floor.corners.all[*at as usize]);
        let end = path.passage.map_or(goal.hold.at, |(_, at)| at);
        for (index, here) in (0..path.corners.len()).rev().filter_map(|i| Some((i, corner(i)?))) {
            let at = here.foothold.at;
            let before = index.checked_sub(1).and_then(corner).map_or(from, |it| it.foothold.at);
            let after = corner(index + 1).map_or(end, |it| it.foothold.at);
            let onward = (at - before).normalize_or_zero() + (after - at).normalize_or_zero();
            let onward = onward.normalize_or(here.out.perp());
            let out = onward.perp() * onward.perp().dot(here.out).signum();
            let room = floor.mesh.room(here.foothold, out, here.room);
            // Nobody swings wide of a corner that is a step from where they start or end.
            let widest = (0.9 * room).min(0.3 + SWING * at.distance(from).min(at.distance(end)));
            let widest = if here.is_jamb {
                widest.min(f64::from(JAMB) * here.room)
            } else {
                self.without_detour(&floor.mesh, here.foothold, out, after, widest)
            };
            let least = (room / 2.0).min(TIGHTEST.into()).min(widest);
            let aim = at + out * (least + (widest.min(WIDEST) - least) * berth);
            self.turns.push(Turn {
                corner: at,
                aim,
                onward,
                berths: [least as f32, widest as f32],
                spread: (least + (widest - least) * berth) as f32,
            });
        }
    }

    /// Takes a detour in place of the turns, if the terrain has one that is worth it.
    pub fn avoid(&mut self, terrain: &Terrain, from: Foothold) {
        let direct: Vec<_> = [from.at].into_iter().chain(self.ahead()).collect();
        let Some(by) = terrain.detour(from, &direct) else { return };
        let way: Vec<_> = [from.at].into_iter().chain(by).chain(direct.last().copied()).collect();
        let turn = |three: &[Point]| {
            let [into, out] =
                [three[1] - three[0], three[2] - three[1]].map(Point::normalize_or_zero);
            let onward = (into + out).normalize_or(out);
            Turn { corner: three[1], aim: three[1], onward, berths: [0.0; 2], spread: 0.0 }
        };
        self.turns = way.windows(3).rev().map(turn).collect();
    }

    /// Narrows a corner's `widest` berth until nobody has to come back from it for a gap that lies on
    /// the way to `after`. The later turns are set already.
    fn without_detour(
        &self,
        mesh: &Mesh,
        corner: Foothold,
        out: Point,
        after: Point,
        widest: f64,
    ) -> f64 {
        let gap = self.turns.last().map_or(f64::MAX, |next| {
            f64::from(next.berths[1]) + SWING * corner.at.distance(next.corner)
        });
        let mut widest = widest.min(gap.max(HARMLESS));
        while widest > HARMLESS && !mesh.sees(mesh.walk(corner, corner.at + out * widest).0, after)
        {
            widest = (0.6 * widest).max(HARMLESS);
        }
        widest
    }

    /// The passage that the turns lead to, and where it begins.
    #[inline]
    pub fn passage(&self) -> Option<(Passage, Point)> {
        self.passage.as_deref().copied()
    }

    /// Moves the aim at the next corner this way, as far as its passage allows. A crowd spreads
    /// the aims over all of that.
    pub fn shift(&mut self, by: Point, is_crowded: bool) {
        if let Some(turn) = self.turns.last_mut()
            && (by != Point::ZERO || is_crowded)
            && let Some(out) = (turn.aim - turn.corner).try_normalize()
        {
            let [least, widest] = turn.berths.map(f64::from);
            let berth = (turn.aim + by - turn.corner).dot(out);
            let wider = if is_crowded && widest > WIDEST {
                (f64::from(turn.spread) - berth).clamp(0.0, 0.3)
            } else {
                0.0
            };
            turn.aim = turn.corner + out * (berth + wider).clamp(least, widest);
        }
    }

    /// The points that are still to be walked to on this level, in order.
    pub fn ahead(&self) -> impl Iterator<Item = Point> {
        let end = self.passage().map(|(_, at)| at).or(self.goal.map(|goal| goal.hold.at));
        self.turns.iter().rev().map(|turn| turn.aim).chain(end.filter(|_| !self.is_lost))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.turns[..])
            + self.passage.as_deref().map_or(0, size_of_val)
    }

    pub fn is_on_last_leg(&self) -> bool {
        self.turns.is_empty()
    }

    /// The point to walk towards, on the way to `end`. With `look`, gives none if they have been
    /// pushed out of sight of it.
    #[inline]
    pub fn aim(&mut self, mesh: &Mesh, from: Foothold, end: Point, look: bool) -> Option<Point> {
        // The route leads to the middle of a flight, and their own lane may still be hidden.
        let middle = self.passage().map(|(_, at)| at).filter(|at| *at != end);
        while let [rest @ .., turn] = &mut self.turns[..]
            && (from.at - turn.aim).dot(turn.onward) > -0.3
        {
            let sees_next = match rest.last_mut() {
                Some(next) => next.bring_into_sight(mesh, from),
                None => {
                    mesh.sees(from, end)
                        || middle.is_some_and(|at| {
                            from.at.distance(turn.aim) < 0.3 && mesh.sees(from, at)
                        })
                }
            };
            if !sees_next && from.at.distance(turn.corner) > 0.005 {
                if from.at.distance(turn.aim) < 0.1 {
                    turn.aim = turn.corner;
                }
                break;
            }
            self.turns.pop();
        }
        match self.turns.last_mut() {
            Some(turn) => (!look || turn.bring_into_sight(mesh, from)).then_some(turn.aim),
            None if (!look && middle.is_none()) || mesh.sees(from, end) => Some(end),
            None => middle.filter(|middle| !look || mesh.sees(from, *middle)),
        }
    }
}

impl Turn {
    /// Takes the corner more tightly if that is the way to see the aim.
    fn bring_into_sight(&mut self, mesh: &Mesh, from: Foothold) -> bool {
        let mut aims =
            [1.0, 0.5, 0.2, 0.0].into_iter().map(|share| self.corner.lerp(self.aim, share));
        aims.find(|aim| mesh.sees(from, *aim)).map(|aim| self.aim = aim).is_some()
    }
}
