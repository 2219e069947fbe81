//! A project in a folder of its own, and a run with its log.

use std::{fs, path::Path};

use tempfile::TempDir;
use throng_runtime::Tree;
use throng_sim::{Change, Command, Entry, Journey, Options, Project, Simulation};

pub const HALL: &str = r#"levels: [(name: "Hall", floors: [Rect((0, 0), (30, 12))])],"#;
pub const ENDS: &str = r#"
    (name: "West", kind: "exit", shape: Rect((0, 3), (2, 9))),
    (name: "East", kind: "exit", shape: Rect((28, 3), (30, 9))),"#;

pub struct Folder(TempDir);

impl Folder {
    /// `root` is that of a tree named `T`.
    pub fn new(fields: &str, root: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::create_dir(folder.path().join("trees")).unwrap();
        folder.write("project.ron", &format!("Project(format: 1, {fields})"));
        folder.write("trees/t.ron", &tree_text(root));
        folder
    }

    /// A hall that people cross from west to east, running `T`.
    pub fn hall(when: &str, more: &str, root: &str) -> Self {
        let arrival = format!(
            r#"(name: "In", tree: "T", when: {when}, from: {{"West": 1}}, to: {{"East": 1}})"#
        );
        Self::new(&format!("{HALL} zones: [{ENDS}], arrivals: [{arrival}],\n{more}"), root)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path().join(name), text).unwrap();
    }

    pub fn project(&self) -> Project {
        Project::open(self.path()).strict().unwrap()
    }

    pub fn start(&self) -> Run {
        self.start_with(&[])
    }

    pub fn start_with(&self, changes: &[&str]) -> Run {
        let mut options = Options::default();
        options.changes = changes.iter().map(|text| Change::read(text).unwrap()).collect();
        Run {
            simulation: Simulation::new(self.project(), &options).unwrap(),
            log: Vec::new(),
            ended: Vec::new(),
        }
    }
}

pub fn debugging() -> Options {
    let mut options = Options::default();
    options.debug = true;
    options
}

pub fn tree_text(root: &str) -> String {
    format!("Tree(format: 1, name: \"T\",\nroot: {root})")
}

/// The nodes, and then to the destination and out.
pub fn then_leave(nodes: &str) -> String {
    format!("Sequence(id: 90, children: [{nodes} Subtree(id: 91, tree: \"Walk through\")])")
}

pub struct Run {
    pub simulation: Simulation,
    pub log: Vec<Entry>,
    pub ended: Vec<Journey>,
}

impl Run {
    pub fn until(&mut self, time: f64) -> &mut Self {
        while self.simulation.time() < time {
            self.simulation.step();
            self.log.extend_from_slice(self.simulation.events());
            self.ended.extend_from_slice(self.simulation.ended());
        }
        self
    }

    pub fn each(&self, event: &str) -> Vec<&Entry> {
        self.log.iter().filter(|entry| entry.event == event).collect()
    }

    pub fn count(&self, event: &str) -> usize {
        self.each(event).len()
    }

    /// How many of these events concern an object.
    pub fn count_at(&self, event: &str, object: &str) -> usize {
        self.each(event).iter().filter(|entry| entry.object.as_deref() == Some(object)).count()
    }

    pub fn change(&mut self, text: &str) {
        self.simulation.apply(Command::Change(vec![Change::read(text).unwrap()])).unwrap();
    }

    /// Says whether the tree was taken.
    pub fn swap(&mut self, root: &str) -> bool {
        self.simulation
            .apply(Command::Tree(Box::new(Tree::read(&tree_text(root)).value.unwrap())))
            .is_ok()
    }

    /// Where everybody is, to the last bit.
    pub fn positions(&self) -> Vec<(u64, [u64; 2])> {
        self.simulation
            .people()
            .map(|(id, person)| (id.0, person.spot.at.to_array().map(f64::to_bits)))
            .collect()
    }
}
