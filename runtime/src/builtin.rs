//! The descriptions of the nodes that the executor runs itself. It reads their parameters by
//! their order here.

use crate::{
    Arg, Children, Host, NodeType, Param, Registry, Role,
    Status::{Failure, Success},
    Type,
    program::Op,
};

const DAY: f64 = 86_400.0;

pub(crate) fn register<H: Host>(registry: &mut Registry<H>) {
    flow(registry);
    decorators(registry);
    leaves(registry);
}

fn seconds(help: &str) -> Param {
    Param::new("seconds", Type::Number, help).unit("s").range(0.0, 365.0 * DAY).default(1.0)
}

fn condition(help: &str) -> Param {
    Param::new("condition", Type::Bool, help)
}

fn flow<H: Host>(registry: &mut Registry<H>) {
    let flow = |name, sentence, help| NodeType {
        children: Children::Any,
        ..NodeType::new(name, "Flow", sentence).help(help)
    };
    registry.op(
        flow(
            "Sequence",
            "Do in order",
            "Runs its children one after another. Fails as soon as one fails, and succeeds when \
             all have.",
        ),
        Op::Chain { pass: Success, reactive: false },
    );
    registry.op(
        flow(
            "Fallback",
            "Try in order",
            "Runs its children one after another until one succeeds. Fails when all have failed.",
        ),
        Op::Chain { pass: Failure, reactive: false },
    );
    registry.op(
        flow(
            "ReactiveSequence",
            "Do in order, rechecking",
            "A sequence that runs its earlier children again on every tick, and stops the running \
             child when one of them no longer succeeds.",
        ),
        Op::Chain { pass: Success, reactive: true },
    );
    registry.op(
        flow(
            "ReactiveFallback",
            "Do the first that applies",
            "A fallback that tries its earlier children again on every tick, and stops the running \
             child when one of them succeeds or begins an action.",
        ),
        Op::Chain { pass: Failure, reactive: true },
    );
    registry.op(
        flow(
            "Parallel",
            "Do together[ until {need} succeed]",
            "Runs all its children side by side. Succeeds when enough have succeeded, fails when \
             that can no longer happen, and then stops the rest.",
        )
        .param(
            Param::new("need", Type::Number, "How many must succeed; 0 means all.")
                .range(0.0, 1000.0)
                .default(0.0),
        ),
        Op::Parallel,
    );
    registry.op(
        NodeType {
            children: Children::TwoOrThree,
            ..flow(
                "IfElse",
                "If, then, else",
                "Runs its first child, then the second if that succeeded and the third if it \
                 failed. Without a third child it fails instead.",
            )
        },
        Op::IfElse,
    );
    registry.op(
        flow(
            "BestScore",
            "Do the best[, reconsidering: {reactive}]",
            "Runs the child with the highest score, and ends as it does. Give a child its score \
             with Scored; any other child scores 1.",
        )
        .param(
            Param::new(
                "reactive",
                Type::Bool,
                "Change over as soon as another child scores higher.",
            )
            .default(false),
        )
        .endings("", "no child had a score"),
        Op::BestScore,
    );
    registry.op(
        flow(
            "RandomChoice",
            "Do one at random",
            "Runs one child, each as likely as its score, and ends as it does. Give a child its \
             score with Scored; any other child scores 1. Fails if no score is above 0.",
        )
        .endings("", "no child had a score above 0"),
        Op::RandomChoice,
    );
    let map = |name, role, help| Param {
        role,
        ..Param::new(name, Type::Any, help).default(Arg::Map(Vec::new()))
    };
    registry.op(
        NodeType::new("Subtree", "Subtree", "{tree}[ with {inputs}]")
            .help("Runs another tree, with memory of its own, and ends as it does.")
            .param(Param { role: Role::Tree, ..Param::new("tree", Type::Text, "The tree to run.") })
            .param(map("inputs", Role::Inputs, "Its inputs, worked out when it starts."))
            .param(map("outputs", Role::Outputs, "The keys that its outputs go to when it ends.")),
        Op::Subtree,
    );
}

fn decorators<H: Host>(registry: &mut Registry<H>) {
    let decorator = |name, sentence, help| NodeType {
        children: Children::One,
        ..NodeType::new(name, "Decorator", sentence).help(help)
    };
    let times = |help| Param::new("times", Type::Number, help).range(0.0, 1e9).default(0.0);
    registry.op(
        decorator(
            "Guard",
            "While {condition}",
            "Runs its child for as long as a condition holds. Fails, stopping the child, when it \
             does not.",
        )
        .param(condition("Looked at on every tick."))
        .endings("this holds", "this did not hold"),
        Op::Guard,
    );
    registry.op(
        decorator(
            "Repeat",
            "Repeat[ {times} times]",
            "Runs its child again each time it succeeds, and fails if it fails. A child that ends \
             at once runs again on the next tick.",
        )
        .param(times("How often in all; 0 means without end.")),
        Op::Loop { again_on: Success },
    );
    registry.op(
        decorator(
            "Retry",
            "Keep trying[, {times} times at most]",
            "Runs its child again each time it fails, and succeeds if it succeeds. A child that \
             ends at once runs again on the next tick.",
        )
        .param(times("How many tries in all; 0 means without end.")),
        Op::Loop { again_on: Failure },
    );
    registry.op(
        decorator(
            "ForEach",
            "For each {store} of {from}[ where {where}]",
            "Runs its child for one item of a list after another, and fails if it fails. In \
             `where`, `item` is the item. A child that ends at once takes a tick for each item.",
        )
        .param(Param::new("from", Type::Any.list(), "The list."))
        .param(Param::new("where", Type::Bool, "Which items count.").default(true))
        .param(Param::store("store", Type::Any, "The memory key for the item.")),
        Op::ForEach,
    );
    registry.op(
        decorator(
            "Timeout",
            "Give up after {seconds}",
            "Fails, stopping its child, if that runs too long.",
        )
        .param(seconds("The time allowed."))
        .endings("", "the time ran out"),
        Op::Timeout,
    );
    registry.op(
        decorator(
            "Cooldown",
            "At most every {seconds}",
            "Runs its child. For a time after the child has succeeded, fails without running it.",
        )
        .param(seconds("The time before the child may run again."))
        .endings("", "it was too soon after the last time")
        .param(
            Param::new("after_failure", Type::Bool, "Also rest after the child has failed.")
                .default(false),
        ),
        Op::Cooldown,
    );
    registry.op(
        decorator(
            "Once",
            "Only once",
            "Runs its child to its end once. From then on it gives the same result at once.",
        )
        .endings("it had run before, and succeeded", "it had run before, and failed"),
        Op::Once,
    );
    registry.op(
        decorator(
            "Invert",
            "The opposite of",
            "Succeeds if its child fails, and fails if it succeeds.",
        ),
        Op::Invert,
    );
    registry.op(
        decorator(
            "ForceSuccess",
            "Succeed anyway",
            "Runs its child and succeeds however that ends.",
        ),
        Op::Force(Success),
    );
    registry.op(
        decorator("ForceFailure", "Fail anyway", "Runs its child and fails however that ends."),
        Op::Force(Failure),
    );
    registry.op(
        decorator(
            "Scored",
            "Score {score}",
            "Gives its child a score for the BestScore or RandomChoice above it.",
        )
        .param(Param::new("score", Type::Number, "Higher is better, or more likely.").default(1.0)),
        Op::Scored,
    );
}

fn leaves<H: Host>(registry: &mut Registry<H>) {
    registry.op(
        NodeType::new("Check", "Decide", "Check that {condition}")
            .help("Succeeds if a condition holds, and fails if not.")
            .param(condition("What must be true."))
            .endings("this held", "this did not hold"),
        Op::Check,
    );
    registry.op(
        NodeType::new("Chance", "Decide", "With a chance of {of}")
            .help("Succeeds by chance, and fails otherwise.")
            .endings(
                "the chance was {of%}, and it came up",
                "the chance was {of%}, and it did not come up",
            )
            .param(
                Param::new("of", Type::Number, "From 0, never, to 1, always.")
                    .range(0.0, 1.0)
                    .default(0.5),
            ),
        Op::Chance,
    );
    registry.op(
        NodeType::new("Set", "Decide", "Set {key} to {to}")
            .help("Writes a value to memory, and succeeds.")
            .param(Param::store("key", Type::Any, "The memory key."))
            .param(Param::new("to", Type::Any, "The value.")),
        Op::Set,
    );
    registry.op(
        NodeType::new(
            "Choose",
            "Decide",
            "Choose {store} from {from}[ where {where}][ by {score}]",
        )
        .help(
            "Remembers one item of a list. In `where` and `score`, `item` is the item being \
                 weighed. Fails if there is none to choose.",
        )
        .endings("", "there was nothing to choose")
        .param(Param::new("from", Type::Any.list(), "The list."))
        .param(Param::new("where", Type::Bool, "Which items count.").default(true))
        .param(Param::new("score", Type::Number, "Higher is better, or more likely.").default(1.0))
        .param(
            Param::new("random", Type::Bool, "Draw by score instead of taking the best.")
                .default(false),
        )
        .param(Param::store("store", Type::Any, "The memory key for the chosen item.")),
        Op::Choose,
    );
    registry.op(
        NodeType::new("Wait", "Wait", "Wait {seconds}")
            .help("Lets simulated time pass, then succeeds.")
            .param(seconds("How long.")),
        Op::Wait,
    );
    registry.op(
        NodeType::new("WaitUntil", "Wait", "Wait until {condition}")
            .help("Succeeds as soon as a condition holds.")
            .param(condition("Looked at on every tick.")),
        Op::WaitUntil,
    );
}
