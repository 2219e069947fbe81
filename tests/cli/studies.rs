//! Studies from the command line: killed, through a real Slurm, and shown in a real browser.

use std::{
    collections::BTreeMap,
    fs,
    os::unix::fs::MetadataExt,
    process::{Command, Stdio},
    thread,
    time::{Duration, SystemTime},
};

use crate::{
    screen::Process,
    shell::{Shell, source},
};

const SWEEP: &str = "sweep p --vary demand=0.4,0.8 --seeds 3 --duration 150";
const FILES: [&str; 4] = ["figures.csv", "runs.csv", "study.json", "report.html"];

/// When each of the kept runs was written.
fn kept(shell: &Shell, folder: &str) -> BTreeMap<String, SystemTime> {
    let files = fs::read_dir(shell.path(folder).join("runs")).into_iter().flatten().flatten();
    let files = files.filter_map(|it| {
        Some((it.file_name().into_string().ok()?, it.metadata().ok()?.modified().ok()?))
    });
    files.filter(|(name, _)| name.ends_with(".json")).collect()
}

fn results(shell: &Shell, folder: &str) -> [String; 4] {
    FILES.map(|name| shell.read(&format!("{folder}/{name}")))
}

#[test]
fn a_sweep_gives_the_same_files_after_a_kill_and_through_slurm() {
    let shell = Shell::with("norreport");
    shell.ok(&format!("{SWEEP} --out whole"));

    let mut command = shell.command(&format!("{SWEEP} --threads 1 --out killed"));
    let mut sweep = Process(command.stderr(Stdio::null()).spawn().unwrap());
    while kept(&shell, "killed").len() < 2 && sweep.0.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(2));
    }
    drop(sweep);
    let before = kept(&shell, "killed");
    assert!((2..6).contains(&before.len()) && !shell.path("killed/report.html").exists());
    let said = shell.run(&format!("{SWEEP} --out killed")).messages;
    assert!(
        said.contains(&format!("{} of the 6 runs had been made before", before.len())),
        "{said}"
    );
    assert!(before.iter().all(|(name, time)| kept(&shell, "killed")[name] == *time));
    assert!(results(&shell, "killed") == results(&shell, "whole"));

    // The first start is refused, and the second killed once its job is in, which the third then waits for.
    let script = format!(
        r#"set -- "$1" {SWEEP} --on slurm --out 'a $b'
        "$@" --sbatch=--partition=none && exit 9
        "$@" --sbatch=--hold & until [ -e 'a $b'/slurm/*/job-id ]; do kill -0 $! || exit 8; sleep 0.1; done; kill -9 $!
        job=$(cat 'a $b'/slurm/*/job-id); (sleep 2; scontrol release "$job") & "$@""#
    );
    let mut cluster = Command::new(source("scripts/one-node-slurm"));
    cluster
        .args(["bash", "-c", &script, "bash", env!("CARGO_BIN_EXE_throng")])
        .current_dir(shell.path(""));
    let ran = cluster.output().unwrap();
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success() && said.contains("Slurm did not take the job"), "{said}");
    assert!(results(&shell, "a $b") == results(&shell, "whole"));
    let job = fs::read_dir(shell.path("a $b/slurm")).unwrap().next().unwrap().unwrap().path();
    let logs = fs::read_dir(job)
        .unwrap()
        .flatten()
        .filter(|it| it.path().extension().is_some_and(|it| it == "log"));
    assert_eq!(logs.count(), 6, "one job, with a task for each run");
}

#[test]
fn a_variant_is_no_different_from_itself() {
    let shell = Shell::with("norreport");
    let study = shell.json("compare p base base --seeds 2 --duration 150");
    assert_eq!(study["verdicts"][0]["is_real"], false);
    assert!(
        study["figures"]
            .as_array()
            .unwrap()
            .iter()
            .all(|it| it["cases"][1]["difference"]["mean"] == 0.0)
    );
    assert_eq!(shell.run("compare p --on slurm").status, 2);
    assert!(shell.run("compare p nonesuch").messages.contains("no variant `nonesuch`"));
}

#[test]
fn the_winner_of_a_search_is_saved_and_its_walkways_exported() {
    let shell = Shell::with("starter");
    shell.ok("new t --walkways 120x100 --seed 2");
    let found = shell.json("optimize t --walkways --widths --set people=20 --iterations 3 --seeds 3 --save Best --out found");
    assert_eq!(found["saved_as"], "Best");
    let rerun = shell.json("run t --variant Best --seed 1001");
    assert!(
        shell
            .read("found/runs.csv")
            .contains(&format!("Optimised,,1001,{},", rerun["simulated_s"].as_f64().unwrap()))
    );
    for format in ["osm", "geojson"] {
        shell.ok(&format!("export t --variant Best --to {format} --out best.{format}"));
        assert_eq!(
            shell.read(&format!("best.{format}")),
            shell.read(&format!("found/walkways.{format}"))
        );
    }
    shown_in_a_browser(&shell, "found", 3);
}

#[test]
fn a_report_needs_no_other_file_and_fits_its_window() {
    let shell = Shell::with("norreport");
    shell.ok("sweep p --vary demand=0.2..0.6 --seeds 2 --duration 100 --out sweep");
    shown_in_a_browser(&shell, "sweep", 2 * 9);
}

/// Has Chromium lay the page out, wide and narrow, and measure it.
fn shown_in_a_browser(shell: &Shell, folder: &str, maps: usize) {
    const PROBE: &str = "<script>addEventListener('load', () => {
        const all = it => [...document.querySelectorAll(it)], box = it => it.getBoundingClientRect();
        const cut = all('svg text').filter(it => box(it).left < box(it.closest('svg')).left - 1 || box(it).right > box(it.closest('svg')).right + 1);
        const maps = all('.map svg').filter(it => box(it).height > 40 && box(it.querySelector('.ground')).width > 100);
        document.body.textContent = `fetched ${performance.getEntriesByType('resource').length + all('[src], [href]:not([href^=data])').length}, `
            + `too wide ${document.documentElement.scrollWidth > innerWidth}, cut ${cut.length}, maps ${maps.length}, verdict ${box(all('.verdict')[0]).bottom < innerHeight}`;
    })</script></body>";
    const QUIET: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync";
    shell.write(
        "probed.html",
        &shell.read(&format!("{folder}/report.html")).replace("</body>", PROBE),
    );
    for size in ["1400,900", "520,900"] {
        let mut browser = Command::new("chromium");
        // It does not start as root with its sandbox.
        let is_root = fs::metadata(shell.path("")).unwrap().uid() == 0;
        browser
            .args(QUIET.split(' '))
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", shell.path("browser").display()));
        let output = browser
            .args([&format!("--window-size={size}"), "--dump-dom"])
            .arg(shell.path("probed.html"))
            .output();
        let page = String::from_utf8(output.expect("this test needs `chromium`").stdout).unwrap();
        let body = page.rsplit("<body>").next().unwrap();
        assert!(
            body.starts_with(&format!(
                "fetched 0, too wide false, cut 0, maps {maps}, verdict true"
            )),
            "{size}: {body:.300}"
        );
    }
}
