//! A kill, a full disk, a read-only folder and a stranger's project harm no file.

use std::{fs, os::unix::fs::symlink};

use crate::shell::Shell;

/// A shell in which disks can be mounted that nobody else sees.
const WITH_DISKS: &str = "unshare --map-root-user --mount sh -c";

/// With a tree that `fmt` would write again.
fn untidy() -> (Shell, String) {
    let shell = Shell::with("norreport");
    let text = shell.read("p/project.ron").replace("    ", "  ");
    shell.write("p/project.ron", &text);
    (shell, text)
}

#[test]
fn a_kill_during_a_save_leaves_the_old_file() {
    let (shell, text) = untidy();
    // The system kills whatever writes more than a kilobyte.
    let ran = shell.script("sh -c", "ulimit -c 0; ulimit -f 2; exec throng fmt p");
    assert!(ran.status == -1 && shell.read("p/project.ron") == text, "{}", ran.messages);
    assert!(shell.ok("check p").contains("no problems"));
}

#[test]
fn a_full_disk_and_a_read_only_folder_are_named_and_damage_nothing() {
    let (shell, _) = untidy();
    shell.ok("run p --duration 30 --out p/results");
    for (fault, words) in [
        ("cat /dev/zero >disk/filler", "free some space"),
        ("mount -o remount,ro disk", "a folder that you may write in"),
    ] {
        for command in [
            "fmt disk/p",
            "run disk/p --duration 60 --out disk/p/results",
            "new disk/q",
            "compare disk/p base base --duration 5 --out disk/p/study",
        ] {
            let script = format!(
                "mkdir -p disk && mount -t tmpfs -o size=1m none disk && cp -r p disk/ || exit 9; {fault} 2>/dev/null
                throng {command}; status=$?; diff -r -x '*.part' -x study p disk/p && exit $status"
            );
            let ran = shell.script(WITH_DISKS, &format!("{script}; exit 8"));
            assert!(
                ran.status == 1 && ran.messages.contains(words),
                "{command}: {} {}{}",
                ran.status,
                ran.out,
                ran.messages
            );
        }
    }
}

#[test]
fn a_link_does_not_lead_out_of_a_project() {
    for (link, target) in [
        ("project.ron", "../outside/project.ron"),
        ("trees/everything.ron", "../../outside/trees/everything.ron"),
        ("mods", "../outside/mods"),
        ("tests/deep", "../../outside/tests"),
        ("people.csv", "../outside/people.csv"),
        ("logs", "../outside"),
        ("backups", "../nowhere"),
    ] {
        let shell = Shell::with("starter");
        ["given", "outside"]
            .into_iter()
            .for_each(|name| shell.copy("tests/frozen/1/project", name));
        let (path, before) =
            (shell.path(&format!("given/{link}")), shell.read("outside/project.ron"));
        fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path)).ok();
        symlink(target, path).unwrap();
        let ran = shell.run("run given");
        assert!(
            ran.status == 1
                && ran.messages.contains(link)
                && ran.messages.contains("a link that leads out"),
            "{}",
            ran.messages
        );
        shell.run("fmt given");
        assert!(shell.read("outside/project.ron") == before);
    }
}

#[test]
fn results_are_not_written_through_links_and_names_are_no_formulas() {
    let shell = Shell::with("starter");
    shell.copy("tests/frozen/1/project", "given");
    shell.write(
        "given/project.ron",
        &shell.read("given/project.ron").replace("West", "=1+1").replace("Kiosk", "<script>"),
    );
    shell.write("precious", "mine");
    fs::create_dir(shell.path("given/out")).unwrap();
    for name in ["events.csv", "agents.csv.part", "report.html", "summary.json", "runs.csv"] {
        symlink("../../precious", shell.path(&format!("given/out/{name}"))).unwrap();
    }
    shell.ok("run given --out given/out");
    assert!(
        shell.read("given/out/agents.csv").contains(",'=1+1,")
            && !shell.read("given/out/report.html").contains("<script")
    );
    shell.ok("compare given --seeds 2 --duration 5 --out given/out");
    assert_eq!(shell.read("precious"), "mine");
}

#[test]
fn imported_trees_include_nothing_from_outside_their_folder_and_may_include_each_other() {
    let shell = Shell::with("starter");
    let trees = |name: &str, path: &str| {
        format!(
            r#"<root><include path="{path}"/><BehaviorTree ID="{name}"><AlwaysSuccess/></BehaviorTree></root>"#
        )
    };
    shell.write(
        "p/a.xml",
        &trees("A", "b.xml").replace("<include", r#"<include path="../c.xml"/><include"#),
    );
    shell.write("p/b.xml", &trees("B", "a.xml"));
    shell.write("c.xml", &trees("C", "c.xml"));
    let ran = shell.run("import p/a.xml --out q --json");
    assert!(
        ran.out.contains(r#""included_trees": 1"#)
            && ran.messages.contains("`../c.xml` is outside"),
        "{}",
        ran.messages
    );
}
