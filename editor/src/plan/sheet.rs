//! Laying the levels out side by side, and getting from their metres to the screen.

use std::{collections::BTreeSet, sync::Arc};

use egui::{Color32, Pos2, Rect, Vec2, vec2};
use throng_crowd::{Floor, LevelId, Plan, Point};
use throng_widgets::theme;

/// The room around the sheet when it fits, in screen points: for the levels' names, above all.
const MARGIN: Vec2 = vec2(32.0, 56.0);

pub(super) struct Sheet {
    pub plan: Arc<Plan>,
    /// From the top of the building down.
    pub levels: Vec<Level>,
    /// The kinds of object.
    pub kinds: Vec<String>,
    /// In metres, with y down. Zero until the levels are arranged.
    size: Point,
}

pub(super) struct Level {
    pub id: LevelId,
    pub floor: Arc<Floor>,
    pub triangles: Arc<[[Point; 3]]>,
    /// Its north-west corner on the plan, its size, and where that corner lies on the sheet.
    pub corner: Point,
    size: Point,
    offset: Point,
}

#[derive(Clone, Copy)]
pub(super) struct Camera {
    /// The point of the sheet in the middle of the view.
    middle: Point,
    /// Screen points to the metre.
    pub scale: f64,
}

/// From one level's metres to the screen.
#[derive(Clone, Copy)]
pub(super) struct Lens {
    origin: Point,
    pub scale: f64,
}

impl Sheet {
    pub fn new(plan: Arc<Plan>, earlier: Option<&Self>) -> Self {
        let level = |(id, floor): (LevelId, &Arc<Floor>)| {
            let same = earlier
                .iter()
                .flat_map(|sheet| &sheet.levels)
                .find(|level| Arc::ptr_eq(&level.floor, floor));
            let vehicles =
                plan.vehicles().filter(|(_, vehicle)| plan.level(&vehicle.level) == Some(id));
            let is_here = |(name, _): &(String, Point)| plan.level(name) == Some(id);
            let stairs =
                plan.scene().stairs.iter().filter(|it| is_here(&it.from) || is_here(&it.to));
            let [least, most] = (vehicles.filter_map(|(id, _)| plan.vehicle_outline(id)))
                .chain(stairs.map(|it| it.footprint()))
                .flatten()
                .fold(floor.bounds(), |[least, most], at| [least.min(at), most.max(at)]);
            Level {
                id,
                floor: floor.clone(),
                triangles: same
                    .map_or_else(|| floor.triangles().into(), |level| level.triangles.clone()),
                corner: Point::new(least.x, most.y),
                size: most - least,
                offset: Point::ZERO,
            }
        };
        let mut levels: Vec<_> = plan.floors().map(level).collect();
        levels.sort_by(|a, b| b.floor.elevation().total_cmp(&a.floor.elevation()));
        let kinds: BTreeSet<_> =
            plan.objects().map(|(_, it)| it.kind.clone()).filter(|kind| !kind.is_empty()).collect();
        Self { levels, kinds: kinds.into_iter().collect(), size: Point::ZERO, plan }
    }

    pub fn is_arranged(&self) -> bool {
        self.size != Point::ZERO
    }

    /// Puts the levels in rows, as many to a row as shows them largest.
    pub fn arrange(&mut self, view: Vec2) {
        let mut scale = |columns: usize| (point(view) / self.put_in_rows(columns)).min_element();
        let best =
            (1..=12).map(|columns| (columns, scale(columns))).max_by(|a, b| a.1.total_cmp(&b.1));
        self.size = self.put_in_rows(best.map_or(1, |(columns, _)| columns));
    }

    fn put_in_rows(&mut self, columns: usize) -> Point {
        let gap = self.levels.iter().map(|level| level.size.max_element()).fold(0.0, f64::max)
            * Point::new(0.04, 0.08);
        let mut size = Point::ZERO;
        for row in self.levels.chunks_mut(columns) {
            let (mut x, height) = (0.0, row.iter().map(|level| level.size.y).fold(0.0, f64::max));
            for level in row {
                level.offset = Point::new(x, size.y + (height - level.size.y) / 2.0);
                x += level.size.x + gap.x;
            }
            size = Point::new(size.x.max(x), size.y + height + gap.y);
        }
        size - gap
    }

    pub fn fit(&self, area: Rect) -> Camera {
        let scale =
            (point((area.size() - MARGIN).max(Vec2::splat(20.0))) / self.size).min_element();
        Camera { middle: self.size / 2.0 - Point::Y * 10.0 / scale, scale }
    }

    pub fn lens(&self, id: LevelId, camera: Camera, area: Rect) -> Option<Lens> {
        let level = self.levels.iter().find(|level| level.id == id)?;
        let on_sheet = level.offset - level.corner * Point::new(1.0, -1.0);
        Some(Lens {
            origin: point(area.center().to_vec2()) + (on_sheet - camera.middle) * camera.scale,
            scale: camera.scale,
        })
    }

    /// Objects take their colours from the middle of the series, and people from its start.
    pub fn colour_of(&self, kind: &str) -> Color32 {
        self.kinds
            .iter()
            .position(|known| known == kind)
            .map_or(theme::LINE, |index| theme::series(2 + index))
    }
}

impl Camera {
    /// Zoomed about a point, given from the middle of the view, and then dragged.
    pub fn moved(self, about: Vec2, zoom: f64, drag: Vec2) -> Self {
        let scale = (self.scale * zoom).clamp(0.002, 200.0);
        Self {
            middle: self.middle + point(about) / self.scale - point(about + drag) / scale,
            scale,
        }
    }
}

impl Lens {
    pub fn place(self, at: Point) -> Pos2 {
        let at = self.origin + at * Point::new(self.scale, -self.scale);
        Pos2::new(at.x as f32, at.y as f32)
    }

    pub fn ring(self, ring: &[Point]) -> Vec<Pos2> {
        ring.iter().map(|at| self.place(*at)).collect()
    }
}

fn point(vector: Vec2) -> Point {
    Point::new(vector.x.into(), vector.y.into())
}
