//! The scenery, kept in step with the project and its run.

use std::{collections::BTreeMap, sync::Arc};

use glam::Vec3;
use throng_crowd::{Field, LevelId, VehicleId};
use throng_sim::{Setup, Snapshot};
use throng_widgets::{link::Desk, theme::Colours, ties};

use super::{
    Site, flights, lifts, map,
    objects::{Prop, colour_of, kinds},
    vehicles::{self, Departures},
};
use crate::{frame::Frame, mesh::Meshes, moment::Moment};

/// How long an object's lamp shows how a service went, in simulated seconds.
const FLASH: f64 = 0.8;
/// How far off the lines between the members of a group are shown.
const TIES_IN_SIGHT: f32 = 30.0;

#[derive(Default)]
pub(crate) struct Setting {
    pub site: Option<Site>,
    pub props: Vec<Prop>,
    /// Those in sight, as [`Departures::follow`] gives them.
    pub vehicles: Vec<(VehicleId, f32, f32)>,
    departures: Departures,
    /// What the props and the floor's colours were made from.
    setup: Option<Arc<Setup>>,
    fields: Option<Arc<BTreeMap<LevelId, Field>>>,
}

impl Setting {
    /// Makes again whatever has changed.
    pub fn follow(
        &mut self,
        desk: &Desk,
        snapshot: &Snapshot,
        lag: f64,
        colours: &Colours,
        frame: &mut Frame,
    ) {
        let Some(plan) = &snapshot.plan else { return };
        if self.site.as_ref().is_none_or(|site| !Arc::ptr_eq(&site.plan, plan)) {
            (self.site, self.setup, self.fields) =
                (Some(Site::new(plan.clone(), self.site.take())), None, None);
        }
        let Some(site) = &self.site else { return };
        if self
            .setup
            .replace(desk.setup.clone())
            .is_none_or(|known| !Arc::ptr_eq(&known, &desk.setup))
        {
            // An object that was put in a wall is not in the plan, but has to be seen to be moved.
            let objects = if snapshot.has_other_plan {
                &plan.scene().objects
            } else {
                &desk.setup.scene.objects
            };
            let (kinds, mut meshes) = (kinds(objects), Meshes::default());
            self.props = objects
                .iter()
                .filter_map(|it| Prop::new(it, site, colour_of(&it.kind, &kinds, colours)))
                .collect();
            self.props.iter().for_each(|prop| prop.build(255, &mut meshes));
            frame.still = [site.shell.clone(), Arc::new(meshes)];
        }
        let fields = desk.map.and_then(|it| it.fields(snapshot));
        if fields.is_none()
            || fields.as_ref().map(Arc::as_ptr) != self.fields.as_ref().map(Arc::as_ptr)
        {
            frame.map =
                desk.map.zip(fields.as_ref()).map(|(it, fields)| map::numbers(site, it, fields));
        }
        (self.fields, self.vehicles) =
            (fields, self.departures.follow(&snapshot.visits, snapshot.time(), lag));
    }

    /// Draws all of it that moves or lights up.
    pub fn moving(&self, moment: &Moment, meshes: &mut Meshes) {
        let (site, snapshot, colours) = (moment.site, moment.snapshot, moment.colours);
        flights::moving(site, snapshot.time() - moment.lag, moment.eye, meshes);
        lifts::moving(site, &snapshot.cars, meshes);
        self.vehicles.iter().for_each(|vehicle| vehicles::moving(site, *vehicle, meshes));
        for (_, id, has_passed) in
            snapshot.readings.services.iter().filter(|(time, ..)| snapshot.time() - time < FLASH)
        {
            let prop =
                site.plan.object(*id).and_then(|object| Prop::new(object, site, colours.faint));
            prop.into_iter().for_each(|prop| {
                prop.flash(if *has_passed { colours.good } else { colours.bad }, meshes)
            });
        }
        for (figure, way) in ties(snapshot) {
            let (feet, way) = (moment.feet(figure) + Vec3::Z * 0.02, way.as_vec2());
            let side = (way.perp().normalize_or_zero() * 0.025).extend(0.0);
            let end = way.extend(0.0);
            if moment.storey.is_none() || feet.distance(moment.eye) < TIES_IN_SIGHT {
                meshes
                    .pen(feet, 0.0)
                    .veil(colours.accent, 0.7)
                    .face(&[-side, end - side, end + side, side], Vec3::Z);
            }
        }
        let selected =
            self.props.iter().filter(|prop| Some(&prop.object.name) == moment.desk.part.as_ref());
        selected.for_each(|prop| prop.outline(colours.accent, meshes));
    }
}
