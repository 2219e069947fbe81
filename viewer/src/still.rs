//! Frames that no display shows: for a file, and for the benchmark.

use std::{
    io::Cursor,
    time::{Duration, Instant},
};

use ash::vk;
use glam::{Affine3A, Vec2, Vec3};
use image::{DynamicImage, ImageFormat, RgbaImage};
use throng_runtime::Problem;
use throng_widgets::link::Link;

use crate::{
    frame::Eye,
    gpu::{Buffer, Destination, Gpu, Image, Outcome, Renderer, Vulkan},
    user::{Hand, Input, Screen, TABLE_PITCH},
    viewer::Viewer,
};

const SIZE: vk::Extent2D = vk::Extent2D { width: 1600, height: 900 };
const FORMAT: vk::Format = vk::Format::R8G8B8A8_SRGB;
/// egui takes some frames to load its type and to settle its layout.
const WARM_UP: u8 = 4;

/// What one frame took.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    /// Of the processor, from the input to a recorded command buffer.
    pub time: Duration,
    /// The scene's draw calls.
    pub draws: u32,
    /// Their triangles, for each eye.
    pub triangles: u64,
}

/// The renderer goes first, since it uses the image.
struct Sheet {
    renderer: Renderer,
    image: Image,
    pixels: Buffer,
}

impl Sheet {
    fn new(views: u32) -> Outcome<Self> {
        let gpu = Gpu::best(Vulkan::plain(&[])?, &[], |_, _| true)?;
        let usage = vk::ImageUsageFlags::COLOR_ATTACHMENT | vk::ImageUsageFlags::TRANSFER_SRC;
        let image =
            Image::new(&gpu, FORMAT, SIZE, [views, 1], vk::SampleCountFlags::TYPE_1, usage)?;
        let pixels = Buffer::new(
            &gpu,
            vk::BufferUsageFlags::TRANSFER_DST,
            (4 * SIZE.width * SIZE.height) as usize,
        )?;
        let mut renderer =
            Renderer::new(&gpu, FORMAT, views, vk::ImageLayout::TRANSFER_SRC_OPTIMAL)?;
        renderer.aim_at(&[*image.handle], SIZE)?;
        Ok(Self { renderer, image, pixels })
    }
}

fn screen() -> Screen {
    Screen {
        size: Vec2::new(SIZE.width as f32, SIZE.height as f32),
        density: 1.0,
        ..Screen::default()
    }
}

pub(crate) fn png(mut viewer: Viewer) -> Outcome<Vec<u8>> {
    let (mut sheet, mut input) =
        (Sheet::new(1)?, Input { screen: Some(screen()), ..Input::default() });
    viewer.panels.shows_menu = false;
    for frame in 0..WARM_UP {
        let is_at_table = viewer.travel.is_at_table();
        (input.time, input.head) = (
            frame.into(),
            Screen::head(if is_at_table { TABLE_PITCH } else { -0.06 }, is_at_table),
        );
        viewer.advance(&input);
    }
    let destination =
        Destination { copy: Some((&sheet.image, &sheet.pixels)), ..Destination::default() };
    sheet.renderer.record(
        &mut viewer.frame,
        [Eye { pose: input.head, tangents: screen().tangents() }; 2],
        &destination,
    )?;
    sheet.renderer.submit(&destination)?;
    sheet.renderer.wait()?;
    let (mut picture, mut bytes) = (RgbaImage::new(SIZE.width, SIZE.height), Vec::new());
    sheet.pixels.mapped(|pixels| picture.copy_from_slice(pixels))?;
    let written = DynamicImage::from(picture)
        .into_rgb8()
        .write_to(&mut Cursor::new(&mut bytes), ImageFormat::Png);
    written.map_err(|error| Problem::error(format!("the picture cannot be made: {error}")))?;
    Ok(bytes)
}

/// Prepares so many frames for a headset, with the menu open and the ray in the scene, but leaves
/// them undrawn: without a graphics card, drawing would take the processor from what is measured.
pub fn measure(link: Link, is_at_table: bool, frames: u32) -> Result<Vec<Cost>, Problem> {
    let (mut viewer, mut sheet) =
        (Viewer::new(link, None), Sheet::new(2).map_err(|fault| fault.0)?);
    let hand = |x| {
        Some(Hand { aim: Affine3A::from_translation(Vec3::new(x, 1.3, -0.3)), ..Hand::default() })
    };
    let mut input = Input {
        head: Screen::head(0.0, false),
        hands: [hand(-0.25), hand(0.2)],
        is_present: true,
        ..Input::default()
    };
    viewer.advance(&input);
    is_at_table.then(|| viewer.go_to_table(&input));
    let mut cost = |frame: u32| {
        let start = Instant::now();
        input.time = f64::from(frame) / 90.0;
        viewer.advance(&input);
        let eyes = [Eye { pose: input.head, tangents: [-1.0, 1.0, 1.0, -1.0] }; 2];
        let workload = sheet
            .renderer
            .record(&mut viewer.frame, eyes, &Destination::default())
            .map_err(|fault| fault.0)?;
        Ok(Cost { time: start.elapsed(), draws: workload.draws, triangles: workload.triangles })
    };
    // Until the jump to the table is over.
    (0..60).try_for_each(|frame| cost(frame).map(drop))?;
    (60..60 + frames).map(cost).collect()
}
