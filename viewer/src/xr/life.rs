//! The life of a session, as the runtime leads it.

use openxr::SessionState as State;
use throng_runtime::Problem;

#[derive(Default)]
pub(super) struct Life {
    /// Whether the runtime wants frames.
    pub is_running: bool,
    /// Whether the hands are this program's, and not those of the system's own menu.
    pub is_focused: bool,
}

#[derive(Debug, PartialEq)]
pub(super) enum Next {
    GoOn,
    Begin,
    End,
    Exit,
}

impl Life {
    pub fn enter(&mut self, state: State) -> Result<Next, Problem> {
        self.is_focused = state == State::FOCUSED;
        self.is_running =
            matches!(state, State::READY | State::SYNCHRONIZED | State::VISIBLE | State::FOCUSED);
        Ok(match state {
            State::READY => Next::Begin,
            State::STOPPING => Next::End,
            State::EXITING => Next::Exit,
            State::LOSS_PENDING => return Err(gone()),
            _ => Next::GoOn,
        })
    }
}

pub(super) fn gone() -> Problem {
    Problem::error("the headset's runtime has gone")
        .with_mend("start it again, and then the headset; no work is lost")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_headset_can_be_taken_off_and_put_on_again() {
        let mut life = Life::default();
        let on = [
            (State::IDLE, Next::GoOn, false, false),
            (State::READY, Next::Begin, true, false),
            (State::SYNCHRONIZED, Next::GoOn, true, false),
            (State::VISIBLE, Next::GoOn, true, false),
            (State::FOCUSED, Next::GoOn, true, true),
            (State::VISIBLE, Next::GoOn, true, false),
            (State::SYNCHRONIZED, Next::GoOn, true, false),
            (State::STOPPING, Next::End, false, false),
        ];
        for (state, next, is_running, is_focused) in on.iter().chain(&on) {
            assert_eq!(life.enter(*state).ok().as_ref(), Some(next));
            assert_eq!((life.is_running, life.is_focused), (*is_running, *is_focused), "{state:?}");
        }
        assert_eq!(life.enter(State::EXITING).ok(), Some(Next::Exit));
        assert!(life.enter(State::LOSS_PENDING).is_err());
    }
}
