//! `throng import`.

use std::path::Path;

use crate::console::{self, Outcome};

pub fn import(file: &Path, people: Option<&Path>, folder: &Path, json: bool) -> Outcome {
    let imported = console::sound(throng_exchange::import(file, people, folder))?;
    if json {
        return console::print_json(&imported);
    }
    let (area, people) = (imported.walkable_area_m2, imported.people);
    console::print(format!(
        "Made {}: {area:.1} m² to walk on, and a crowd of {people}.",
        folder.display()
    ))?;
    console::say(crate::examples::next_steps(folder));
    Ok(())
}
