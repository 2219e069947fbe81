//! Signs and intentions.

use throng_sim::AgentId;

use crate::rig::Folder;

#[test]
fn a_sign_raises_an_intention_by_the_formula_once_a_second() {
    let root = r#"Sequence(children: [Note(topic: "intention", place: "East", value: 0.5),
        Measure(figure: "metres", value: Expr("sqrt(distance('Sign') ^ 2)")),
        Repeat(times: 5, child: Subtree(tree: "Heed the signs", inputs: {"kind": "none"})),
        Measure(figure: "east", value: Expr("noted('intention', 'East')")),
        Measure(figure: "west", value: Expr("noted('intention', 'West')")), Wait(seconds: 99)])"#;
    let signs = r#"traits: {"susceptibility": 0.8}, objects: [
        (name: "Sign", at: (6, 6), sign_range: 12, all_round: true, appeal: 0.6, points_to: "East"),
        (name: "Unwanted", at: (5, 6), sign_range: 12, all_round: true, points_to: "West"),
        (name: "Far", at: (20, 6), sign_range: 12, all_round: true, points_to: "East")]"#;
    let mut run = Folder::hall("Count(people: 1)", signs, root).start();
    run.simulation.watch(Some(AgentId(1)));
    assert!(!run.until(4.9).simulation.summary().measures.contains_key("east"));
    let measures = run.until(5.2).simulation.summary().measures;
    let wanted = 1.0 - 0.5 * (1.0 - 0.6 * 0.8 / measures["metres"].mean).powi(5);
    assert!(
        (measures["east"].mean - wanted).abs() < 1e-9 && measures["west"].mean == 0.0,
        "{measures:?}"
    );
    let memory = run.simulation.insight().unwrap().memory;
    assert!(memory.iter().any(|(name, _)| name == "intention for East"), "{memory:?}");
}

#[test]
fn with_no_sign_a_stranger_asks_the_way_and_still_gets_there() {
    let root = r#"Sequence(children: [Subtree(tree: "Follow the signs", inputs: {"goal": "East", "near": 2}), Leave()])"#;
    let folder = Folder::hall("Count(people: 10)", "", root);
    let sign = r#"Add(Object(name: "Sign", at: (10, 6), sign_range: 30, all_round: true, points_to: "East"))"#;
    let [(lost, slow), (led, quick)] = [&[][..], &[sign]].map(|changes| {
        let mut run = folder.start_with(changes);
        assert_eq!(run.until(200.0).ended.len(), 10);
        (run.count("asked_the_way"), run.simulation.summary().mean_journey_s.unwrap())
    });
    assert!(lost >= 8 && led <= 1 && quick < slow, "{lost}, {led}, {slow}, {quick}");
}
