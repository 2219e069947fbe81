//! Giving each call of a connection a berth.

use super::{World, vehicle::next_call};
use crate::{ConnectionId, VehicleId, chance::scrambled, place::Id, scene::Connection};

#[derive(Debug, Clone, Default)]
pub(super) struct Dispatch {
    /// The next call is the first that is due at or after this time.
    pub away_since: f64,
    pub berth: Option<VehicleId>,
}

impl World {
    /// The berth at which a connection is in, or will call next, once it has been given one.
    pub fn berth(&self, id: ConnectionId) -> Option<VehicleId> {
        self.fixtures.dispatches.get(id.index())?.berth
    }

    /// The connection that has this berth.
    pub fn connection_at(&self, berth: VehicleId) -> Option<ConnectionId> {
        self.plan.connections().map(|(id, _)| id).find(|id| self.berth(*id) == Some(berth))
    }

    /// When a connection's present or next call is due, unless it will not call again.
    pub fn call_of(&self, id: ConnectionId) -> Option<f64> {
        let (Connection { first, every, last, .. }, dispatch) =
            (self.plan.connections.get(id)?, self.fixtures.dispatches.get(id.index())?);
        next_call(*first, *every, *last, dispatch.away_since)
    }

    /// Draws one of the free berths. With none free it takes that of the call which is due last, if
    /// that is later than its own, and otherwise waits.
    pub(super) fn give_berth(&mut self, id: ConnectionId, connection: &Connection) {
        let Some(call) = self.call_of(id).filter(|_| self.berth(id).is_none()) else { return };
        if connection.notice.is_some_and(|notice| self.time() < call - notice) {
            return;
        }
        let berths =
            || self.plan.vehicles().filter(|(_, it)| it.is_berth_of(connection)).map(|(id, _)| id);
        let free: Vec<_> =
            berths().filter(|id| self.fixtures.stops[id.index()].is_free()).collect();
        let draw = scrambled(self.seed, (call as u64) << 20 | u64::from(id.0));
        let latest = || {
            let waiting = |id: VehicleId| Some((self.fixtures.stops[id.index()].awaited()?, id));
            let booked = berths().filter_map(waiting).filter(|(other, _)| *other > call);
            booked.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, berth)| berth)
        };
        if let Some(berth) = free.get((draw * free.len() as f64) as usize).copied().or_else(latest)
        {
            if let Some(ousted) = self.connection_at(berth) {
                self.fixtures.dispatches[ousted.index()].berth = None;
            }
            self.fixtures.dispatches[id.index()].berth = Some(berth);
            self.fixtures.stops[berth.index()].booked = Some(call);
        }
    }

    /// A vehicle has left.
    pub(super) fn free_berth(&mut self, berth: VehicleId) {
        if let Some(id) = self.connection_at(berth) {
            self.fixtures.dispatches[id.index()] =
                Dispatch { away_since: self.time(), berth: None };
        }
    }

    /// After a change of plan, keeps the berths that are still right and books them anew.
    pub(super) fn fit_berths(&mut self) {
        self.fixtures.stops.iter_mut().for_each(|stop| stop.booked = None);
        for id in (0..self.fixtures.dispatches.len()).map(ConnectionId::new) {
            let is_right = |berth: &VehicleId| {
                let both = self.plan.vehicle(*berth).zip(self.plan.connections.get(id));
                both.is_some_and(|(vehicle, connection)| vehicle.is_berth_of(connection))
            };
            let booking = self.berth(id).filter(is_right).zip(self.call_of(id));
            self.fixtures.dispatches[id.index()].berth = booking.map(|(berth, _)| berth);
            if let Some((berth, call)) = booking {
                self.fixtures.stops[berth.index()].booked = Some(call);
            }
        }
    }
}
