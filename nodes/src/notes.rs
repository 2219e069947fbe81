//! What somebody keeps in mind about places, beyond their tree's memory keys.

use throng_runtime::Value;

/// The most that one person keeps of each sort. The oldest is forgotten first.
const MOST_IGNORED: usize = 64;
const MOST_NOTES: usize = 1024;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Subject {
    /// The number is the time until which it is.
    Ignored(Value),
    Note {
        topic: Value,
        place: Value,
    },
    /// With its figure.
    Stopwatch(Value),
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Notes(Vec<(Subject, f64)>);

impl Notes {
    pub fn ignore(&mut self, place: Value, now: f64, until: f64) {
        let is_ignoring = |subject: &Subject| matches!(subject, Subject::Ignored(_));
        self.0.retain(|(subject, until)| !is_ignoring(subject) || now < *until);
        *self.entry(Subject::Ignored(place), MOST_IGNORED) = until;
    }

    pub fn ignores(&self, place: Value, now: f64) -> bool {
        self.get(Subject::Ignored(place)).is_some_and(|until| now < until)
    }

    pub fn note(&mut self, topic: Value, place: Value, number: f64) {
        *self.entry(Subject::Note { topic, place }, MOST_NOTES) = number;
    }

    pub fn noted(&self, topic: Value, place: Value) -> f64 {
        self.get(Subject::Note { topic, place }).unwrap_or(0.0)
    }

    /// Each topic and place that has a number.
    pub fn all(&self) -> impl Iterator<Item = (Value, Value, f64)> {
        self.0.iter().filter_map(|(subject, number)| match *subject {
            Subject::Note { topic, place } => Some((topic, place, *number)),
            _ => None,
        })
    }

    pub fn add_time(&mut self, figure: Value, seconds: f64) {
        *self.entry(Subject::Stopwatch(figure), MOST_NOTES) += seconds;
    }

    pub fn stopwatches(&self) -> impl Iterator<Item = (Value, f64)> {
        self.0.iter().filter_map(|(subject, seconds)| match subject {
            Subject::Stopwatch(figure) => Some((*figure, *seconds)),
            _ => None,
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn get(&self, subject: Subject) -> Option<f64> {
        self.0.iter().find(|(known, _)| *known == subject).map(|(_, number)| *number)
    }

    /// Makes it, at 0, if there is none, and keeps to `most` of its sort.
    fn entry(&mut self, subject: Subject, most: usize) -> &mut f64 {
        let index = self.0.iter().position(|(known, _)| *known == subject).unwrap_or_else(|| {
            let is_alike = |it: &(Subject, f64)| {
                std::mem::discriminant(&it.0) == std::mem::discriminant(&subject)
            };
            if self.0.iter().filter(|it| is_alike(it)).count() >= most
                && let Some(oldest) = self.0.iter().position(is_alike)
            {
                self.0.remove(oldest);
            }
            self.0.push((subject, 0.0));
            self.0.len() - 1
        });
        &mut self.0[index].1
    }
}
