//! `throng import`.

use std::path::Path;

use throng_exchange::Imported;

use crate::console::{self, Outcome, count};

pub fn import(file: &Path, people: Option<&Path>, folder: &Path, json: bool) -> Outcome {
    let imported = console::sound(throng_exchange::import(file, people, folder))?;
    if json {
        return console::print_json(&imported);
    }
    let made = |what: String| console::print(format!("Made {}: {what}.", folder.display()));
    match imported {
        Imported::Plan { walkable_area_m2: area, people, .. } => {
            made(format!("{area:.1} m² to walk on, and a crowd of {people}"))?;
            console::say(crate::examples::next_steps(folder));
        }
        Imported::Trees { trees, nodes, included_trees, node_types, .. } => {
            let more = if included_trees > 0 {
                format!(", {included_trees} more from other files")
            } else {
                String::new()
            };
            made(format!(
                "{} with {}{more}, and {}",
                count(trees, "tree"),
                count(nodes, "node"),
                count(node_types, "node type")
            ))?;
            console::say(format!(
                "Open it with `throng edit {}`.",
                console::quoted(&folder.display().to_string())
            ));
        }
        _ => made("a project".to_owned())?,
    }
    Ok(())
}
