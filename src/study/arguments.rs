//! The command line of `compare`, `sweep` and `optimize`.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};
use throng_crowd::Point;
use throng_studies::{Region, read_values};

use crate::arguments::{project, setting, within};

/// What every study takes.
#[derive(Args)]
#[command(next_help_heading = "Runs")]
pub struct Runs {
    /// How many seeds to compare on
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u16).range(2..))]
    pub seeds: u16,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Stop each run at this simulated time [default: the project's]
    #[arg(long, value_name = "SECONDS", value_parser = within(0.1..=31_536_000.0))]
    pub duration: Option<f64>,
    /// Give a parameter another value in every run; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, f64)>,
    /// How many cores to use; the results are the same [default: all]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Write the report into this folder, and keep each run there so that the study can be resumed
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
}

/// What a comparison and a sweep take.
#[derive(Args)]
pub struct Fixed {
    /// The figure to give the verdict on
    #[arg(long, value_name = "NAME", default_value = "mean_journey_s")]
    pub figure: String,
    /// Where to make the runs
    #[arg(long, value_name = "WHERE", default_value = "local", requires_if("slurm", "out"))]
    pub on: Place,
    /// With --on slurm, an option for sbatch, as in --sbatch=--time=30; may be repeated
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, requires = "on")]
    pub sbatch: Vec<String>,
    #[command(flatten)]
    pub runs: Runs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Place {
    /// On this machine's cores
    Local,
    /// As a Slurm job array
    Slurm,
}

#[derive(Args)]
pub struct Compare {
    /// The project's folder
    #[arg(value_parser = project)]
    pub project: PathBuf,
    /// The variants, with `base` for the base layout. The rest are held against the first, and a
    /// single one against the base layout [default: all]
    pub variants: Vec<String>,
    #[command(flatten)]
    pub fixed: Fixed,
}

#[derive(Args)]
pub struct Sweep {
    /// The project's folder
    #[arg(value_parser = project)]
    pub project: PathBuf,
    /// A parameter and its values: `1,1.5,2`, or `1..2` for five, or `1..2:11`. With several, every
    /// combination is run
    #[arg(long, value_name = "NAME=VALUES", required = true, value_parser = values)]
    pub vary: Vec<(String, Vec<f64>)>,
    /// Sweep this variant, or `base`; may be repeated
    #[arg(long, value_name = "NAME")]
    pub variant: Vec<String>,
    #[command(flatten)]
    pub fixed: Fixed,
}

#[derive(Args)]
pub struct Optimize {
    /// The project's folder
    #[arg(value_parser = project)]
    pub project: PathBuf,
    /// Start from one of the project's variants
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
    /// A figure to lower, and its weight, which is below 0 to raise it; may be repeated [default:
    /// time_per_person_s for service points and parameters, or else the four of walkability]
    #[arg(long, value_name = "FIGURE[=WEIGHT]", value_parser = weight)]
    pub lower: Vec<(String, f64)>,
    /// What to call the variant that the winner is saved as
    #[arg(long, value_name = "NAME", default_value = "Optimised", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub save: String,

    /// Move the objects or zones of this kind or name; may be repeated
    #[arg(long = "move", value_name = "KIND", help_heading = "What may change")]
    pub movable: Vec<String>,
    /// Add so many signs to the zones of the kind `goal`, and place them
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        hide_default_value = true,
        help_heading = "What may change"
    )]
    pub signs: usize,
    /// Change the appeal of all signs, at a cost
    #[arg(long, help_heading = "What may change")]
    pub appeal: bool,
    /// Change the widths of walkways
    #[arg(long, help_heading = "What may change")]
    pub widths: bool,
    /// Add and remove walkways
    #[arg(long, help_heading = "What may change")]
    pub walkways: bool,
    /// Tune a parameter within a range, or else within its slider's; may be repeated
    #[arg(long, value_name = "NAME[=LOW..HIGH]", value_parser = range, help_heading = "What may change")]
    pub tune: Vec<(String, Option<(f64, f64)>)>,
    /// Change only what is in this zone, or between two corners
    #[arg(long, value_name = "ZONE|X,Y,X,Y", value_parser = region, allow_hyphen_values = true, help_heading = "What may change")]
    pub within: Option<Region>,
    /// The most walkable area, as a multiple of the start's
    #[arg(long, value_name = "TIMES", value_parser = within(1.0..=1000.0), help_heading = "What may change")]
    pub most_area: Option<f64>,

    /// How many moves each chain tries
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = value_parser!(u16).range(1..), help_heading = "Effort")]
    pub iterations: u16,
    /// How many temperatures
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u16).range(1..=10), help_heading = "Effort")]
    pub temperatures: u16,
    /// How many chains at each temperature
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=100), help_heading = "Effort")]
    pub chains: u16,
    /// Give a parameter another value while searching, to make that cheaper; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting, help_heading = "Effort")]
    pub coarse: Vec<(String, f64)>,
    /// Stop each run at this time while searching [default: after four mean journeys, if people never stop coming]
    #[arg(long, value_name = "SECONDS", value_parser = within(0.1..=31_536_000.0), help_heading = "Effort")]
    pub coarse_duration: Option<f64>,
    /// Stop searching after so long, and confirm the best so far
    #[arg(long, value_name = "N", value_parser = within(0.0..=1e6), help_heading = "Effort")]
    pub minutes: Option<f64>,
    #[command(flatten)]
    pub runs: Runs,
}

fn values(text: &str) -> Result<(String, Vec<f64>), String> {
    let (name, values) =
        text.split_once('=').ok_or("write it like `demand=1,1.5,2` or `demand=1..2`")?;
    let values = read_values(values).map_err(|it| it.mend().unwrap_or_default().to_owned())?;
    Ok((name.trim().to_owned(), values))
}

fn weight(text: &str) -> Result<(String, f64), String> {
    if text.contains('=') { setting(text) } else { Ok((text.trim().to_owned(), 1.0)) }
}

fn range(text: &str) -> Result<(String, Option<(f64, f64)>), String> {
    let Some((name, ends)) = text.split_once('=') else {
        return Ok((text.trim().to_owned(), None));
    };
    match read_values(&format!("{ends}:2")).as_deref() {
        Ok([low, high]) if low < high => Ok((name.trim().to_owned(), Some((*low, *high)))),
        _ => Err("write it like `patience_power=0..2`, the lower end first".to_owned()),
    }
}

fn region(text: &str) -> Result<Region, String> {
    Ok(match read_values(text).as_deref() {
        Ok([x, y, far_x, far_y]) => Region::Rect(Point::new(*x, *y), Point::new(*far_x, *far_y)),
        _ => Region::Zone(text.to_owned()),
    })
}
