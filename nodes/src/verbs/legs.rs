//! The life cycle of every verb that gives the world an order and waits for its outcome.

use throng_crowd::{Gait, Order, Outcome, Way};
use throng_runtime::{Action, Arg, Call, NodeType, Param, Registry, Status, Type, Value};

use crate::Crowd;

const WAY: &str = "kind of way between levels";
const WAYS: [(&str, Way); 3] =
    [("stairs", Way::Stairs), ("escalator", Way::Escalator), ("lift", Way::Lift)];

pub(super) trait Verb: Send + Sync + 'static {
    /// The error if the world cannot carry the order out, unless that is an everyday failure.
    const IMPASSE: Option<&str> = None;

    /// Whether it was added with the parameters that say how to walk.
    const HAS_GAIT: bool = true;

    /// The order, from the node's parameters. Without one the node fails.
    fn order(&self, call: &mut Call<Crowd>) -> Option<Order>;

    /// The world has carried out the order.
    fn done(&self, _call: &mut Call<Crowd>) {}
}

/// Its state is its ticket, then a word for the verb.
pub(super) struct Legs<V>(pub V);

pub(super) fn register(registry: &mut Registry<Crowd>) {
    registry.vocabulary(WAY, WAYS.map(|(name, _)| name.to_owned()).into());
}

/// Adds a verb, with the parameters that say how to walk.
pub(super) fn add(registry: &mut Registry<Crowd>, description: NodeType, verb: impl Verb) {
    let speed = Param::new("speed", Type::Number, "How fast to go with nobody in the way.");
    let description = description
        .param(speed.unit("m/s").range(0.1, 10.0).default(Arg::Key("speed".into())))
        .param(Param::new("climb", Type::Bool, "Walk on escalators, on the left.").default(false))
        .param(by().default(""));
    registry.action(description, Legs(verb));
}

pub(crate) fn by() -> Param {
    let help = "How to change level: `stairs`, `escalator` or `lift`. Empty means the quickest, as does one that leads nowhere.";
    Param::new("by", Type::Text, help).vocabulary(WAY)
}

pub(crate) fn way(name: Value) -> Option<Way> {
    WAYS.iter().find(|(known, _)| Value::text(known) == name).map(|(_, way)| *way)
}

impl<V: Verb> Legs<V> {
    fn give_order(&self, call: &mut Call<Crowd>) -> Option<()> {
        let Some(order) = self.0.order(call) else {
            call.error("it was given nothing, or a place of the wrong kind");
            return None;
        };
        let mut gait = Gait::new(call.context.speed());
        if V::HAS_GAIT {
            gait.speed = call.number("speed");
            (gait.climbs, gait.by) = (call.value("climb").is_true(), way(call.value("by")));
        }
        call.state()[0] = call.context.order(order, gait);
        Some(())
    }
}

fn outcome(call: &mut Call<Crowd>) -> Outcome {
    match call.state()[0] {
        0 => Outcome::Failed,
        ticket => call.context.outcome(ticket),
    }
}

impl<V: Verb> Action<Crowd> for Legs<V> {
    fn takes_time(&self) -> bool {
        true
    }

    fn state_len(&self) -> usize {
        2
    }

    fn start(&self, call: &mut Call<Crowd>) -> Status {
        self.give_order(call).map_or(Status::Failure, |()| Status::Running)
    }

    fn tick(&self, call: &mut Call<Crowd>) -> Status {
        match outcome(call) {
            Outcome::Underway => Status::Running,
            Outcome::Failed => {
                let ticket = call.state()[0];
                let is_ousted = ticket != 0 && !call.context.has_legs(ticket);
                let error = if is_ousted {
                    Some("another action took over the walking")
                } else {
                    V::IMPASSE
                };
                error.into_iter().for_each(|error| call.error(error));
                Status::Failure
            }
            Outcome::Done => {
                self.0.done(call);
                Status::Success
            }
        }
    }

    fn halt(&self, call: &mut Call<Crowd>) {
        // What the world has done stays done, though the tree has not heard of it yet.
        if outcome(call) == Outcome::Done {
            self.0.done(call);
        }
        let ticket = std::mem::take(&mut call.state()[0]);
        call.context.cancel(ticket);
    }

    fn edited(&self, call: &mut Call<Crowd>) {
        if outcome(call) == Outcome::Underway && self.give_order(call).is_none() {
            self.halt(call);
        }
    }
}
