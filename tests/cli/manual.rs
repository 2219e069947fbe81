//! The files and commands that the manual shows can be used as they stand.

use crate::shell::{Ran, Shell, source};

/// The first RON block of a page.
fn first_example(page: &str) -> String {
    let text = std::fs::read_to_string(source(page)).unwrap();
    text.split("```ron\n").nth(1).unwrap().split("```").next().unwrap().to_owned()
}

#[test]
fn the_tree_in_the_manual_is_sound() {
    let shell = Shell::with("starter");
    shell.write("p/trees/buy.ron", &first_example("docs/trees.md"));
    let ran = shell.run("check p");
    assert_eq!((ran.status, &*ran.messages), (0, ""));
}

#[test]
fn the_project_in_the_manual_runs() {
    let shell = Shell::with("starter");
    shell.write("p/project.ron", &first_example("docs/projects.md"));
    std::fs::remove_dir_all(shell.path("p/trees")).unwrap();
    let summary = shell.json("run p");
    assert_eq!((summary["spawned"].as_u64(), summary["stuck"].as_u64()), (Some(200), Some(0)));
}

#[test]
fn the_test_in_the_manual_passes() {
    let shell = Shell::with("norreport");
    shell.write("p/tests/nobody-boards-unvalidated.ron", &first_example("docs/tests.md"));
    assert!(shell.ok("test p --only unvalidated").ends_with("1 of 1 test passed.\n"));
}

/// A slab of 8 by 6 m.
const HOUSE: &str = "ISO-10303-21;DATA;#1=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,8.,6.);#2=IFCDIRECTION((0.,0.,-1.));\
    #3=IFCEXTRUDEDAREASOLID(#1,$,#2,0.2);#4=IFCSHAPEREPRESENTATION($,'Body',$,(#3));#5=IFCPRODUCTDEFINITIONSHAPE($,$,(#4));\
    #6=IFCSLAB('s',$,$,$,$,$,#5,$,$);ENDSEC;END-ISO-10303-21;";
const TREES: &str =
    r#"<root BTCPP_format="4"><BehaviorTree ID="Main"><AlwaysSuccess/></BehaviorTree></root>"#;

/// The `throng` commands in a page's blocks.
fn commands(page: &std::path::Path) -> Vec<String> {
    let text = std::fs::read_to_string(page).unwrap().replace("cargo run --release -- ", "throng ");
    let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    blocks
        .flat_map(str::lines)
        .filter_map(|line| line.strip_prefix("throng "))
        .map(str::to_owned)
        .collect()
}

/// Studies and runs are made shorter, and a project's tests, which run elsewhere, only checked.
/// Commands that need a window or a cluster have to get as far as finding none.
#[track_caller]
fn follow(shell: &Shell, line: &str) {
    let mut words = shlex::split(line).unwrap();
    let line = line.split(" #").next().unwrap();
    let more = match &*words[0] {
        "compare" | "sweep" => "--duration 20",
        "optimize" => "--duration 60 --iterations 1",
        "run" if !line.contains("--duration") => "--duration 60",
        _ => "",
    };
    words.extend(more.split_whitespace().map(str::to_owned));
    if words[0] == "test" {
        words = vec!["check".to_owned(), words[1].clone()];
    }
    let lacks = match &*words[0] {
        _ if line.contains("slurm") => Some("`sbatch` cannot be started"),
        "view" if line.contains("--vr") => Some("OpenXR"),
        "edit" | "view" if !line.contains("--screenshot") => Some("display"),
        _ => None,
    };
    // Pictures are taken by the viewer's tests, which have a Vulkan driver.
    words.extend(line.contains("--screenshot").then(|| "--help".to_owned()));
    let ran =
        Ran::of(shell.command("").args(&words).env("PATH", "").env("XR_RUNTIME_JSON", "none"));
    let said = format!("{}{}", ran.out, ran.messages);
    assert!(
        lacks.map_or(ran.status == 0, |words| ran.status != 2 && said.contains(words)),
        "throng {line}\n{said}"
    );
}

fn with_files() -> Shell {
    let shell = Shell::with("starter");
    shell.copy("examples", "examples");
    shell.write("house.ifc", HOUSE);
    shell.write("navigation.xml", TREES);
    shell
}

#[test]
fn the_commands_of_each_page_work_in_their_order() {
    let pages = ["docs", "docs/examples"]
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(source(folder)).unwrap());
    let pages = pages
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .chain([source("README.md")]);
    let mut count = 0;
    for lines in pages.map(|page| commands(&page)).filter(|lines| !lines.is_empty()) {
        let shell = with_files();
        lines.iter().for_each(|line| follow(&shell, line));
        count += lines.len();
    }
    assert!(count > 30, "{count}");
}

#[test]
fn every_command_has_an_example_in_its_help_that_works_and_is_completed() {
    let shell = with_files();
    for line in [
        "new town --example town",
        "new room --example two-exits",
        "run room --trajectory 5 --out run",
    ] {
        shell.ok(line);
    }
    let (help, completions) = (shell.ok("--help"), shell.ok("completions bash"));
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    for name in
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help")
    {
        let help = shell.ok(&format!("{name} --help"));
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  throng ")).collect();
        assert!(!examples.is_empty() && completions.contains(&format!("throng,{name})")), "{name}");
        examples.iter().for_each(|line| follow(&shell, line));
    }
}
