//! The pass that draws the scene for one eye or for two at once, and its pipelines.

use std::{ffi::CStr, io::Cursor, rc::Rc};

use ash::{
    Device,
    vk::{self, AccessFlags as Access, Format, PipelineStageFlags as Stage},
};

use super::{Gpu, Outcome, Owned};

/// Every device has these, for multisampling and as an attachment.
pub(super) const SAMPLES: vk::SampleCountFlags = vk::SampleCountFlags::TYPE_4;
pub(super) const DEPTH: Format = Format::D32_SFLOAT;

const SHADERS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/scene.spv"));

/// A buffer of vertices or of instances: its first location, and the format and bytes of each field.
type Source = (vk::VertexInputRate, u32, &'static [(Format, u32)]);
const VEC3: (Format, u32) = (Format::R32G32B32_SFLOAT, 12);
const VEC4: (Format, u32) = (Format::R32G32B32A32_SFLOAT, 16);
const BYTES: (Format, u32) = (Format::R8G8B8A8_UNORM, 4);
const VERTICES: Source = (
    vk::VertexInputRate::VERTEX,
    0,
    &[VEC3, (Format::R32_SFLOAT, 4), (Format::R8G8B8A8_SNORM, 4), BYTES],
);
const PEOPLE: Source = (vk::VertexInputRate::INSTANCE, 4, &[VEC4, VEC4, BYTES, BYTES, BYTES]);
const QUADS: Source = (vk::VertexInputRate::INSTANCE, 0, &[VEC3, VEC3, VEC3, VEC4]);

pub(super) struct Pipelines {
    pub solid: Owned<vk::Pipeline>,
    pub veil: Owned<vk::Pipeline>,
    pub people: Owned<vk::Pipeline>,
    pub shadows: Owned<vk::Pipeline>,
    pub signs: Owned<vk::Pipeline>,
    pub panels: Owned<vk::Pipeline>,
    pub layout: Owned<vk::PipelineLayout>,
    pub bindings: Owned<vk::DescriptorSetLayout>,
    pub pass: Owned<vk::RenderPass>,
}

#[derive(Clone, Copy, PartialEq)]
enum Cover {
    Opaque,
    /// Opacity leaves out samples, so that those who fade need no sorting.
    Sieved,
    Blended,
    /// Blended over whatever is there, however near.
    Over,
}

/// In the order of the shader's bindings.
pub(super) const BINDINGS: [vk::DescriptorType; 4] = [
    vk::DescriptorType::UNIFORM_BUFFER,
    vk::DescriptorType::STORAGE_BUFFER,
    vk::DescriptorType::SAMPLED_IMAGE,
    vk::DescriptorType::SAMPLER,
];

impl Pipelines {
    /// `last` is the layout that the image is left in.
    pub fn new(gpu: &Rc<Gpu>, format: Format, views: u32, last: vk::ImageLayout) -> Outcome<Self> {
        let (device, pass) = (&gpu.device, pass(gpu, format, views, last)?);
        let binding = |(index, ty)| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(index)
                .descriptor_type(ty)
                .descriptor_count(1)
                .stage_flags(vk::ShaderStageFlags::VERTEX | vk::ShaderStageFlags::FRAGMENT)
        };
        let bindings: Vec<_> = (0..).zip(BINDINGS).map(binding).collect();
        let bindings = gpu.own(
            unsafe {
                device.create_descriptor_set_layout(
                    &vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings),
                    None,
                )
            },
            Device::destroy_descriptor_set_layout,
        )?;
        let layout = gpu.own(
            unsafe {
                device.create_pipeline_layout(
                    &vk::PipelineLayoutCreateInfo::default().set_layouts(&[*bindings]),
                    None,
                )
            },
            Device::destroy_pipeline_layout,
        )?;
        let code = ash::util::read_spv(&mut Cursor::new(SHADERS))
            .map_err(|_| vk::Result::ERROR_INITIALIZATION_FAILED)?;
        let module = gpu.own(
            unsafe {
                device
                    .create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code), None)
            },
            Device::destroy_shader_module,
        )?;
        let make = |shaders, sources: &[Source], cover| {
            pipeline(gpu, (*pass, *layout, *module), shaders, sources, cover)
        };
        Ok(Self {
            solid: make([c"surface_vertex", c"solid_fragment"], &[VERTICES], Cover::Opaque)?,
            veil: make([c"surface_vertex", c"veil_fragment"], &[VERTICES], Cover::Blended)?,
            people: make(
                [c"person_vertex", c"person_fragment"],
                &[VERTICES, PEOPLE],
                Cover::Sieved,
            )?,
            shadows: make([c"shadow_vertex", c"shadow_fragment"], &[PEOPLE], Cover::Blended)?,
            signs: make([c"quad_vertex", c"quad_fragment"], &[QUADS], Cover::Blended)?,
            panels: make([c"quad_vertex", c"quad_fragment"], &[QUADS], Cover::Over)?,
            layout,
            bindings,
            pass,
        })
    }
}

/// Its attachments are the samples' colours, their depths, and the image that they are resolved into.
fn pass(
    gpu: &Rc<Gpu>,
    format: Format,
    views: u32,
    last: vk::ImageLayout,
) -> Outcome<Owned<vk::RenderPass>> {
    use vk::{AttachmentLoadOp as Load, AttachmentStoreOp as Store, ImageLayout as Layout};
    let layouts = [
        Layout::COLOR_ATTACHMENT_OPTIMAL,
        Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        Layout::COLOR_ATTACHMENT_OPTIMAL,
    ];
    let sampled = vk::AttachmentDescription::default()
        .format(format)
        .samples(SAMPLES)
        .load_op(Load::CLEAR)
        .store_op(Store::DONT_CARE)
        .stencil_load_op(Load::DONT_CARE)
        .stencil_store_op(Store::DONT_CARE);
    let resolved = sampled
        .samples(vk::SampleCountFlags::TYPE_1)
        .load_op(Load::DONT_CARE)
        .store_op(Store::STORE)
        .final_layout(last);
    let attachments = [
        sampled.final_layout(layouts[0]),
        sampled.format(DEPTH).final_layout(layouts[1]),
        resolved,
    ];
    let [colour, depth, resolve] = [0, 1, 2].map(|attachment| {
        [vk::AttachmentReference { attachment, layout: layouts[attachment as usize] }]
    });
    let subpasses = [vk::SubpassDescription::default()
        .color_attachments(&colour)
        .resolve_attachments(&resolve)
        .depth_stencil_attachment(&depth[0])];
    let (stages, writes) = (
        Stage::COLOR_ATTACHMENT_OUTPUT | Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS,
        Access::COLOR_ATTACHMENT_WRITE | Access::DEPTH_STENCIL_ATTACHMENT_WRITE,
    );
    let after = vk::SubpassDependency::default().src_stage_mask(stages).src_access_mask(writes);
    let dependencies = [
        after.src_subpass(vk::SUBPASS_EXTERNAL).dst_stage_mask(stages).dst_access_mask(writes),
        after
            .dst_subpass(vk::SUBPASS_EXTERNAL)
            .dst_stage_mask(Stage::TRANSFER)
            .dst_access_mask(Access::TRANSFER_READ),
    ];
    let masks = [(1 << views) - 1];
    let mut multiview =
        vk::RenderPassMultiviewCreateInfo::default().view_masks(&masks).correlation_masks(&masks);
    let info = vk::RenderPassCreateInfo::default()
        .attachments(&attachments)
        .subpasses(&subpasses)
        .dependencies(&dependencies)
        .push_next(&mut multiview);
    gpu.own(unsafe { gpu.device.create_render_pass(&info, None) }, Device::destroy_render_pass)
}

/// Without a buffer of vertices, each instance is a strip of four.
fn pipeline(
    gpu: &Rc<Gpu>,
    (pass, layout, module): (vk::RenderPass, vk::PipelineLayout, vk::ShaderModule),
    [vertex, fragment]: [&CStr; 2],
    sources: &[Source],
    cover: Cover,
) -> Outcome<Owned<vk::Pipeline>> {
    let stages =
        [(vk::ShaderStageFlags::VERTEX, vertex), (vk::ShaderStageFlags::FRAGMENT, fragment)].map(
            |(stage, name)| {
                vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(name)
            },
        );
    let (mut bindings, mut attributes) = (Vec::new(), Vec::new());
    for (binding, (input_rate, first, fields)) in (0..).zip(sources.iter().copied()) {
        let mut offset = 0;
        for (location, (format, bytes)) in (first..).zip(fields.iter().copied()) {
            attributes.push(vk::VertexInputAttributeDescription {
                location,
                binding,
                format,
                offset,
            });
            offset += bytes;
        }
        bindings.push(vk::VertexInputBindingDescription { binding, stride: offset, input_rate });
    }
    let input = vk::PipelineVertexInputStateCreateInfo::default()
        .vertex_binding_descriptions(&bindings)
        .vertex_attribute_descriptions(&attributes);
    let topology = if sources[0].0 == vk::VertexInputRate::VERTEX {
        vk::PrimitiveTopology::TRIANGLE_LIST
    } else {
        vk::PrimitiveTopology::TRIANGLE_STRIP
    };
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(topology);
    let viewport =
        vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let raster = vk::PipelineRasterizationStateCreateInfo::default()
        .cull_mode(vk::CullModeFlags::BACK)
        .front_face(vk::FrontFace::COUNTER_CLOCKWISE)
        .line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(SAMPLES)
        .alpha_to_coverage_enable(cover == Cover::Sieved);
    let compare =
        if cover == Cover::Over { vk::CompareOp::ALWAYS } else { vk::CompareOp::GREATER_OR_EQUAL };
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(cover != Cover::Blended)
        .depth_compare_op(compare);
    // The image stays as opaque as it was cleared, or a desktop would show through it.
    let blends = [vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(matches!(cover, Cover::Blended | Cover::Over))
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
        .color_write_mask(
            vk::ColorComponentFlags::R | vk::ColorComponentFlags::G | vk::ColorComponentFlags::B,
        )];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&raster)
        .multisample_state(&samples)
        .depth_stencil_state(&depth)
        .color_blend_state(&blend)
        .dynamic_state(&dynamic)
        .layout(layout)
        .render_pass(pass);
    let made =
        unsafe { gpu.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
    gpu.own(made.map(|all| all[0]).map_err(|(_, error)| error), Device::destroy_pipeline)
}
