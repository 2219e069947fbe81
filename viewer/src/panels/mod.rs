//! The flat things that the user reads and presses. egui paints them all side by side on one
//! picture, from which each is cut out and hung in the room.

mod menu;
pub(crate) mod signs;
mod tree;

use egui::{Context, Event, Pos2, RawInput, Rect, Response, Theme, Ui, UiBuilder, pos2, vec2};
use glam::{Affine3A, Mat3, Vec3, vec3};
use menu::Menu;
pub(crate) use menu::Wish;
pub(crate) use signs::Sign;
use throng_widgets::theme::{self, Colours};
use tree::TreePanel;

use crate::{
    frame::{ATLAS, ATLAS_SCALE, Frame, Quad},
    moment::{Moment, Settings},
    user::{Input, Ray, Screen, tools::Tools},
};

/// Where each is on the picture, and its metres to a point in the room.
const TREE: (Rect, f32) = (Rect::from_min_max(pos2(8.0, 8.0), pos2(788.0, 600.0)), 0.00115);
const MENU: (Rect, f32) = (Rect::from_min_max(pos2(8.0, 616.0), pos2(384.0, 1016.0)), 0.00075);
const WATCH: (Rect, f32) = (Rect::from_min_max(pos2(808.0, 8.0), pos2(928.0, 48.0)), 0.00075);
/// The strip along the top of the tree's panel by which the trigger moves it.
const HANDLE: Rect = Rect::from_min_max(TREE.0.min, pos2(330.0, 48.0));

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Which {
    Tree,
    Menu,
    /// The button on the wrist that opens the menu.
    Watch,
}

/// A panel in the room. Its pose leads from its middle, in points with y up.
#[derive(Clone, Copy)]
pub(crate) struct Board {
    pub which: Which,
    pose: Affine3A,
    pub cutout: Rect,
}

/// Where the ray meets a board: on the picture, and how far along the ray.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    pub which: Which,
    pub at: Pos2,
    pub distance: f32,
}

/// The hand, as the panels feel it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pointer {
    pub at: Option<Pos2>,
    pub is_down: bool,
    /// In points, downwards.
    pub scroll: f32,
}

/// The buttons of one frame by their words, and the one that is pointed at.
#[derive(Default)]
pub(crate) struct Controls {
    pub all: Vec<(String, Rect)>,
    pub hovered: Option<egui::Id>,
    pub was_clicked: bool,
}

pub(crate) struct Panels {
    context: Context,
    menu: Menu,
    pub tree: TreePanel,
    pub shows_menu: bool,
    /// Where the tree's panel hangs in the room, while it is shown.
    pub tree_pose: Option<Affine3A>,
    pub boards: Vec<Board>,
    pub controls: Controls,
    /// Where the pointer was last, and whether it was down.
    last: (Pos2, bool),
}

impl Board {
    /// Where a point of the picture is in the room.
    pub fn place(&self, at: Pos2) -> Vec3 {
        self.pose.transform_point3(vec3(
            at.x - self.cutout.center().x,
            self.cutout.center().y - at.y,
            0.0,
        ))
    }

    /// Where a ray in the room meets its plane from the front, within it or not.
    pub fn touch(&self, ray: Ray) -> Option<Touch> {
        let inverse = self.pose.inverse();
        let (from, along) =
            (inverse.transform_point3(ray.from), inverse.transform_vector3(ray.along));
        let (distance, which) = (-from.z / along.z, self.which);
        let at = from + along * distance;
        (along.z < 0.0 && distance > 0.0).then(|| Touch {
            which,
            at: self.cutout.center() + vec2(at.x, -at.y),
            distance,
        })
    }
}

impl Touch {
    pub fn is_on_handle(&self) -> bool {
        HANDLE.contains(self.at)
    }
}

impl Controls {
    fn note(&mut self, words: &str, response: Response) -> Response {
        self.all.push((words.to_owned(), response.rect));
        self.hovered = self.hovered.or(response.hovered().then_some(response.id));
        self.was_clicked |= response.clicked();
        response
    }
}

impl Panels {
    pub fn new() -> Self {
        let context = Context::default();
        theme::apply(&context);
        context.set_theme(Theme::Dark);
        context.all_styles_mut(|style| {
            // A tooltip would be painted over another panel.
            (style.interaction.tooltip_delay, style.interaction.tooltip_grace_time) =
                (f32::MAX, 0.0);
            style.visuals.widgets.hovered.bg_stroke =
                (2.0, Colours::of_theme(Theme::Dark).accent).into();
        });
        // A hand is less steady than a mouse.
        context.options_mut(|options| {
            (options.input_options.max_click_dist, options.input_options.max_click_duration) =
                (24.0, 30.0)
        });
        Self {
            context,
            menu: Menu::default(),
            tree: TreePanel::default(),
            shows_menu: true,
            tree_pose: None,
            boards: Vec::new(),
            controls: Controls::default(),
            last: (Pos2::ZERO, false),
        }
    }

    /// Hangs the tree's panel at arm's length, a little to the right of where the user looks.
    pub fn show_tree(&mut self, head: Affine3A) {
        let (ahead, eye) = (
            Ray::of(head).along.with_y(0.0).normalize_or(Vec3::NEG_Z),
            Vec3::from(head.translation),
        );
        self.tree_pose =
            Some(facing(eye + 0.86 * ahead + 0.42 * ahead.cross(Vec3::Y) - 0.16 * Vec3::Y, eye));
    }

    /// Lets the tree's panel follow somebody new. It stays where the user has put it, if it is in sight.
    pub fn follow(&mut self, head: Affine3A) {
        let Ray { from, along } = Ray::of(head);
        self.tree.follow();
        if self.tree_pose.is_none_or(|pose| {
            (Vec3::from(pose.translation) - from).normalize_or_zero().dot(along) < 0.3
        }) {
            self.show_tree(head);
        }
    }

    /// Settles where each hangs in this frame, the farthest first. `wrist` is the hand with the menu.
    pub fn hang(&mut self, input: &Input, wrist: Option<Affine3A>) {
        let board = |which, (cutout, metres): (Rect, f32), pose: Affine3A| Board {
            which,
            cutout,
            pose: pose * Affine3A::from_scale(Vec3::splat(metres)),
        };
        let (eye, shows_tree) = (Vec3::from(input.head.translation), self.tree_pose.is_some());
        self.boards = match &input.screen {
            Some(screen) => {
                let pixels = screen.density.min(screen.size.y / 680.0).min(screen.size.x / 1500.0);
                // In a corner of the window, so many points from its side and its top or bottom.
                let cornered = |which, cutout: Rect, corner: egui::Vec2, margin: egui::Vec2| {
                    let middle = corner
                        * (vec2(screen.size.x, screen.size.y) / 2.0
                            - pixels * (cutout.size() / 2.0 + margin));
                    let metres = 2.0 * Screen::TANGENT * 0.1 / screen.size.y;
                    board(
                        which,
                        (cutout, metres * pixels),
                        input.head
                            * Affine3A::from_translation(vec3(
                                middle.x * metres,
                                middle.y * metres,
                                -0.1,
                            )),
                    )
                };
                let tree = shows_tree
                    .then(|| cornered(Which::Tree, TREE.0, vec2(1.0, 1.0), vec2(12.0, 12.0)));
                let menu = self
                    .shows_menu
                    .then(|| cornered(Which::Menu, MENU.0, vec2(-1.0, -1.0), vec2(12.0, 60.0)));
                tree.into_iter()
                    .chain(menu)
                    .chain(input.is_present.then(|| {
                        cornered(Which::Watch, WATCH.0, vec2(-1.0, -1.0), vec2(12.0, 12.0))
                    }))
                    .collect()
            }
            None => {
                // The menu and the button that opens it lie in one plane, so that neither covers the other.
                let above = |height: f32| {
                    wrist.map(|wrist| {
                        facing(Vec3::from(wrist.translation) + Vec3::Y * 0.2, eye)
                            * Affine3A::from_translation(Vec3::Y * (height - 0.2))
                    })
                };
                let tree = self.tree_pose.map(|pose| board(Which::Tree, TREE, pose));
                let menu = above(0.24)
                    .filter(|_| self.shows_menu)
                    .map(|pose| board(Which::Menu, MENU, pose));
                let mut boards: Vec<_> = tree
                    .into_iter()
                    .chain(menu)
                    .chain(above(0.055).map(|pose| board(Which::Watch, WATCH, pose)))
                    .collect();
                boards.sort_by(|a, b| {
                    eye.distance(b.pose.translation.into())
                        .total_cmp(&eye.distance(a.pose.translation.into()))
                });
                boards
            }
        };
    }

    /// The nearest board that a ray in the room meets.
    pub fn touch(&self, ray: Ray) -> Option<Touch> {
        self.boards
            .iter()
            .rev()
            .find_map(|board| board.touch(ray).filter(|touch| board.cutout.contains(touch.at)))
    }

    /// Paints the picture, and says what the user has asked of the viewer itself.
    pub fn paint(
        &mut self,
        moment: &Moment,
        time: f64,
        pointer: Pointer,
        signs: &[Sign],
        (tools, settings): (&mut Tools, &mut Settings),
        frame: &mut Frame,
    ) -> Option<Wish> {
        let (input, context, mut wish) = (self.input(time, pointer), self.context.clone(), None);
        let mut output = context.run_ui(input, |ui| {
            (self.controls, self.tree.hovered) = (Controls::default(), None);
            frame.signs.clear();
            frame.panels.clear();
            if !theme::is_applied(ui.ctx()) {
                return;
            }
            signs::paint(ui.painter(), moment, signs, [&mut frame.signs, &mut frame.panels]);
            for Board { which, cutout, pose } in self.boards.clone() {
                let to_scene = moment.rig * pose;
                frame.panels.push(Quad::new(
                    to_scene.translation.into(),
                    to_scene.transform_vector3(Vec3::X * cutout.width() / 2.0),
                    to_scene.transform_vector3(Vec3::Y * cutout.height() / 2.0),
                    cutout,
                ));
                ui.painter().rect(
                    cutout,
                    0,
                    moment.colours.panel,
                    (1.5, moment.colours.line),
                    egui::StrokeKind::Inside,
                );
                let ui = &mut ui.new_child(
                    UiBuilder::new()
                        .id_salt(which as u8)
                        .max_rect(cutout.shrink(if which == Which::Watch { 0.0 } else { 10.0 })),
                );
                ui.set_clip_rect(cutout.shrink(2.0));
                wish = self.content(ui, which, moment, (tools, settings)).or(wish.take());
            }
        });
        let new = output
            .textures_delta
            .set
            .drain()
            .flat_map(|(id, deltas)| deltas.into_iter().map(move |delta| (id, delta)));
        frame.textures.extend(new);
        output.textures_delta.clear();
        frame.atlas = context.tessellate(output.shapes, ATLAS_SCALE);
        wish
    }

    fn content(
        &mut self,
        ui: &mut Ui,
        which: Which,
        moment: &Moment,
        state: (&mut Tools, &mut Settings),
    ) -> Option<Wish> {
        match which {
            Which::Menu => return self.menu.show(ui, moment, state, &mut self.controls),
            Which::Tree => {
                self.tree_pose =
                    self.tree_pose.filter(|_| self.tree.show(ui, moment, &mut self.controls))
            }
            Which::Watch => {
                let words = egui::RichText::new(if self.shows_menu { "Hide menu" } else { "Menu" })
                    .size(17.0);
                self.shows_menu ^= self
                    .controls
                    .note("Menu", ui.add_sized(ui.available_size(), egui::Button::new(words)))
                    .clicked();
            }
        }
        None
    }

    fn input(&mut self, time: f64, pointer: Pointer) -> RawInput {
        let (pos, modifiers) = (pointer.at.unwrap_or(self.last.0), Default::default());
        let mut events = Vec::from_iter(pointer.at.map(Event::PointerMoved));
        if std::mem::replace(&mut self.last, (pos, pointer.is_down)).1 != pointer.is_down {
            events.push(Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed: pointer.is_down,
                modifiers,
            });
        }
        events.extend(pointer.at.is_none().then_some(Event::PointerGone));
        events.extend((pointer.scroll != 0.0).then_some(Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: vec2(0.0, -pointer.scroll),
            phase: egui::TouchPhase::Move,
            modifiers,
        }));
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, egui::Vec2::splat(ATLAS))),
            time: Some(time),
            max_texture_side: Some(4096),
            events,
            ..RawInput::default()
        };
        input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
            Some(ATLAS_SCALE);
        input
    }
}

/// At a point of the room, upright, with its front to the eye.
pub(crate) fn facing(at: Vec3, eye: Vec3) -> Affine3A {
    let front = (eye - at).normalize_or(Vec3::Z);
    let right = Vec3::Y.cross(front).normalize_or(Vec3::X);
    Affine3A::from_mat3_translation(Mat3::from_cols(right, front.cross(right), front), at)
}
