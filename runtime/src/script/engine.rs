//! The sandbox, and the functions by which a script reaches its agent.

use std::{any::TypeId, sync::LazyLock};

use rhai::{Dynamic, Engine, EvalAltResult, Module, Shared, packages::*};

use crate::{Sense, Status, Type, Value};

pub(super) type Outcome<T = ()> = Result<T, Box<EvalAltResult>>;

/// For each call of a script.
pub(super) const OPERATIONS: u64 = 10_000;

/// The agent of the call in hand. Rhai's values cannot borrow, so its functions find it here.
pub(super) trait Agent {
    fn variable(&mut self, name: &str) -> Outcome<Option<Dynamic>>;
    fn get(&mut self, name: &str) -> Outcome<Dynamic>;
    fn set(&mut self, name: &str, value: &Dynamic) -> Outcome;
    fn sense(&mut self, index: usize, args: &[&mut Dynamic]) -> Outcome<Dynamic>;
    fn verb(&mut self, index: usize, args: &[&mut Dynamic]) -> Outcome<Dynamic>;
    fn stop(&mut self);
    fn handle(&mut self, weight: usize) -> Outcome;
    fn because(&mut self, reason: &str);
    fn name(&self, thing: &Thing) -> String;
}

scoped_tls_hkt::scoped_thread_local!(pub(super) static mut AGENT: for<'a> &'a mut (dyn Agent + 'a));

/// Stands for the node in hand.
#[derive(Clone)]
pub(super) struct Me;

/// A value of one of the host's types.
#[derive(Clone)]
pub(super) struct Thing(pub Value, pub Type);

pub(super) fn number(value: &Dynamic) -> Option<f64> {
    value.as_float().ok().or(value.as_int().ok().map(|whole| whole as f64))
}

/// About what it costs to copy a value, in items. Rhai counts that as one operation.
pub(super) fn weight(value: &Dynamic) -> usize {
    const OF_A_LIST: usize = 10;
    if let Ok(items) = value.as_array_ref() {
        OF_A_LIST + items.iter().map(|item| 1 + weight(item)).sum::<usize>()
    } else if let Ok(entries) = value.as_map_ref() {
        OF_A_LIST + entries.values().map(|item| 4 + weight(item)).sum::<usize>()
    } else {
        0
    }
}

/// The language, without the packages that sleep or read data, and with limits on all that grows.
pub(super) fn sandbox() -> Engine {
    static PACKAGES: LazyLock<[Shared<Module>; 8]> = LazyLock::new(|| {
        [
            ArithmeticPackage::new().as_shared_module(),
            LogicPackage::new().as_shared_module(),
            BasicIteratorPackage::new().as_shared_module(),
            BasicMathPackage::new().as_shared_module(),
            BasicStringPackage::new().as_shared_module(),
            MoreStringPackage::new().as_shared_module(),
            BasicArrayPackage::new().as_shared_module(),
            BasicMapPackage::new().as_shared_module(),
        ]
    });
    let mut engine = Engine::new_raw();
    PACKAGES.iter().for_each(|package| _ = engine.register_global_module(package.clone()));
    // Curried values are not counted as memory, and the optimiser would hide texts from `literals`.
    engine
        .disable_symbol("eval")
        .disable_symbol("curry")
        .set_optimization_level(rhai::OptimizationLevel::None);
    engine
        .set_max_operations(OPERATIONS)
        .set_max_call_levels(12)
        .set_max_expr_depths(200, 48)
        .set_max_variables(200);
    engine.set_max_string_size(4000).set_max_array_size(1000).set_max_map_size(200);
    engine
}

/// `verbs` has each one's name and the number of values that it needs.
pub(super) fn running<'a>(
    senses: impl Iterator<Item = &'a Sense>,
    verbs: impl Iterator<Item = (&'a str, usize)>,
) -> Engine {
    let mut engine = sandbox();
    engine
        .register_type_with_name::<Me>("me")
        .register_type_with_name::<Thing>("thing")
        .register_type_with_name::<Status>("result");
    #[allow(deprecated, reason = "Rhai marks what may change in that way")]
    engine.on_var(|name, index, context| match name {
        _ if index > 0 || context.scope().contains(name) => {
            match context.scope().get(name).map_or(0, weight) {
                0 => Ok(None),
                weight => AGENT.with(|agent| agent.handle(weight)).map(|()| None),
            }
        }
        "success" => Ok(Some(Dynamic::from(Status::Success))),
        "failure" => Ok(Some(Dynamic::from(Status::Failure))),
        "running" => Ok(Some(Dynamic::from(Status::Running))),
        "nothing" => Ok(Some(Dynamic::UNIT)),
        _ => AGENT.with(|agent| agent.variable(name)),
    });
    engine
        .on_print(|words| AGENT.with(|agent| agent.because(words)))
        .register_fn("because", |words: &str| AGENT.with(|agent| agent.because(words)))
        .register_fn("stop", || AGENT.with(|agent| agent.stop()))
        .register_indexer_get(|_: &mut Me, name: &str| AGENT.with(|agent| agent.get(name)))
        .register_indexer_set(|_: &mut Me, name: &str, value: Dynamic| {
            AGENT.with(|agent| agent.set(name, &value))
        })
        .register_fn("==", |a: Status, b: Status| a == b)
        .register_fn("!=", |a: Status, b: Status| a != b)
        .register_fn("==", |a: Thing, b: Thing| a.0 == b.0)
        .register_fn("!=", |a: Thing, b: Thing| a.0 != b.0)
        .register_fn("to_string", |status: Status| format!("{status:?}").to_lowercase())
        .register_fn("to_string", |thing: Thing| AGENT.with(|agent| agent.name(&thing)))
        .register_fn("to_string", crate::rounded);
    for (index, sense) in senses.enumerate() {
        // For plain numbers too, or Rhai's own `sin` would win, whose bits depend on the platform.
        for ty in [TypeId::of::<Dynamic>(), TypeId::of::<f64>()] {
            engine.register_raw_fn(&sense.name, vec![ty; sense.params.len()], move |_, args| {
                AGENT.with(|agent| agent.sense(index, args))
            });
        }
    }
    for (index, (name, needed)) in verbs.enumerate() {
        for count in [needed, needed + 1] {
            engine.register_raw_fn(name, vec![TypeId::of::<Dynamic>(); count], move |_, args| {
                AGENT.with(|agent| agent.verb(index, args))
            });
        }
    }
    engine
}
