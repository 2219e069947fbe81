//! A world made from RON text, with a log of what happened in it.

use std::sync::Arc;

use throng_crowd::{
    Gait, Happening, Incident, ObjectId, Order, Outcome, Person, PersonId, Place, Plan, Point,
    Scene, Spot, World,
};

pub fn scene(text: &str) -> Scene {
    let options =
        ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.from_str(&format!("({text})")).expect("the scene reads")
}

pub struct Rig {
    pub world: World,
    pub people: Vec<PersonId>,
    pub log: Vec<(f64, Happening)>,
}

impl Rig {
    pub fn new(text: &str) -> Self {
        let plan = Plan::new(scene(text), None).expect("the scene is sound");
        Self { world: World::new(Arc::new(plan)), people: Vec::new(), log: Vec::new() }
    }

    pub fn change(&mut self, text: &str) {
        let plan = Plan::new(scene(text), Some(self.world.plan())).expect("the scene is sound");
        self.world.set_plan(Arc::new(plan));
    }

    pub fn spot(&self, level: &str, x: f64, y: f64) -> Spot {
        Spot {
            level: self.world.plan().level(level).expect("the level exists"),
            at: Point::new(x, y),
        }
    }

    pub fn place(&self, name: &str) -> Place {
        self.world.plan().place(name).expect("the place exists")
    }

    pub fn object(&self, name: &str) -> ObjectId {
        let Place::Object(id) = self.place(name) else { panic!("`{name}` is no object") };
        id
    }

    pub fn add(&mut self, spot: Spot, order: Order, gait: Gait) -> PersonId {
        let quirks =
            (self.people.len() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ self.world.steps();
        let person = self.world.enter(spot, quirks).expect("there is room");
        self.world.order(person, order, gait);
        self.people.push(person);
        person
    }

    /// `count` people in rows of five, 0.6 m apart, going north from (`x`, `y`).
    pub fn add_block(
        &mut self,
        level: &str,
        (x, y): (f64, f64),
        count: u32,
        order: Order,
        gait: Gait,
    ) {
        for n in 0..count {
            self.add(
                self.spot(level, x + 0.6 * f64::from(n % 5), y + 0.6 * f64::from(n / 5)),
                order,
                gait,
            );
        }
    }

    pub fn person(&self, person: PersonId) -> Person {
        self.world.person(person).expect("they are in the world")
    }

    pub fn step(&mut self) {
        self.world.step();
        let time = self.world.time();
        self.log
            .extend(self.world.take_happenings().into_iter().map(|happening| (time, happening)));
    }

    pub fn run(&mut self, seconds: u32) {
        (0..seconds * 10).for_each(|_| self.step());
    }

    /// Runs until everybody's order is done, removing each as theirs is, and gives the time.
    #[track_caller]
    pub fn finish(&mut self, limit: f64, mut watch: impl FnMut(&Self)) -> f64 {
        while !self.people.is_empty() {
            let left: Vec<_> = self.people.iter().take(5).map(|id| self.person(*id).spot).collect();
            assert!(self.world.time() < limit, "{} have not finished: {left:?}", self.people.len());
            self.step();
            watch(self);
            for person in std::mem::take(&mut self.people) {
                match self.world.outcome(person) {
                    Outcome::Underway => self.people.push(person),
                    Outcome::Done => self.world.remove(person),
                    Outcome::Failed => panic!("the order of {:?} failed", self.person(person)),
                }
            }
        }
        self.world.time()
    }

    pub fn each(&self, incident: Incident) -> impl Iterator<Item = &(f64, Happening)> {
        self.log.iter().filter(move |(_, happening)| happening.incident == incident)
    }

    pub fn count(&self, incident: Incident) -> usize {
        self.each(incident).count()
    }

    /// The least distance between two people on foot.
    pub fn closest(&self) -> f64 {
        let on_foot: Vec<_> =
            self.people.iter().map(|id| self.person(*id)).filter(|it| !it.carried).collect();
        let pairs = on_foot
            .iter()
            .enumerate()
            .flat_map(|(n, a)| on_foot[..n].iter().map(move |b| (a.spot, b.spot)));
        pairs
            .filter(|(a, b)| a.level == b.level)
            .map(|(a, b)| a.at.distance(b.at))
            .fold(f64::MAX, f64::min)
    }
}

pub fn walk(to: Place) -> Order {
    Order::Walk { to, within: 0.3, settle: false }
}

pub fn normal() -> Gait {
    Gait::new(1.34)
}

pub fn level(floors: &str, obstacles: &str) -> String {
    format!(r#"levels: [(name: "Ground", floors: [{floors}], obstacles: [{obstacles}])],"#)
}

pub fn zone(name: &str, shape: &str) -> String {
    format!(r#"(name: "{name}", shape: {shape}),"#)
}
