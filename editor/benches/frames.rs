//! What a frame costs before it is rasterised, and what an edit and an undo cost on a huge tree.

use std::{error::Error, fs, path::Path, time::Instant};

use egui::{Context, Event, Key, Modifiers, RawInput, Rect, pos2, vec2};
use throng_editor::{Editor, Home};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 101;

struct Window {
    context: Context,
    editor: Editor,
}

fn main() -> Outcome {
    let home = tempfile::tempdir()?;
    let mut small = Window::open(home.path(), 3, 1)?;
    let baseline = small.frames("3 nodes and 1 person", None);
    drop(small);
    Window::open(home.path(), 300, 10_000)?
        .frames("300 nodes and 10,000 people, all in view", Some(baseline));

    let mut huge = Window::open(home.path(), 5000, 1)?;
    let (mut edits, mut undos) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS / 5 {
        // The frame that takes the key makes the change, and the next one lays it out.
        let mut timed = |events: Vec<Event>| huge.frame(events) + huge.frame(Vec::new());
        edits.push(timed(vec![Event::Paste(format!("Wait(seconds: {round})"))]));
        undos.push(timed(key(Modifiers::COMMAND, Key::Z)));
    }
    tell("an edit of 5,000 nodes, until it is drawn", edits, Some(baseline));
    tell("its undo", undos, Some(baseline));
    Ok(())
}

impl Window {
    /// A paused editor on a square of people who all run a tree of so many nodes.
    fn open(home: &Path, nodes: usize, people: usize) -> Outcome<Self> {
        let folder = home.join(nodes.to_string());
        fs::create_dir_all(folder.join("trees"))?;
        let settings = format!(
            r#"Project(format: 1, levels: [(name: "Square", floors: [Rect((0, 0), (300, 100))])], zones: [(name: "All", shape: Rect((0, 0), (300, 100)))],
            arrivals: [(name: "People", tree: "Big", when: Count(people: {people}), from: {{"All": 1}})])"#
        );
        fs::write(folder.join("project.ron"), settings)?;
        fs::write(
            folder.join("trees/big.ron"),
            format!(r#"Tree(format: 1, name: "Big", root: {})"#, branch(0, nodes)),
        )?;
        let context = Context::default();
        let mut window = Self {
            editor: Editor::new(Home::new(home.into(), home.join("state")), Vec::new(), &context),
            context,
        };
        window.editor.open(&folder);
        while window.editor.snapshot().is_none_or(|it| it.figures.len() < people) {
            window.frame(Vec::new());
            if let Some(problem) =
                window.editor.snapshot().and_then(|it| it.problems.first().cloned())
            {
                return Err(problem.into());
            }
        }
        window.frame(Vec::new());
        window.frame(key(Modifiers::NONE, Key::Space));
        Ok(window)
    }

    /// The milliseconds that one takes, with tessellation.
    fn frame(&mut self, events: Vec<Event>) -> f64 {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1920.0, 1080.0))),
            events,
            ..RawInput::default()
        };
        let start = Instant::now();
        let mut output = self.context.run_ui(input, |ui| self.editor.show(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        start.elapsed().as_secs_f64() * 1000.0
    }

    /// Times frames as the tree first appears, with its words, and then zoomed out to show it all.
    fn frames(&mut self, what: &str, baseline: Option<f64>) -> f64 {
        let times = |window: &mut Self| {
            (0..ROUNDS)
                .map(|round| {
                    window.frame(vec![Event::PointerMoved(pos2(600.0 + round as f32, 300.0))])
                })
                .collect()
        };
        let median = tell(
            &format!("a frame of {}", what.trim_end_matches(", all in view")),
            times(self),
            baseline,
        );
        if baseline.is_some() {
            self.frame(key(Modifiers::NONE, Key::F));
            tell(&format!("a frame of {what}"), times(self), baseline);
        }
        median
    }
}

/// Node `index` of a tree in which each has up to six children, and no two cards are alike.
fn branch(index: usize, nodes: usize) -> String {
    let children: Vec<_> =
        (6 * index + 1..nodes.min(6 * index + 7)).map(|child| branch(child, nodes)).collect();
    match children.is_empty() {
        true => format!(r#"Wait(id: {index}, seconds: Expr("{index} + 2 * speed"))"#),
        false => format!("Sequence(id: {index}, children: [{}])", children.join(",")),
    }
}

fn key(modifiers: Modifiers, key: Key) -> Vec<Event> {
    [true, false]
        .map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
        .into()
}

/// Gives the median.
fn tell(what: &str, mut times: Vec<f64>, baseline: Option<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    let (median, longest) = (times[times.len() / 2], times[times.len() - 1]);
    let ratio = baseline
        .map(|baseline| format!(" ({:.1} small frames)", median / baseline))
        .unwrap_or_default();
    println!("{what}: {median:.2} ms{ratio}, at most {longest:.2} ms");
    median
}
