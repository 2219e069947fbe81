//! How a layout differs from the start, for people to read.

use throng_crowd::Point;

use super::{Layout, Space, layout::Walkway, space::middle};
use crate::figures::short;

impl Space<'_> {
    /// A sentence for each change.
    pub fn in_words(&self, layout: &Layout) -> Vec<String> {
        let (start, mut all) = (&self.start, Vec::new());
        let moved = |name: &str, from: Point, to: Point| match from.distance(to) {
            ..0.05 => format!("Turn “{name}”."),
            metres => format!("Move “{name}” by {metres:.1} m, to {}.", place(to)),
        };
        for ((thing, now), was) in self.things.iter().zip(&layout.stands).zip(&start.stands) {
            all.extend((now != was).then(|| moved(&thing.name, was.at, now.at)));
        }
        for (zone, shift) in
            self.zones.iter().zip(&layout.shifts).filter(|(_, it)| **it != Point::ZERO)
        {
            all.push(moved(&zone.name, middle(zone), middle(zone) + shift));
        }
        let zones = &self.plan.scene().zones;
        all.extend(
            layout.signs.iter().map(|(goal, at)| {
                format!("Put a sign to “{}” at {}.", zones[*goal].name, place(*at))
            }),
        );
        all.extend(layout.appeal.map(|appeal| format!("Give all signs an appeal of {appeal}.")));
        for (((name, _), now), was) in self.parameters.iter().zip(&layout.values).zip(&start.values)
        {
            all.extend((now != was).then(|| format!("Set {name} to {now}, from {was}.")));
        }
        // A walkway that a new one meets is cut in two there.
        for now in &layout.walkways {
            match start.walkways.iter().find(|was| was.covers(now)) {
                Some(was) if was.width == now.width => {}
                Some(was) => {
                    let verb = if now.width > was.width { "Widen" } else { "Narrow" };
                    all.push(format!(
                        "{verb} the walkway {} to {} m, from {}.",
                        ends(now),
                        short(now.width),
                        short(was.width)
                    ));
                }
                None => {
                    all.push(format!("Add a walkway {}, {} m wide.", ends(now), short(now.width)))
                }
            }
        }
        for was in &start.walkways {
            let left: f64 =
                layout.walkways.iter().filter(|now| was.covers(now)).map(Walkway::length).sum();
            let part = if left > 0.0 { "a part of " } else { "" };
            all.extend(
                (left < was.length() - 0.2)
                    .then(|| format!("Remove {part}the walkway {}.", ends(was))),
            );
        }
        all
    }
}

impl Walkway {
    /// Whether the other runs along it.
    fn covers(&self, other: &Self) -> bool {
        let is_on = |at: Point| {
            self.sides().any(|side| super::places::nearest_on(side.into(), at).distance(at) < 0.02)
        };
        self.level == other.level
            && other.sides().all(|[a, b]| [a, a.midpoint(b), b].into_iter().all(is_on))
    }
}

fn place(at: Point) -> String {
    let at = (at * 10.0).round() / 10.0 + 0.0;
    format!("({}, {})", at.x, at.y)
}

fn ends(walkway: &Walkway) -> String {
    format!(
        "between {} and {}",
        place(walkway.points[0]),
        place(walkway.points[walkway.points.len() - 1])
    )
}
