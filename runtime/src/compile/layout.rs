//! The last stage: give nodes their words of state, and each step its watchers.

use crate::{
    Host, Program, Value,
    expr::Code,
    program::{At, Op, Watcher},
};

pub(super) fn finish<H: Host>(program: &mut Program<H>) {
    for step in program.steps.iter_mut().filter(|step| step.op.remembers()) {
        (step.word, step.words) = (program.initial.len(), 1);
        program.initial.push(0);
    }
    let end = place(program, 0, program.initial.len());
    program.initial.resize(end, 0);

    for child in 1..program.steps.len() {
        let at = program.steps[child].parent;
        let parent = &program.steps[at];
        let watches = match parent.op {
            Op::Parallel => continue,
            Op::Guard | Op::Timeout | Op::Decorator(_) => true,
            Op::Chain { reactive, .. } => reactive && child > at + 1,
            Op::BestScore => !matches!(parent.args[0].1, Code::Const(Value::NOTHING)),
            _ => false,
        };
        let own = watches.then_some(Watcher { at, child });
        program.steps[child].watchers = parent.watchers.iter().copied().chain(own).collect();
    }
}

/// Lays out a branch's state from word `from`, and returns the first word that it leaves free.
fn place<H: Host>(program: &mut Program<H>, at: At, from: usize) -> usize {
    let children: Vec<At> = program.children(at).collect();
    let step = &mut program.steps[at];
    let words = match &step.op {
        Op::Parallel => children.len(),
        Op::Loop { .. } | Op::Timeout | Op::Wait => 2,
        Op::ForEach => 1,
        Op::Action(action) => action.state_len(),
        Op::Decorator(decorator) => decorator.state_len(),
        _ => 0,
    };
    if !step.op.remembers() {
        (step.word, step.words) = (from, words);
    }
    // A reactive node starts an earlier child while a later one still needs its state.
    let side_by_side = matches!(step.op, Op::Parallel | Op::Chain { reactive: true, .. });
    children.into_iter().fold(from + words, |end, child| {
        end.max(place(program, child, if side_by_side { end } else { from + words }))
    })
}
