//! Damaged files end in a project or in an error with a mend, and never in a panic or a hang.

use throng_exchange::{Choices, preview};
use throng_runtime::Random;

use crate::{dxf, ifc, maps, wkt};

const NUMBERS: [&str; 9] = ["0", "-1", "1e9", "1e300", "1e-300", "NaN", "", "3", "0.5"];

/// With a number replaced, a stretch cut out or repeated, or a byte changed.
fn damaged(whole: &[u8], random: &mut Random) -> Vec<u8> {
    let mut any = |count: usize| (random.unit() * count as f64) as usize;
    let (mut bytes, at) = (whole.to_vec(), any(whole.len()));
    let stretch = at..(at + any(30)).min(whole.len());
    match any(6) {
        0 => drop(bytes.drain(stretch)),
        1 => drop(bytes.splice(at..at, whole[stretch].to_vec())),
        2 => bytes[at] = any(256) as u8,
        _ => {
            let start = at + whole[at..].iter().take_while(|it| !it.is_ascii_digit()).count();
            let length =
                whole[start..].iter().take_while(|it| it.is_ascii_digit() || **it == b'.').count();
            bytes.splice(start..start + length, NUMBERS[any(NUMBERS.len())].bytes());
        }
    }
    bytes
}

/// `THRONG_DAMAGE` asks for more rounds than the usual few.
#[test]
fn no_damage_makes_a_reader_panic() {
    let rounds = std::env::var("THRONG_DAMAGE").map_or(40, |it| it.parse().unwrap());
    let folder = tempfile::TempDir::new().unwrap();
    for (name, whole) in [
        ("a.dxf", dxf::sample().into_bytes()),
        ("a.osm", maps::MAP.into()),
        ("a.pbf", maps::binary_map()),
        ("a.geojson", maps::FEATURES.into()),
        ("a.wkt", wkt::ROOM.into()),
        ("a.ifc", ifc::sample().into_bytes()),
    ] {
        for seed in 0..rounds {
            println!("{name} with seed {seed}");
            let (file, random) = (folder.path().join(name), &mut Random::new(seed));
            std::fs::write(&file, damaged(&damaged(&whole, random), random)).unwrap();
            let preview = preview(&file, &Choices::default());
            let errors: Vec<_> = preview.problems.iter().filter(|it| it.is_error()).collect();
            assert_eq!(errors.is_empty(), preview.project.is_some());
            assert!(
                errors.iter().all(|it| it.mend().is_some() && it.file().is_some()),
                "{errors:?}"
            );
        }
    }
}
