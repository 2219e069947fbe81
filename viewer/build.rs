//! Compiles the shaders, so that neither the build nor the program needs a shader compiler.

use std::{env, error::Error, fs, path::Path};

use naga::{
    back::spv,
    front::wgsl,
    valid::{Capabilities, ValidationFlags, Validator},
};

const SOURCE: &str = "src/gpu/scene.wgsl";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={SOURCE}");
    let text = fs::read_to_string(SOURCE)?;
    let module = wgsl::parse_str(&text)
        .map_err(|error| error.emit_to_string_with_path(&text, SOURCE))
        .inspect_err(|words| eprintln!("{words}"))?;
    let checked =
        Validator::new(ValidationFlags::all(), Capabilities::default() | Capabilities::MULTIVIEW)
            .validate(&module);
    let info = checked
        .map_err(|error| error.emit_to_string_with_path(&text, SOURCE))
        .inspect_err(|words| eprintln!("{words}"))?;
    let words = spv::write_vec(
        &module,
        &info,
        &spv::Options { lang_version: (1, 3), ..spv::Options::default() },
        None,
    )?;
    let bytes: Vec<u8> = words.into_iter().flat_map(u32::to_le_bytes).collect();
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("scene.spv"), bytes)?)
}
