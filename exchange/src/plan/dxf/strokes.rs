//! All that is drawn on each layer, with the blocks put in their places.

use glam::DAffine2;
use indexmap::IndexMap;
use throng_crowd::Point;
use throng_runtime::Problem;

use super::{
    curves,
    records::{File, Record, unescaped},
    roles,
};
use crate::plan::{
    Notes,
    areas::{self, Ring},
};

const DEEPEST: usize = 32;
/// Of points and entities together. Blocks within blocks can ask for any number.
const MOST_WORK: usize = 5_000_000;

#[derive(Default)]
pub(super) struct Layer {
    /// Each with its width, if it has one.
    pub lines: Vec<(Ring, f64)>,
    /// The outlines of each hatch.
    pub fills: Vec<Vec<Ring>>,
}

struct Pen<'a> {
    file: &'a File<'a>,
    layers: IndexMap<String, Layer>,
    work: usize,
    /// The layer of its own that a door is being drawn on.
    doors: Option<String>,
    notes: &'a mut Notes,
}

impl Layer {
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.lines
            .iter()
            .map(|(line, _)| line)
            .chain(self.fills.iter().flatten())
            .flatten()
            .copied()
    }

    pub fn scale(&mut self, by: f64) {
        self.lines.iter_mut().for_each(|(_, width)| *width *= by);
        let lines = self.lines.iter_mut().map(|(line, _)| line);
        lines.chain(self.fills.iter_mut().flatten()).flatten().for_each(|at| *at *= by);
    }
}

pub(super) fn layers(file: &File, notes: &mut Notes) -> Result<IndexMap<String, Layer>, Problem> {
    let mut pen = Pen { file, layers: IndexMap::new(), work: 0, doors: None, notes };
    file.entities.iter().try_for_each(|entity| pen.draw(entity, DAffine2::IDENTITY, "0", 0))?;
    pen.layers.sort_keys();
    Ok(pen.layers)
}

/// Takes out the few lines that lie very far from all the rest, which would pass for the plan's size.
pub(super) fn drop_strays(layers: &mut IndexMap<String, Layer>, notes: &mut Notes) {
    let mut points: Vec<_> = layers.values().flat_map(Layer::points).collect();
    let Some(last) = points.len().checked_sub(1) else { return };
    let middle = [0, 1].map(|axis| {
        points.select_nth_unstable_by(last / 2, |a, b| a[axis].total_cmp(&b[axis])).1[axis]
    });
    let distance = |at: &Point| at.distance(middle.into());
    let usual = distance(
        points.select_nth_unstable_by(last * 3 / 4, |a, b| distance(a).total_cmp(&distance(b))).1,
    );
    for layer in layers.values_mut().filter(|_| usual > 0.0) {
        for _ in layer
            .lines
            .extract_if(.., |(line, _)| line.iter().all(|at| distance(at) > 300.0 * usual))
        {
            notes.left_out(
                "a line that lies very far from all the rest",
                "delete it from the drawing",
                None,
            );
        }
    }
}

impl Pen<'_> {
    /// What is on layer 0 of a block is on the layer that the block is put on.
    fn draw(
        &mut self,
        entity: &Record,
        place: DAffine2,
        outer: &str,
        depth: usize,
    ) -> Result<(), Problem> {
        self.work += 1;
        if depth > DEEPEST || self.work > MOST_WORK {
            let what = if depth > DEEPEST {
                "a block contains itself"
            } else {
                "the drawing has more than five million points"
            };
            return Err(Problem::error(what)
                .with_mend("save just the floors and walls, without blocks")
                .at(entity.at));
        }
        let layer = entity.text(8).filter(|it| *it != "0").map_or(outer.to_owned(), unescaped);
        let place = place
            * DAffine2::from_scale(Point::new(
                if curves::is_mirrored(entity) { -1.0 } else { 1.0 },
                1.0,
            ));
        if entity.kind == "INSERT" {
            return self.insert(entity, place, &layer, depth);
        }
        let Some(rings) = curves::of(entity) else {
            let is_writing = ["TEXT", "DIMENSION", "LEADER", "ATTDEF", "POINT", "VIEWPORT"]
                .iter()
                .any(|it| entity.kind.contains(it));
            match is_writing {
                true => self.notes.left_out(
                    "a text, dimension or point",
                    "nothing need be done",
                    entity.at,
                ),
                false => self.notes.left_out(
                    &format!("an entity of the kind {}", entity.kind),
                    "explode it into lines if it matters",
                    entity.at,
                ),
            }
            return Ok(());
        };
        let placed =
            |ring: Ring| ring.into_iter().map(|at| place.transform_point2(at)).collect::<Ring>();
        let rings: Vec<_> = rings
            .into_iter()
            .map(placed)
            .filter(|it| it.len() > 1 && areas::is_sound(it))
            .collect();
        self.work += rings.iter().map(Vec::len).sum::<usize>();
        let width = match entity.kind {
            "LWPOLYLINE" | "POLYLINE" => entity.number(43).or(entity.number(40)).unwrap_or(0.0),
            _ => 0.0,
        };
        let (own, width) = (
            self.layers.entry(self.doors.clone().unwrap_or(layer)).or_default(),
            width * place.matrix2.determinant().abs().sqrt(),
        );
        match entity.kind {
            "HATCH" | "SOLID" | "TRACE" => own.fills.push(rings),
            _ => own.lines.extend(rings.into_iter().map(|ring| (ring, width))),
        }
        Ok(())
    }

    fn insert(
        &mut self,
        insert: &Record,
        place: DAffine2,
        layer: &str,
        depth: usize,
    ) -> Result<(), Problem> {
        let name = insert.text(2).unwrap_or_default();
        let Some((block, entities)) =
            self.file.blocks.get(&name.to_uppercase()).filter(|(_, all)| !all.is_empty())
        else {
            self.notes.left_out(
                &format!("the block `{name}`, which is empty or in another file"),
                "bind it into the drawing",
                insert.at,
            );
            return Ok(());
        };
        let (sin, cos) = libm::sincos(insert.number(50).unwrap_or(0.0).to_radians());
        let turned =
            DAffine2::from_cols(Point::new(cos, sin), Point::new(-sin, cos), insert.point(10));
        let scale =
            DAffine2::from_scale([41, 42].map(|code| insert.number(code).unwrap_or(1.0)).into());
        let [columns, rows] = [70, 71].map(|code| insert.flags(code).clamp(1, 100_000));
        let pitch = Point::from([44, 45].map(|code| insert.number(code).unwrap_or(0.0)));
        let outer = self.doors.clone();
        if roles::is_stray_door(&unescaped(name), layer) {
            self.doors.get_or_insert_with(|| format!("{layer} (doors)"));
        }
        for index in 0..columns * rows {
            let shift = DAffine2::from_translation(
                pitch * Point::new((index % columns) as f64, (index / columns) as f64),
            );
            let place =
                place * turned * shift * scale * DAffine2::from_translation(-block.point(10));
            entities.iter().try_for_each(|entity| self.draw(entity, place, layer, depth + 1))?;
        }
        self.doors = outer;
        Ok(())
    }
}
