//! `throng import`.

use std::{collections::BTreeMap, path::PathBuf};

use clap::Args;
use throng_exchange::{Choices, Imported, Role, Unit};

use crate::console::{self, Outcome};

#[derive(Args)]
pub struct Import {
    /// A plan (.ifc, .dxf, .osm, .pbf, .geojson, .wkt), trees (.xml, .btproj), or a catalogue (.json)
    file: PathBuf,
    /// The folder to make the project in
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Replay a table of `id,t_s,x,y,end_x,end_y` instead of making up a crowd
    #[arg(long, value_name = "FILE.csv")]
    people: Option<PathBuf>,
    /// What a DXF, WKT or GeoJSON file's numbers are in: mm, cm, m, in or ft [default: guessed]
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
    /// A layer of a DXF file that has floors; may be repeated [default: guessed]
    #[arg(long, value_name = "LAYER")]
    floors: Vec<String>,
    /// The same for walls and other obstacles
    #[arg(long, value_name = "LAYER")]
    walls: Vec<String>,
    /// The same for where people come in
    #[arg(long, value_name = "LAYER")]
    entrances: Vec<String>,
    /// The same for where they leave
    #[arg(long, value_name = "LAYER")]
    exits: Vec<String>,
    /// Print what was read as JSON
    #[arg(long)]
    json: bool,
}

pub fn import(
    Import { file, out, people, unit, floors, walls, entrances, exits, json }: Import,
) -> Outcome {
    let layers = [
        (Role::Floor, floors),
        (Role::Wall, walls),
        (Role::Entrance, entrances),
        (Role::Exit, exits),
    ];
    let layers: BTreeMap<_, _> =
        layers.into_iter().filter(|(_, names)| !names.is_empty()).collect();
    let mut choices = Choices::default();
    (choices.people, choices.unit, choices.layers) = (people, unit, layers);
    let imported = console::sound(throng_exchange::import(&file, &choices, &out))?;
    if json {
        return console::print_json(&imported);
    }
    console::print(format!("Made {}: {imported}.", out.display()))?;
    console::say(match imported {
        Imported::Plan { .. } => crate::examples::next_steps(&out),
        _ => format!("Open it with `throng edit {}`.", console::quoted(&out.display().to_string())),
    });
    Ok(())
}

fn unit(text: &str) -> Result<Unit, String> {
    let known = Unit::ALL.iter().find(|(_, symbol)| symbol.eq_ignore_ascii_case(text.trim()));
    known.map(|(unit, _)| *unit).ok_or_else(|| "give mm, cm, m, in or ft".to_owned())
}
