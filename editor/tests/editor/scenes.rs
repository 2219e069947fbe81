//! Drawing on the plan, and the forms.

use egui::{Key, Modifiers, vec2};

use crate::desk::{Desk, PROJECT, has};

fn drawing() -> Desk {
    let mut desk = Desk::new();
    desk.click("Scene");
    desk
}

fn scene(desk: &Desk) -> throng_crowd::Scene {
    desk.snapshot().plan.as_ref().unwrap().scene().clone()
}

#[test]
fn a_polygon_is_clicked_out_and_reshaped_by_its_corners() {
    let mut desk = drawing();
    desk.click("Zone tool");
    for (x, y) in [(0.6, 0.3), (0.8, 0.3), (0.8, 0.4), (0.6, 0.3)] {
        desk.click_at(desk.on_plan(x, y));
    }
    desk.press(Modifiers::NONE, Key::Escape);
    let corners = |desk: &Desk| {
        scene(desk).zones.get(2).map_or(Vec::new(), |zone| zone.shape.rings().remove(0))
    };
    desk.wait("the zone", |desk| corners(desk).len() == 3);
    assert!(
        corners(&desk).iter().all(|at| (*at * 2.0).fract() == throng_crowd::Point::ZERO),
        "off the grid: {:?}",
        corners(&desk)
    );
    desk.drag(desk.on_plan(0.7, 0.35), desk.on_plan(0.6, 0.45));
    desk.wait("a fourth corner", |desk| corners(desk).len() == 4);
    desk.double_click(desk.on_plan(0.8, 0.3));
    desk.wait("a corner to go", |desk| corners(desk).len() == 3);
    desk.press(Modifiers::NONE, Key::Delete);
    assert_eq!(desk.saved_scene(), PROJECT);
}

#[test]
fn an_object_is_placed_against_a_wall_and_changed_in_its_form() {
    let mut desk = drawing();
    desk.click("Object tool");
    desk.click_at(desk.rect("Plan").left_center() + vec2(28.0, 0.0));
    desk.fill("Service time", "7,5");
    desk.fill("Name", "West");
    desk.wait("the object", |desk| scene(desk).objects.last().is_some_and(|it| it.name == "West"));
    let object = scene(&desk).objects.remove(1);
    assert_eq!(
        (&*object.kind, object.at.x, object.facing, object.service),
        ("validator", 0.2, 0.0, 7.5)
    );
}

#[test]
fn levels_are_linked_and_a_train_calls() {
    let mut desk = drawing();
    desk.click("Add a level");
    desk.click("Level shown");
    desk.click("Floor");
    for (tool, from, to) in [
        ("Stairs", (0.6, 0.3), (0.75, 0.3)),
        ("Escalator", (0.6, 0.7), (0.75, 0.7)),
        ("Lift", (0.2, 0.3), (0.2, 0.3)),
        ("Vehicle", (0.02, 0.3), (0.02, 0.7)),
    ] {
        desk.click(&format!("{tool} tool"));
        desk.drag(desk.on_plan(from.0, from.1), desk.on_plan(to.0, to.1));
    }
    desk.wait("all four", |desk| scene(desk).vehicles.len() == 1 && !desk.snapshot().is_behind);
    let scene = scene(&desk);
    assert_eq!(
        (
            &*scene.stairs[0].from.0,
            &*scene.stairs[0].to.0,
            scene.stairs[1].escalator,
            scene.lifts[0].levels.len()
        ),
        ("Floor", "Level 2", Some(0.65), 2)
    );
}

#[test]
fn stairs_are_bent_by_their_edge_moved_whole_and_straightened() {
    let mut desk = drawing();
    desk.click("Add a level");
    desk.click("Level shown");
    desk.click("Floor");
    desk.click("Stairs tool");
    let [foot, head] = [0.55, 0.8].map(|x| desk.on_plan(x, 0.3));
    desk.drag(foot, head);
    desk.press(Modifiers::NONE, Key::Escape);
    let points = |desk: &Desk| scene(desk).stairs.first().map_or(Vec::new(), |it| it.points());
    desk.wait("the stairs", |desk| points(desk).len() == 2);
    let straight = points(&desk);
    let metre = (head.x - foot.x) / straight[0].distance(straight[1]) as f32;
    let (middle, bend) = (foot.lerp(head, 0.5), foot.lerp(head, 0.5) + vec2(0.0, 2.0 * metre));
    desk.drag(middle + vec2(0.0, metre), bend);
    desk.wait("a bend", |desk| points(desk).len() == 3);
    let bent = points(&desk);
    desk.drag(foot.lerp(bend, 0.5), foot.lerp(bend, 0.5) - vec2(metre, 0.0));
    desk.wait("the move", |desk| points(desk) != bent);
    assert!(points(&desk).iter().zip(&bent).all(|(now, was)| now - was == -throng_crowd::Point::X));
    desk.double_click(bend - vec2(metre, 0.0));
    desk.wait("the bend to go", |desk| points(desk).len() == 2);
    assert!(!desk.saved_scene().contains("via"));
}

#[test]
fn an_edit_in_a_variant_leaves_the_base_layout_alone() {
    let mut desk = drawing();
    desk.command("new variant");
    desk.enter("Slow");
    desk.click("Validator");
    desk.fill("Service time", "9");
    desk.wait("the variant to run", |desk| scene(desk).objects[0].service == 9.0);
    assert_eq!(
        desk.saved_scene(),
        PROJECT.replace(
            "1})],\n",
            "1})],\n    variants: {\"Slow\": [Edit(\"Validator\", (service: 9))]},\n"
        )
    );
    desk.click("Variant");
    desk.click("Base layout");
    desk.wait("the base to run", |desk| scene(desk).objects[0].service == 2.0);
}

#[test]
fn profiles_arrivals_and_the_timetable_have_forms() {
    let mut desk = drawing();
    desk.fill("New number", "hunger");
    desk.click("Add to profiles");
    desk.fill("speed", "0.5 * 2");
    desk.click("In");
    desk.click("They come");
    desk.click("At a steady rate");
    desk.fill("Per minute", "12");
    desk.click("Add to To");
    desk.click("Validator");
    desk.click("Timetable");
    desk.click("Add a time");
    desk.click("Change a part");
    desk.click("people (parameter)");
    desk.fill("to", "4");
    desk.see("No problems");
    let scene = desk.saved_scene();
    for part in [
        "traits: {\"hunger\": Expr(\"uniform(0, 1)\")}",
        "(name: \"Profile\", traits: {\"speed\": Expr(\"0.5 * 2\")})",
        "when: Rate(per_minute: 12), from: {\"Middle\": 1}, to: {\"Door\": 1, \"Validator\": 1}",
        "timetable: [(at: 60, changes: [Set(\"people\", 4)])]",
    ] {
        has(&scene, part);
    }
}

#[test]
fn a_picture_is_scaled_by_a_length_that_is_known() {
    let mut desk = drawing();
    image::RgbImage::new(40, 20).save(desk.folder.join("plan.png")).unwrap();
    desk.write("project.ron", &PROJECT.replace("    objects:", "    pictures: [(name: \"Sketch\", file: \"plan.png\", at: (20, 10), width: 40)],\n    objects:"));
    desk.see("Sketch");
    desk.click("Measure tool");
    let plan = desk.rect("Plan");
    desk.drag(plan.left_center() + vec2(20.0, 0.0), plan.right_center() - vec2(20.0, 0.0));
    desk.fill("Real length", "100");
    desk.click("Scale the picture");
    has(&desk.saved_scene(), "width: 100)");
}

#[test]
fn after_a_rename_the_next_field_has_the_keyboard() {
    let mut desk = drawing();
    desk.click("Validator");
    desk.click("Name");
    desk.type_text(" A");
    desk.click("Kind");
    desk.press(Modifiers::NONE, Key::Backspace);
    has(&desk.saved_scene(), "name: \"Validator A\", kind: \"validato\"");
}

#[test]
fn a_sign_is_placed_pointed_and_seen_and_outlives_its_goal() {
    let mut desk = drawing();
    assert!(!desk.shows("Sign visibility"));
    desk.click("Object tool");
    desk.click("Kind of object to place");
    desk.click("sign");
    desk.click_at(desk.on_plan(0.5, 0.4));
    desk.click("Points to");
    desk.click("Middle");
    let sign = |desk: &Desk| scene(desk).objects.into_iter().find(|it| it.sign_range.is_some());
    desk.wait("the sign", |desk| sign(desk).is_some_and(|it| it.points_to == "Middle"));
    desk.press(Modifiers::NONE, Key::Escape);
    desk.click("Sign visibility");
    desk.see("visibility of the best sign");
    desk.click("Density");
    desk.see("people per m²");
    assert!(!desk.shows("visibility of the best sign"));

    desk.click("Middle");
    desk.fill("Name", "Way out");
    desk.wait("the new name", |desk| sign(desk).is_some_and(|it| it.points_to == "Way out"));
    desk.press(Modifiers::NONE, Key::Delete);
    let saved = desk.saved_scene();
    assert!(saved.contains("sign_range") && !saved.contains("points_to"), "{saved}");
}

#[test]
fn the_steering_is_chosen_for_the_project() {
    let mut desk = drawing();
    desk.click("Project and traits");
    desk.click("Steering");
    desk.click("Social force");
    has(&desk.saved_scene(), "steering: SocialForce,");
}
