//! Cases held against each other, seed by seed.

use std::sync::Arc;

use serde::Serialize;
use throng_crowd::Plan;
use throng_sim::{
    Project,
    page::{Heat, LEVELS, Shading},
};

use crate::{
    Case, Estimate, Figure,
    figures::{APPEAL, DUE, JOURNEY, LEFT, MOSTLY_DONE, short, signed},
    runs::SAMPLE_SECONDS,
    statistics::RISK,
    study::Measured,
};

/// The most cases that get heat maps.
const MOST_MAPPED: usize = 6;

/// What a study has found. Its JSON form is `study.json`.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The seeds that every case was run with.
    pub seeds: Vec<u64>,
    /// The cases.
    pub cases: Vec<Case>,
    /// The index of the case that each is held against: the first layout's with the same swept values,
    /// or for those the first of all.
    pub against: Vec<usize>,
    /// The name of the figure that the verdicts are of.
    pub figure: String,
    /// One for each case but the first.
    pub verdicts: Vec<Verdict>,
    /// One for each figure that any run has.
    #[serde(rename = "figures")]
    pub rows: Vec<Row>,
    #[serde(skip)]
    pub(crate) measured: Vec<Measured>,
    #[serde(skip)]
    pub(crate) project: Project,
}

/// Whether a case differs from the one that it is held against.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the difference is more than chance.
    pub is_real: bool,
    /// That, and its size, in plain words.
    pub sentence: String,
}

/// One figure in every case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// Which.
    #[serde(flatten)]
    pub figure: Figure,
    /// One for each case.
    #[serde(rename = "cases")]
    pub cells: Vec<Cell>,
}

/// One figure in one case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cell {
    /// Over the runs that have it, with a 95% interval.
    pub value: Option<Estimate>,
    /// Less that of the case that it is held against, with the same seed. The intervals of all cases
    /// hold together by a chance of 95%, by Bonferroni's correction.
    pub difference: Option<Estimate>,
    /// Whether some runs ended before the time that it is of, so that the truth is more.
    pub is_at_least: bool,
}

/// A heat map of one level in one case.
#[non_exhaustive]
pub struct Map {
    /// What it shows.
    pub title: String,
    /// The name of the level.
    pub level: String,
    /// The case's plan.
    pub plan: Arc<Plan>,
    #[doc(hidden)]
    pub shading: Shading,
}

impl Comparison {
    pub(crate) fn new(
        project: &Project,
        seeds: Vec<u64>,
        measured: Vec<Measured>,
        figures: &[Figure],
        main: &Figure,
    ) -> Self {
        let is_telling = |row: &Row| {
            let differs = |cell: &Cell| cell.value != row.cells[0].value;
            row.figure == *main
                || match &*row.figure.name {
                    APPEAL => row.cells.iter().any(differs),
                    _ => row.cells.iter().any(|cell| cell.value.is_some()),
                }
        };
        let alike = |index: usize| {
            measured[..index].iter().position(|it| it.case.values == measured[index].case.values)
        };
        let against: Vec<_> = (0..measured.len()).map(|index| alike(index).unwrap_or(0)).collect();
        let rows =
            figures.iter().map(|figure| Row::new(figure, &measured, &against)).filter(is_telling);
        let mut comparison = Self {
            seeds,
            cases: measured.iter().map(|it| it.case.clone()).collect(),
            figure: main.name.clone(),
            verdicts: Vec::new(),
            rows: rows.collect(),
            against,
            measured,
            project: project.clone(),
        };
        let cases = 1..comparison.cases.len();
        comparison.verdicts =
            cases.filter_map(|case| comparison.verdict(&main.name, case)).collect();
        comparison
    }

    /// The row of the figure of this name.
    pub fn row(&self, name: &str) -> Option<&Row> {
        self.rows.iter().find(|row| row.figure.name == name)
    }

    fn verdict(&self, name: &str, case: usize) -> Option<Verdict> {
        let Row { figure, cells } = self.row(name)?;
        let other = self.against[case];
        let (first, own, what) =
            (&self.cases[other].name, &self.cases[case].name, figure.in_words());
        let (cell, seeds) = (&cells[case], self.seeds.len());
        let known = cells[other].value.zip(cell.value).zip(cell.difference);
        let Some((((was, now), change), [low, high])) =
            known.zip(cell.difference.and_then(|it| it.interval))
        else {
            let sentence = format!(
                "“{own}” cannot be held against “{first}”: too few of their runs have a {what}. See that people can leave, let them run longer, or choose another figure."
            );
            return Some(Verdict { is_real: false, sentence });
        };
        let (now, is_real) = (figure.amount(now.mean), change.excludes_zero());
        let mut sentence = if [low, high] == [0.0; 2] {
            format!(
                "No difference: the {what} is {now} in both “{own}” and “{first}”, alike on all {seeds} seeds."
            )
        } else {
            let both = format!("{now} in “{own}” against {} in “{first}”", figure.amount(was.mean));
            let range = format!(
                "{} to {}{}",
                signed(low),
                if high > 0.0 { "+" } else { "" },
                figure.amount(high)
            );
            let share =
                cells[case].percent(&cells[other]).map(|it| format!("{}% ", short(it.abs())));
            let (share, way) =
                (share.unwrap_or_default(), if change.mean < 0.0 { "lower" } else { "higher" });
            match is_real {
                true => format!(
                    "A real difference: the {what} is {share}{way}, {both}. Over {seeds} seeds the change is {range}, with 95% confidence."
                ),
                false => format!(
                    "No clear difference: the {what} is {both}. Over {seeds} seeds the change could be {range}, so it may be chance."
                ),
            }
        };
        if cell.is_at_least || cells[other].is_at_least {
            sentence += " Runs that ended before that time count with their duration.";
        }
        let change = |name: &str| {
            let cells = &self.row(name)?.cells;
            let percent = cells[case].percent(&cells[other]).filter(|it| it.abs() > 2.0)?;
            let way = if percent < 0.0 { "fewer" } else { "more" };
            cells[case]
                .difference?
                .excludes_zero()
                .then(|| format!("{}% {way}", short(percent.abs())))
        };
        if let Some(change) = change(LEFT).filter(|_| name == JOURNEY) {
            sentence = sentence.replacen(':', " among those who left:", 1);
            sentence += &format!(
                " But {change} of those due had left by the end, and this mean is of them alone. The time for each person due counts everybody."
            );
        }
        if let Some(change) =
            change(DUE).filter(|_| self.cases[case].values == self.cases[other].values)
        {
            sentence += &format!(" The crowds differ: “{own}” has {change} people.");
        }
        let stuck = self.row("stuck").and_then(|row| row.cells[case].difference);
        if name != "stuck" && stuck.is_some_and(|it| it.excludes_zero() && it.mean > 0.0) {
            sentence += &format!(" More people get stuck in “{own}”.");
        }
        Some(Verdict { is_real, sentence })
    }

    /// The share of people's time at each level of service in a case: walking, and queueing.
    pub(crate) fn service(&self, case: usize) -> [Option<[f64; LEVELS.len()]>; 2] {
        [0, 1].map(|way| {
            let seen = |level: usize| {
                self.measured[case].outcomes.iter().map(move |it| it.service[way][level])
            };
            let seen: [u64; LEVELS.len()] = std::array::from_fn(|level| seen(level).sum());
            let all = seen.iter().sum::<u64>() as f64;
            (all > 0.0).then(|| seen.map(|count| count as f64 / all))
        })
    }

    /// For each level from the top down, the maps of the cases and then those of their differences
    /// from the first. Of many cases, a few are taken at even steps.
    pub fn maps(&self) -> Vec<Vec<Map>> {
        let count = self.measured.len().min(MOST_MAPPED);
        let chosen =
            (0..count).map(|it| &self.measured[it * (self.measured.len() - 1) / (count - 1)]);
        let chosen: Vec<_> = chosen.collect();
        // Over one length of time for all, so that a crowd that is soon gone counts for less.
        let seconds = |it: &&Measured| it.outcomes.iter().map(|run| run.simulated_s).sum::<f64>();
        let samples = chosen.iter().map(seconds).fold(0.0, f64::max) / SAMPLE_SECONDS as f64;
        let mut levels: Vec<_> = chosen.iter().flat_map(|it| &it.plan.scene().levels).collect();
        levels.sort_by(|a, b| b.elevation.total_cmp(&a.elevation));
        let names: indexmap::IndexSet<_> = levels.iter().map(|level| &level.name).collect();
        let maps = |level: &String| {
            let own: Vec<_> = chosen.iter().filter_map(|it| Some((*it, it.heat(level)?))).collect();
            let heats: Vec<_> = own.iter().map(|(_, heat)| (heat, samples)).collect();
            let map = |measured: &Measured, title: String, shading| Map {
                title: if names.len() > 1 { format!("{level}: {title}") } else { title },
                level: level.clone(),
                plan: measured.plan.clone(),
                shading,
            };
            let densities = own.iter().zip(Shading::densities(&heats));
            let mut maps: Vec<_> = densities
                .map(|((it, _), shading)| map(it, it.case.name.clone(), shading))
                .collect();
            let (base, others) = heats.split_first()?;
            maps.extend(own[1..].iter().zip(Shading::differences(*base, others)).map(
                |((it, _), shading)| {
                    map(it, format!("“{}” less “{}”", it.case.name, own[0].0.case.name), shading)
                },
            ));
            Some(maps)
        };
        names.iter().filter_map(|level| maps(level)).collect()
    }
}

impl Measured {
    /// Of all its runs together.
    fn heat(&self, level: &str) -> Option<Heat> {
        let mut heat = Heat::new(self.plan.floor(self.plan.level(level)?)?);
        self.outcomes.iter().filter_map(|it| it.heat.get(level)).for_each(|it| heat.merge(it));
        Some(heat)
    }
}

impl Row {
    fn new(figure: &Figure, measured: &[Measured], against: &[usize]) -> Self {
        let values = |case: &Measured| -> Vec<_> {
            case.outcomes.iter().map(|it| it.figures.get(&figure.name).copied()).collect()
        };
        let risk = RISK / (measured.len() - 1) as f64;
        let cell = |(index, case): (usize, &Measured)| {
            let (own, first) = (values(case), values(&measured[against[index]]));
            let pairs = own.iter().zip(&first).filter_map(|(own, first)| Some((*own)? - (*first)?));
            Cell {
                difference: Estimate::of(&pairs.collect::<Vec<_>>(), risk).filter(|_| index > 0),
                value: Estimate::of(&own.into_iter().flatten().collect::<Vec<_>>(), RISK),
                is_at_least: figure.name == MOSTLY_DONE
                    && case.outcomes.iter().any(|it| !it.is_mostly_done),
            }
        };
        Self { figure: figure.clone(), cells: measured.iter().enumerate().map(cell).collect() }
    }
}

impl Cell {
    fn percent(&self, first: &Self) -> Option<f64> {
        Some(100.0 * self.difference?.mean / first.value?.mean.abs()).filter(|it| it.is_finite())
    }

    /// Its mean and half its interval, such as `71.2 ± 0.8`.
    pub fn in_words(&self) -> String {
        let Some(Estimate { mean, interval }) = self.value else { return "–".to_owned() };
        let half = interval.map(|[_, high]| high - mean).filter(|half| *half > 0.0);
        let half = half.map(|half| format!(" ± {}", short(half))).unwrap_or_default();
        format!("{}{}{half}", if self.is_at_least { "over " } else { "" }, short(mean))
    }

    /// Its difference from the `first`, which it is held against, if that is real, such as `−12.5%`.
    pub fn change(&self, first: &Self) -> Option<String> {
        let difference = self.difference.filter(Estimate::excludes_zero)?;
        Some(self.percent(first).map_or(signed(difference.mean), |it| format!("{}%", signed(it))))
    }
}
