//! Get on a vehicle.

use throng_crowd::{Order, Place};
use throng_runtime::{Call, NodeType, Param, Registry, Value};

use super::legs::{self, Verb};
use crate::{Crowd, PLACE, Request};

struct Board;

pub(super) fn register(registry: &mut Registry<Crowd>) {
    let description = NodeType::new("Board", "Move", "Get on by {door}[ at {speed}]")
        .help(
            "Walks to a vehicle's door and gets on, which takes the person out of the scene. Fails \
             if the doors are shut or the vehicle is full.",
        )
        .param(Param::new("door", PLACE, "A door, or a vehicle for its nearest door."))
        .ending_the_agent()
        .endings("", "the doors were shut, or the vehicle was full");
    legs::add(registry, description, Board);
}

impl Verb for Board {
    fn order(&self, call: &mut Call<Crowd>) -> Option<Order> {
        let place = call.value("door");
        call.state()[1] = place.bits();
        let agent = &call.context;
        match agent.place(place)? {
            Place::Door(door) => Some(door),
            Place::Vehicle(vehicle) => agent.world.plan().nearest_door(vehicle, agent.spot().at),
            _ => None,
        }
        .map(Order::Board)
    }

    fn done(&self, call: &mut Call<Crowd>) {
        let door = Value::from_bits(call.state()[1]);
        call.context.request(Request::Leave(call.context.place(door)));
    }
}
