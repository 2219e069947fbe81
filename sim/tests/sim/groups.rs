//! Arriving in groups, and what members know of each other.

use std::collections::BTreeMap;

use crate::rig::{Folder, Run, then_leave};

fn grouped(people: u32, fields: &str, more: &str, root: &str) -> Run {
    let folder = Folder::hall(&format!("Count(people: {people}, end: {})", people / 4), more, root);
    folder.start_with(&[&format!(r#"Edit("In", ({fields}))"#)])
}

#[test]
fn the_given_share_come_in_groups_of_the_given_sizes_and_nobody_extra() {
    let mut run = grouped(1000, "grouped: 0.4, group_size: (2, 5)", "", &then_leave(""));
    let mut members = BTreeMap::new();
    for second in 1..=260 {
        members.extend(run.until(second.into()).simulation.people().map(|(id, it)| (id, it.group)));
    }
    let mut sizes = BTreeMap::<_, u32>::new();
    members.values().flatten().for_each(|group| *sizes.entry(group).or_default() += 1);
    let (together, [least, most]) =
        (sizes.values().sum::<u32>(), [sizes.values().min(), sizes.values().max()]);
    assert!(members.len() == 1000 && (340..460).contains(&together), "{together}");
    assert!(
        least <= Some(&2)
            && most == Some(&5)
            && sizes.values().filter(|size| **size < 2).count() <= 1
    );
}

#[test]
fn a_group_goes_by_a_strong_leader_or_else_by_its_mean() {
    let root = r#"Sequence(children: [Wait(seconds: 3),
        Subtree(tree: "Group from OCEAN", outputs: {"group_speed": "pace"}), Measure(figure: "pace", value: Key("pace")),
        Measure(figure: "own", value: Expr("1.2 * extraversion")), Measure(figure: "leads", value: Expr("if(leading, 1, 0)")), Wait(seconds: 99)])"#;
    for (strong, is_led) in [(0.0, true), (1.0, false)] {
        let traits = format!(
            r#"traits: {{"extraversion": Expr("uniform(0.2, 0.9)"), "strong_leader": {strong}}}"#
        );
        let mut run = grouped(3, "grouped: 1, group_size: (3, 3)", &traits, root);
        let measures = run.until(9.0).simulation.summary().measures;
        let (pace, own) = (measures["pace"], measures["own"]);
        let wanted = if is_led { own.most } else { own.mean };
        assert!(
            (pace.least - wanted).abs() + (pace.most - wanted).abs() < 1e-9 && own.most > own.mean,
            "{measures:?}"
        );
        assert!((measures["leads"].mean - 1.0 / 3.0).abs() < 1e-9);
    }
}

#[test]
fn only_those_bound_for_one_place_merge_and_they_end_as_one_group() {
    let groups_after = |place: &str| {
        let root = format!(
            r#"Sequence(children: [LeaveGroup(), Parallel(children: [WalkTo(place: Expr("{place}"), speed: 0.1),
            Repeat(child: ForceSuccess(child: JoinGroup(within: 5)))])])"#
        );
        let folder = Folder::hall("Count(people: 6)", "", &root);
        let mut run =
            folder.start_with(&[r#"Add(Zone(name: "Other", shape: Rect((20, 0), (22, 2))))"#]);
        let mut groups: Vec<_> =
            run.until(3.0).simulation.people().map(|(_, it)| it.group).collect();
        groups.sort();
        groups.dedup();
        groups.len()
    };
    assert_eq!((groups_after("'East'"), groups_after("if(chance(0.5), 'East', 'Other')")), (1, 2));
}

#[test]
fn a_stride_is_adjusted_only_for_as_long_as_the_node_runs() {
    let root = r#"Parallel(children: [WalkTo(place: "East", speed: 1), Sequence(children: [
        AdjustStride(pace: 0.5, veer: 45, seconds: 4), Timeout(seconds: 4, child: AdjustStride(pace: 2, seconds: 99))])])"#;
    let mut run = Folder::hall(
        "Count(people: 1)",
        "",
        &format!("Fallback(children: [{root}, WalkTo(place: \"East\", speed: 1)])"),
    )
    .start();
    let [veering, fast, plain] =
        [3.5, 7.5, 11.0].map(|time| run.until(time).simulation.people().next().unwrap().1.velocity);
    assert!(
        (veering.length() - 0.5).abs() < 0.02
            && (veering.angle_to(fast).to_degrees() + 47.0).abs() < 4.0,
        "{veering}, {fast}"
    );
    assert!(
        (fast.length() - 2.0).abs() < 0.02 && (plain.length() - 1.0).abs() < 0.02,
        "{fast}, {plain}"
    );
}
