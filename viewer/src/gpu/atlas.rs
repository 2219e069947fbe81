//! The picture that egui paints all panels and signs on, with smaller copies for seeing it from afar.

use std::rc::Rc;

use ash::{
    Device,
    vk::{self, AccessFlags as Access, ImageLayout as Layout, PipelineStageFlags as Stage},
};
use egui_ash_renderer::{
    Options, RenderMode, Renderer, RendererError, allocator::DefaultAllocator,
};
use throng_runtime::Problem;

use super::{Fault, Gpu, Image, Outcome, Owned};
use crate::frame::{ATLAS, ATLAS_SCALE, Frame};

/// egui blends in sRGB, so the shader decodes it.
const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const SIDE: u32 = (ATLAS * ATLAS_SCALE) as u32;
const SIZE: vk::Extent2D = vk::Extent2D { width: SIDE, height: SIDE };
const LEVELS: u32 = 4;

pub(super) struct Atlas {
    painter: Renderer<DefaultAllocator>,
    framebuffer: Owned<vk::Framebuffer>,
    pass: Owned<vk::RenderPass>,
    _largest: Owned<vk::ImageView>,
    pub image: Image,
    pub sampler: Owned<vk::Sampler>,
}

impl From<RendererError> for Fault {
    fn from(error: RendererError) -> Self {
        match error {
            RendererError::Vulkan(error) => error.into(),
            other => Self(Problem::error(format!("the viewer's panels cannot be drawn: {other}"))),
        }
    }
}

impl Atlas {
    pub fn new(gpu: &Rc<Gpu>) -> Outcome<Self> {
        use vk::ImageUsageFlags as Usage;
        let (device, one) = (&gpu.device, vk::SampleCountFlags::TYPE_1);
        let image = Image::new(
            gpu,
            FORMAT,
            SIZE,
            [1, LEVELS],
            one,
            Usage::COLOR_ATTACHMENT | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST,
        )?;
        let attachments = [vk::AttachmentDescription::default()
            .format(FORMAT)
            .samples(one)
            .load_op(vk::AttachmentLoadOp::CLEAR)
            .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
            .final_layout(Layout::COLOR_ATTACHMENT_OPTIMAL)];
        let subpasses =
            [vk::SubpassDescription::default().color_attachments(&[vk::AttachmentReference {
                attachment: 0,
                layout: Layout::COLOR_ATTACHMENT_OPTIMAL,
            }])];
        let pass = gpu.own(
            unsafe {
                device.create_render_pass(
                    &vk::RenderPassCreateInfo::default()
                        .attachments(&attachments)
                        .subpasses(&subpasses),
                    None,
                )
            },
            Device::destroy_render_pass,
        )?;
        let largest = gpu.view(*image.handle, FORMAT, [1, 1])?;
        let sampler = vk::SamplerCreateInfo::default()
            .mag_filter(vk::Filter::LINEAR)
            .min_filter(vk::Filter::LINEAR)
            .mipmap_mode(vk::SamplerMipmapMode::LINEAR)
            .max_lod(vk::LOD_CLAMP_NONE)
            .anisotropy_enable(gpu.has_anisotropy)
            .max_anisotropy(4.0);
        Ok(Self {
            painter: Renderer::with_default_allocator(
                &gpu.vulkan.instance,
                gpu.physical,
                device.clone(),
                RenderMode::RenderPass(*pass),
                Options::default(),
            )?,
            framebuffer: gpu.framebuffer(*pass, &[*largest], SIZE)?,
            sampler: gpu
                .own(unsafe { device.create_sampler(&sampler, None) }, Device::destroy_sampler)?,
            _largest: largest,
            pass,
            image,
        })
    }

    /// Sends the type that is new. `pool` is for commands of its own.
    pub fn update(&mut self, gpu: &Gpu, pool: vk::CommandPool, frame: &mut Frame) -> Outcome {
        Ok(frame
            .textures
            .drain(..)
            .try_for_each(|(id, delta)| self.painter.set_texture(gpu.queue, pool, id, &delta))?)
    }

    /// Paints it, and leaves it ready to be sampled.
    pub fn record(
        &mut self,
        device: &Device,
        commands: vk::CommandBuffer,
        frame: &Frame,
    ) -> Outcome {
        let (image, clear) = (*self.image.handle, [vk::ClearValue::default()]);
        let begin = vk::RenderPassBeginInfo::default()
            .render_pass(*self.pass)
            .framebuffer(*self.framebuffer)
            .render_area(SIZE.into())
            .clear_values(&clear);
        unsafe { device.cmd_begin_render_pass(commands, &begin, vk::SubpassContents::INLINE) };
        self.painter.cmd_draw(commands, SIZE, ATLAS_SCALE, &frame.atlas)?;
        unsafe { device.cmd_end_render_pass(commands) };

        let aspect_mask = vk::ImageAspectFlags::COLOR;
        let change = |levels: std::ops::Range<u32>, from: Layout, to: Layout| {
            let range = vk::ImageSubresourceRange {
                aspect_mask,
                base_mip_level: levels.start,
                level_count: levels.len() as u32,
                base_array_layer: 0,
                layer_count: 1,
            };
            let barrier = vk::ImageMemoryBarrier::default()
                .image(image)
                .subresource_range(range)
                .old_layout(from)
                .new_layout(to)
                .src_access_mask(Access::MEMORY_WRITE)
                .dst_access_mask(Access::MEMORY_READ | Access::MEMORY_WRITE);
            unsafe {
                device.cmd_pipeline_barrier(
                    commands,
                    Stage::ALL_COMMANDS,
                    Stage::ALL_COMMANDS,
                    vk::DependencyFlags::empty(),
                    &[],
                    &[],
                    &[barrier],
                )
            };
        };
        change(0..1, Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::TRANSFER_SRC_OPTIMAL);
        change(1..LEVELS, Layout::UNDEFINED, Layout::TRANSFER_DST_OPTIMAL);
        for level in 1..LEVELS {
            let [(src_subresource, src_offsets), (dst_subresource, dst_offsets)] =
                [level - 1, level].map(|mip_level| {
                    let side = (SIDE >> mip_level) as i32;
                    (
                        vk::ImageSubresourceLayers {
                            aspect_mask,
                            mip_level,
                            base_array_layer: 0,
                            layer_count: 1,
                        },
                        [vk::Offset3D::default(), vk::Offset3D { x: side, y: side, z: 1 }],
                    )
                });
            let blit = vk::ImageBlit { src_subresource, src_offsets, dst_subresource, dst_offsets };
            unsafe {
                device.cmd_blit_image(
                    commands,
                    image,
                    Layout::TRANSFER_SRC_OPTIMAL,
                    image,
                    Layout::TRANSFER_DST_OPTIMAL,
                    &[blit],
                    vk::Filter::LINEAR,
                )
            };
            change(level..level + 1, Layout::TRANSFER_DST_OPTIMAL, Layout::TRANSFER_SRC_OPTIMAL);
        }
        change(0..LEVELS, Layout::TRANSFER_SRC_OPTIMAL, Layout::SHADER_READ_ONLY_OPTIMAL);
        Ok(())
    }
}

impl Gpu {
    pub(super) fn framebuffer(
        self: &Rc<Self>,
        pass: vk::RenderPass,
        views: &[vk::ImageView],
        size: vk::Extent2D,
    ) -> Outcome<Owned<vk::Framebuffer>> {
        let info = vk::FramebufferCreateInfo::default()
            .render_pass(pass)
            .attachments(views)
            .width(size.width)
            .height(size.height)
            .layers(1);
        self.own(
            unsafe { self.device.create_framebuffer(&info, None) },
            Device::destroy_framebuffer,
        )
    }
}
