//! What expressions give, and what they say when they are wrong.

use proptest::{prelude::*, test_runner::RngSeed};
use throng_runtime::{Formula, Random, Type};

use crate::stage::registry;

#[test]
fn values() {
    for (text, expected) in [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("10 - 3 - 2", 5.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -1 * 4", 2.0),
        ("-7 % 3", 2.0),
        ("1.5e-1 * .2e2", 3.0),
        ("0.6 ^ (4 * 0.5)", 0.36),
        ("0 ^ 0", 1.0),
        ("if(not 1 > 2 and (false or 2 <= 2), time, 0)", 12.0),
        ("if(true || false && false, 1, 0)", 1.0),
        ("if('a' == \"a\" and 'a' != 'b' and 0 == -0, 1, 0)", 1.0),
        ("clamp(9, 0, 2) + min(1, 2) + max(1, 2) + abs(-1) + sqrt(9) + round(0.6)", 10.0),
        ("count(doors('wooden')) + count([])", 2.0),
        ("width('Back') + width(if(true, 'Front', 'Back'))", 3.0),
    ] {
        let formula = Formula::compile(text, &Type::Number, &registry()).unwrap();
        let value = formula.eval(&Vec::new(), 12.0, Random::new(0)).number();
        assert!((value - expected).abs() < 1e-12, "{text} gave {value}");
    }
}

#[test]
fn errors_say_what_to_do() {
    for (text, expected) in [
        ("1 +", "ends where it needs a value"),
        ("(1", "needs `)`"),
        ("1 = 1", "compare with `==`"),
        ("0,5", "decimals with a point"),
        ("5m", "without a unit"),
        ("'open", "never ends"),
        ("tiem", "did you mean `time`?"),
        ("sqr(2)", "did you mean `sqrt`?"),
        ("min(1)", "write it like `min(a, b)`"),
        ("1 + true", "true or false, where a number is needed"),
        ("if(1, 2, 3)", "compare it"),
        ("if(true, 2, 'x')", "a text, where a number is needed"),
        ("width('Frnt')", "did you mean `Front`?"),
        ("width('Hall')", "a room, where a door is needed"),
        ("doors('wooden')", "take one item with Choose"),
        (&"(".repeat(100), "nests over"),
        (&"1+".repeat(2000), "characters long"),
    ] {
        let problem = Formula::compile(text, &Type::Number, &registry()).err().unwrap().to_string();
        assert!(problem.contains(expected), "{text}: {problem}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_compiles_or_gets_a_message(text in r"(if\(|min\(|count\(|not |nothing|time|ø|'Back'|[-+^<,()\[\]'1. ]|==){0,12}") {
        match Formula::compile(&text, &Type::Any, &registry()) {
            Ok(formula) => {
                let eval = || formula.eval(&Vec::new(), 0.0, Random::new(0));
                prop_assert_eq!(eval(), eval());
            }
            Err(problem) => prop_assert!(!problem.message().is_empty()),
        }
    }
}
