//! Drawings. An entity is written as its kind, its layer, and then pairs of a code and a value.

use std::f64::consts::PI;

use throng_exchange::{Choices, Role, Unit};

use crate::rig::{made, made_with};

const FLOOR: &str = "LWPOLYLINE A-FLOR 70 1 10 0 20 0 10 20 20 0 10 20 20 10 10 0 20 10";

fn drawing(unit: u8, blocks: &[&str], entities: &[&str]) -> String {
    let all = |all: &[&str]| {
        all.iter().map(|it| format!("0 {} ", it.replacen(' ', " 8 ", 1))).collect::<String>()
    };
    let (blocks, entities) = (all(blocks), all(entities));
    let words = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {unit} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().map(|word| format!("  {word}\r\n")).collect()
}

pub fn sample() -> String {
    let block = [
        "BLOCK 0 2 pier 10 1 20 1",
        "LWPOLYLINE 0 70 1 10 1 20 1 10 3 20 1 10 3 20 2 10 1 20 2",
        "ENDBLK 0",
    ];
    let entities = [
        FLOOR,
        "INSERT Walls 2 PIER 10 5 20 2 50 90 41 2",
        "INSERT Walls 2 pier 10 10 20 1 70 2 71 2 44 4 45 5",
        "CIRCLE Walls 10 18 20 8 40 1",
        "LINE Exits 10 19.5 20 2 11 19.5 21 4",
        "MTEXT Notes 10 1 20 1",
        "LINE A-DOOR 10 2 20 0 11 2 21 10",
    ];
    drawing(6, &block, &entities)
}

/// The sample in binary form, with codes of so many bytes.
pub fn binary_sample(code_bytes: usize) -> Vec<u8> {
    let (text, mut bytes) = (sample(), b"AutoCAD Binary DXF\r\n\x1a\0".to_vec());
    for pair in text.split_whitespace().collect::<Vec<_>>().chunks(2) {
        let code: u16 = pair[0].parse().unwrap();
        bytes.extend(&code.to_le_bytes()[..code_bytes]);
        match code {
            10..60 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn the_binary_form_gives_the_same_project() {
    let text = made("plan.dxf", sample());
    for code_bytes in [1, 2] {
        let binary = made("plan.dxf", binary_sample(code_bytes));
        assert_eq!(binary.project().settings().to_string(), text.project().settings().to_string());
    }
}

#[test]
fn blocks_are_moved_turned_scaled_and_repeated_on_the_layer_that_they_are_put_on() {
    let made = made("plan.DXF", sample());
    made.has_area(200.0 - 4.0 - 4.0 * 2.0 - PI, 0.02)
        .says("the walls are on `Walls`")
        .says("left out: what is on `A-DOOR`");
    assert_eq!(made.floor_at([(4.5, 5.5), (5.5, 2.5), (15.5, 6.5)]), [false, true, false]);
    assert!(made.walk().iter().all(|journey| journey.end_area.as_deref() == Some("Exit 1")));
}

#[test]
fn every_kind_of_curve_bounds_its_area() {
    let half_disc = 200.0 + 25.0 * PI / 2.0;
    let sides = [
        "LINE Floor 10 0 20 10 11 20 21 10",
        "LINE Floor 10 0 20 0 11 0 21 10",
        "LINE Floor 10 0 20 0 11 20 21 0",
    ];
    let with = |end: &'static str| [&sides[..], &[end]].concat();
    let hatch = "HATCH Wall 10 0 20 0 91 2 92 2 72 0 93 3 10 1 20 1 10 5 20 1 10 1 20 5 \
        92 0 93 1 72 2 10 9 20 5 40 1 50 0 51 360 73 1 75 0 10 7 20 7";
    for (entities, area) in [
        (vec!["LWPOLYLINE Floor 70 1 10 0 20 0 10 20 20 0 42 1 10 20 20 10 10 0 20 10"], half_disc),
        (with("ARC Floor 10 20 20 5 40 5 50 270 51 90"), half_disc),
        // As a mirrored one is saved.
        (with("ARC Floor 10 -20 20 5 40 5 50 90 51 270 230 -1"), half_disc),
        (
            with("ELLIPSE Floor 10 20 20 5 11 0 21 -5 40 0.5 41 0 42 3.14159265"),
            200.0 + 12.5 * PI / 2.0,
        ),
        // A parabola covers two thirds of its box.
        (
            with(
                "SPLINE Floor 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 20 20 0 10 23 20 5 10 20 20 10",
            ),
            210.0,
        ),
        (
            vec![
                "POLYLINE Floor 70 1",
                "VERTEX Floor 10 0 20 0",
                "VERTEX Floor 10 9 20 0",
                "VERTEX Floor 10 0 20 8",
                "SEQEND Floor",
            ],
            36.0,
        ),
        (vec![FLOOR, "SOLID Wall 10 1 20 1 11 3 21 1 12 1 22 2 13 3 23 2"], 198.0),
        (vec![FLOOR, "LWPOLYLINE Wall 43 0.5 10 4 20 0 10 4 20 6"], 197.0),
        (vec![FLOOR, hatch], 192.0 - PI),
    ] {
        made("plan.dxf", drawing(6, &[], &entities)).has_area(area, 0.2).walk();
    }
}

#[test]
fn the_unit_is_the_headers_unless_that_is_absurd_or_another_is_named() {
    let room = |side: f64| {
        format!("LWPOLYLINE 0 70 1 10 0 20 0 10 {side} 20 0 10 {side} 20 {side} 10 0 20 {side}")
    };
    made("a.dxf", drawing(1, &[], &[&room(400.0)])).has_area(10.16 * 10.16, 1e-3);
    made("a.dxf", drawing(4, &[], &[&room(9000.0)])).has_area(81.0, 0.0);
    made("a.dxf", drawing(0, &[], &[&room(9000.0)]))
        .has_area(81.0, 0.0)
        .says("the unit is millimetres");
    made("a.dxf", drawing(4, &[], &[&room(9.0)])).has_area(81.0, 0.0).says("the unit is metres");
    let stray = "LINE 0 10 90000 20 0 11 90001 21 0";
    made("a.dxf", drawing(6, &[], &[&room(9.0), "CIRCLE 0 10 4 20 4 40 1", stray]))
        .has_area(81.0 - PI, 0.02)
        .says("very far from all the rest");
    let mut choices = Choices::default();
    choices.unit = Some(Unit::Centimetre);
    made_with("a.dxf", drawing(6, &[], &[&room(900.0)]), &choices).has_area(81.0, 0.0);
}

#[test]
fn walls_alone_give_the_floor_that_they_stand_around() {
    let outside = "LWPOLYLINE WAND 10 0 20 4 10 0 20 0 10 20 20 0 10 20 20 10 10 0 20 10 10 0 20 5";
    let faces = ["LINE WAND 10 10 20 0 11 10 21 8", "LINE WAND 10 10.3 20 0 11 10.3 21 8"];
    let made = made("plan.dxf", drawing(6, &[], &[outside, faces[0], faces[1]]));
    made.says("the floor is what the walls stand around").walk();
    assert_eq!(
        made.floor_at([(5.0, 5.0), (10.15, 4.0), (10.15, 9.0), (-1.0, 4.5)]),
        [true, false, true, false]
    );
}

#[test]
fn each_part_with_an_exit_gets_people_and_one_without_gets_a_note() {
    let walls = ["LINE Wall 10 7 20 0 11 7 21 10", "LINE Wall 10 14 20 0 11 14 21 10"];
    let exits = ["CIRCLE Exit 10 1 20 1 40 0.5", "CIRCLE Exit 10 19 20 1 40 0.5"];
    let made = made("plan.dxf", drawing(6, &[], &[&[FLOOR][..], &walls, &exits].concat()));
    let journeys = made.says("a part of `Ground` that has no way to an exit").walk();
    made.has("people", journeys.len() as f64, 0.0);
    assert!(
        ["Exit 1", "Exit 2"]
            .iter()
            .all(|exit| journeys.iter().any(|it| it.end_area.as_deref() == Some(exit)))
    );
}

#[test]
fn an_exit_that_is_shut_off_gives_way_to_zones_that_can_be_reached() {
    let shut = [
        FLOOR,
        "LINE Wall 10 17 20 0 11 17 21 10",
        "CIRCLE Entrance 10 1 20 1 40 0.5",
        "CIRCLE Exit 10 19 20 1 40 0.5",
    ];
    let journeys = made("plan.dxf", drawing(6, &[], &shut)).says("no way joins them").walk();
    assert!(journeys.iter().all(|it| it.distance > 2.0));
}

#[test]
fn chosen_layers_replace_the_guesses() {
    let with = |layer: &str| {
        let mut choices = Choices::default();
        choices.layers.insert(Role::Wall, vec![layer.to_owned()]);
        made_with("plan.dxf", sample(), &choices)
    };
    with("a-door").has_area(199.0, 0.01).says("left out: what is on `Walls`");
    with("Wals").is_refused("did you mean `Walls`");
}

#[test]
fn a_faulty_drawing_is_refused_with_its_place() {
    let endless = ["BLOCK 0 2 A", "INSERT 0 2 A", "ENDBLK 0"];
    let vast = ["BLOCK 0 2 A", "CIRCLE 0 40 1", "ENDBLK 0"];
    for (text, words) in [
        (drawing(6, &endless, &["INSERT 0 2 A"]), "a block contains itself"),
        (drawing(6, &vast, &["INSERT 0 2 A 70 30000 71 30000"]), "five million"),
        (drawing(6, &[], &["LINE 0 10 NaN"]), ":26:1: error: `NaN` is not a number"),
        (drawing(6, &[], &["LINE 0 11 9"]), "no floor was found"),
        (sample().split("  CIRCLE").next().unwrap().to_owned(), "no whole section of entities"),
        ("AutoCAD Binary DXF\r\n\x1a\0\0\0SEC".to_owned(), "the value that starts at byte 22"),
    ] {
        made("plan.dxf", text).is_refused(words);
    }
}

#[test]
fn two_lines_are_the_faces_of_a_wall_and_a_door_on_their_layer_is_none() {
    let door = ["BLOCK 0 2 Door_90 10 0 20 0", "LINE 0 10 0 20 0 11 0 21 2", "ENDBLK 0"];
    let faces = [FLOOR, "LINE Wall 10 10 20 0 11 10 21 8", "LINE Wall 10 10.3 20 0 11 10.3 21 8"];
    let with = |more| made("plan.dxf", drawing(6, &door, &[&faces[..], &[more]].concat()));
    with("INSERT Wall 2 Door_90 10 10 20 8")
        .has_area(200.0 - 0.3 * 8.0, 0.01)
        .says("left out: what is on `Wall (doors)`");
    with("LINE Wall 10 10 20 8 11 10 21 10")
        .says("m² of `Ground`, which no way joins to its largest part");
}

#[test]
fn a_header_that_makes_a_drawing_vast_is_doubted() {
    let room = "LWPOLYLINE Floor 70 1 10 0 20 0 10 20000 20 0 10 20000 20 900 10 0 20 900";
    made("plan.dxf", drawing(1, &[], &[room])).says("makes the drawing 508 m across");
}

#[test]
fn a_multiline_is_a_wall_and_a_line_drawn_twice_is_one_line() {
    let corner = |y: u8| {
        format!("11 10 21 {y} 12 0 22 1 13 -1 23 0 74 2 41 0.15 41 0 75 0 74 2 41 -0.15 41 0 75 0")
    };
    let multiline = format!("MLINE Wall 71 1 72 2 73 2 10 10 20 0 {} {}", corner(0), corner(8));
    made("plan.dxf", drawing(6, &[], &[FLOOR, &multiline])).has_area(200.0 - 0.3 * 8.0, 0.01);
    let twice = "LWPOLYLINE Wall 70 1 10 10 20 0 10 10 20 8 10 10.004 20 8 10 10.004 20 0";
    made("plan.dxf", drawing(6, &[], &[FLOOR, twice])).has_area(200.0 - 0.1 * 8.0, 0.06);
}
