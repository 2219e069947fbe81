//! The viewer on the desktop. The mouse is the pointing hand.

use std::{
    collections::{HashSet, VecDeque},
    sync::Arc,
    time::{Duration, Instant},
};

use glam::{Affine3A, Quat, Vec2, Vec3, vec2};
use throng_runtime::Problem;
use throng_sim::Snapshot;
use winit::{
    application::ApplicationHandler,
    dpi::LogicalSize,
    event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent},
    event_loop::{ActiveEventLoop, ControlFlow, EventLoop},
    keyboard::{self, KeyCode, ModifiersState, NamedKey, PhysicalKey},
    window::{Window, WindowId},
};

use crate::{
    frame::Eye,
    gpu::{Outcome, Swapchain},
    user::{Hand, Input, Key, Screen, TABLE_PITCH},
    viewer::Viewer,
};

/// Frames are drawn for so long after the last news, and then news is looked for so often.
const SETTLING: Duration = Duration::from_millis(700);
const IDLE: Duration = Duration::from_millis(40);
/// Metres a second, radians a second for a key, and radians for each point that the mouse is dragged.
const WALK: f32 = 3.0;
const TURN: f32 = 1.6;
const LOOK: f32 = 0.004;

struct App {
    /// The swapchain goes first.
    shown: Option<(Swapchain, Window)>,
    viewer: Viewer,
    outcome: Outcome,
    start: Instant,
    drawn: Instant,
    stirred: Instant,
    snapshot: Option<Arc<Snapshot>>,
    /// What has happened since the last frame.
    screen: Screen,
    /// Where the left button went down or up. Each gets a frame, so that no click is lost in a slow one.
    clicks: VecDeque<(Vec2, bool)>,
    pointer: Option<Vec2>,
    is_down: bool,
    is_looking: bool,
    held: HashSet<KeyCode>,
    modifiers: ModifiersState,
    /// How far up the user looks: on a level, and at the table.
    pitches: [f32; 2],
}

pub(crate) fn run(viewer: Viewer) -> Outcome {
    let now = Instant::now();
    let mut app = App {
        shown: None,
        viewer,
        outcome: Ok(()),
        start: now,
        drawn: now,
        stirred: now,
        snapshot: None,
        screen: Screen::default(),
        clicks: VecDeque::new(),
        pointer: None,
        is_down: false,
        is_looking: false,
        held: HashSet::new(),
        modifiers: ModifiersState::empty(),
        pitches: [-0.06, TABLE_PITCH],
    };
    // winit panics when one of the system's libraries is missing.
    let run = std::panic::AssertUnwindSafe(|| {
        EventLoop::new().and_then(|events| events.run_app(&mut app))
    });
    std::panic::catch_unwind(run).map_err(|_| failed("see the message above"))?.map_err(failed)?;
    app.outcome
}

fn failed(cause: impl std::fmt::Display) -> Problem {
    Problem::error(format!("the viewer's window failed: {cause}"))
        .with_mend("`--screenshot` makes a picture without one")
}

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let name = self.viewer.link.state().map(|(desk, _)| desk.name.clone()).unwrap_or_default();
        let wanted = Window::default_attributes()
            .with_title(format!("{name} – Throng viewer"))
            .with_inner_size(LogicalSize::new(1600, 900))
            .with_min_inner_size(LogicalSize::new(800, 500));
        let open = || {
            let window = events.create_window(wanted).map_err(failed)?;
            Ok((Swapchain::new(&window)?, window))
        };
        self.outcome = open().map(|shown| self.shown = Some(shown));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested if self.outcome.is_ok() => {
                return self.outcome = self.draw();
            }
            WindowEvent::CloseRequested => self.viewer.link.close(),
            WindowEvent::CursorMoved { position, .. } => {
                self.point(vec2(position.x as f32, position.y as f32))
            }
            WindowEvent::CursorLeft { .. } if !self.is_down => self.pointer = None,
            WindowEvent::MouseInput { button: MouseButton::Left, state, .. } => {
                self.clicks.extend(self.pointer.map(|at| (at, state.is_pressed())))
            }
            WindowEvent::MouseInput { state, .. } => self.is_looking = state.is_pressed(),
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, lines), .. } => {
                self.screen.wheel += lines
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
                self.screen.wheel += by.y as f32 / 40.0
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { event, .. } => self.press(&event),
            WindowEvent::Focused(false) => self.held.clear(),
            _ => {}
        }
        self.stirred = Instant::now();
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.viewer.link.is_closed() || self.outcome.is_err() {
            self.shown = None;
            return events.exit();
        }
        if self.viewer.has_news(&mut self.snapshot)
            || !self.held.is_empty()
            || !self.clicks.is_empty()
        {
            self.stirred = Instant::now();
        }
        // One frame more than the time allows, in case they are slow.
        self.shown
            .iter()
            .filter(|_| self.drawn < self.stirred + SETTLING)
            .for_each(|(_, window)| window.request_redraw());
        events.set_control_flow(ControlFlow::wait_duration(IDLE));
    }
}

impl App {
    fn point(&mut self, at: Vec2) {
        if let Some(before) = self.pointer.replace(at).filter(|_| self.is_looking) {
            let (by, is_at_table) = (
                (at - before) * LOOK / self.screen.density.max(1.0),
                self.viewer.travel.is_at_table(),
            );
            let pitch = &mut self.pitches[usize::from(is_at_table)];
            *pitch = (*pitch - by.y).clamp(-1.5, if is_at_table { -0.05 } else { 1.4 });
            self.screen.turn -= by.x;
        }
    }

    fn press(&mut self, event: &KeyEvent) {
        let commands = self.modifiers.control_key() || self.modifiers.super_key();
        if let PhysicalKey::Code(code) = event.physical_key {
            _ = if event.state.is_pressed() && !commands {
                self.held.insert(code)
            } else {
                self.held.remove(&code)
            };
        }
        let letter = event.logical_key.to_text().unwrap_or_default().to_lowercase();
        let key = match (commands, &*letter) {
            _ if !event.state.is_pressed() => return,
            (true, "z") if self.modifiers.shift_key() => Key::Redo,
            (true, "z") => Key::Undo,
            (true, "y") => Key::Redo,
            (true, "s") => Key::Save,
            (false, ".") => Key::Step,
            _ if event.repeat => return,
            (false, "m") => Key::Menu,
            (false, "t") => Key::Table,
            (false, "r") => Key::Rotate,
            (false, " ") => Key::Play,
            _ if event.logical_key == keyboard::Key::Named(NamedKey::Escape) => Key::Escape,
            _ => return,
        };
        self.screen.keys.push(key);
    }

    fn draw(&mut self) -> Outcome {
        use KeyCode::*;
        let Some((swapchain, window)) = &mut self.shown else { return Ok(()) };
        let (size, passed) = (
            window.inner_size(),
            std::mem::replace(&mut self.drawn, Instant::now()).elapsed().as_secs_f32().min(0.25),
        );
        let axis = |more: &[KeyCode], less: &[KeyCode]| {
            [more, less]
                .map(|keys| f32::from(keys.iter().any(|key| self.held.contains(key))))
                .into_iter()
                .reduce(|a, b| a - b)
                .unwrap_or(0.0)
        };
        let screen = Screen {
            size: vec2(size.width as f32, size.height as f32).max(Vec2::ONE),
            density: window.scale_factor() as f32,
            walk: vec2(axis(&[KeyD], &[KeyA]), axis(&[KeyW, ArrowUp], &[KeyS, ArrowDown]))
                * WALK
                * if self.modifiers.shift_key() { 3.0 } else { 1.0 },
            turn: self.screen.turn + axis(&[ArrowLeft], &[ArrowRight]) * TURN * passed,
            ..std::mem::take(&mut self.screen)
        };
        self.screen.density = screen.density;
        let click = self.clicks.pop_front();
        self.is_down = click.map_or(self.is_down, |(_, is_down)| is_down);
        let (is_at_table, tangents) = (self.viewer.travel.is_at_table(), screen.tangents());
        let head = Screen::head(self.pitches[usize::from(is_at_table)], is_at_table);
        let hand = click.map(|(at, _)| at).or(self.pointer).map(|at| {
            let along = ((2.0 * at / screen.size - 1.0) * vec2(tangents[1], tangents[3]))
                .extend(-1.0)
                .normalize();
            Hand {
                aim: head * Affine3A::from_quat(Quat::from_rotation_arc(Vec3::NEG_Z, along)),
                trigger: self.is_down,
                ..Hand::default()
            }
        });
        self.viewer.advance(&Input {
            time: self.start.elapsed().as_secs_f64(),
            head,
            hands: [None, hand],
            is_present: true,
            screen: Some(screen),
        });
        window.pre_present_notify();
        swapchain.present(&mut self.viewer.frame, Eye { pose: head, tangents }, size.into())
    }
}
