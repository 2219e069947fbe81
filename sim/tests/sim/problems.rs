//! A faulty project gets the file, the line and the mend.

use throng_runtime::Problem;
use throng_sim::Project;

use crate::rig::Folder;

fn problems(folder: &Folder) -> Vec<Problem> {
    let loaded = Project::open(folder.path());
    loaded.problems.into_iter().chain(loaded.value.iter().flat_map(Project::check)).collect()
}

#[test]
fn a_fault_in_the_settings_is_found_where_it_is_written() {
    for (more, words) in [
        ("objcts: []", "did you mean `objects`?"),
        (r#"objects: [(name: "A", at: (99, 99), service: 1)]"#, "no room to stand"),
        (r#"objects: [(name: "West", at: (5, 5))]"#, "something else has this name"),
        (r#"objects: [(name: "A", at: (5, 5), failure: Expr("1 / 0"))]"#, "error"),
        (r#"duration: -5"#, "give a number from 0"),
        (r#"duration: Expr("5 + time")"#, "worked out only once"),
        (r#"parameters: [(name: "distance", value: 1)]"#, "`distance`"),
        (
            r#"parameters: [(name: "pace", value: 1)], traits: {"speed": Expr("pase")}"#,
            "did you mean `pace`?",
        ),
        (r#"profiles: [(name: "a", traits: {"loud": true}), (name: "b")]"#, "lacks this trait"),
        (r#"variants: {"V": [Remove("Wets")]}"#, "did you mean `West`?"),
        (
            r#"timetable: [(at: 5, changes: [Edit("West", (weight: -1))])]"#,
            "after the timetable's changes at 5 s",
        ),
    ] {
        let folder = Folder::hall("Count(people: 1)", more, "Leave()");
        let (found, last_line) = (problems(&folder), folder.read("project.ron").lines().count());
        let problem = found.first().unwrap_or_else(|| panic!("{more} passed"));
        assert!(
            problem.to_string().contains(words) && problem.mend().is_some(),
            "{more}: {problem}"
        );
        assert!(problem.file().unwrap().ends_with("project.ron"), "{problem}");
        assert_eq!(problem.position().unwrap().line, last_line, "{problem}");
    }
}

#[test]
fn a_tree_is_checked_against_the_project_s_names() {
    let found = problems(&Folder::hall("Count(people: 1)", "", r#"WalkTo(place: "Eest")"#));
    assert!(found.len() == 1 && found[0].to_string().contains("t.ron:2:"), "{found:?}");
    assert_eq!(found[0].mend(), Some("did you mean `East`?"));
}

#[test]
fn a_newer_format_and_a_file_outside_the_folder_are_refused() {
    let folder = Folder::hall(r#"File("../people.csv")"#, "", "Leave()");
    assert!(problems(&folder)[0].message().contains("not in the project's folder"));
    folder.write("project.ron", "Project(format: 2, news: [])");
    assert!(problems(&folder)[0].message().contains("format 2"));
}

#[test]
fn a_file_that_cannot_be_read_is_never_saved_over() {
    let folder = Folder::hall("Count(people: 1)", "", "Leave()");
    let project = folder.project();
    folder.write("trees/t.ron", "Tree(format: 9)");
    assert!(project.save_tree(project.tree("T").unwrap()).is_err());
    assert_eq!(folder.read("trees/t.ron"), "Tree(format: 9)");
}

#[test]
fn people_who_could_never_get_anywhere_are_warned_of() {
    let folder = Folder::hall("Count(people: 1)", "", r#"WalkTo(place: Key("destination"))"#);
    let sound = folder.read("project.ron");
    assert_eq!(problems(&folder), []);
    folder.write(
        "project.ron",
        &sound.replace("(30, 12))]", "(30, 12))], obstacles: [Rect((9, -1), (10, 13))]"),
    );
    assert_eq!(problems(&folder)[0].message(), "`In`: there is no way from `West` to `East`");
    folder.write("project.ron", &sound.replace(r#", to: {"East": 1}"#, ""));
    assert!(problems(&folder)[0].message().contains("needs a destination"));
}

#[test]
fn a_variant_does_without_the_timetable_s_changes_to_what_it_removes() {
    let more = r#"objects: [(name: "A", at: (5, 5))], variants: {"V": [Remove("A")]}, timetable: [(at: 5, changes: [Edit("A", (service: 1))])]"#;
    assert_eq!(problems(&Folder::hall("Count(people: 1)", more, "Leave()")), []);
}
