//! All that a search can change, and the changes to the project that give it.

use throng_crowd::{
    Point,
    scene::{Level, Shape},
};
use throng_runtime::syntax::Document;
use throng_sim::{Change, written};

use super::Space;

/// The metres from which a new sign of full appeal is seen, as in the paper.
pub(super) const SIGN_RANGE: f64 = 20.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Layout {
    /// Of the space's things.
    pub stands: Vec<Stand>,
    /// The new signs: the index of each one's goal among the scene's zones, and where it hangs.
    pub signs: Vec<(usize, Point)>,
    /// How far each of the space's zones is from where it was.
    pub shifts: Vec<Point>,
    /// Of all signs, if not what each had.
    pub appeal: Option<f64>,
    /// Of the space's parameters.
    pub values: Vec<f64>,
    pub walkways: Vec<Walkway>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stand {
    pub at: Point,
    pub facing: f64,
    pub queue: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Walkway {
    /// The index of its level in the scene.
    pub level: usize,
    pub points: Vec<Point>,
    pub width: f64,
}

impl Walkway {
    pub fn of(level: usize, shape: &Shape) -> Option<Self> {
        let Shape::Line(points, width) = shape else { return None };
        Some(Self { level, points: points.clone(), width: *width })
    }

    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.windows(2).map(|ends| [ends[0], ends[1]])
    }

    pub fn length(&self) -> f64 {
        self.sides().map(|[a, b]| a.distance(b)).sum()
    }
}

impl Space<'_> {
    /// What makes a layout of the start.
    pub fn changes(&self, layout: &Layout) -> Vec<Change> {
        let (start, scene) = (&self.start, self.plan.scene());
        let mut edits: Vec<(&str, Vec<(&str, Document)>)> = Vec::new();
        for ((thing, stand), _) in self
            .things
            .iter()
            .zip(&layout.stands)
            .zip(&start.stands)
            .filter(|((_, new), old)| new != old)
        {
            let mut fields = vec![("at", written::point(stand.at))];
            fields.extend((stand.facing != thing.facing).then(|| ("facing", stand.facing.into())));
            fields.extend(
                stand.queue.filter(|_| stand.queue != thing.queue).map(|it| ("queue", it.into())),
            );
            edits.push((&thing.name, fields));
        }
        for (zone, shift) in
            self.zones.iter().zip(&layout.shifts).filter(|(_, it)| **it != Point::ZERO)
        {
            edits
                .push((&zone.name, vec![("shape", written::shape(&shifted(&zone.shape, *shift)))]));
        }
        if let Some(appeal) = layout.appeal {
            for (sign, range) in scene.objects.iter().filter_map(|it| Some((it, it.sign_range?))) {
                let full = if sign.appeal > 0.0 { range / sign.appeal } else { SIGN_RANGE };
                let range = written::number((full * appeal).min(1000.0));
                edits.push((&sign.name, vec![("appeal", appeal.into()), ("sign_range", range)]));
            }
        }
        for (index, level) in scene.levels.iter().enumerate() {
            let [old, new] =
                [start, layout].map(|it| it.walkways.iter().filter(move |it| it.level == index));
            if !old.eq(new.clone()) {
                edits.push((&level.name, vec![("floors", self.floors(index, level, new))]));
            }
        }
        let edits = edits.into_iter().map(|(name, fields)| {
            Document::tuple("Edit", [name.into(), Document::record("", fields)])
        });
        let values = self.parameters.iter().zip(&layout.values).zip(&start.values);
        let values = values
            .filter(|((_, new), old)| new != old)
            .map(|(((name, _), new), _)| Change::set(name, *new));
        let written = edits.chain(self.new_signs(layout));
        written.filter_map(|change| Change::read(&change.line()).ok()).chain(values).collect()
    }

    /// The floors that are no walkways stay as they are written.
    fn floors<'a>(
        &self,
        index: usize,
        level: &Level,
        walkways: impl Iterator<Item = &'a Walkway>,
    ) -> Document {
        let all = self.document.get(&["levels", &index.to_string(), "floors"]);
        let others = all.iter().flat_map(Document::parts).zip(&level.floors);
        let others =
            others.filter(|(_, shape)| !matches!(shape, Shape::Line(..))).map(|((_, it), _)| it);
        let lines = walkways.map(|it| written::shape(&Shape::Line(it.points.clone(), it.width)));
        Document::list(others.chain(lines))
    }

    fn new_signs(&self, layout: &Layout) -> impl Iterator<Item = Document> {
        let names =
            (1..).map(|number| format!("Sign {number}")).filter(|name| !self.names.contains(name));
        let appeal = layout.appeal.unwrap_or(1.0);
        layout.signs.iter().zip(names).map(move |((goal, at), name)| {
            let goal = &self.plan.scene().zones[*goal];
            let level = (!goal.level.is_empty()).then(|| ("level", goal.level.as_str().into()));
            let fields = [("name", name.as_str().into()), ("kind", "sign".into())]
                .into_iter()
                .chain(level)
                .chain([
                    ("at", written::point(*at)),
                    ("size", written::point(Point::splat(0.2))),
                    ("sign_range", written::number(SIGN_RANGE * appeal)),
                    ("all_round", true.into()),
                    ("appeal", appeal.into()),
                    ("points_to", goal.name.as_str().into()),
                ]);
            Document::tuple("Add", [Document::record("Object", fields)])
        })
    }
}

fn shifted(shape: &Shape, by: Point) -> Shape {
    let ring = |points: &Vec<Point>| points.iter().map(|at| at + by).collect::<Vec<_>>();
    match shape {
        Shape::Rect(a, b) => Shape::Rect(a + by, b + by),
        Shape::Circle(at, radius) => Shape::Circle(at + by, *radius),
        Shape::Line(points, width) => Shape::Line(ring(points), *width),
        Shape::WithHoles(outline, holes) => {
            Shape::WithHoles(ring(outline), holes.iter().map(ring).collect())
        }
        other => Shape::Polygon(other.rings().first().map(ring).unwrap_or_default()),
    }
}
