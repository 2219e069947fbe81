//! All of Throng, with one more node and one more sense: `cargo run --example rust_nodes -- nodes`.

use throng::{
    nodes::Request,
    runtime::{NodeType, Param, Sense, Type, Value},
};

fn main() -> std::process::ExitCode {
    throng::main(|registry| {
        let walked =
            Sense::new("walked", "Myself", Type::Number, "The metres that I have covered.");
        registry.sense(walked, |me, _| {
            me.world.person(me.mind.person).map_or(0.0, |it| it.walked).into()
        });

        let grumble = NodeType::new("Grumble", "Mods", "Grumble, with a temper of {temper}")
            .help("Reports `grumbled` by chance, and succeeds.")
            .param(Param::new("temper", Type::Number, "The chance.").range(0.0, 1.0).default(0.5));
        let event = Value::spelt("grumbled");
        registry.instant(grumble, move |call| {
            if call.random().unit() < call.number("temper") {
                call.because("their temper got the better of them");
                call.context.request(Request::Report(event, None));
            }
            true
        });
    })
}
