//! The viewer in a headset, through OpenXR.

mod controllers;
mod life;
mod runtime;

use std::{
    thread,
    time::{Duration, Instant},
};

use glam::{Affine3A, Quat, vec3};
use life::{Life, Next};
use openxr as xr;
use runtime::{Runtime, STEREO};
use throng_runtime::Problem;

use crate::{
    frame::Eye,
    gpu::{Destination, Fault, Outcome},
    user::Input,
    viewer::Viewer,
};

/// How long the runtime is given to agree that the session ends.
const FAREWELL: Duration = Duration::from_secs(2);

impl From<xr::sys::Result> for Fault {
    fn from(error: xr::sys::Result) -> Self {
        use xr::sys::Result as Error;
        match error {
            Error::ERROR_INSTANCE_LOST
            | Error::ERROR_SESSION_LOST
            | Error::ERROR_RUNTIME_FAILURE => Self(life::gone()),
            _ => Self(
                Problem::error(format!("OpenXR failed: {error}"))
                    .with_mend("restart the headset's runtime, and start the headset again"),
            ),
        }
    }
}

pub(crate) fn run(mut viewer: Viewer) -> Outcome {
    let (mut runtime, mut life, mut events) =
        (Runtime::connect()?, Life::default(), xr::EventDataBuffer::new());
    let (start, mut leaving) = (Instant::now(), None);
    loop {
        while let Some(event) = runtime.instance.poll_event(&mut events)? {
            let next = match event {
                xr::Event::SessionStateChanged(change) => life.enter(change.state())?,
                xr::Event::InstanceLossPending(_) => return Err(life::gone().into()),
                _ => Next::GoOn,
            };
            match next {
                Next::Begin => _ = runtime.session.begin(STEREO)?,
                Next::End => _ = runtime.session.end()?,
                Next::Exit => return Ok(()),
                Next::GoOn => {}
            }
        }
        if viewer.link.state().is_some_and(|(_, snapshot)| snapshot.plan.is_none()) {
            return Err(Problem::error("there is no scene to stand in yet")
                .with_mend("mend the project's errors, and start the headset again")
                .into());
        }
        if viewer.link.is_closed() {
            if leaving.is_none() && life.is_running {
                runtime.session.request_exit()?;
            }
            if !life.is_running || leaving.get_or_insert_with(Instant::now).elapsed() > FAREWELL {
                return Ok(());
            }
        }
        if !(life.is_running && frame(&mut runtime, &mut viewer, life.is_focused, start)?) {
            viewer.rest();
            thread::sleep(Duration::from_millis(if life.is_running { 0 } else { 50 }));
        }
    }
}

/// Says whether anything was drawn.
fn frame(
    runtime: &mut Runtime,
    viewer: &mut Viewer,
    is_focused: bool,
    start: Instant,
) -> Outcome<bool> {
    let state = runtime.waiter.wait()?;
    let (time, blend) = (state.predicted_display_time, runtime.blend);
    runtime.stream.begin()?;
    let (flags, views) = runtime.session.locate_views(STEREO, time, &runtime.room)?;
    let is_located =
        flags.contains(xr::ViewStateFlags::ORIENTATION_VALID | xr::ViewStateFlags::POSITION_VALID);
    let Some(views) =
        <[xr::View; 2]>::try_from(views).ok().filter(|_| state.should_render && is_located)
    else {
        runtime.stream.end(time, blend, &[])?;
        return Ok(false);
    };
    let eyes = views.map(|view| Eye {
        pose: pose(view.pose),
        tangents: [
            view.fov.angle_left,
            view.fov.angle_right,
            view.fov.angle_up,
            view.fov.angle_down,
        ]
        .map(f32::tan),
    });
    // Some headsets turn their screens outwards, so the head looks between the two.
    let [left, right] = eyes.map(|eye| eye.pose.to_scale_rotation_translation());
    let head =
        Affine3A::from_rotation_translation(left.1.slerp(right.1, 0.5), left.2.midpoint(right.2));
    let hands = if is_focused {
        runtime.controllers.read(&runtime.session, &runtime.room, time)?
    } else {
        [None; 2]
    };
    let pulse = viewer.advance(&Input {
        time: start.elapsed().as_secs_f64(),
        head,
        hands,
        is_present: is_focused,
        screen: None,
    });
    pulse.into_iter().try_for_each(|pulse| runtime.controllers.shake(&runtime.session, pulse))?;

    let destination = Destination {
        index: runtime.swapchain.acquire_image()? as usize,
        ..Destination::default()
    };
    runtime.renderer.record(&mut viewer.frame, eyes, &destination)?;
    runtime.swapchain.wait_image(xr::Duration::INFINITE)?;
    runtime.renderer.submit(&destination)?;
    runtime.swapchain.release_image()?;
    let layers = [0, 1].map(|index| {
        let image = xr::SwapchainSubImage::new()
            .swapchain(&runtime.swapchain)
            .image_array_index(index as u32)
            .image_rect(runtime.area);
        xr::CompositionLayerProjectionView::new()
            .pose(views[index].pose)
            .fov(views[index].fov)
            .sub_image(image)
    });
    runtime.stream.end(
        time,
        blend,
        &[&xr::CompositionLayerProjection::new().space(&runtime.room).views(&layers)],
    )?;
    Ok(true)
}

fn pose(xr::Posef { orientation: turn, position: at }: xr::Posef) -> Affine3A {
    Affine3A::from_rotation_translation(
        Quat::from_xyzw(turn.x, turn.y, turn.z, turn.w).normalize(),
        vec3(at.x, at.y, at.z),
    )
}
