//! Which layers are floors, walls, entrances and exits.

use throng_runtime::Problem;

use crate::plan::{Choices, Notes, Role};

/// How the words of a layer's name begin, in English, German, French, Spanish, Italian, Dutch and the
/// Nordic languages. The first role with a word that fits is taken.
const WORDS: [(Option<Role>, &str); 6] = [
    (None, DOORS),
    (
        None,
        "anno text dim bema hatch patt schraff grid axis axes achse raster defpoints title frame note iden label \
        swing stair trepp strs escal furn möbel moebel mobil ceil clng \
        roof dach elec light plumb sanit fixt hral ovhd journey waypoint measure sign",
    ),
    (Some(Role::Exit), "exit ausgang notausgang sortie salida uscita uitgang udgang utgång"),
    (
        Some(Role::Entrance),
        "entrance entry distribution spawn source eingang entrée entrada ingresso ingang indgang",
    ),
    (
        Some(Role::Wall),
        "wall obstacle obstruct col pillar pier partition barrier fence glaz window wand wänd waende \
        aussenwand außenwand innenwand mauer stütze stuetze säule fenster fenêtre fenetre ventana finestra vindu fönster mur cloison poteau pared pilar muur væg vägg vegg",
    ),
    (
        Some(Role::Floor),
        "walkable floor flor slab boundary outline footprint ground boden umriss dalle suelo pavimento vloer gulv golv",
    ),
];

const DOORS: &str = "door tür tuer porte puerta porta deur dør dörr";

fn fits(name: &str, starts: &str) -> bool {
    let name = name.to_lowercase();
    let mut words = name.split(|c: char| !c.is_alphabetic());
    words.any(|word| starts.split_whitespace().any(|start| word.starts_with(start)))
}

fn by_name(name: &str) -> Option<Option<Role>> {
    WORDS.iter().find(|(_, starts)| fits(name, starts)).map(|(role, _)| *role)
}

/// Whether a block is a door that would be taken for a wall on this layer.
pub(super) fn is_stray_door(block: &str, layer: &str) -> bool {
    fits(block, DOORS) && matches!(by_name(layer), None | Some(Some(Role::Wall)))
}

/// Each layer's role: as it was chosen, or else by its name.
pub(super) fn assign(
    names: &[&String],
    hidden: &[String],
    choices: &Choices,
    notes: &mut Notes,
) -> Result<Vec<Option<Role>>, Problem> {
    let is = |name: &str, other: &String| name.to_lowercase() == other.to_lowercase();
    let chosen = |name: &str| {
        choices
            .layers
            .iter()
            .find(|(_, all)| all.iter().any(|it| is(name, it)))
            .map(|(role, _)| *role)
    };
    let is_open = |role: &Role| !choices.layers.contains_key(role);
    let shown = |name: &String| !hidden.iter().any(|it| is(name, it));
    let mut roles: Vec<_> = names
        .iter()
        .map(|name| {
            chosen(name).or(by_name(name).flatten().filter(|role| is_open(role) && shown(name)))
        })
        .collect();
    // Where no name tells, whatever is drawn is taken for walls.
    if is_open(&Role::Wall)
        && !roles.iter().any(|role| matches!(role, Some(Role::Floor | Role::Wall)))
    {
        let nameless = names
            .iter()
            .zip(&mut roles)
            .filter(|(name, role)| role.is_none() && by_name(name).is_none() && shown(name));
        nameless.for_each(|(_, role)| *role = Some(Role::Wall));
    }
    notes.layers = names.iter().map(|name| (*name).clone()).zip(roles.clone()).collect();
    if let Some(wrong) =
        choices.layers.values().flatten().find(|it| !names.iter().any(|name| is(name, it)))
    {
        let problem = Problem::error(format!("nothing is drawn on a layer `{wrong}`"));
        return Err(problem.with_mend("name a layer that has lines").with_choices(wrong, names));
    }
    let list = |role: Option<Role>| {
        let own = names
            .iter()
            .zip(&roles)
            .filter(|(_, it)| **it == role)
            .map(|(name, _)| format!("`{name}`"));
        Some(own.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())
    };
    for (role, noun) in [
        (Role::Floor, "floors"),
        (Role::Wall, "walls"),
        (Role::Entrance, "entrances"),
        (Role::Exit, "exits"),
    ] {
        if let Some(list) = list(Some(role)).filter(|_| is_open(&role)) {
            notes.guessed(
                &format!("the {noun} are on {list}"),
                &format!("choose other layers, as with `--{noun}`"),
                None,
            );
        }
    }
    if let Some(list) = list(None) {
        notes.left_out(
            &format!("what is on {list}"),
            "choose layers, as with `--floors` and `--walls`",
            None,
        );
    }
    Ok(roles)
}
