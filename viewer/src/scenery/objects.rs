//! Objects. Each has the colour of its kind, as on the plan, and bears that word on all four sides.

use egui::Color32;
use glam::{Vec2, Vec3, vec2, vec3};
use throng_crowd::scene::Object;
use throng_widgets::theme::Colours;

use super::Site;
use crate::mesh::{Finish, Meshes, Pen};

const CASING: u32 = 0x414852;

/// An object where it is drawn.
#[derive(Clone)]
pub(crate) struct Prop {
    pub object: Object,
    pub at: Vec3,
    /// In radians.
    pub angle: f32,
    pub colour: Color32,
    is_indoors: bool,
}

#[derive(PartialEq)]
enum Style {
    /// It is walked through.
    Gate,
    /// Small, with a reader on its front.
    Post,
    Counter,
    /// Large enough for somebody to sit in.
    Booth,
    /// It serves nobody.
    Furniture,
    /// A sign that hangs over people's heads.
    Board,
}

/// The kinds of these objects, in the order that gives them their colours.
pub(crate) fn kinds(objects: &[Object]) -> Vec<String> {
    let mut kinds: Vec<_> =
        objects.iter().map(|it| it.kind.clone()).filter(|kind| !kind.is_empty()).collect();
    kinds.sort();
    kinds.dedup();
    kinds
}

/// A kind that is not there yet gets the colour that it will have.
pub(crate) fn colour_of(kind: &str, kinds: &[String], colours: &Colours) -> Color32 {
    if kind.is_empty() {
        colours.faint
    } else {
        colours.series(2 + kinds.partition_point(|known| **known < *kind))
    }
}

impl Prop {
    pub fn new(object: &Object, site: &Site, colour: Color32) -> Option<Self> {
        Some(Self {
            at: site.place(&object.level, object.at)?,
            angle: object.facing.to_radians() as f32,
            is_indoors: site.named(&object.level)?.is_indoors,
            object: object.clone(),
            colour,
        })
    }

    /// Of its depth, along its facing, and of its width.
    pub fn half(&self) -> Vec2 {
        vec2(self.object.size.1 as f32, self.object.size.0 as f32).abs() / 2.0
    }

    fn style(&self) -> Style {
        match self.half() {
            _ if !self.object.is_solid() => Style::Board,
            _ if self.object.through => Style::Gate,
            _ if self.object.service <= 0.0 => Style::Furniture,
            half if half.max_element() <= 0.4 => Style::Post,
            half if half.min_element() >= 0.7 => Style::Booth,
            _ => Style::Counter,
        }
    }

    /// The place that it points to, or else its kind.
    pub fn words(&self) -> &str {
        if self.object.points_to.is_empty() { &self.object.kind } else { &self.object.points_to }
    }

    /// Half the size of the box that bears its words, and the heights of that.
    pub fn sign(&self) -> Option<(Vec2, [f32; 2])> {
        if self.style() == Style::Board {
            let depth = if self.object.all_round { 0.6 } else { 0.05 };
            return Some((self.half().max(vec2(depth, 0.6)), [2.3, 2.62]));
        }
        let is_roofed = matches!(self.style(), Style::Gate | Style::Booth);
        (is_roofed || !self.object.kind.is_empty()).then(|| {
            if is_roofed { (self.half(), [2.2, 2.55]) } else { (Vec2::splat(0.27), [2.1, 2.32]) }
        })
    }

    pub fn height(&self) -> f32 {
        self.sign().map_or(0.5, |(_, [_, top])| top)
    }

    /// `opacity` is below 255 for a preview.
    pub fn build(&self, opacity: u8, meshes: &mut Meshes) {
        let (half, style, pen) = (self.half(), self.style(), &mut meshes.pen(self.at, self.angle));
        pen.opacity = opacity;
        match style {
            Style::Gate => {
                for side in [-1.0, 1.0] {
                    let [inner, outer] = [side * (half.y - 0.14).max(0.8 * half.y), side * half.y];
                    pen.plain(0xaab0b8).block([-half.x, inner, 0.0], [half.x, outer, 1.0]);
                    pen.paint(self.colour, Finish::Plain)
                        .block([-half.x, inner, 1.0], [half.x, outer, 1.06]);
                    pen.plain(CASING).rod(
                        vec3(0.0, inner.midpoint(outer), 1.0),
                        vec3(0.0, inner.midpoint(outer), 2.2),
                        0.03,
                    );
                }
            }
            Style::Post => {
                pen.plain(CASING).pillar(half * 0.75, [0.0, 0.9]);
                pen.paint(self.colour, Finish::Plain).pillar(half, [0.9, 1.25]);
                reader(pen, half.x, 1.08);
            }
            Style::Counter | Style::Booth => {
                pen.plain(CASING).pillar(half - 0.03, [0.0, 1.0]);
                pen.paint(self.colour, Finish::Plain).pillar(half, [1.0, 1.08]);
                reader(pen, half.x - 0.03, 0.82);
            }
            Style::Board => {}
            Style::Furniture => {
                pen.plain(CASING).pillar(half * 0.85, [0.0, 0.4]);
                pen.plain(0xa9824f).pillar(half, [0.4, 0.48]);
            }
        }
        if style == Style::Booth {
            pen.plain(0xd8d5cd).block([-half.x, -half.y, 1.08], [0.3 * half.x, half.y, 2.2]);
        }
        if let Some((sign, heights)) = self.sign() {
            if style == Style::Board {
                // It hangs from the ceiling if there is one, over a mark on the floor.
                let rod = if self.is_indoors {
                    [heights[1], heights[1] + 0.8]
                } else {
                    [0.0, heights[0]]
                };
                pen.plain(CASING).pillar(Vec2::splat(0.015), rod);
                pen.veil(self.colour, 0.6).ring(Vec3::Z * 0.01, [0.0, 0.12]);
            } else if sign != half {
                pen.plain(CASING).pillar(Vec2::splat(0.02), [0.4, heights[0]]);
            }
            pen.paint(self.colour.lerp_to_gamma(Color32::WHITE, 0.1), Finish::Glowing)
                .pillar(sign, heights);
        }
        if !matches!(style, Style::Furniture | Style::Board) {
            // Where its user stands, and an arrow the way that they look.
            let spot = vec3(half.x + 0.35, 0.0, 0.01);
            pen.veil(self.colour, 0.8).ring(spot, [0.22, 0.27]);
            pen.face(
                &[
                    spot + vec3(-0.15, 0.0, 0.0),
                    spot + vec3(0.1, 0.12, 0.0),
                    spot + vec3(0.1, -0.12, 0.0),
                ],
                Vec3::Z,
            );
        }
        if opacity == 255 && !matches!(style, Style::Gate | Style::Board) {
            pen.shade_around(-half * 0.75, half * 0.75, 0.3);
        }
    }

    /// A frame round it, as when it is pointed at.
    pub fn outline(&self, colour: Color32, meshes: &mut Meshes) {
        let (half, pen) =
            (self.half().max(Vec2::splat(0.27)) + 0.05, &mut meshes.pen(self.at, self.angle));
        let corners = [half, half * vec2(-1.0, 1.0), -half, half * vec2(1.0, -1.0), half];
        pen.paint(colour, Finish::Glowing);
        for (side, top) in corners.windows(2).map(|side| (side, self.height() + 0.05)) {
            [0.02, top]
                .into_iter()
                .for_each(|z| pen.rod(side[0].extend(z), side[1].extend(z), 0.012));
            pen.rod(side[0].extend(0.0), side[0].extend(top), 0.012);
        }
    }

    /// The lamp that tells how a service went.
    pub fn flash(&self, colour: Color32, meshes: &mut Meshes) {
        let top = self.height();
        meshes
            .pen(self.at, self.angle)
            .paint(colour, Finish::Glowing)
            .pillar(Vec2::splat(0.12), [top, top + 0.14]);
    }
}

fn reader(pen: &mut Pen, front: f32, height: f32) {
    pen.plain(0x15181d).block([front, -0.12, height - 0.12], [front + 0.01, 0.12, height + 0.12]);
    pen.paint(crate::mesh::rgb(0x4db2ff), Finish::Glowing)
        .block([front, -0.06, height - 0.06], [front + 0.02, 0.06, height + 0.06]);
}
