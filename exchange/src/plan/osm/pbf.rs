//! OpenStreetMap's binary format.

use std::{fs::File, io::BufReader, panic, path::Path};

use osmpbf::{BlobDecode, BlobReader, Element, RelMemberType};
use throng_crowd::Point;
use throng_runtime::Problem;
use throng_sim::files;

use super::{Group, Map};
use crate::plan::earth::is_on_earth;

pub(in crate::plan) fn read(path: &Path) -> Result<Map, Problem> {
    let file = File::open(path).map_err(|error| files::failed("read", path, &error))?;
    let faulty = |cause: &dyn std::fmt::Display| {
        Problem::error(format!("this is not a whole PBF file: {cause}"))
            .with_mend("download it again, or give the map as XML")
    };
    let read = || {
        let mut map = Map::default();
        for blob in BlobReader::new(BufReader::new(file)) {
            let blob = blob.map_err(|error| faulty(&error))?;
            if let BlobDecode::OsmData(block) = blob.decode().map_err(|error| faulty(&error))? {
                block.elements().try_for_each(|element| take(&element, &mut map))?;
            }
        }
        Ok(map)
    };
    // The library trusts the numbers and indices within a block.
    panic::catch_unwind(read).unwrap_or_else(|_| Err(faulty(&"a block of it is damaged")))
}

fn take(element: &Element, map: &mut Map) -> Result<(), Problem> {
    let (id, degrees) = match element {
        Element::Node(node) => (node.id(), Point::new(node.lon(), node.lat())),
        Element::DenseNode(node) => (node.id(), Point::new(node.lon(), node.lat())),
        Element::Way(way) => {
            map.ways.insert(way.id(), Group::new(way.refs().collect(), way.tags(), None));
            return Ok(());
        }
        Element::Relation(relation) => {
            let ways = relation.members().filter(|it| it.member_type == RelMemberType::Way);
            map.relations.push(Group::new(
                ways.map(|it| it.member_id).collect(),
                relation.tags(),
                None,
            ));
            return Ok(());
        }
    };
    // To the seven decimals of the XML, so that both give the same plan.
    if is_on_earth(degrees) { map.add_node(id, (degrees * 1e7).round() / 1e7) } else { Ok(()) }
}
