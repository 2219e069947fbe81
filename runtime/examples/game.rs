//! The runtime alone in a small game: guards pace a wall, and rest when they are tired.
//!
//! `cargo run -p throng-runtime --example game -- runtime/examples/guards` plays it, and takes in
//! `trees/guard.ron` whenever that is saved. `throng edit runtime/examples/guards` edits the tree, from
//! the catalogue that `--nodes` prints.

use std::{env, error::Error, fs, path::Path, thread, time::Duration};

use throng_runtime::{
    Action, Call, Host, NodeType, Param, Program, Registry, Sense, Status, Swap, Tree, Type,
};

const WALL: usize = 40;
const FRAME: f64 = 0.1;

struct Game;

impl Host for Game {
    type Context<'a> = Guard;
}

#[derive(Default)]
struct Guard {
    at: f64,
    tiredness: f64,
}

struct March;

impl Action<Game> for March {
    fn tick(&self, call: &mut Call<Game>) -> Status {
        let way = call.number("to") - call.context.at;
        call.context.at += way.clamp(-1.0, 1.0);
        call.context.tiredness += 0.01;
        if way.abs() <= 1.0 { Status::Success } else { Status::Running }
    }
}

fn registry() -> Registry<Game> {
    let mut registry = Registry::<Game>::new();
    let to =
        Param::new("to", Type::Number, "From the west tower.").unit("m").range(0.0, WALL as f64);
    registry.action(
        NodeType::new("March", "Move", "March to {to}").help("Succeeds on arriving.").param(to),
        March,
    );
    registry.instant(
        NodeType::new("Drink", "Rest", "Have a drink").help("Takes all tiredness away."),
        |call| {
            call.context.tiredness = 0.0;
            true
        },
    );
    registry.sense(
        Sense::new("tiredness", "Guard", Type::Number, "It grows by 1 in 100 m."),
        |guard, _| guard.tiredness.into(),
    );
    registry
}

/// `earlier` gives its ids to nodes that are written without.
fn load(
    text: &str,
    earlier: Option<&Tree>,
    registry: &Registry<Game>,
) -> Result<(Tree, Program<Game>), Box<dyn Error>> {
    let tree =
        Tree::read_after(text, earlier).strict().map_err(|mut problems| problems.remove(0))?;
    let program = Program::compile(&tree, [], registry)
        .strict()
        .map_err(|mut problems| problems.remove(0))?;
    Ok((tree, program))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (registry, argument) = (registry(), env::args().nth(1).ok_or("give a folder, or --nodes")?);
    if argument == "--nodes" {
        println!("{}", serde_json::to_string_pretty(registry.catalogue())?);
        return Ok(());
    }
    let file = Path::new(&argument).join("trees/guard.ron");
    let mut text = fs::read_to_string(&file)?;
    let (mut tree, mut program) = load(&text, None, &registry)?;
    let mut guards: Vec<_> =
        (0..3).map(|seed| (Guard::default(), program.new_state(seed))).collect();
    for time in (0_u32..).map(|frame| f64::from(frame) * FRAME) {
        if let Some(saved) = fs::read_to_string(&file).ok().filter(|saved| *saved != text) {
            text = saved;
            match load(&text, Some(&tree), &registry) {
                Ok((new_tree, new)) => {
                    let swap = Swap::new(&program, &new);
                    for (guard, state) in &mut guards {
                        let mut old = std::mem::replace(state, vec![0; new.state_len()]);
                        swap.apply(&mut old, state, time, guard);
                    }
                    (tree, program) = (new_tree, new);
                }
                Err(problem) => eprintln!("{problem}"),
            }
        }
        let mut wall = ['.'; WALL + 1];
        for (guard, state) in &mut guards {
            program.tick(state, time, guard);
            wall[guard.at.round() as usize] = 'G';
        }
        println!("{}", String::from_iter(wall));
        thread::sleep(Duration::from_secs_f64(FRAME));
    }
    Ok(())
}
