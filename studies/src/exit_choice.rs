//! Estimating from trajectories how people choose between two exits, as Sreerama (2016) does.

use std::collections::BTreeMap;

use glam::DVec4;
use serde::Serialize;
use throng_crowd::{Place, Plan, Point, Track, ZoneId};
use throng_runtime::Problem;

use crate::discriminant::Discriminant;

/// What distances and densities are divided by.
const FARTHEST: f64 = 12.0;
const DENSEST: f64 = 6.0;
/// How near an exit somebody has to pass to have taken it.
const TAKEN: f64 = 0.6;
/// How many should have taken each exit.
const FEWEST: usize = 8;

/// Gathers observations: each is one frame of somebody on their way to the exit that they took.
pub struct ExitChoice<'a> {
    plan: &'a Plan,
    exits: [ZoneId; 2],
    /// Where the density before each exit is measured.
    squares: Option<[ZoneId; 2]>,
    within: Option<ZoneId>,
    first_seconds: f64,
    observations: [Vec<DVec4>; 2],
    people: [usize; 2],
    left_out: usize,
}

/// What was found.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExitFit {
    /// The names of exit 1 and exit 2.
    pub exits: [String; 2],
    /// How many took each.
    pub people: [usize; 2],
    /// How many took neither.
    pub left_out: usize,
    /// How many frames of theirs were used.
    pub observations: usize,
    /// The model of distance alone.
    pub distance: Coefficients,
    /// That of distance and density, if the exits have zones before them whose density varies.
    pub distance_and_density: Option<Coefficients>,
}

/// `Y = gamma + alpha_1 D₁ + alpha_2 D₂ + beta_1 ρ₁ + beta_2 ρ₂`, which is above 0 for exit 2.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coefficients {
    /// The constant.
    pub gamma: f64,
    /// For the distance to exit 1, over 12 m.
    pub alpha_1: f64,
    /// The same for exit 2.
    pub alpha_2: f64,
    /// For the density before exit 1, over 6 to the square metre.
    pub beta_1: f64,
    /// The same for exit 2.
    pub beta_2: f64,
    /// The share of the observations for which it gives the other exit.
    pub misclassified: f64,
}

impl<'a> ExitChoice<'a> {
    /// Between the zones of these names, or else the plan's two of the kind `exit`. The density before
    /// each is that in the nearest zone of the kind `approach`.
    pub fn new(plan: &'a Plan, exits: Option<[&str; 2]>) -> Result<Self, Problem> {
        let of_kind = |kind| plan.zones().filter(move |(_, it)| it.kind == kind).map(|(id, _)| id);
        let exits = match exits {
            Some([one, other]) => [zone(plan, one)?, zone(plan, other)?],
            None => of_kind("exit").collect::<Vec<_>>().try_into().map_err(|all: Vec<_>| {
                Problem::error(format!(
                    "the plan has {} zones of the kind `exit`, not two",
                    all.len()
                ))
                .with_mend("name two zones with `--exits`")
            })?,
        };
        if exits[0] == exits[1] {
            return Err(
                Problem::error("the two exits are one zone").with_mend("name two different ones")
            );
        }
        let before = |exit: ZoneId| {
            let middle = plan.spot_in(exit, || 0.5)?.at;
            let distance = |id: &ZoneId| distance(plan, *id, middle);
            of_kind("approach").min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        Ok(Self {
            plan,
            exits,
            squares: before(exits[0]).zip(before(exits[1])).map(Into::into),
            within: None,
            first_seconds: f64::INFINITY,
            observations: Default::default(),
            people: [0; 2],
            left_out: 0,
        })
    }

    /// From now on, takes only the frames in which somebody is in this zone.
    pub fn keep_within(&mut self, name: &str) -> Result<(), Problem> {
        self.within = Some(zone(self.plan, name)?);
        Ok(())
    }

    /// From now on, takes only so many seconds of each person, from the first frame that counts.
    pub fn keep_first(&mut self, seconds: f64) {
        self.first_seconds = seconds;
    }

    /// Observes the `choosers` of one run. The densities are those of its `crowd`, of which they may be a part.
    pub fn observe(&mut self, choosers: &[Track], crowd: &[Track]) {
        let (plan, densities) = (self.plan, self.densities(crowd));
        for track in choosers {
            let Some((exit, frames)) = self.exit_of(track) else {
                self.left_out += 1;
                continue;
            };
            self.people[exit] += 1;
            let counts = |(_, at): &&(f64, Point)| {
                self.within.is_none_or(|id| distance(plan, id, *at) == 0.0)
            };
            let mut frames = track[..frames].iter().filter(counts).peekable();
            let end = frames.peek().map_or(0.0, |(start, _)| start + self.first_seconds);
            let observe = |(time, at): &(f64, Point)| {
                let [d1, d2] = self.exits.map(|id| distance(plan, id, *at) / FARTHEST);
                // The crowd's latest frame, unless that is over a second old.
                let recent = densities.range(millis(time - 1.0)..=millis(*time)).next_back();
                let [rho1, rho2] = recent.map_or([0.0; 2], |(_, densities)| *densities);
                DVec4::new(d1, d2, rho1 / DENSEST, rho2 / DENSEST)
            };
            self.observations[exit]
                .extend(frames.take_while(|(time, _)| *time <= end).map(observe));
        }
    }

    /// Fits both models by linear discriminant analysis.
    pub fn fit(&self) -> Result<ExitFit, Problem> {
        let exits =
            self.exits.map(|id| self.plan.zone(id).map(|it| it.name.clone()).unwrap_or_default());
        if let Some(unused) = self.observations.iter().position(Vec::is_empty) {
            let problem =
                Problem::error(format!("nobody was observed on their way to `{}`", exits[unused]));
            return Err(problem.with_mend(match self.people[unused] {
                0 => {
                    "give trajectories in the plan's own coordinates, in which both exits are taken"
                }
                _ => "give `--within` a zone that they pass through",
            }));
        }
        let model = |features| {
            let fitted = Discriminant::fit(&self.observations, features)?;
            let rounded = |value: f64| (value * 1e4).round() / 1e4 + 0.0;
            let [alpha_1, alpha_2, beta_1, beta_2] = fitted.weights.to_array().map(rounded);
            let misclassified = rounded(fitted.misclassified(&self.observations));
            Some(Coefficients {
                gamma: rounded(fitted.offset),
                alpha_1,
                alpha_2,
                beta_1,
                beta_2,
                misclassified,
            })
        };
        let too_few = || {
            Problem::error("the observations are too few or too alike to fit")
                .with_mend("give more trajectories, or a longer `--first`")
        };
        Ok(ExitFit {
            distance: model(2).ok_or_else(too_few)?,
            distance_and_density: model(4),
            observations: self.observations.iter().map(Vec::len).sum(),
            people: self.people,
            left_out: self.left_out,
            exits,
        })
    }

    /// Why a fit may mean little.
    pub fn doubts(&self) -> Vec<Problem> {
        let mut doubts = Vec::new();
        if let Some(few) = self.people.iter().min().filter(|few| **few < FEWEST) {
            let problem =
                Problem::warning(format!("only {few} took one of the exits, so the fit is unsure"));
            doubts.push(
                problem
                    .with_mend(format!("give more runs, until {FEWEST} or more have taken each")),
            );
        }
        if self.left_out > self.people.iter().sum::<usize>() / 10 {
            let problem =
                Problem::warning(format!("{} took neither exit, and are left out", self.left_out));
            doubts.push(problem.with_mend(
                "check that the two zones are the exits, in the trajectories' coordinates",
            ));
        }
        // The difference of the two distances says how far to one side somebody is.
        let sides = || self.observations.iter().flatten().map(|it| (it.x - it.y) * FARTHEST);
        let range = sides().fold(f64::MIN, f64::max) - sides().fold(f64::MAX, f64::min);
        let apart = self
            .plan
            .spot_in(self.exits[0], || 0.5)
            .map_or(0.0, |one| distance(self.plan, self.exits[1], one.at));
        if range < apart / 2.0 {
            let problem = Problem::warning(
                "people were observed only where the exits are about as far, so the fit may not hold elsewhere",
            );
            doubts.push(
                problem
                    .with_mend("observe more of their way, or people who start all over the room"),
            );
        }
        doubts
    }

    /// The exit that a track passes nearest, and how many of its frames come before it gets there.
    fn exit_of(&self, track: &Track) -> Option<(usize, usize)> {
        let passes = self.exits.iter().enumerate().flat_map(|(exit, id)| {
            track
                .iter()
                .enumerate()
                .map(move |(frame, (_, at))| (distance(self.plan, *id, *at), frame, exit))
        });
        let nearest = passes.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        nearest.filter(|(distance, ..)| *distance <= TAKEN).map(|(_, frame, exit)| (exit, frame))
    }

    /// Before each exit, by the time of the frame.
    fn densities(&self, crowd: &[Track]) -> BTreeMap<i64, [f64; 2]> {
        let mut densities = BTreeMap::<_, [f64; 2]>::new();
        for (time, at) in crowd.iter().flat_map(|track| track.iter()) {
            let squares = self.squares.iter().flatten();
            for (density, id) in densities.entry(millis(*time)).or_default().iter_mut().zip(squares)
            {
                *density += f64::from(distance(self.plan, *id, *at) == 0.0) / self.plan.area(*id);
            }
        }
        densities
    }
}

fn zone(plan: &Plan, name: &str) -> Result<ZoneId, Problem> {
    match plan.place(name) {
        Some(Place::Zone(id)) => Ok(id),
        _ => Err(Problem::error(format!("the plan has no zone `{name}`"))
            .with_choices(name, plan.zones().map(|(_, zone)| &zone.name))),
    }
}

fn distance(plan: &Plan, zone: ZoneId, at: Point) -> f64 {
    plan.nearest(Place::Zone(zone), at).map_or(f64::INFINITY, |nearest| nearest.at.distance(at))
}

fn millis(seconds: f64) -> i64 {
    (seconds * 1e3).round() as i64
}
