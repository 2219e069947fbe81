//! The command line.

use std::{ops::RangeInclusive, path::PathBuf};

use clap::{
    ArgAction, Args, CommandFactory, Parser, Subcommand, ValueEnum, builder::PossibleValuesParser,
    value_parser,
};
use throng_crowd::Point;
use throng_runtime::NodeId;
use throng_sim::{Change, NodeRef, Options, Project, read_clock};

use crate::{
    examples,
    import::Import,
    study::{Compare, Optimize, Sweep},
};

/// Behaviour trees for crowds. Without a command, opens the editor on its examples.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a project to start from
    New {
        /// The folder to make it in
        dir: PathBuf,
        /// The example to copy
        #[arg(long, value_name = "NAME", default_value = "starter", value_parser = PossibleValuesParser::new(examples::names()))]
        example: String,
        /// Generate a town's walkways instead, so many metres wide and deep
        #[arg(long, value_name = "WIDTHxDEPTH", conflicts_with = "example", value_parser = size)]
        walkways: Option<Point>,
        /// What those follow from
        #[arg(long, value_name = "N", default_value_t = 1, requires = "walkways")]
        seed: u64,
    },
    /// Open a project or a recording in the editor
    Edit(Edit),
    /// Look at a project or a recording in three dimensions: in a window, a headset or a picture
    View(View),
    /// Simulate a project without a window
    Run(Run),
    /// Run a project's behaviour tests
    Test {
        /// The project's folder
        #[arg(value_parser = project)]
        project: PathBuf,
        /// Run only the tests with these words in their name
        #[arg(long, value_name = "WORDS")]
        only: Option<String>,
    },
    /// Tell what somebody is doing at a moment, why, and what they did before
    Explain(Explain),
    /// Run variants over the same seeds, and say whether they differ
    Compare(Compare),
    /// Run a project over ranges of its parameters
    Sweep(Sweep),
    /// Search for a better layout, confirm it on fresh seeds, and save it as a variant
    #[command(alias = "optimise")]
    Optimize(Box<Optimize>),
    /// Make the runs of one task of a Slurm job
    #[command(hide = true)]
    Work { job: PathBuf, task: usize },
    /// Estimate from trajectories how people choose between two exits
    Fit(Fit),
    /// List what is wrong with a project or a tree, or replay a recording to see that it is faithful
    Check {
        /// A project's folder, one tree's file, or a recording
        path: PathBuf,
    },
    /// Lay out files as the editor saves them, comments included
    Fmt {
        /// A folder, or one file
        path: PathBuf,
        /// Change nothing, and fail if a file is not laid out
        #[arg(long)]
        check: bool,
    },
    /// Describe every node type, sense and tree that a tree can use
    Nodes {
        /// Take in this project's parameters, traits and trees
        #[arg(value_parser = project)]
        project: Option<PathBuf>,
        /// Print the node types and senses as JSON
        #[arg(long)]
        json: bool,
    },
    /// Make a project from a floor plan, from BehaviorTree.CPP's trees, or from a catalogue of nodes
    Import(Import),
    /// Write a tree for BehaviorTree.CPP and Groot or as a picture, or a project's walkways for a map
    Export {
        /// A tree's file, or a project's folder
        #[arg(value_name = "PATH")]
        tree: PathBuf,
        /// Take the walkways of one of the project's variants
        #[arg(long, value_name = "NAME")]
        variant: Option<String>,
        /// The format
        #[arg(long, value_name = "FORMAT")]
        to: Format,
        /// The file to write
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
    /// Print what a shell needs to complete commands and options
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// An example of each command, for its help.
const EXAMPLES: [&str; 17] = [
    "new station --example norreport",
    "edit station",
    "view station --at 200 --level Platform",
    "run station --duration 300 --set demand=1.5 --out results",
    "test station --only alarm",
    "explain station --agent 296 --at 1:54",
    r#"compare station "Check in on the platform" --out check-in"#,
    "sweep station --vary demand=0.5..1.5 --vary pass_holders=0.3,0.6 --out demand",
    "optimize station --move check-in --out search",
    r#"optimize town --variant "No signs" --signs 4 --coarse visitors=50"#,
    "fit room run/trajectory.txt --within Room",
    "check station",
    "fmt station",
    "nodes station --json",
    "import house.ifc --out house",
    "export station/trees/stay-together.ron --to svg --out tree.svg",
    "completions bash",
];

impl Arguments {
    /// The command line, with examples in its help.
    pub fn described() -> clap::Command {
        let help = |is_wanted: &dyn Fn(&str) -> bool| {
            let own = EXAMPLES
                .iter()
                .filter(|line| is_wanted(line.split(' ').next().unwrap_or_default()));
            format!("Examples:{}", own.map(|line| format!("\n  throng {line}")).collect::<String>())
        };
        let all = Self::command().after_help(help(&|name| ["new", "edit", "run"].contains(&name)));
        all.mut_subcommands(|command| {
            let own = help(&|name| name == command.get_name());
            command.after_help(own)
        })
    }
}
#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// XML in the version that the project was imported from, or else version 4
    Btcpp,
    /// XML for version 3
    Btcpp3,
    /// XML for version 4
    Btcpp4,
    /// A picture
    Svg,
    /// The walkways as GeoJSON
    Geojson,
    /// The walkways as OpenStreetMap's XML
    Osm,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Run {
    /// The project's folder
    #[arg(value_parser = project)]
    pub project: PathBuf,
    #[command(flatten)]
    pub given: Given,
    /// Stop at this simulated time, or sooner if nobody is left or due [default: the project's]
    #[arg(long, value_name = "SECONDS", value_parser = within(0.0..=31_536_000.0))]
    pub duration: Option<f64>,
    /// How many threads to use; the results are the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Keep to real time, and take in the project's files whenever they are saved
    #[arg(long)]
    pub watch: bool,
    /// With --watch, go so many times as fast as real time [default: 1]
    #[arg(long, value_name = "TIMES", requires = "watch", value_parser = within(0.01..=1e6))]
    pub speed: Option<f64>,
    /// Write the results into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// With --out, also write trajectory.txt for PedPy, at so many frames a second
    #[arg(long, value_name = "FPS", value_parser = within(0.001..=1000.0))]
    pub trajectory: Option<f64>,
    /// Print the summary as JSON
    #[arg(long)]
    pub json: bool,
}

/// How a run differs from the project as it is written.
#[derive(Args)]
pub struct Given {
    /// What all randomness follows from [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Give a parameter another value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<(String, f64)>,
    /// Run one of the project's variants
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Edit {
    /// The project's folder, or a recording
    #[arg(value_parser = project)]
    pub project: PathBuf,
    #[command(flatten)]
    pub given: Given,
    /// Open paused, at this simulated time
    #[arg(long, value_name = "SECONDS", value_parser = moment)]
    pub at: Option<f64>,
    /// Watch the person with this id
    #[arg(long, value_name = "ID")]
    pub agent: Option<u64>,
    /// Show it in the headset
    #[arg(long)]
    pub vr: bool,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct View {
    #[command(flatten)]
    pub open: Edit,
    /// Stand on this level, instead of looking at the whole scene from above
    #[arg(long, value_name = "NAME")]
    pub level: Option<String>,
    /// Write a picture and end, with no need of a display; --at is then 60 unless it is given
    #[arg(long, value_name = "FILE.png", conflicts_with = "vr", value_parser = picture)]
    pub screenshot: Option<PathBuf>,
}

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub struct Explain {
    /// The project's folder, or a recording
    #[arg(value_parser = project)]
    pub project: PathBuf,
    /// The person's id, as in the files of a run
    #[arg(long, value_name = "ID")]
    pub agent: u64,
    /// The simulated time
    #[arg(long, value_name = "SECONDS", value_parser = moment)]
    pub at: f64,
    /// Also tell what kept them from a node, given by its tree and its id
    #[arg(long, value_name = "TREE:ID", value_parser = node)]
    pub why_not: Option<NodeRef>,
    #[command(flatten)]
    pub given: Given,
}

#[derive(Args)]
pub struct Fit {
    /// The project whose plan they were recorded in
    #[arg(value_parser = project)]
    pub project: PathBuf,
    /// Files in PedPy's text format, one for each run
    #[arg(required = true)]
    pub trajectories: Vec<PathBuf>,
    /// The zones of exit 1 and exit 2 [default: the two of the kind `exit`]
    #[arg(long, num_args = 2, value_name = "ZONE", action = ArgAction::Set)]
    pub exits: Vec<String>,
    /// Observe people only while they are in this zone
    #[arg(long, value_name = "ZONE")]
    pub within: Option<String>,
    /// Observe each person only for so long
    #[arg(long, value_name = "SECONDS", value_parser = within(0.0..=86_400.0))]
    pub first: Option<f64>,
    /// Observe a logged participant in place of the crowd that they walked in; may be repeated
    #[arg(long, value_name = "FILE.csv")]
    pub participant: Vec<PathBuf>,
    /// Take the plan of one of the project's variants
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

impl Given {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.seed, options.variant) = (self.seed.unwrap_or(options.seed), self.variant.clone());
        options.changes = self.set.iter().map(|(name, value)| Change::set(name, *value)).collect();
        options
    }

    pub fn is_empty(&self) -> bool {
        self.seed.is_none() && self.set.is_empty() && self.variant.is_none()
    }
}

fn moment(text: &str) -> Result<f64, String> {
    read_clock(text)
        .filter(|seconds| *seconds <= 86_400.0)
        .ok_or_else(|| "give a time within a day, such as 200 or 3:20".to_owned())
}

fn size(text: &str) -> Result<Point, String> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(x, y)| x.trim().parse().ok().zip(y.trim().parse().ok()));
    sides.map(|(x, y)| Point::new(x, y)).ok_or_else(|| "write it like `400x300`".to_owned())
}

fn picture(text: &str) -> Result<PathBuf, String> {
    let is_png =
        |path: &PathBuf| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("png"));
    Some(text.into()).filter(is_png).ok_or_else(|| "give a name that ends in .png".to_owned())
}

fn node(text: &str) -> Result<NodeRef, String> {
    let node =
        text.trim().trim_matches(['[', ']']).rsplit_once(':').and_then(|(tree, id)| {
            Some(NodeRef::new(tree.trim(), NodeId(id.trim().parse().ok()?)))
        });
    node.ok_or_else(|| "write it like `\"Use a validator:13\"`".to_owned())
}

/// A project's file stands for its folder.
pub fn folder_of(path: PathBuf) -> PathBuf {
    match path.parent().filter(|_| path.ends_with(Project::FILE) && path.is_file()) {
        Some(folder) if folder.as_os_str().is_empty() => ".".into(),
        Some(folder) => folder.to_owned(),
        None => path,
    }
}

pub fn project(text: &str) -> Result<PathBuf, String> {
    Ok(folder_of(text.into()))
}

pub fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.trim().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("give a number from {} to {}", range.start(), range.end()))
    }
}

pub fn setting(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it like `demand=1.5`")?;
    let value = value.trim().parse().ok().filter(|value: &f64| value.is_finite());
    Ok((name.trim().to_owned(), value.ok_or("the value must be a number, such as 1.5")?))
}
