//! Bringing people in: who is due, and when there is room for them.

use std::collections::{BTreeMap, VecDeque};

use throng_crowd::{DoorId, GroupId, PersonId, Place, Point, Spot, VehicleId, Visit, World};
use throng_runtime::{Random, Value};

use crate::project::{Source, When};

/// After so many in a row have found no room in a zone, the rest wait for the next step.
const ZONE_TRIES: u32 = 12;
/// The steps between two people getting off by one door.
const DOOR_STEPS: u64 = 6;
/// After so many steps behind a blocked door, people push through to the nearest room. Those who
/// block it may be waiting for the next vehicle, which cannot come before this one has gone.
const DOOR_PATIENCE: u32 = 50;

/// One arrival's progress.
#[derive(Debug, Clone)]
pub(super) struct Stream {
    random: Random,
    /// How many should have come by now, and the value of that at which the next one does.
    expected: f64,
    threshold: f64,
    /// How many have become due.
    issued: u64,
    /// Those who are due and have found no room yet, by where they come in.
    waiting: BTreeMap<Gate, VecDeque<Newcomer>>,
    /// The step in which each door last let somebody out.
    doors: BTreeMap<DoorId, u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gate {
    Zone(throng_crowd::ZoneId),
    Door(DoorId),
    /// Each has a spot of their own.
    File,
}

#[derive(Debug, Clone)]
pub(super) struct Newcomer {
    /// The id that their file gives them.
    pub id: Option<u64>,
    /// Theirs alone: the same for the same seed, arrival and number within it.
    pub random: Random,
    pub origin: Place,
    pub destination: Option<Place>,
    /// With what its members' way in is drawn from.
    group: Option<(GroupId, Random)>,
    tries: u32,
    /// Their row of the arrival's file.
    row: u32,
}

impl Stream {
    pub fn new(seed: u64, source: &Source, time: f64) -> Self {
        let random = Random::new(seed).branch(Value::text(&source.name).bits());
        let mut stream = Self {
            random,
            expected: 0.0,
            threshold: 0.0,
            issued: 0,
            waiting: BTreeMap::new(),
            doors: BTreeMap::new(),
        };
        // An arrival that is added to a run does not make up for the time before.
        if let Some((people, _)) = &source.travellers {
            stream.issued = people.partition_point(|person| person.time < time) as u64;
        }
        stream.set_threshold(&source.when);
        stream
    }

    fn set_threshold(&mut self, when: &When) {
        let unit = self.random.branch(self.issued).branch(0).unit();
        self.threshold = match when {
            When::Rate { random: true, .. } => self.threshold - libm::log(1.0 - unit),
            _ => self.issued as f64 + unit,
        };
    }

    pub fn waiting(&self) -> usize {
        self.waiting.values().map(VecDeque::len).sum()
    }

    /// With those that are only counted so far.
    pub fn all_waiting(&self) -> u64 {
        self.waiting() as u64 + (self.expected - self.threshold).ceil().max(0.0) as u64
    }

    pub fn bytes(&self) -> usize {
        self.waiting() * size_of::<Newcomer>()
    }

    /// Whether somebody in the arrival's file has still to come in.
    pub fn expects(&self, source: &Source, id: u64) -> bool {
        let mut later = source
            .travellers
            .iter()
            .flat_map(|(people, _)| people.iter().skip(self.issued as usize));
        later.any(|person| person.id == id)
            || self.waiting.values().flatten().any(|it| it.id == Some(id))
    }

    /// Whether anybody is waiting or yet to come.
    pub fn is_due(&self, source: &Source, world: &World) -> bool {
        let more = match &source.when {
            When::Rate { per_minute, end, .. } => {
                *per_minute > 0.0 && end.is_none_or(|end| world.time() < end)
            }
            When::Count { people, .. } => self.issued < u64::from(*people),
            When::EachCall { people } => {
                let will_call = |(place, _): &(Place, f64)| match *place {
                    Place::Vehicle(id) => world.visit(id) != Visit::Over,
                    Place::Connection(id) => world.call_of(id).is_some(),
                    _ => false,
                };
                *people > 0.0 && source.from.iter().any(will_call)
            }
            When::File(_) => source
                .travellers
                .as_ref()
                .is_some_and(|(all, _)| (self.issued as usize) < all.len()),
        };
        more || self.waiting() > 0
    }

    /// Makes those due who have become so in the `seconds` up to now. Once `most` are waiting, more
    /// are only counted.
    pub fn advance(&mut self, source: &Source, world: &mut World, seconds: f64, most: usize) {
        let time = world.time();
        match source.when {
            When::Rate { per_minute, start, end, .. } => {
                let open = time.min(end.unwrap_or(time)) - (time - seconds).max(start);
                self.expected += per_minute / 60.0 * open.max(0.0);
            }
            When::Count { people, start, end } if time >= start => {
                let share = if time >= end { 1.0 } else { (time - start) / (end - start) };
                self.expected = f64::from(people) * share;
            }
            When::File(_) => return self.advance_file(source, time),
            _ => return,
        }
        let mut waiting = self.waiting();
        while self.threshold < self.expected && waiting < most {
            waiting += match self.share_out(&source.from, 0) {
                Some(Place::Zone(zone)) => {
                    self.issue(source, world, Gate::Zone(zone), Place::Zone(zone))
                }
                _ => (self.count(source), 1).1,
            };
        }
    }

    fn advance_file(&mut self, source: &Source, time: f64) {
        let Some((people, level)) = &source.travellers else { return };
        while let Some(person) =
            people.get(self.issued as usize).filter(|person| person.time <= time + 1e-9)
        {
            let [origin, end] =
                [person.start, person.end].map(|at| Place::Spot(Spot { level: *level, at }));
            let random = self.random.branch(person.id);
            let newcomer = Newcomer {
                id: Some(person.id),
                random,
                origin,
                destination: Some(end),
                group: None,
                tries: 0,
                row: self.issued as u32,
            };
            self.waiting.entry(Gate::File).or_default().push_back(newcomer);
            self.issued += 1;
        }
    }

    /// A vehicle has opened its doors.
    pub fn call(&mut self, source: &Source, world: &mut World, vehicle: VehicleId, most: usize) {
        let When::EachCall { people } = source.when else { return };
        let doors = world.plan().vehicle(vehicle).map_or(1, |vehicle| vehicle.doors);
        let (own, connection) =
            (Place::Vehicle(vehicle), world.connection_at(vehicle).map(Place::Connection));
        let weights =
            source.from.iter().filter(|(place, _)| *place == own || Some(*place) == connection);
        self.expected += (people * weights.map(|(_, weight)| weight).sum::<f64>()).min(1e6);
        let mut waiting = self.waiting();
        while self.threshold < self.expected && waiting < most {
            let door = self.random.branch(self.issued).branch(1).unit() * f64::from(doors);
            waiting += self.issue(
                source,
                world,
                Gate::Door(DoorId(vehicle, door as u16)),
                connection.unwrap_or(own),
            );
        }
    }

    /// Makes one person due, or one group, and gives how many that is. Those who come early for the
    /// sake of their group are not counted again when their own time comes.
    fn issue(&mut self, source: &Source, world: &mut World, gate: Gate, origin: Place) -> usize {
        // Nobody sets out for the place that they are in, if there is another.
        let elsewhere: Vec<_> =
            source.to.iter().copied().filter(|(place, _)| *place != origin).collect();
        let destination = self.share_out(&elsewhere, 1).or_else(|| self.share_out(&source.to, 1));
        let common = self.random.branch(self.issued).branch(7);
        let size = self.group_size(source, common);
        let group = size.map(|_| (world.new_group(), common));
        for _ in 0..size.unwrap_or(1) {
            let random = self.random.branch(self.issued);
            let newcomer =
                Newcomer { id: None, random, origin, destination, group, tries: 0, row: 0 };
            self.waiting.entry(gate).or_default().push_back(newcomer);
            self.count(source);
        }
        size.unwrap_or(1) as usize
    }

    /// How many the next person comes with, counting them, if they come in a group.
    fn group_size(&self, source: &Source, mut random: Random) -> Option<u64> {
        let (share, [least, most]) = source.groups;
        let groups = share / (f64::from(least + most) / 2.0);
        let left = match source.when {
            When::Count { people, .. } => u64::from(people).saturating_sub(self.issued).max(1),
            _ => u64::MAX,
        };
        (random.unit() < groups / (groups + 1.0 - share)).then(|| {
            (u64::from(least) + (random.unit() * f64::from(most - least + 1)) as u64).min(left)
        })
    }

    fn count(&mut self, source: &Source) {
        self.issued += 1;
        self.set_threshold(&source.when);
    }

    /// One of the places by weight. Successive people step through the weights by an irrational
    /// stride, so that the shares come out true even in a small crowd.
    fn share_out(&self, places: &[(Place, f64)], axis: usize) -> Option<Place> {
        const STRIDES: [f64; 2] = [0.618_033_988_749_895, 0.414_213_562_373_095];
        let unit = (self.random.branch(u64::MAX - axis as u64).unit()
            + self.issued as f64 * STRIDES[axis])
            .fract();
        let mut left = unit * places.iter().map(|(_, weight)| weight).sum::<f64>();
        let mut drawn = places.iter().filter(|(_, weight)| *weight > 0.0);
        let found = drawn.clone().find(|(_, weight)| {
            left -= weight;
            left < 0.0
        });
        found.or(drawn.next_back()).map(|(place, _)| *place)
    }

    /// Lets in those for whom there is room, up to `most` of them. Those whose way in is gone come by
    /// another, if the arrival has one.
    pub fn admit(
        &mut self,
        source: &Source,
        world: &mut World,
        mut most: usize,
        mut enter: impl FnMut(PersonId, Newcomer),
    ) {
        self.reroute(source, world);
        for (gate, waiting) in &mut self.waiting {
            if let Gate::Door(door) = gate
                && self.doors.get(door).is_some_and(|last| world.steps() < last + DOOR_STEPS)
            {
                continue;
            }
            let (mut left_out, mut failures) = (Vec::new(), 0);
            while most > 0
                && let Some(mut newcomer) = take_first(waiting)
            {
                let spot = newcomer.spot(*gate, world);
                let person = spot.and_then(|spot| newcomer.enter(source, world, spot));
                failures = if person.is_some() { 0 } else { failures + 1 };
                most -= usize::from(person.is_some());
                if let (Gate::Door(_), Some(_), Some(next)) = (&gate, person, waiting.front_mut())
                    && newcomer.tries > DOOR_PATIENCE
                {
                    // The next follows in their wake.
                    next.tries = newcomer.tries - 10;
                }
                match person {
                    Some(person) => enter(person, newcomer),
                    None => left_out.push(newcomer),
                }
                match gate {
                    Gate::Door(door) => {
                        self.doors.extend(person.map(|_| (*door, world.steps())));
                        break;
                    }
                    Gate::Zone(_) if failures >= ZONE_TRIES => break,
                    _ => {}
                }
            }
            left_out.into_iter().rev().for_each(|newcomer| waiting.push_front(newcomer));
        }
        self.waiting.retain(|_, waiting| !waiting.is_empty());
    }

    fn reroute(&mut self, source: &Source, world: &World) {
        let plan = world.plan();
        let is_gone = |gate: &Gate| match *gate {
            Gate::Zone(zone) => plan.zone(zone).is_none(),
            Gate::Door(DoorId(vehicle, door)) => {
                plan.vehicle(vehicle).is_none_or(|it| door >= it.doors)
            }
            Gate::File => source.travellers.is_none(),
        };
        for (gate, mut stranded) in
            self.waiting.extract_if(.., |gate, _| is_gone(gate)).collect::<Vec<_>>()
        {
            let (gate, origin) = match (gate, self.share_out(&source.from, 0)) {
                (Gate::Door(DoorId(id, _)), _) if plan.vehicle(id).is_some() => {
                    (Gate::Door(DoorId(id, 0)), Place::Vehicle(id))
                }
                (_, Some(Place::Zone(zone))) => (Gate::Zone(zone), Place::Zone(zone)),
                _ => continue,
            };
            stranded.iter_mut().for_each(|newcomer| newcomer.origin = origin);
            self.waiting.entry(gate).or_default().append(&mut stranded);
        }
    }

    /// How many have still to get off, by door.
    pub fn alighting(&self) -> impl Iterator<Item = (DoorId, usize)> {
        self.waiting.iter().filter_map(|(gate, waiting)| match gate {
            Gate::Door(door) => Some((*door, waiting.len())),
            _ => None,
        })
    }
}

impl Newcomer {
    fn enter(&self, source: &Source, world: &mut World, spot: Spot) -> Option<PersonId> {
        let quirks = self.random.branch(3).bits();
        let listed =
            source.travellers.as_ref().and_then(|(people, _)| people.get(self.row as usize));
        let person =
            match listed.filter(|it| Some(it.id) == self.id).and_then(|it| it.track.clone()) {
                Some(track) => world.enter_with_track(spot, track, quirks),
                None => world.enter(spot, quirks),
            }?;
        world.set_group(person, self.group.map(|(group, _)| group));
        Some(person)
    }

    /// Where they try to come in this time.
    fn spot(&mut self, gate: Gate, world: &World) -> Option<Spot> {
        self.tries = self.tries.saturating_add(1);
        let mut random = self.random.branch(2).branch(self.tries.into());
        if let (Gate::Zone(zone), Some((_, common))) = (gate, self.group) {
            // Round one spot, and the farther from it the longer they have found no room.
            let (mut common, reach) =
                (common.branch(0), (0.8 + 0.1 * f64::from(self.tries)).min(5.0));
            let middle = world.plan().spot_in(zone, || common.unit())?;
            let offset = Point::new(random.unit(), random.unit()) * 2.0 - 1.0;
            return world.plan().as_far_as(middle, offset * reach);
        }
        match (gate, self.origin) {
            (Gate::Zone(zone), _) => world.plan().spot_in(zone, || random.unit()),
            (Gate::Door(door), _) => {
                let reach = (0.05 * f64::from(self.tries.saturating_sub(DOOR_PATIENCE))).min(10.0);
                let aside = (random.unit() - 0.5) * (1.0 + 2.0 * reach);
                world.plan().by_door(door, aside, reach * random.unit() - 0.1)
            }
            (Gate::File, Place::Spot(spot)) => Some(spot),
            (Gate::File, _) => None,
        }
    }
}

/// Gives memory back as the queue empties, so that a great crowd that comes at once is not kept twice.
pub(super) fn take_first<T>(queue: &mut VecDeque<T>) -> Option<T> {
    if queue.capacity() > (queue.len() + queue.len() / 2).max(4096) {
        queue.shrink_to_fit();
    }
    queue.pop_front()
}
