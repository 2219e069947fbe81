//! Walkways for a town that does not exist, by cutting blocks in two until they are small.

use throng_crowd::Point;
use throng_runtime::{Problem, Random};

use super::{
    Choices, NewProject, Notes,
    streets::{Streets, Tags},
};

/// A block with a longer side than this is cut.
const BLOCK: f64 = 90.0;

/// A town of this width and depth in metres, with a starter crowd, and with goals for signs.
pub fn generate_walkways(size: Point, seed: u64) -> Result<NewProject, Problem> {
    if !size.to_array().iter().all(|side| (50.0..=3000.0).contains(side)) {
        let problem = Problem::error(format!("a town cannot be {} by {} m", size.x, size.y));
        return Err(problem.with_mend("give each side 50 to 3000 m"));
    }
    let corners = [Point::ZERO, size.with_y(0.0), size, size.with_x(0.0)];
    let mut lines: Vec<_> = (0..4).map(|side| [corners[side], corners[(side + 1) % 4]]).collect();
    let (mut blocks, mut random) = (vec![corners], Random::new(seed));
    while let Some(mut block) = blocks.pop() {
        let length =
            |block: &[Point; 4]| block[0].distance(block[1]).midpoint(block[3].distance(block[2]));
        let turned = [block[1], block[2], block[3], block[0]];
        block = if length(&turned) > length(&block) { turned } else { block };
        if length(&block) > BLOCK {
            let ([a, b, c, d], share) = (block, 0.38 + 0.24 * random.unit());
            let [near, far] = [(a, b), (d, c)].map(|(from, to)| {
                from.lerp(to, share + (random.unit() - 0.5) * 16.0 / length(&block))
            });
            lines.push([near, far]);
            blocks.extend([[a, near, far, d], [near, b, c, far]]);
        }
    }
    let (mut streets, mut notes) = (Streets::default(), Notes::default());
    let tags = Tags([("width".to_owned(), "4".to_owned())].into());
    for [from, to] in &lines {
        // With a point wherever another line ends on it, so that it is cut there.
        let is_on =
            |at: &&Point| from.distance(**at) + at.distance(*to) < from.distance(*to) + 1e-7;
        let mut points: Vec<_> = lines.iter().flatten().filter(is_on).copied().collect();
        points.sort_by(|a, b| a.distance(*from).total_cmp(&b.distance(*from)));
        streets.add_way(points, &tags, None, &mut notes);
    }
    streets.drawing()?.into_project("Walkways", &Choices::default(), &mut notes)
}
