//! A host whose actions write down what happens to them.

use throng_runtime::{
    Action, Call, Host, NodeType, Param, Problem, Program, Registry, Sense, Status, Swap, Tree,
    Type, Value,
};

pub struct Stage;

impl Host for Stage {
    type Context<'a> = Vec<String>;
}

/// Runs for `ticks` ticks. It logs `+name` as it starts, `name.` as it ends and `name!` if halted.
struct Act;

fn name(call: &mut Call<Stage>) -> String {
    let name = call.value("name");
    let known = ('a'..='z').map(String::from).find(|letter| Value::text(letter) == name);
    known.unwrap_or_else(|| "?".into())
}

impl Action<Stage> for Act {
    fn state_len(&self) -> usize {
        1
    }

    fn start(&self, call: &mut Call<Stage>) -> Status {
        let name = name(call);
        call.context.push(format!("+{name}"));
        self.tick(call)
    }

    fn tick(&self, call: &mut Call<Stage>) -> Status {
        call.state()[0] += 1;
        if call.state()[0] as f64 <= call.number("ticks") {
            return Status::Running;
        }
        let name = name(call);
        call.context.push(format!("{name}."));
        call.value("works").is_true().into()
    }

    fn halt(&self, call: &mut Call<Stage>) {
        let name = name(call);
        call.context.push(format!("{name}!"));
    }

    fn edited(&self, call: &mut Call<Stage>) {
        let name = name(call);
        call.context.push(format!("{name}~"));
    }
}

pub fn registry() -> Registry<Stage> {
    let mut registry = Registry::<Stage>::new();
    registry.action(
        NodeType::new("Act", "Test", "Act {name}[ for {ticks}]")
            .param(Param::new("name", Type::Text, ""))
            .param(Param::new("ticks", Type::Number, "").unit("ticks").default(0.0))
            .param(Param::new("works", Type::Bool, "").default(true)),
        Act,
    );
    let say = NodeType::new("Say", "Test", "Say {it}").param(Param::new("it", Type::Number, ""));
    registry.instant(say, |call| {
        let number = call.number("it");
        call.context.push(number.to_string());
        true
    });
    let (place, door, room) = (Type::thing("Place"), Type::thing("Door"), Type::thing("Room"));
    registry.thing(&place, None);
    registry.thing(&door, Some(place.clone()));
    registry.thing(&room, Some(place));
    registry.name("Front", door.clone(), Value::from_bits(1));
    registry.name("Back", door.clone(), Value::from_bits(2));
    registry.name("Hall", room, Value::from_bits(3));
    registry.vocabulary("kind of door", vec!["wooden".into()]);
    let kind = Param::new("kind", Type::Text, "").vocabulary("kind of door");
    registry.list(
        Sense::new("doors", "Test", door.clone().list(), "").param(kind),
        |_, _, each| {
            [1, 2].into_iter().for_each(|bits| each(Value::from_bits(bits)));
        },
    );
    registry.sense(Sense::new("width", "Test", Type::Number, "").arg("door", door), |_, args| {
        (args[0].bits() as f64).into()
    });
    registry
}

/// Trees are parted by `;;`. One that is only a node is wrapped in a tree called Main.
pub fn trees(text: &str) -> Vec<Tree> {
    let whole = |part: &str| match part.trim() {
        tree if tree.starts_with("Tree(") => tree.replacen("Tree(", "Tree(format: 1, ", 1),
        node => format!("Tree(format: 1, name: \"Main\", root:\n{node})"),
    };
    text.split(";;").map(|part| Tree::read(&whole(part)).strict().unwrap()).collect()
}

pub fn compile(text: &str) -> Program<Stage> {
    let trees = trees(text);
    Program::compile(&trees[0], &trees, &registry()).strict().unwrap()
}

pub fn problems(text: &str) -> Vec<Problem> {
    let trees = trees(text);
    Program::compile(&trees[0], &trees, &registry()).problems
}

/// One agent, ticked once a second.
pub struct Agent {
    pub program: Program<Stage>,
    pub state: Vec<u64>,
    time: f64,
}

impl Agent {
    pub fn new(text: &str, seed: u64) -> Self {
        let program = compile(text);
        Self { state: program.new_state(seed), program, time: 0.0 }
    }

    /// The log of up to `ticks` ticks, parted by `|`, and the result if the tree ends.
    pub fn run(&mut self, ticks: usize) -> String {
        let mut log = Vec::new();
        for _ in 0..ticks {
            let status = self.program.tick(&mut self.state, self.time, &mut log);
            self.time += 1.0;
            if status != Status::Running {
                log.push(format!("{status:?}"));
                break;
            }
            log.push("|".into());
        }
        log.join(" ")
    }

    /// Swaps the tree, and gives the log of that.
    pub fn swap(&mut self, text: &str) -> String {
        let (new, mut log) = (compile(text), Vec::new());
        let mut state = vec![u64::MAX; new.state_len()];
        Swap::new(&self.program, &new).apply(&mut self.state, &mut state, self.time, &mut log);
        (self.program, self.state) = (new, state);
        log.join(" ")
    }
}

#[track_caller]
pub fn check(text: &str, expected: &str) {
    assert_eq!(Agent::new(text, 1).run(8), expected, "{text}");
}
