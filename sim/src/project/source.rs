//! Where, when and with what tree people come in.

use std::sync::Arc;

use throng_crowd::{LevelId, Place, Plan};
use throng_runtime::{Position, Problem};

use super::{
    Project, Traveller,
    blame::Blame,
    profiles::Profiles,
    settings::{Arrival, When, YEAR},
};

const MOST_PEOPLE: f64 = 5e6;
const MOST_AT_ONCE: f64 = 1e6;
const LARGEST_GROUP: f64 = 100.0;

/// One of the project's arrivals, with its names looked up.
pub(crate) struct Source {
    pub name: String,
    pub tree: String,
    pub when: When,
    pub from: Vec<(Place, f64)>,
    pub to: Vec<(Place, f64)>,
    pub profiles: Vec<(usize, f64)>,
    /// The share who come in groups, and the least and the most in one.
    pub groups: (f64, [u32; 2]),
    /// Those in its file, and their level.
    pub travellers: Option<(Arc<[Traveller]>, LevelId)>,
    pub(super) tree_written_at: Option<Position>,
    /// Why its people may never get anywhere.
    pub(super) doubts: Vec<Problem>,
}

impl Source {
    pub(super) fn new(
        arrival: &Arrival,
        path: &str,
        project: &Project,
        plan: &Plan,
        profiles: &Profiles,
        blame: &Blame,
    ) -> Result<Self, Problem> {
        let number = |field: &str, value: f64, range| {
            blame.number(&format!("{path}/when/{field}"), value, range)
        };
        let zones: Vec<_> = plan.zones().map(|(id, zone)| (&*zone.name, Place::Zone(id))).collect();
        let vehicles: Vec<_> = (plan.vehicles().map(|(id, it)| (&*it.name, Place::Vehicle(id))))
            .chain(plan.connections().map(|(id, it)| (&*it.name, Place::Connection(id))))
            .collect();
        let objects: Vec<_> =
            plan.objects().map(|(id, it)| (&*it.name, Place::Object(id))).collect();
        let mut travellers = None;
        let (noun, origins) = match &arrival.when {
            When::Rate { per_minute, start, end, .. } => {
                number("per_minute", *per_minute, 0.0..=1e6)?;
                number("start", *start, 0.0..=YEAR)?;
                number("end", end.unwrap_or(*start), *start..=YEAR)?;
                ("zone", &zones[..])
            }
            When::Count { people, start, end } => {
                let most = if end > start { MOST_PEOPLE } else { MOST_AT_ONCE };
                number("people", f64::from(*people), 0.0..=most)?;
                number("start", *start, 0.0..=YEAR)?;
                number("end", if *end == 0.0 { *start } else { *end }, *start..=YEAR)?;
                ("zone", &zones[..])
            }
            When::EachCall { people } => {
                number("people", *people, 0.0..=100_000.0)?;
                ("vehicle", &vehicles[..])
            }
            When::File(name) => {
                let people = project.people.get(name).cloned().ok_or_else(|| {
                    let problem =
                        Problem::error(format!("the people in `{name}` have not been read"));
                    blame.on(
                        &format!("{path}/when"),
                        problem.with_mend("put the file beside project.ron, and mend it"),
                    )
                })?;
                let level = plan.level(&arrival.level).ok_or_else(|| {
                    let problem =
                        Problem::error("`level` must name the level that the file's people are on");
                    let known = plan.floors().map(|(_, floor)| floor.name());
                    blame.on(&format!("{path}/level"), problem.with_choices(&arrival.level, known))
                })?;
                travellers = Some((people, level));
                ("zone", &zones[..])
            }
        };
        let is_from_file = travellers.is_some();
        if is_from_file && !(arrival.from.is_empty() && arrival.to.is_empty()) {
            let problem = Problem::error("a file says itself where its people start and end");
            return Err(problem.with_mend("delete `from` and `to`"));
        }
        let (least, most) = arrival.group_size;
        blame.number(&format!("{path}/grouped"), arrival.grouped, 0.0..=1.0)?;
        for size in [least, most] {
            blame.number(&format!("{path}/group_size"), size.into(), 1.0..=LARGEST_GROUP)?;
        }
        if is_from_file && arrival.grouped > 0.0 {
            let problem = Problem::error("the people of a file come one by one");
            return Err(blame.on(&format!("{path}/grouped"), problem.with_mend("delete `grouped`")));
        }
        if !is_from_file && arrival.from.is_empty() {
            let problem = Problem::error("it does not say where people come from");
            return Err(problem.with_mend(format!("add `from: {{\"name of a {noun}\": 1}},`")));
        }
        let places = [&zones[..], &vehicles, &objects].concat();
        let known: Vec<_> =
            profiles.all.iter().enumerate().map(|(index, it)| (&*it.name, index)).collect();
        let usual = profiles.all.iter().map(|it| (it.name.to_string(), it.weight)).collect();
        let mix = if arrival.profiles.is_empty() { &usual } else { &arrival.profiles };
        let mut source = Self {
            doubts: Vec::new(),
            name: arrival.name.clone(),
            tree: arrival.tree.clone(),
            when: arrival.when.clone(),
            groups: (arrival.grouped, [least.min(most), least.max(most)]),
            from: blame.weights(&format!("{path}/from"), &arrival.from, noun, origins)?,
            to: blame.weights(&format!("{path}/to"), &arrival.to, "place", &places)?,
            profiles: blame.weights(&format!("{path}/profiles"), mix, "profile", &known)?,
            tree_written_at: blame.locate(&format!("{path}/tree")),
            travellers,
        };
        source.doubts = source
            .dead_ends(plan)
            .into_iter()
            .map(|problem| {
                blame.on(&format!("{path}/to"), problem.about(format!("`{}`", arrival.name)))
            })
            .collect();
        Ok(source)
    }

    /// One warning for each destination that some of its people have no route to.
    fn dead_ends(&self, plan: &Plan) -> Vec<Problem> {
        const MOST_PAIRS: usize = 400;
        // A tree can lead through a turnstile, where no route does.
        if plan.objects().any(|(_, object)| object.through)
            || self.from.len() * self.to.len() > MOST_PAIRS
        {
            return Vec::new();
        }
        let dead_end = |(to, _): &(Place, f64)| {
            let (from, _) = self
                .from
                .iter()
                .find(|(from, weight)| *weight > 0.0 && !plan.connects(*from, *to))?;
            let problem = Problem::warning(format!(
                "there is no way from `{}` to `{}`",
                plan.name(*from)?,
                plan.name(*to)?
            ));
            Some(problem.with_mend("join them with a floor, a door, stairs or a lift"))
        };
        self.to.iter().filter(|(_, weight)| *weight > 0.0).filter_map(dead_end).collect()
    }
}
