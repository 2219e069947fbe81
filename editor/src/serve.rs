//! A project kept open for a viewer alone: all that the editor does, without its window.

use std::{sync::mpsc, thread, time::Duration};

use egui::Context;
use throng_runtime::Problem;
use throng_widgets::link::Link;

use crate::{Home, Opening, home::Preferences, workspace::Workspace};

/// The longest that the viewer goes without hearing of the disk or of a breakpoint.
const PAUSE: Duration = Duration::from_millis(30);

/// Runs `viewer` on this thread, and the project on others. Gives what the viewer does, and the
/// names of what is left unsaved, which the editor will offer to restore.
pub fn serve<T>(
    opening: Opening,
    home: &Home,
    viewer: impl FnOnce(Link) -> T,
) -> Result<(T, Vec<String>), Problem> {
    let (folder, (hand_over, handed)) = (opening.folder(home)?, mpsc::channel());
    thread::scope(|scope| {
        let owner = scope.spawn(move || {
            let (context, this) = (Context::default(), thread::current());
            let mut workspace =
                Workspace::open(&folder, opening, home, &Preferences::default(), &context)?;
            let link = workspace.invite(move || this.unpark());
            hand_over.send(link.clone()).ok();
            let _closer = link.closer();
            // Once more after the end, for the last requests.
            while !(link.is_closed(), workspace.tend(&context)).0 && workspace.is_alive() {
                thread::park_timeout(PAUSE);
            }
            workspace.leave_unsaved()
        });
        let outcome = handed.recv().ok().map(|link: Link| {
            let _closer = link.closer();
            viewer(link)
        });
        let crashed = || {
            Problem::error("the project stopped on a fault in Throng")
                .with_mend("open it in the editor, which offers any unsaved work")
        };
        let unsaved = owner.join().map_err(|_| crashed())??;
        Ok((outcome.ok_or_else(crashed)?, unsaved))
    })
}
