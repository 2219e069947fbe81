//! Where something is, and the identities of a plan's parts.

use crate::Point;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $vis:vis $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
        $vis struct $name($vis u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A level. Like every id here, it lasts through changes to the plan and through renaming.
    pub LevelId;
    /// A zone.
    pub ZoneId;
    /// An object.
    pub ObjectId;
    /// A vehicle.
    pub VehicleId;
    /// A connection.
    pub ConnectionId;
    pub(crate) FlightId;
    pub(crate) LiftId;
    pub(crate) CounterId;
}

/// One door of a vehicle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DoorId(pub VehicleId, pub u16);

/// A point on a level.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Spot {
    /// The level.
    pub level: LevelId,
    /// The point.
    pub at: Point,
}

/// Anything that can be walked to.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// A point.
    Spot(Spot),
    /// Anywhere in a zone.
    Zone(ZoneId),
    /// The front of an object.
    Object(ObjectId),
    /// The nearest door of a vehicle.
    Vehicle(VehicleId),
    /// Where a door is when its vehicle is in.
    Door(DoorId),
    /// A connection. It has no place of its own, so it is its berth that has to be walked to.
    Connection(ConnectionId),
}

/// A way from one level to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Way {
    /// Stairs.
    Stairs,
    /// An escalator.
    Escalator,
    /// A lift.
    Lift,
}
