//! RON files of other kinds than trees: decoding, changing and laying out.

use serde::Deserialize;
use throng_runtime::{Problem, syntax::Document};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stall {
    name: String,
    at: (f64, f64),
    #[serde(default)]
    staff: Option<u32>,
    #[serde(default)]
    shape: Option<Shape>,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Shape {
    Circle(f64),
    Square { side: f64 },
}

/// The value of a formula is its length here.
fn decode(text: &str) -> Result<Stall, Problem> {
    Document::read(text)?.decode(&|formula| Ok(formula.len() as f64))
}

#[test]
fn a_formula_can_stand_for_any_number_and_some_can_be_left_out() {
    let stall = decode(
        r#"(name: "A", at: (1, Expr("abc")), staff: Expr("ab"), shape: Some(Square(side: 2)))"#,
    );
    let expected = Stall {
        name: "A".into(),
        at: (1.0, 3.0),
        staff: Some(2),
        shape: Some(Shape::Square { side: 2.0 }),
    };
    assert_eq!(stall, Ok(expected));
}

#[test]
fn a_fault_has_its_line_and_a_mend() {
    for (field, words) in [
        ("stuff: 1", "did you mean `staff`?"),
        ("staff: -1", "-1"),
        ("staff: \"two\"", "number"),
        ("shape: Cirkle(1)", "did you mean `Circle`?"),
        ("shape: Square(side: [])", "number"),
        ("name: \"B\"", "twice"),
    ] {
        let problem = decode(&format!("(\nname: \"A\", at: (0, 0),\n{field})")).unwrap_err();
        assert!(
            problem.to_string().contains(words) && problem.mend().is_some(),
            "{field}: {problem}"
        );
        assert_eq!(problem.position().map(|at| at.line), Some(3), "{field}");
    }
    assert!(decode("(name: \"A\")").unwrap_err().message().contains("`at`"));
}

#[test]
fn changes_keep_comments_and_records_stay_on_their_lines() {
    let long = "x".repeat(130);
    let mut document =
        Document::read(&format!("P(\n// Kept.\nlist: [(a: 1), (a: \"{long}\")])")).unwrap();
    assert!(
        document.set(&["list", "0", "b"], 2.5.into())
            && !document.set(&["list", "7", "b"], 0.0.into())
    );
    document.insert(&["more"], usize::MAX, Document::record("", [("c", 3.0.into())]));
    assert_eq!(
        document.to_string(),
        format!(
            "P(\n    // Kept.\n    list: [\n        (a: 1, b: 2.5),\n        (a: \"{long}\"),\n    ],\n    more: [(c: 3)],\n)\n"
        )
    );
    document.remove(&["list", "1"]);
    assert_eq!(document.get(&["list"]).unwrap().parts().count(), 1);
}

#[test]
fn a_position_leads_back_to_its_path_and_a_key_may_be_a_number() {
    let mut document =
        Document::read("P(\nlist: [(a: 1), (a: 2, to: {\"1\": 5, \"x\": 6})])").unwrap();
    let path = ["list", "1", "to", "x"];
    assert_eq!(document.path_at(document.locate(&path).unwrap()), path);
    document.set(&["list", "1", "to", "0"], 7.0.into());
    document.rename(&path, "y");
    assert_eq!(document.get(&path[..3]).unwrap().line(), r#"{"1": 5, "y": 6, "0": 7}"#);
}
