//! Files as people save them give the same result.

use std::fs;

use crate::shell::{Ran, Shell};

type Save = fn(&str) -> Vec<u8>;

const WAYS: [Save; 5] = [
    |text| format!("\u{feff}{text}").into_bytes(),
    |text| text.replace('\n', "\r\n").into_bytes(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    // Windows-1252 has these letters where Unicode has them.
    |text| text.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
];

#[test]
fn a_project_runs_alike_in_any_encoding_and_under_any_name() {
    let (shell, folder) = (Shell::with("starter"), "Mein Büro, 2. Stock");
    let run = |save: Save| {
        shell.copy("tests/frozen/1/project", folder);
        for name in [
            "project.ron",
            "trees/everything.ron",
            "tests/sample.ron",
            "mods/wave.rhai",
            "people.csv",
            "trajectory.txt",
        ] {
            let path = format!("{folder}/{name}");
            fs::write(
                shell.path(&path),
                save(&shell.read(&path).replace("East", "Østre dør").replace("waved", "saluée")),
            )
            .unwrap();
        }
        let ran = Ran::of(
            shell.command("run --json --out").args([&format!("{folder}/résultats"), folder]),
        );
        assert_eq!(
            (ran.status, &*ran.messages.replace("Wrote", "")[..1].to_owned()),
            (0, " "),
            "{}",
            ran.messages
        );
        assert_eq!(Ran::of(shell.command("test").arg(folder)).status, 0);
        (ran.out, shell.read(&format!("{folder}/résultats/agents.csv")))
    };
    let plain = run(|text| text.into());
    assert!(plain.0.contains("saluée") && plain.1.contains("Østre dør"));
    WAYS.into_iter().for_each(|save| assert_eq!(run(save), plain));
}

#[test]
fn what_is_imported_is_read_alike_in_any_encoding() {
    let shell = Shell::with("starter");
    for (name, text) in [
        ("wkt", "POLYGON ((0 0, 9 0,\n9 9, 0 0))\n"),
        (
            "xml",
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<root><BehaviorTree ID=\"Tür\">\n<Öffnen/></BehaviorTree></root>\n",
        ),
    ] {
        let import = |(index, save): (usize, Save)| {
            fs::write(shell.path(&format!("é.{name}")), save(text)).unwrap();
            let facts = shell.json(&format!("import é.{name} --out {name}{index}"));
            (facts, shell.ok(&format!("nodes {name}{index}")))
        };
        let plain = import((9, |text| text.into()));
        WAYS.into_iter()
            .enumerate()
            .for_each(|way| assert!(import(way) == plain, "{name} {}", way.0));
    }
}
