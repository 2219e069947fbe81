//! The layouts that a search may try, and the step from one to the next.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use throng_crowd::{
    Place, Plan, Point,
    scene::{self, Object, Shape, Zone},
};
use throng_runtime::{Problem, Random, syntax::Document};
use throng_sim::{Project, Setup};

use super::{
    Region, Search,
    layout::{Layout, Stand, Walkway},
};
use crate::runs::Outcome;

/// How many moves are drawn before a chain gives up its turn.
const TRIES: usize = 40;
const MOST_SIGNS: usize = 1000;

pub(super) struct Space<'a> {
    pub search: &'a Search,
    pub project: &'a Project,
    /// The start's settings, its plan, and the names of its parts.
    pub document: Document,
    pub plan: Arc<Plan>,
    pub names: HashSet<String>,
    pub start: Layout,
    /// What may move or change.
    pub things: Vec<Object>,
    pub zones: Vec<Zone>,
    pub parameters: Vec<(String, (f64, f64))>,
    /// The indices of the zones that new signs point to.
    pub goals: Vec<usize>,
    /// Where people went at the start, by level, and how much.
    pub busy: BTreeMap<String, Vec<(Point, f64)>>,
    /// The region's level, if it has one, and its outlines.
    region: Option<(Option<String>, Vec<Vec<Point>>)>,
    /// The names of places between which there is a way, and has to be.
    ways: Vec<[String; 2]>,
    moves: Vec<(Move, f64)>,
}

#[derive(Clone, Copy)]
enum Move {
    Thing,
    Sign,
    Zone,
    Appeal,
    Value,
    Width,
    Network,
}

impl<'a> Space<'a> {
    pub fn new(search: &'a Search, project: &'a Project, plan: Arc<Plan>) -> Result<Self, Problem> {
        let setup = Setup::with(
            project.settings(),
            search.start.variant.as_deref(),
            &search.start.changes,
        )?;
        let zones = || setup.scene.zones.iter();
        let region = match &search.region {
            None => None,
            Some(Region::Rect(a, b)) => Some((None, Shape::Rect(*a, *b).rings())),
            Some(Region::Zone(name)) => {
                let zone = zones().find(|zone| zone.name == *name).ok_or_else(|| {
                    Problem::error(format!("there is no zone `{name}` to search within"))
                        .with_mend("draw one, or give two corners as `x,y,x,y`")
                        .with_choices(name, zones().map(|zone| &zone.name))
                })?;
                Some((Some(zone.level.clone()), zone.shape.rings()))
            }
        };
        let mut space = Self {
            search,
            project,
            names: setup.parts.iter().map(|(name, ..)| name.clone()).collect(),
            goals: zones()
                .enumerate()
                .filter(|(_, it)| it.kind == "goal")
                .map(|(index, _)| index)
                .collect(),
            ways: ways(&plan),
            document: setup.document.clone(),
            plan,
            region,
            start: Layout::default(),
            things: Vec::new(),
            zones: Vec::new(),
            parameters: Vec::new(),
            busy: BTreeMap::new(),
            moves: Vec::new(),
        };
        space.choose_parts()?;
        space.choose_parameters(&setup)?;
        space.choose_moves()?;
        Ok(space)
    }

    fn choose_parts(&mut self) -> Result<(), Problem> {
        let (plan, words) = (self.plan.clone(), &self.search.movable);
        let (objects, zones) = (&plan.scene().objects, &plan.scene().zones);
        let known = (objects.iter().map(|it| [&it.kind, &it.name]))
            .chain(zones.iter().map(|it| [&it.kind, &it.name]));
        let (kinds, names): (Vec<_>, Vec<_>) = known.map(|[kind, name]| (kind, name)).unzip();
        let known: indexmap::IndexSet<_> =
            kinds.into_iter().chain(names).filter(|it| !it.is_empty()).collect();
        if let Some(word) = words.iter().find(|word| !known.contains(word)) {
            let scene = plan.scene();
            let mut fixed = (scene.stairs.iter().map(|it| &it.name))
                .chain(scene.lifts.iter().map(|it| &it.name))
                .chain(scene.vehicles.iter().map(|it| &it.name));
            if fixed.any(|name| name == word) {
                return Err(Problem::error(format!(
                    "`{word}` cannot be moved by a search, as only objects and zones can"
                ))
                .with_mend("draw its other places as variants, and compare those"));
            }
            return Err(Problem::error(format!("no object or zone has the kind or name `{word}`"))
                .with_mend("name a kind, or one object or zone")
                .with_choices(word, known));
        }
        let is_free = |kind, name, level, at| {
            (words.contains(kind) || words.contains(name)) && self.allows(level, at)
        };
        let things = objects.iter().filter(|it| is_free(&it.kind, &it.name, &it.level, it.at));
        let zones = zones.iter().filter(|it| is_free(&it.kind, &it.name, &it.level, middle(it)));
        (self.things, self.zones) = (things.cloned().collect(), zones.cloned().collect());
        self.start.stands = self
            .things
            .iter()
            .map(|it| Stand { at: it.at, facing: it.facing, queue: it.queue })
            .collect();
        self.start.shifts = vec![Point::ZERO; self.zones.len()];
        let levels = plan.scene().levels.iter().enumerate();
        self.start.walkways = levels
            .flat_map(|(index, level)| {
                level.floors.iter().filter_map(move |it| Walkway::of(index, it))
            })
            .collect();
        Ok(())
    }

    fn choose_parameters(&mut self, setup: &Setup) -> Result<(), Problem> {
        for (name, ends) in &self.search.tuned {
            let parameter =
                setup.parameters.iter().find(|it| it.name == *name).ok_or_else(|| {
                    Problem::error(format!("the project has no parameter named `{name}`"))
                        .with_mend("add it to project.ron, and use it in the tree")
                        .with_choices(name, setup.parameters.iter().map(|it| &it.name))
                })?;
            let ends =
                ends.or(parameter.slider).filter(|(low, high)| low < high).ok_or_else(|| {
                    Problem::error(format!("`{name}` has no range to be tuned within"))
                        .with_mend(format!("give it a slider, or a range such as `{name}=0..2`"))
                })?;
            self.parameters.push((name.clone(), ends));
            self.start.values.push(parameter.value);
        }
        Ok(())
    }

    fn choose_moves(&mut self) -> Result<(), Problem> {
        let (search, objects) = (self.search, &self.plan.scene().objects);
        let walkways = self.open_walkways(&self.start).len();
        let lacks = [
            (search.new_signs > MOST_SIGNS, "there are too many new signs", "ask for at most 1000"),
            (
                search.new_signs > 0 && self.goals.is_empty(),
                "there is no goal for a sign to point to",
                "give some zones the kind `goal`",
            ),
            (
                search.appeal
                    && search.new_signs == 0
                    && objects.iter().all(|it| it.sign_range.is_none()),
                "there is no sign whose appeal could change",
                "place some, or have the search add them",
            ),
            (
                (search.widths || search.walkways) && walkways == 0,
                "there is no walkway to change",
                "import a street map, or write floors as `Line`s, and have some within the region",
            ),
            (
                !search.movable.is_empty() && self.things.is_empty() && self.zones.is_empty(),
                "nothing that may move is within the region",
                "make the region larger",
            ),
            (
                search.most_area.is_some_and(|it| !(1.0..).contains(&it)),
                "the most area is less than the start has",
                "give a multiple of 1 or more",
            ),
        ];
        if let Some((_, message, mend)) = lacks.into_iter().find(|(lacks, ..)| *lacks) {
            return Err(Problem::error(message).with_mend(mend));
        }
        let counts = [
            (Move::Thing, self.things.len()),
            (Move::Sign, search.new_signs),
            (Move::Zone, self.zones.len()),
            (Move::Appeal, search.appeal.into()),
            (Move::Value, self.parameters.len()),
            (Move::Width, if search.widths { walkways } else { 0 }),
            (Move::Network, if search.walkways { walkways } else { 0 }),
        ];
        // A kind of move with more to choose from comes up more often, but crowds out no other.
        self.moves = counts
            .into_iter()
            .filter(|(_, count)| *count > 0)
            .map(|(it, count)| (it, count.min(4) as f64))
            .collect();
        let idle = Problem::error("nothing may change")
            .with_mend("say what may, with `--move`, `--signs`, `--appeal`, `--widths`, `--walkways` or `--tune`");
        if self.moves.is_empty() { Err(idle) } else { Ok(()) }
    }

    /// Takes in where people went at the start.
    pub fn learn(&mut self, outcome: &Outcome) {
        for (level, heat) in &outcome.heat {
            // By the root, or the few places where people stand would draw everything.
            let squares = heat.squares().filter(|(at, _)| self.allows(level, *at));
            let squares = squares.map(|(at, times)| (at, (times as f64).sqrt())).collect();
            self.busy.insert(level.clone(), squares);
        }
    }

    pub fn allows(&self, level: &str, at: Point) -> bool {
        self.region.as_ref().is_none_or(|(own, rings)| {
            own.as_ref().is_none_or(|own| self.plan.level(own) == self.plan.level(level))
                && scene::contains(rings, at)
        })
    }

    /// A new and sound layout one move away, if one is found. The higher the `heat`, from 1 up, the larger
    /// the move. `outcome` is the layout's own.
    pub fn neighbour(
        &self,
        (layout, outcome): (&Layout, &Outcome),
        heat: f64,
        random: &mut Random,
        is_new: &mut dyn FnMut(&Layout) -> bool,
    ) -> Option<Layout> {
        (0..TRIES).find_map(|_| {
            let mut next = layout.clone();
            match random.weighted(self.moves.iter().copied())? {
                _ if next.signs.len() < self.search.new_signs => {
                    self.add_signs(&mut next, random)?
                }
                Move::Thing => self.move_thing(&mut next, heat, random)?,
                Move::Sign => self.move_sign(&mut next, random)?,
                Move::Zone => self.move_zone(&mut next, heat, random)?,
                Move::Appeal => {
                    let usual = outcome.figures.get(crate::figures::APPEAL).copied().unwrap_or(1.0);
                    next.appeal = Some(nudged(usual, (0.05, 1.0), heat, random));
                }
                Move::Value => {
                    let index = index(self.parameters.len(), random);
                    next.values[index] =
                        nudged(next.values[index], self.parameters[index].1, heat, random);
                }
                Move::Width => self.change_width(&mut next, outcome, heat, random)?,
                Move::Network => self.change_network(&mut next, outcome, random)?,
            }
            (is_new(&next) && self.is_sound(&next)).then_some(next)
        })
    }

    /// Whether it runs, within the area allowed, with every way that there was.
    fn is_sound(&self, layout: &Layout) -> bool {
        let Ok(simulation) = self.search.run_of(&self.changes(layout), 1).begin(self.project)
        else {
            return false;
        };
        let plan = simulation.world().plan();
        let is_joined = |[from, to]: &[String; 2]| {
            plan.place(from).zip(plan.place(to)).is_some_and(|(from, to)| plan.connects(from, to))
        };
        self.search.most_area.is_none_or(|most| area(plan) <= most * area(&self.plan) + 1e-6)
            && self.ways.iter().all(is_joined)
    }
}

pub(super) fn area(plan: &Plan) -> f64 {
    plan.floors().map(|(_, floor)| floor.area()).sum()
}

pub(super) fn middle(zone: &Zone) -> Point {
    let [least, most] = scene::bounds(zone.shape.rings().into_iter().flatten());
    least.midpoint(most)
}

/// One of so many, at random.
pub(super) fn index(count: usize, random: &mut Random) -> usize {
    (random.unit() * count as f64) as usize
}

/// Another value within the ends, in steps of a round hundredth of their distance or less.
fn nudged(value: f64, (low, high): (f64, f64), heat: f64, random: &mut Random) -> f64 {
    let steps = libm::pow(10.0, 2.0 - libm::log10(high - low).floor());
    let value = value + random.normal() * heat * (high - low) / 10.0;
    ((value * steps).round() / steps).clamp(low, high)
}

/// From each place that people come to, to the first one of its part of the plan.
fn ways(plan: &Plan) -> Vec<[String; 2]> {
    let zones = plan.zones().filter(|(_, it)| !["steps", Zone::COUNTING].contains(&&*it.kind));
    let services = plan.objects().filter(|(_, it)| it.service > 0.0);
    let places = (zones.map(|(id, it)| (Place::Zone(id), &it.name)))
        .chain(services.map(|(id, it)| (Place::Object(id), &it.name)))
        .chain(plan.vehicles().map(|(id, it)| (Place::Vehicle(id), &it.name)));
    let (mut firsts, mut ways) = (Vec::<(Place, &String)>::new(), Vec::new());
    for (place, name) in places {
        match firsts.iter().find(|(first, _)| plan.connects(*first, place)) {
            Some((_, first)) => ways.push([(*first).clone(), name.clone()]),
            None => firsts.push((place, name)),
        }
    }
    ways
}
