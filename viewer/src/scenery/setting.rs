//! The scenery, kept in step with the project and its run.

use std::{collections::BTreeMap, sync::Arc};

use throng_crowd::{LevelId, VehicleId};
use throng_sim::{Density, Setup, Snapshot};
use throng_widgets::{link::Desk, theme::Colours};

use super::{
    Site, flights, heat, lifts,
    objects::{Prop, colour_of, kinds},
    vehicles::{self, Departures},
};
use crate::{frame::Frame, mesh::Meshes, moment::Moment};

/// How long an object's lamp shows how a service went, in simulated seconds.
const FLASH: f64 = 0.8;

#[derive(Default)]
pub(crate) struct Setting {
    pub site: Option<Site>,
    pub props: Vec<Prop>,
    /// Those in sight, as [`Departures::follow`] gives them.
    pub vehicles: Vec<(VehicleId, f32, f32)>,
    departures: Departures,
    /// What the props and the heat map were made from.
    setup: Option<Arc<Setup>>,
    density: Option<Arc<BTreeMap<LevelId, Density>>>,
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
            (self.site, self.setup, self.density) =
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
        let density = desk.shows_heat.then(|| snapshot.readings.density.clone());
        if density.as_ref().map(Arc::as_ptr) != self.density.as_ref().map(Arc::as_ptr)
            || density.is_none()
        {
            frame.heat = density.as_ref().map(|density| heat::numbers(site, density));
        }
        (self.density, self.vehicles) =
            (density, self.departures.follow(&snapshot.visits, snapshot.time(), lag));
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
        let selected =
            self.props.iter().filter(|prop| Some(&prop.object.name) == moment.desk.part.as_ref());
        selected.for_each(|prop| prop.outline(colours.accent, meshes));
    }
}
