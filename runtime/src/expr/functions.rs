//! The functions that every expression can use.

use super::{Frame, Function};
use crate::{Host, Random, Registry, Sense, Type, Value};

type Run = fn(&mut Frame, &[Value]) -> Value;

pub(crate) fn register<H: Host>(registry: &mut Registry<H>) {
    let of_numbers: [(&str, &[&str], &str, Run); 15] = [
        ("time", &[], "Simulated seconds since the start.", |frame, _| frame.time.into()),
        ("min", &["a", "b"], "The smaller.", |_, v| v[0].number().min(v[1].number()).into()),
        ("max", &["a", "b"], "The larger.", |_, v| v[0].number().max(v[1].number()).into()),
        ("clamp", &["x", "least", "most"], "`x`, held between two limits.", |_, v| {
            v[0].number().max(v[1].number()).min(v[2].number()).into()
        }),
        ("abs", &["x"], "`x` without its sign.", |_, v| v[0].number().abs().into()),
        ("round", &["x"], "The nearest whole number.", |_, v| v[0].number().round().into()),
        ("floor", &["x"], "The whole number at or below.", |_, v| v[0].number().floor().into()),
        ("sqrt", &["x"], "The square root.", |_, v| v[0].number().sqrt().into()),
        ("exp", &["x"], "e to the power of `x`.", |_, v| libm::exp(v[0].number()).into()),
        ("ln", &["x"], "The natural logarithm.", |_, v| libm::log(v[0].number()).into()),
        ("sin", &["x"], "The sine of an angle in radians.", |_, v| libm::sin(v[0].number()).into()),
        ("cos", &["x"], "The cosine of an angle in radians.", |_, v| {
            libm::cos(v[0].number()).into()
        }),
        ("random", &[], "A random number from 0 to 1.", |frame, _| frame.draw(Random::unit).into()),
        ("uniform", &["least", "most"], "A random number between two limits.", |frame, v| {
            (v[0].number() + (v[1].number() - v[0].number()) * frame.draw(Random::unit)).into()
        }),
        ("normal", &["mean", "deviation"], "A random number from a bell curve.", |frame, v| {
            (v[0].number() + v[1].number() * frame.draw(Random::normal)).into()
        }),
    ];
    let maths = |name, returns, help| Sense::new(name, "Maths", returns, help);
    for (name, args, help, run) in of_numbers {
        let sense = maths(name, Type::Number, help);
        let sense = args.iter().fold(sense, |sense, arg| sense.arg(arg, Type::Number));
        registry.function(sense, Function::Own(run));
    }
    registry.function(
        maths("chance", Type::Bool, "True by chance: never at 0, always at 1.")
            .arg("of", Type::Number),
        Function::Own(|frame, v| (frame.draw(Random::unit) < v[0].number()).into()),
    );
    registry.function(
        maths("if", Type::Any, "One value if a condition holds, and another if not.")
            .arg("condition", Type::Bool)
            .arg("then", Type::Any)
            .arg("otherwise", Type::Any),
        Function::If,
    );
    registry.function(
        maths("count", Type::Number, "How many items a list has.").arg("list", Type::Any.list()),
        Function::Count,
    );
}
