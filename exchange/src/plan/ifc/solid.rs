//! Solids, and what they cover of a plan.

use geo::{BooleanOps, MultiPolygon};
use glam::{DAffine3, DVec3};
use throng_crowd::Point;

use crate::plan::areas::{self, Ring};

/// An outline and its holes, in one plane.
pub(super) type Face = Vec<Vec<DVec3>>;

/// In metres, where it stands in the world.
pub(super) enum Solid {
    /// What a closed surface is around.
    Within(Vec<Face>),
    Less(Box<[Self; 2]>),
    Both(Box<[Self; 2]>),
    All(Vec<Self>),
}

impl Solid {
    /// Outlines in the plane z = 0 of `place`, swept from one offset to another.
    pub fn prism(rings: &[Ring], [from, to]: [DVec3; 2], place: DAffine3) -> Self {
        let at = |point: &Point, offset: DVec3| place.transform_point3(point.extend(0.0) + offset);
        let end = |offset| {
            rings.iter().map(|ring| ring.iter().map(|it| at(it, offset)).collect()).collect()
        };
        let sides = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let sides = sides.map(|(a, b)| vec![vec![at(a, from), at(b, from), at(b, to), at(a, to)]]);
        Self::Within([end(from), end(to)].into_iter().chain(sides).collect())
    }

    /// Those of all that it is made from, before anything is cut away.
    pub fn faces(&self) -> Vec<&Face> {
        match self {
            Self::Within(faces) => faces.iter().collect(),
            Self::Less(pair) | Self::Both(pair) => pair[0].faces(),
            Self::All(parts) => parts.iter().flat_map(Self::faces).collect(),
        }
    }

    /// Its lowest and highest, which are the wrong way round if it is empty.
    pub fn heights(&self) -> [f64; 2] {
        let all = self.faces().into_iter().flatten().flatten();
        all.fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at.z), high.max(at.z)])
    }

    /// Where it is cut through at a height. A point is inside if an odd number of faces lie over it.
    pub fn section(&self, height: f64) -> MultiPolygon {
        match self {
            Self::Within(faces) => {
                let over = faces.iter().flatten().map(|ring| above(ring, height));
                areas::odd(&over.filter(|ring| areas::size(ring) > 1e-9).collect::<Vec<_>>())
            }
            Self::Less(pair) => pair[0].section(height).difference(&pair[1].section(height)),
            Self::Both(pair) => pair[0].section(height).intersection(&pair[1].section(height)),
            Self::All(parts) => areas::union(parts.iter().map(|part| part.section(height))),
        }
    }

    /// All that it lies over.
    pub fn shadow(&self) -> MultiPolygon {
        match self {
            Self::Within(faces) => areas::union(
                faces
                    .iter()
                    .map(flat)
                    .filter(|it| it.first().is_some_and(|ring| areas::size(ring) > 1e-9))
                    .map(|it| areas::odd(&it)),
            ),
            Self::All(parts) => areas::union(parts.iter().map(Self::shadow)),
            cut => {
                let [low, high] = cut.heights();
                areas::union([0.02, 0.5, 0.98].map(|share| cut.section(low + share * (high - low))))
            }
        }
    }
}

/// As it is seen from above.
pub(super) fn flat(face: &Face) -> Vec<Ring> {
    face.iter().map(|ring| ring.iter().map(|at| at.truncate()).collect()).collect()
}

/// The part of a ring over a height, as it is seen from above.
fn above(ring: &[DVec3], height: f64) -> Ring {
    let mut part = Ring::new();
    for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        part.extend((a.z > height).then(|| a.truncate()));
        if (a.z > height) != (b.z > height) {
            // From the lower end, so that the two faces at an edge get the very same point.
            let (low, high) = if a.z < b.z { (a, b) } else { (b, a) };
            part.push(low.lerp(*high, (height - low.z) / (high.z - low.z)).truncate());
        }
    }
    part
}
