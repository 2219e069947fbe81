//! Where the watched person is making for.

use glam::{Vec2, Vec3};

use crate::{mesh::Meshes, moment::Moment};

/// Their route as a band on the floor, and a post at its end, which may be on another level.
pub(crate) fn draw(moment: &Moment, meshes: &mut Meshes) {
    let (site, colour) = (moment.site, moment.colours.lit);
    let Some(insight) = moment.snapshot.insight.as_ref().filter(|_| moment.desk.watched.is_some())
    else {
        return;
    };
    let (person, half) = (&insight.person, (0.0015 * moment.scale()).max(0.04));
    let Some(storey) = site.storey(person.spot.level) else { return };
    let feet = site.local(person.spot.at - person.velocity * moment.lag);
    let points: Vec<_> = [feet]
        .into_iter()
        .chain(
            insight.route.iter().map(|at| site.local(*at)).skip_while(|at| at.distance(feet) < 0.3),
        )
        .collect();
    let pen = &mut meshes.pen(Vec3::Z * storey.base, 0.0);
    // On stairs they are off that floor.
    for pair in
        points.windows(2).filter(|_| (site.height(person.height) - storey.base).abs() < 0.05)
    {
        let side = (pair[1] - pair[0]).normalize_or_zero().perp() * half;
        pen.veil(colour, 0.9).face(
            &[pair[0] - side, pair[1] - side, pair[1] + side, pair[0] + side]
                .map(|at| at.extend(0.016)),
            Vec3::Z,
        );
    }
    if let Some((target, storey)) =
        insight.target.and_then(|spot| Some((spot, site.storey(spot.level)?)))
    {
        let pen = &mut meshes.pen(site.local(target.at).extend(storey.base), 0.0);
        pen.veil(colour, 0.9).ring(Vec3::Z * 0.016, [0.3, 0.3 + 2.0 * half]);
        pen.veil(colour, 0.45).pillar(Vec2::splat(half / 2.0), [0.0, 2.4]);
    }
}
