//! The steps that can be undone and redone. Each holds whole versions, so it cannot go wrong.

use egui::Id;

use super::{File, Version};

/// Old steps are forgotten once their texts come to this much, which is about 300 MB in memory.
const MOST_BYTES: usize = 30 << 20;
const FEWEST_STEPS: usize = 20;

#[derive(Default)]
pub(super) struct History {
    /// To undo, and to redo.
    stacks: [Vec<Step>; 2],
    /// What the last step was made by, while more of it may follow.
    gesture: Option<Id>,
}

pub(super) struct Step {
    pub label: &'static str,
    /// What taking the step puts in place.
    pub versions: Vec<(File, Option<Version>)>,
}

impl History {
    pub fn record(&mut self, mut step: Step, gesture: Option<Id>) {
        let [undo, redo] = &mut self.stacks;
        match undo.last_mut().filter(|_| gesture.is_some() && gesture == self.gesture) {
            Some(last) => {
                step.versions
                    .retain(|(file, _)| last.versions.iter().all(|(known, _)| known != file));
                last.versions.extend(step.versions);
            }
            None => undo.push(step),
        }
        let mut bytes = 0;
        let fits = |step: &&Step| {
            bytes += step
                .versions
                .iter()
                .flat_map(|(_, version)| version)
                .map(|version| version.text.len())
                .sum::<usize>();
            bytes <= MOST_BYTES
        };
        let kept = undo.iter().rev().take_while(fits).count().max(FEWEST_STEPS);
        undo.drain(..undo.len().saturating_sub(kept));
        redo.clear();
        self.gesture = gesture;
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub fn labels(&self) -> [Option<&'static str>; 2] {
        self.stacks.each_ref().map(|stack| Some(stack.last()?.label))
    }

    pub fn take(&mut self, forwards: bool) -> Option<Step> {
        self.gesture = None;
        self.stacks[usize::from(forwards)].pop()
    }

    /// Keeps the way back from a step that was taken.
    pub fn put_back(&mut self, forwards: bool, step: Step) {
        self.stacks[usize::from(!forwards)].push(step);
    }
}
