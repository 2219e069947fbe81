//! Building models in IFC 2x3 and IFC 4. An element belongs to the storey that it stands on, whichever
//! the model files it under.

mod body;
mod deck;
mod exits;
mod place;
mod profile;
mod solid;
mod stairs;
mod step;
mod treads;

use std::collections::HashSet;

use body::Bodies;
use deck::Deck;
use geo::BooleanOps;
use solid::Solid;
use stairs::Climb;
use step::{Item, Model};
use throng_runtime::Problem;

use super::{Drawing, Notes, Storey, areas};

/// How far a floor's top may be from its storey's height.
const STEP: f64 = 0.6;
/// The kinds of element that are not read though people would meet them, and what each is called.
const UNREAD: [(&[&str], &str); 5] = [
    (&["FURNISHINGELEMENT", "FURNITURE"], "a piece of furniture"),
    (&["RAILING"], "a railing"),
    (&["RAMP"], "a ramp"),
    (&["TRANSPORTELEMENT"], "a lift or escalator"),
    (&["BUILDINGELEMENTPROXY"], "an element of no particular kind"),
];

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Drawing, Problem> {
    let model = Model::read(text)?;
    let bodies = Bodies::new(&model, notes);
    let storeys = storeys(&model, &bodies);
    let mut decks: Vec<_> =
        storeys.iter().map(|(storey, height)| Deck::new(storey, *height)).collect();
    decks.dedup_by(|upper, lower| upper.height - lower.height < 0.3);
    let slabs = slabs(&model, &bodies, notes);
    if decks.is_empty() {
        notes.guessed(
            "there is one level, since the model has no storeys",
            "export it with its storeys",
            None,
        );
        let height =
            slabs.iter().map(|(_, solid)| solid.heights()[1]).reduce(f64::min).unwrap_or(0.0);
        decks.push(Deck::new(&Storey { name: "Ground".to_owned(), elevation_m: 0.0 }, height));
    }
    lay_floors(&slabs, &bodies, &mut decks, notes);
    raise_walls(&model, &bodies, &mut decks, notes);
    let spaces: Vec<_> = model.all(&["SPACE"]).iter().map(|it| bodies.of(it, notes)).collect();
    let laid: Vec<_> =
        decks.iter().map(|it| (it.height, areas::union(it.floors.clone()))).collect();
    decks.retain_mut(|deck| {
        let near = laid.iter().filter(|(height, _)| (height - deck.height).abs() < 2.0);
        deck.finish(&spaces, &areas::union(near.map(|(_, it)| it.clone())), notes)
    });
    if decks.is_empty() {
        return Err(Problem::error("the model has no floor")
            .with_mend("export it with its slabs, spaces or walls"));
    }
    let stairs = stairs_of(&model, &bodies);
    let climbs = stairs.iter().map(|it| Climb::new(it, &bodies.of(it, notes))).collect();
    let (flights, sources) = stairs::trace(climbs, &mut decks, notes);
    let zones = exits::lay(&flights, &mut decks, notes);
    let flights = stairs::fit(flights, sources, &decks, notes);
    let mut drawing = Drawing { zones, stairs: flights, ..Drawing::default() };
    // Each building counts its elevations from its own ground floor.
    let datum = decks[0].height - decks[0].elevation;
    decks
        .iter_mut()
        .for_each(|deck| deck.elevation = ((deck.height - datum) * 1e4).round() / 1e4 + 0.0);
    for (kinds, what) in UNREAD {
        model
            .all(kinds)
            .iter()
            .for_each(|it| notes.left_out(what, "draw it in the editor if it matters", it.at));
    }
    let mut names = HashSet::new();
    for deck in &decks {
        let mut level = deck.level();
        while !names.insert(level.name.clone()) {
            level.name += "+";
        }
        drawing.levels.push(level);
    }
    drawing.model = Some((
        storeys.into_iter().map(|(it, _)| it).collect(),
        [model.all(&["DOOR"]).len(), stairs.len()],
    ));
    Ok(drawing)
}

/// From the lowest up, each with its height in the world, which its elevation need not be.
fn storeys(model: &Model, bodies: &Bodies) -> Vec<(Storey, f64)> {
    let storey = |(number, it): (usize, Item)| {
        let height = place::placement(&it, 5).translation.z * bodies.length;
        let elevation = it.number(9).map_or(height, |elevation| elevation * bodies.length);
        let name = [2, 7].map(|index| it.text(index)).into_iter().find(|name| !name.is_empty());
        (
            Storey {
                name: name.unwrap_or(format!("Storey {number}")),
                elevation_m: (elevation * 1e4).round() / 1e4 + 0.0,
            },
            height,
        )
    };
    let mut all: Vec<_> = (1..).zip(model.all(&["BUILDINGSTOREY"])).map(storey).collect();
    if all.windows(2).all(|pair| pair[0].1 == pair[1].1) {
        // Some programs place every storey where the building is.
        let lone = all.len() == 1 && all[0].1 != 0.0;
        all.iter_mut().filter(|_| !lone).for_each(|(storey, height)| *height += storey.elevation_m);
    }
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    all
}

/// Those that are no roof.
fn slabs<'a>(model: &'a Model<'a>, bodies: &Bodies, notes: &mut Notes) -> Vec<(Item<'a>, Solid)> {
    let roofs: HashSet<_> =
        model.all(&["ROOF"]).iter().flat_map(|it| bodies.parts(it)).map(|it| it.id).collect();
    let slabs = model
        .all(&["SLAB"])
        .into_iter()
        .filter(|it| it.word(8) != "ROOF" && !roofs.contains(&it.id));
    slabs.map(|slab| (slab.clone(), bodies.of(&slab, notes))).collect()
}

fn lay_floors(slabs: &[(Item, Solid)], bodies: &Bodies, decks: &mut [Deck], notes: &mut Notes) {
    for (slab, solid) in slabs {
        let gap = |deck: &Deck| (deck.height - solid.heights()[1]).abs();
        match decks
            .iter_mut()
            .filter(|deck| gap(deck) < STEP)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
        {
            Some(deck) => {
                let holes = bodies.openings(slab).iter().map(|it| bodies.of(it, notes));
                // A recess is no hole.
                let holes = holes
                    .filter(|it| it.heights()[0] < solid.heights()[0] + 0.02)
                    .map(|it| it.shadow());
                deck.floors.push(solid.shadow().difference(&areas::union(holes)));
            }
            None if slab.word(8) == "LANDING" => {}
            None => notes.left_out(
                "a slab that is at no storey's height",
                "give it a storey if people walk on it",
                slab.at,
            ),
        }
    }
}

fn raise_walls(model: &Model, bodies: &Bodies, decks: &mut [Deck], notes: &mut Notes) {
    let fillings =
        model.all(&["RELFILLSELEMENT"]).into_iter().filter_map(|it| it.link(4).zip(it.link(5)));
    let (windows, doors): (Vec<_>, Vec<_>) =
        fillings.partition(|(_, filling)| filling.kind.starts_with("WINDOW"));
    let glazed: HashSet<_> = windows.iter().map(|(opening, _)| opening.id).collect();
    let mut opened = HashSet::new();
    for wall in model.all(&["WALL", "COLUMN", "CURTAINWALL", "CHIMNEY"]) {
        let solid = bodies.of(&wall, notes);
        let openings = bodies.openings(&wall).iter().map(|it| (it.id, bodies.of(it, notes)));
        let openings: Vec<_> = openings.filter(|(_, it)| !it.faces().is_empty()).collect();
        opened.extend(openings.iter().map(|(id, _)| *id));
        let [panes, gaps] = [true, false].map(|is_glazed| {
            openings
                .iter()
                .filter(|(id, _)| glazed.contains(id) == is_glazed)
                .map(|(_, it)| it)
                .collect::<Vec<_>>()
        });
        decks.iter_mut().for_each(|deck| deck.add_wall(&solid, &gaps, &panes));
    }
    // A door in a curtain wall has no opening.
    let hung: HashSet<_> = doors
        .iter()
        .filter(|(opening, _)| opened.contains(&opening.id))
        .map(|(_, door)| door.id)
        .collect();
    for door in model.all(&["DOOR"]).iter().filter(|door| !hung.contains(&door.id)) {
        let solid = bodies.of(door, notes);
        decks.iter_mut().for_each(|deck| deck.add_door(&solid));
    }
}

/// With the flights that are part of none.
fn stairs_of<'a>(model: &'a Model<'a>, bodies: &Bodies) -> Vec<Item<'a>> {
    let stairs = model.all(&["STAIR"]);
    let parts: HashSet<_> = stairs.iter().flat_map(|it| bodies.parts(it)).map(|it| it.id).collect();
    let lone = model.all(&["STAIRFLIGHT"]).into_iter().filter(|it| !parts.contains(&it.id));
    stairs.into_iter().chain(lone).collect()
}
