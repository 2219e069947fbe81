//! From an element's representation to a solid.

use std::{cell::Cell, collections::HashMap};

use glam::{DAffine3, DVec3};
use throng_crowd::Point;

use super::{
    place::{self, DEEPEST, coordinates, placement, vector},
    profile,
    solid::{Face, Solid},
    step::{Item, Model, Value},
};
use crate::plan::{Notes, areas};

/// The metres that stand for the endless sides of half of space.
const FAR: f64 = 500.0;
/// The most solids in one element. Those that share parts could have any number.
const MOST_SOLIDS: usize = 20_000;

pub(super) struct Bodies<'a> {
    /// The model's units in metres and radians.
    pub length: f64,
    angle: f64,
    /// By id: the elements that each is made of, and the openings in it.
    parts: HashMap<u64, Vec<Item<'a>>>,
    openings: HashMap<u64, Vec<Item<'a>>>,
    solids_left: Cell<usize>,
}

impl<'a> Bodies<'a> {
    pub fn new(model: &'a Model<'a>, notes: &mut Notes) -> Self {
        let length = place::unit(model, "LENGTHUNIT").unwrap_or_else(|| {
            notes.guessed(
                "the unit is metres, since the model names none",
                "export it again with its units",
                None,
            );
            1.0
        });
        let (mut parts, mut openings) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        for relation in model.all(&["RELAGGREGATES", "RELVOIDSELEMENT"]) {
            let Some(whole) = relation.link(4) else { continue };
            parts.entry(whole.id).or_default().extend(relation.links(5));
            openings.entry(whole.id).or_default().extend(relation.link(5));
        }
        Self {
            length,
            angle: place::unit(model, "PLANEANGLEUNIT").unwrap_or(1.0),
            parts,
            openings,
            solids_left: Cell::new(0),
        }
    }

    pub fn parts(&self, whole: &Item) -> &[Item<'a>] {
        self.parts.get(&whole.id).map_or(&[], Vec::as_slice)
    }

    pub fn openings(&self, host: &Item) -> &[Item<'a>] {
        self.openings.get(&host.id).map_or(&[], Vec::as_slice)
    }

    /// An element's body, or else those of its parts. Its openings are not cut out.
    pub fn of(&self, element: &Item, notes: &mut Notes) -> Solid {
        self.solids_left.set(MOST_SOLIDS);
        let is_fabric = |it: &&Item| {
            !["RAILING", "DOOR", "COVERING"].iter().any(|kind| it.kind.starts_with(kind))
        };
        let parts = self.parts(element).iter().filter(is_fabric);
        self.own(element, notes)
            .unwrap_or_else(|| Solid::All(parts.filter_map(|it| self.own(it, notes)).collect()))
    }

    fn own(&self, element: &Item, notes: &mut Notes) -> Option<Solid> {
        let all: Vec<_> = element.link(6)?.links(2).collect();
        let named = |name: &str| all.iter().find(|it| it.text(1).eq_ignore_ascii_case(name));
        let body = ["Body", "Facetation", "Body-FallBack", "Reference", "", "Box"]
            .into_iter()
            .find_map(named)?;
        let place = DAffine3::from_scale(DVec3::splat(self.length)) * placement(element, 5);
        Some(self.items(body, place, 0, notes))
    }

    fn items(
        &self,
        representation: &Item,
        place: DAffine3,
        depth: usize,
        notes: &mut Notes,
    ) -> Solid {
        let solid = |item: Item| {
            let solid = self.solid(&item, place, depth, notes).filter(|it| {
                it.faces().into_iter().flatten().flatten().all(|at| at.length() < 1e8)
            });
            if solid.is_none() {
                notes.left_out(
                    &format!("a shape of the kind IFC{}", item.kind),
                    "export the model with tessellated geometry",
                    item.at,
                );
            }
            solid
        };
        Solid::All(representation.links(3).filter_map(solid).collect())
    }

    fn solid(&self, it: &Item, place: DAffine3, depth: usize, notes: &mut Notes) -> Option<Solid> {
        self.solids_left
            .set(self.solids_left.get().checked_sub(1).filter(|_| depth < 4 * DEEPEST)?);
        let placed = |faces: Vec<Face>| {
            Solid::Within(
                faces
                    .into_iter()
                    .map(|face| {
                        face.into_iter()
                            .map(|ring| {
                                ring.into_iter().map(|at| place.transform_point3(at)).collect()
                            })
                            .collect()
                    })
                    .collect(),
            )
        };
        let block = |size: DVec3, place| {
            let half = size.truncate() / 2.0;
            Solid::prism(
                &[areas::rectangle(half, [Point::X * half, Point::Y * half])],
                [DVec3::ZERO, DVec3::Z * size.z],
                place,
            )
        };
        let size = || Some(DVec3::new(it.number(1)?, it.number(2)?, it.number(3)?));
        Some(match &*it.kind {
            "EXTRUDEDAREASOLID" | "EXTRUDEDAREASOLIDTAPERED" => {
                let way = vector(it, 2)?.normalize_or_zero() * it.number(3)?;
                Solid::prism(
                    &profile::rings(&it.link(0)?, self.angle, 0)?,
                    [DVec3::ZERO, way],
                    place * placement(it, 1),
                )
            }
            "MAPPEDITEM" => {
                let source = it.link(0)?;
                self.items(
                    &source.link(1)?,
                    place * placement(it, 1) * placement(&source, 0),
                    depth + 4,
                    notes,
                )
            }
            "BOOLEANCLIPPINGRESULT" | "BOOLEANRESULT" => {
                let first = self.solid(&it.link(1)?, place, depth + 1, notes)?;
                let Some(second) =
                    it.link(2).and_then(|it| self.solid(&it, place, depth + 1, notes))
                else {
                    return Some(first);
                };
                match it.word(0) {
                    "UNION" => Solid::All(vec![first, second]),
                    "INTERSECTION" => Solid::Both([first, second].into()),
                    _ => Solid::Less([first, second].into()),
                }
            }
            "HALFSPACESOLID" | "BOXEDHALFSPACE" | "POLYGONALBOUNDEDHALFSPACE" => {
                self.half_space(it, place)?
            }
            "CSGSOLID" => self.solid(&it.link(0)?, place, depth + 1, notes)?,
            "BLOCK" => block(size()?, place * placement(it, 0)),
            "BOUNDINGBOX" => block(size()?, place * DAffine3::from_translation(vector(it, 0)?)),
            "FACETEDBREP" | "FACETEDBREPWITHVOIDS" | "ADVANCEDBREP" | "ADVANCEDBREPWITHVOIDS" => {
                placed(shell(&it.link(0)?))
            }
            "FACEBASEDSURFACEMODEL" | "SHELLBASEDSURFACEMODEL" => {
                Solid::All(it.links(0).map(|it| placed(shell(&it))).collect())
            }
            "TRIANGULATEDFACESET" | "POLYGONALFACESET" => placed(face_set(it)?),
            _ => return None,
        })
    }

    fn half_space(&self, it: &Item, place: DAffine3) -> Option<Solid> {
        let far = FAR / self.length;
        let square = areas::rectangle(Point::ZERO, [Point::X * far, Point::Y * far]);
        // If the flag agrees, the plane's normal points away from the solid.
        let way = DVec3::Z * if it.word(1) == "T" { -far } else { far };
        let half = Solid::prism(&[square], [DVec3::ZERO, way], place * placement(&it.link(0)?, 0));
        if it.kind != "POLYGONALBOUNDEDHALFSPACE" {
            return Some(half);
        }
        let bound = profile::curve(&it.link(3)?, self.angle, 0)?;
        Some(Solid::Both(
            [Solid::prism(&[bound], [-way, way], place * placement(it, 2)), half].into(),
        ))
    }
}

/// A curved edge counts as the straight one between its ends.
fn shell(shell: &Item) -> Vec<Face> {
    let ring = |bound: Item| {
        let corner = |it: Item| match &*it.kind {
            "ORIENTEDEDGE" => vector(&it.link(2)?.link(usize::from(it.word(3) == "F"))?, 0),
            _ => Some(coordinates(it.value(0))),
        };
        Some(bound.link(0)?.links(0).filter_map(corner).collect())
    };
    shell.links(0).map(|face| face.links(0).filter_map(ring).collect()).collect()
}

fn face_set(set: &Item) -> Option<Vec<Face>> {
    let points: Vec<_> = set.link(0)?.value(0).list().iter().map(coordinates).collect();
    let is_triangles = set.kind == "TRIANGULATEDFACESET";
    let renumbered = set.value(if is_triangles { 4 } else { 3 }).numbers();
    let ring = |indices: &Value| -> Option<Vec<DVec3>> {
        let nth = |number: f64| (number as usize).checked_sub(1);
        let point = |number: f64| {
            points.get(nth(renumbered.get(nth(number)?).copied().unwrap_or(number))?).copied()
        };
        indices.numbers().into_iter().map(point).collect()
    };
    match is_triangles {
        true => set.value(3).list().iter().map(|it| Some(vec![ring(it)?])).collect(),
        false => set
            .links(2)
            .map(|face| [face.value(0)].into_iter().chain(face.value(1).list()).map(ring).collect())
            .collect(),
    }
}
