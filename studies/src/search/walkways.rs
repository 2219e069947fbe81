//! The moves of walkways: wider, narrower, one fewer and one more.

use geo::{Area, MinimumRotatedRect, Polygon};
use throng_crowd::{
    Point,
    scene::{self, Shape},
};
use throng_runtime::Random;

use super::{
    Space,
    layout::{Layout, Walkway},
    places::{either, to_centimetres},
    space::{area, index},
};
use crate::runs::Outcome;

/// Two can just pass.
const NARROWEST: f64 = 1.0;
const WIDEST: f64 = 30.0;
/// What a width changes by at the lowest temperature.
const STEP: f64 = 0.5;

impl Space<'_> {
    /// The indices of the walkways whose middle is in the region.
    pub fn open_walkways(&self, layout: &Layout) -> Vec<usize> {
        let is_open = |it: &Walkway| {
            let middle =
                it.points[(it.points.len() - 1) / 2].midpoint(it.points[it.points.len() / 2]);
            self.allows(&self.plan.scene().levels[it.level].name, middle)
        };
        (0..layout.walkways.len()).filter(|index| is_open(&layout.walkways[*index])).collect()
    }

    /// The same, from the one with the fewest people to a metre to the one with the most.
    fn by_use(&self, layout: &Layout, outcome: &Outcome) -> Vec<usize> {
        let used = |walkway: &Walkway| {
            let Some(heat) = outcome.heat.get(&self.plan.scene().levels[walkway.level].name) else {
                return 0.0;
            };
            let along = |[a, b]: [Point; 2]| {
                let across = (b - a).normalize_or_zero().perp() * walkway.width / 3.0;
                let at = |n: u32| {
                    a.lerp(b, (f64::from(n / 3) + 0.5) / 16.0) + across * (f64::from(n % 3) - 1.0)
                };
                (0..48).map(|n| heat.at(at(n))).sum::<f64>() * a.distance(b)
            };
            walkway.sides().map(along).sum::<f64>() * walkway.width / walkway.length()
        };
        let mut all: Vec<_> = self
            .open_walkways(layout)
            .into_iter()
            .map(|it| (it, used(&layout.walkways[it])))
            .collect();
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        all.into_iter().map(|(index, _)| index).collect()
    }

    /// Mostly widens a busy one, and otherwise narrows a quiet one or any.
    pub fn change_width(
        &self,
        layout: &mut Layout,
        outcome: &Outcome,
        heat: f64,
        random: &mut Random,
    ) -> Option<()> {
        let mut order = self.by_use(layout, outcome);
        let change = STEP * heat * if random.unit() < 0.7 { 1.0 } else { -1.0 };
        if change > 0.0 || random.unit() < 0.5 {
            order.reverse();
        }
        let chosen = mostly_first(&order, random)?;
        let width = &mut layout.walkways[chosen].width;
        *width = (*width + change).clamp(NARROWEST.min(*width), WIDEST.max(*width));
        self.pay(layout, outcome, chosen);
        Some(())
    }

    pub fn change_network(
        &self,
        layout: &mut Layout,
        outcome: &Outcome,
        random: &mut Random,
    ) -> Option<()> {
        let mut order = self.by_use(layout, outcome);
        if random.unit() < 0.5 {
            layout.walkways.remove(mostly_first(&order, random)?);
        } else {
            order.reverse();
            self.cross_loop(layout, mostly_first(&order, random)?, random)?;
            self.pay(layout, outcome, layout.walkways.len() - 1);
        }
        Some(())
    }

    /// Narrows the quietest walkways, but for one, until there is no more area than is allowed.
    fn pay(&self, layout: &mut Layout, outcome: &Outcome, spared: usize) {
        let Some(most) = self.search.most_area else { return };
        let order = self.by_use(layout, outcome);
        let level = layout.walkways[spared].level;
        let others = area(&self.plan) - rings_area(&self.outlines(&self.start, level));
        let over = |layout: &Layout| {
            others + rings_area(&self.outlines(layout, level)) - most * area(&self.plan)
        };
        let mut debt = over(layout);
        for index in order.into_iter().filter(|index| *index != spared) {
            let walkway = &mut layout.walkways[index];
            if debt > 0.0 && walkway.level == level && walkway.width > NARROWEST {
                // Where walkways meet, narrowing one gains nothing.
                let less = (12.0 * debt / walkway.length()).ceil() / 10.0;
                walkway.width = (((walkway.width - less) * 100.0).round() / 100.0).max(NARROWEST);
                debt = over(layout);
            }
        }
    }

    fn outlines(&self, layout: &Layout, index: usize) -> Vec<Vec<Point>> {
        let mut level = self.plan.scene().levels[index].clone();
        level.floors.retain(|shape| !matches!(shape, Shape::Line(..)));
        let own = layout.walkways.iter().filter(|it| it.level == index);
        level.floors.extend(own.map(|it| Shape::Line(it.points.clone(), it.width)));
        level.outlines()
    }

    /// Adds a walkway the short way across a block beside this one, unless a building is in the way.
    fn cross_loop(&self, layout: &mut Layout, beside: usize, random: &mut Random) -> Option<()> {
        let Walkway { level, ref points, width } = layout.walkways[beside];
        let side = index(points.len() - 1, random);
        let (a, b) = (points[side], points[side + 1]);
        let inside =
            a.midpoint(b) + (b - a).try_normalize()?.perp() * (width / 2.0 + 0.5) * either(random);
        let outlines = self.outlines(layout, level);
        let around =
            outlines.iter().filter(|ring| scene::contains(std::slice::from_ref(ring), inside));
        let block = around
            .map(|ring| polygon(ring))
            .min_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
        let frame =
            block.filter(|_| !scene::contains(&outlines, inside))?.minimum_rotated_rect()?;
        let corner = |index: usize| frame.exterior().0.get(index).map(|it| Point::new(it.x, it.y));
        let mut sides = [corner(1)? - corner(0)?, corner(2)? - corner(1)?];
        sides.sort_by(|a, b| a.length().total_cmp(&b.length()));
        let middle = corner(0)?.midpoint(corner(2)?) + sides[1] * (random.unit() - 0.5) * 0.4;

        let mut join = |way: Point| {
            let (index, side, at) = first_crossing(&layout.walkways, level, middle, way)?;
            let whole = layout.walkways[index].clone();
            let halves = [
                [&whole.points[..=side], &[at]].concat(),
                [&[at], &whole.points[side + 1..]].concat(),
            ];
            let halves = halves.map(|points| Walkway { points, ..whole.clone() });
            layout
                .walkways
                .splice(index..=index, halves.into_iter().filter(|it| it.length() > 0.05));
            Some((at, whole.width))
        };
        let ((from, one), (to, other)) = (join(sides[0])?, join(-sides[0])?);
        let scenery = &self.plan.scene().levels[level];
        let steps = from.distance(to).ceil().max(1.0) as u32;
        let along: Vec<_> =
            (0..=steps).map(|step| from.lerp(to, f64::from(step) / f64::from(steps))).collect();
        let is_built_on = scenery
            .buildings
            .iter()
            .map(|it| it.shape.rings())
            .any(|rings| along.iter().any(|at| scene::contains(&rings, *at)));
        layout.walkways.push(Walkway {
            level,
            points: vec![from, to],
            width: (one.midpoint(other) * 100.0).round() / 100.0,
        });
        (!is_built_on && self.allows(&scenery.name, from.midpoint(to))).then_some(())
    }
}

/// Four times in five one of the first fifth, and otherwise any.
fn mostly_first(order: &[usize], random: &mut Random) -> Option<usize> {
    let among = if random.unit() < 0.8 { order.len().div_ceil(5) } else { order.len() };
    order.get(index(among, random)).copied()
}

/// The walkway that a ray meets first, which of its sides, and where.
fn first_crossing(
    walkways: &[Walkway],
    level: usize,
    from: Point,
    way: Point,
) -> Option<(usize, usize, Point)> {
    let own = walkways.iter().enumerate().filter(|(_, it)| it.level == level);
    let crossings = own.flat_map(|(index, walkway)| {
        walkway.sides().enumerate().filter_map(move |(side, [a, b])| {
            let (ahead, along) = ((a - from).perp_dot(b - a), (a - from).perp_dot(way));
            let [ahead, along] = [ahead, along].map(|it| it / way.perp_dot(b - a));
            (ahead > 0.0 && (0.0..=1.0).contains(&along))
                .then(|| (ahead, (index, side, to_centimetres(a.lerp(b, along)))))
        })
    });
    crossings.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, crossing)| crossing)
}

fn polygon(ring: &[Point]) -> Polygon {
    Polygon::new(ring.iter().map(|at| (at.x, at.y)).collect(), Vec::new())
}

/// Holes run the other way round than outlines.
fn rings_area(rings: &[Vec<Point>]) -> f64 {
    rings.iter().map(|ring| polygon(ring).signed_area()).sum::<f64>().abs()
}
