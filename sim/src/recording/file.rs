//! A recording as a file: the project, the commands and digests of the run, in JSON. Opening it
//! replays the run, and the digests tell whether that comes out the same.

use std::{
    collections::{BTreeMap, HashMap},
    path::Path,
    sync::Arc,
};

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};
use throng_crowd::{LevelId, STEPS_PER_SECOND, Spot};
use throng_runtime::{NodeId, Position, Problem, Script, Tree, syntax::Document};

use super::{Recording, seconds};
use crate::{AgentId, Change, Command, Force, NodeRef, Options, Project, Traveller, files};

const MOST_STEPS: u64 = 365 * 86_400 * STEPS_PER_SECOND;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    format: u32,
    /// The version that wrote it.
    throng: String,
    seed: u64,
    variant: Option<String>,
    changes: Vec<String>,
    /// The last step, and the one that was shown.
    steps: u64,
    shown: u64,
    project: Files,
    commands: Vec<(u64, Order)>,
    /// In hexadecimal, since many readers of JSON round large numbers.
    digests: BTreeMap<u64, String>,
    /// Each version of each file, once.
    texts: Vec<String>,
}

/// Indices into the texts. The built-in trees are there too, since they may change.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Files {
    settings: usize,
    trees: Vec<usize>,
    people: BTreeMap<String, usize>,
    #[serde(default)]
    scripts: BTreeMap<String, usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Order {
    Tree(usize),
    Reload {
        project: Files,
        variant: Option<String>,
    },
    Change(Vec<String>),
    /// The tree, the node, the person and whether it succeeds.
    Force(Vec<(String, u32, Option<u64>, bool)>),
    /// The number of the level, and the bits of the two coordinates.
    Participant(Option<(u32, [u64; 2])>),
}

#[derive(Default)]
struct Writer {
    texts: IndexSet<String>,
    /// By the address of what has been written, so that what is shared is written out once.
    known: HashMap<usize, usize>,
}

struct Reader<'a> {
    path: &'a Path,
    texts: &'a [String],
    settings: HashMap<usize, Arc<Document>>,
    trees: HashMap<usize, Arc<Tree>>,
    people: HashMap<usize, Arc<[Traveller]>>,
    scripts: HashMap<usize, Script>,
}

impl Recording {
    /// The ending of a recording's file name.
    pub const EXTENSION: &str = "throng";
    /// The newest version of that file's format.
    pub const FORMAT: u32 = 1;

    /// Writes all that is needed to replay it elsewhere. Pictures and tests are left out.
    pub fn save(&self, path: &Path) -> Result<(), Problem> {
        if self.past.forgotten > 0 || self.past.start() > 0 || !self.options.debug {
            let problem = Problem::error(
                "the recording was not saved, because its beginning is no longer in memory",
            );
            return Err(problem
                .with_mend("start the run again, and save it after fewer edits")
                .in_file(path.display().to_string()));
        }
        let (mut writer, mut digests) = (Writer::default(), self.past.digests.clone());
        let last = self.last.as_ref().unwrap_or(&self.now);
        digests.entry(last.steps()).or_insert_with(|| last.digest());
        let saved = Saved {
            format: Self::FORMAT,
            throng: env!("CARGO_PKG_VERSION").to_owned(),
            seed: self.options.seed,
            variant: self.options.variant.clone(),
            changes: self.options.changes.iter().map(Change::to_string).collect(),
            steps: self.past.end,
            shown: self.now.steps(),
            project: writer.files(&self.project),
            commands: self
                .past
                .commands
                .iter()
                .map(|(step, command, _)| (*step, writer.order(command)))
                .collect(),
            digests: digests
                .into_iter()
                .map(|(step, digest)| (step, format!("{digest:016x}")))
                .collect(),
            texts: writer.texts.into_iter().collect(),
        };
        files::write(
            path,
            &serde_json::to_string(&saved).map_err(|error| Problem::error(error.to_string()))?,
        )
    }

    /// Reads a file, and sets out for the moment that was shown when it was saved. Whether the replay
    /// is faithful shows in [`Timeline::divergence`](super::Timeline::divergence) as it goes.
    pub fn open(path: &Path) -> Result<Self, Vec<Problem>> {
        let in_file = |problem: Problem| problem.in_file(path.display().to_string());
        let saved =
            files::read(path).and_then(|text| parse(&text)).map_err(|it| vec![in_file(it)])?;
        let unfit =
            |problem: Problem| {
                let message = format!(
                    "this recording, by Throng {}, cannot be replayed: {}",
                    saved.throng,
                    problem.message()
                );
                vec![in_file(Problem::error(message).with_mend(
                    "open it with the version that recorded it, or ask for another copy",
                ))]
            };
        let (settings, trees, people, scripts) = Default::default();
        let mut reader = Reader { path, texts: &saved.texts, settings, trees, people, scripts };
        let changes = read_changes(&saved.changes).map_err(unfit)?;
        let options =
            Options { seed: saved.seed, variant: saved.variant.clone(), changes, debug: true };
        let project = reader.project(&saved.project).map_err(unfit)?;
        let mut recording =
            Self::new(project, &options).map_err(|mut errors| unfit(errors.remove(0)))?;
        for (step, order) in &saved.commands {
            recording.past.commands.push_back((*step, reader.command(order).map_err(unfit)?, 0));
        }
        for (step, digest) in &saved.digests {
            let digest = u64::from_str_radix(digest, 16)
                .map_err(|_| unfit(Problem::error("a digest is damaged")))?;
            recording.past.digests.insert(*step, digest);
        }
        if recording.past.digests.get(&0).is_some_and(|first| *first != recording.now.digest()) {
            recording.past.diverged = Some(0);
        }
        recording.past.end = saved.steps;
        recording.past.catch_up(&mut recording.now);
        recording.seek(seconds(saved.shown));
        Ok(recording)
    }

    /// The files as the last command left them, and the variant that ran then.
    pub fn last_version(&self) -> (Project, Option<String>) {
        let mut version = (self.project.clone(), self.options.variant.clone());
        for (_, command, _) in &self.past.commands {
            match command {
                Command::Tree(tree) => version.0.put_tree((**tree).clone()),
                Command::Reload { project, variant } => {
                    version = (project.clone(), variant.clone())
                }
                _ => {}
            }
        }
        version
    }
}

fn parse(text: &str) -> Result<Saved, Problem> {
    #[derive(Deserialize)]
    struct Head {
        format: u32,
    }
    let damaged = |what: String| {
        Problem::error(format!("this is not a whole recording: {what}"))
            .with_mend("save the recording again, or ask for another copy")
    };
    let unreadable = |error: serde_json::Error| {
        let words = error.to_string();
        damaged(words.split(" at line ").next().unwrap_or_default().to_owned())
            .at(Position { line: error.line().max(1), column: error.column().max(1) })
    };
    let Head { format } = serde_json::from_str(text).map_err(unreadable)?;
    if format > Recording::FORMAT {
        let problem = Problem::error(format!(
            "the recording is in format {format}, and this Throng reads up to format {}",
            Recording::FORMAT
        ));
        return Err(problem.with_mend("open it with a newer Throng"));
    }
    let saved: Saved = serde_json::from_str(text).map_err(unreadable)?;
    let steps = || saved.commands.iter().map(|(step, _)| *step).chain([saved.steps]);
    if saved.steps > MOST_STEPS
        || saved.shown > saved.steps
        || !steps().is_sorted()
        || !saved.digests.contains_key(&saved.steps)
    {
        return Err(damaged("its times do not fit together".to_owned()));
    }
    Ok(saved)
}

fn read_changes(texts: &[String]) -> Result<Vec<Change>, Problem> {
    texts.iter().map(|text| Change::read(text)).collect()
}

impl Writer {
    fn text<T: ?Sized>(&mut self, of: &T, write: impl FnOnce(&T) -> String) -> usize {
        let address = std::ptr::from_ref(of).addr();
        *self.known.entry(address).or_insert_with(|| self.texts.insert_full(write(of)).0)
    }

    fn files(&mut self, project: &Project) -> Files {
        Files {
            settings: self.text(&**project.settings(), Document::to_string),
            trees: project.trees().map(|tree| self.text(tree, Tree::to_string)).collect(),
            scripts: project
                .scripts()
                .iter()
                .map(|(name, script)| (name.clone(), self.text(script.text(), str::to_owned)))
                .collect(),
            people: project
                .people
                .iter()
                .map(|(name, people)| (name.clone(), self.text(&**people, Traveller::write_all)))
                .collect(),
        }
    }

    fn order(&mut self, command: &Command) -> Order {
        match command {
            Command::Tree(tree) => Order::Tree(self.text(&**tree, Tree::to_string)),
            Command::Reload { project, variant } => {
                Order::Reload { project: self.files(project), variant: variant.clone() }
            }
            Command::Change(changes) => {
                Order::Change(changes.iter().map(Change::to_string).collect())
            }
            Command::Participant(spot) => {
                Order::Participant(spot.map(|it| (it.level.0, it.at.to_array().map(f64::to_bits))))
            }
            Command::Force(forces) => Order::Force(
                forces
                    .iter()
                    .map(|it| {
                        (it.node.tree.clone(), it.node.id.0, it.agent.map(|id| id.0), it.succeeds)
                    })
                    .collect(),
            ),
        }
    }
}

impl Reader<'_> {
    fn tree(&mut self, index: usize) -> Result<Arc<Tree>, Problem> {
        shared(&mut self.trees, self.texts, index, |text| {
            let mut loaded = Tree::read(text);
            loaded.value.map(Arc::new).ok_or_else(|| loaded.problems.remove(0))
        })
    }

    fn project(&mut self, files: &Files) -> Result<Project, Problem> {
        let settings = shared(&mut self.settings, self.texts, files.settings, |text| {
            let document = Document::read(text)?;
            document
                .check_format(Project::FORMAT)
                .filter(Problem::is_error)
                .map_or(Ok(Arc::new(document)), Err)
        })?;
        let trees = files.trees.iter().map(|index| self.tree(*index)).collect::<Result<_, _>>()?;
        let table = |(name, index): (&String, &usize)| {
            Ok((
                name.clone(),
                shared(&mut self.people, self.texts, *index, |text| {
                    Traveller::read_all(text).map(Arc::from)
                })?,
            ))
        };
        let script = |(name, index): (&String, &usize)| {
            Ok((
                name.clone(),
                shared(&mut self.scripts, self.texts, *index, |text| Script::read(name, text))?,
            ))
        };
        Project::assemble(
            self.path,
            settings,
            trees,
            files.people.iter().map(table).collect::<Result<_, Problem>>()?,
            files.scripts.iter().map(script).collect::<Result<_, Problem>>()?,
        )
    }

    fn command(&mut self, order: &Order) -> Result<Command, Problem> {
        let force = |(tree, id, agent, succeeds): &(String, u32, Option<u64>, bool)| Force {
            node: NodeRef::new(tree, NodeId(*id)),
            agent: agent.map(AgentId),
            succeeds: *succeeds,
        };
        Ok(match order {
            Order::Tree(index) => Command::Tree(Box::new((*self.tree(*index)?).clone())),
            Order::Reload { project, variant } => {
                Command::Reload { project: self.project(project)?, variant: variant.clone() }
            }
            Order::Change(changes) => Command::Change(read_changes(changes)?),
            Order::Participant(spot) => Command::Participant(spot.map(|(level, at)| Spot {
                level: LevelId(level),
                at: at.map(f64::from_bits).into(),
            })),
            Order::Force(forces) => Command::Force(forces.iter().map(force).collect()),
        })
    }
}

/// Reads a text once, however many versions of the project have it.
fn shared<T: Clone>(
    known: &mut HashMap<usize, T>,
    texts: &[String],
    index: usize,
    read: impl FnOnce(&str) -> Result<T, Problem>,
) -> Result<T, Problem> {
    if let Some(value) = known.get(&index) {
        return Ok(value.clone());
    }
    let value =
        read(texts.get(index).ok_or_else(|| Problem::error("one of its files is missing"))?)?;
    Ok(known.entry(index).or_insert(value).clone())
}
