//! Drawing a frame, the same for a headset, a window and a file.

use std::{ops::Range, rc::Rc, sync::Arc};

use ash::{
    Device,
    vk::{self, BufferUsageFlags as Use},
};

use super::{
    Buffer, Gpu, Image, Outcome, Owned,
    atlas::Atlas,
    pipelines::{BINDINGS, DEPTH, Pipelines, SAMPLES},
};
use crate::{
    frame::{Eye, Frame},
    mesh::Meshes,
    people::body,
};

/// What one frame asked of the device, for each eye.
#[derive(Default)]
pub(crate) struct Workload {
    /// The draw calls of the scene. egui has some more, for the panels.
    pub draws: u32,
    /// Their triangles.
    pub triangles: u64,
}

/// Which image a frame goes to, and what is waited for and done around that.
#[derive(Default)]
pub(crate) struct Destination<'a> {
    pub index: usize,
    /// The one that is waited for, and the one that is signalled.
    pub semaphores: Option<[vk::Semaphore; 2]>,
    /// Where the image is then copied to.
    pub copy: Option<(&'a Image, &'a Buffer)>,
}

pub(crate) struct Renderer {
    targets: Option<Targets>,
    atlas: Atlas,
    pipelines: Pipelines,
    /// The building and the objects, each with what it was written from.
    still: [(Buffer, Arc<Meshes>); 2],
    moving: Buffer,
    bodies: (Buffer, [Range<u32>; 3]),
    people: Buffer,
    quads: Buffer,
    globals: Buffer,
    map: (Buffer, Option<Arc<[f32]>>),
    set: vk::DescriptorSet,
    _sets: Owned<vk::DescriptorPool>,
    commands: vk::CommandBuffer,
    pool: Owned<vk::CommandPool>,
    done: Owned<vk::Fence>,
    format: vk::Format,
    views: u32,
    gpu: Rc<Gpu>,
}

struct Targets {
    framebuffers: Vec<(Owned<vk::Framebuffer>, Owned<vk::ImageView>)>,
    _samples: [Image; 2],
    size: vk::Extent2D,
}

impl Renderer {
    /// For images of an sRGB format with a layer for each of `views`, which it leaves in `layout`.
    pub fn new(
        gpu: &Rc<Gpu>,
        format: vk::Format,
        views: u32,
        layout: vk::ImageLayout,
    ) -> Outcome<Self> {
        let (device, pipelines) = (&gpu.device, Pipelines::new(gpu, format, views, layout)?);
        let pool = vk::CommandPoolCreateInfo::default()
            .queue_family_index(gpu.family)
            .flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER);
        let pool = gpu.own(
            unsafe { device.create_command_pool(&pool, None) },
            Device::destroy_command_pool,
        )?;
        let sizes = BINDINGS.map(|ty| vk::DescriptorPoolSize { ty, descriptor_count: 1 });
        let sets = gpu.own(
            unsafe {
                device.create_descriptor_pool(
                    &vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes),
                    None,
                )
            },
            Device::destroy_descriptor_pool,
        )?;
        let buffer = |usage| Buffer::new(gpu, usage, 1 << 12);
        let ((vertices, ranges), mut bodies) = (body::all(), buffer(Use::VERTEX_BUFFER)?);
        bodies.write(&[&vertices])?;
        Ok(Self {
            targets: None,
            atlas: Atlas::new(gpu)?,
            still: [
                (buffer(Use::VERTEX_BUFFER)?, Arc::default()),
                (buffer(Use::VERTEX_BUFFER)?, Arc::default()),
            ],
            moving: buffer(Use::VERTEX_BUFFER)?,
            bodies: (bodies, ranges),
            people: buffer(Use::VERTEX_BUFFER)?,
            quads: buffer(Use::VERTEX_BUFFER)?,
            globals: buffer(Use::UNIFORM_BUFFER)?,
            map: (buffer(Use::STORAGE_BUFFER)?, None),
            set: unsafe {
                device.allocate_descriptor_sets(
                    &vk::DescriptorSetAllocateInfo::default()
                        .descriptor_pool(*sets)
                        .set_layouts(&[*pipelines.bindings]),
                )
            }?[0],
            commands: unsafe {
                device.allocate_command_buffers(
                    &vk::CommandBufferAllocateInfo::default()
                        .command_pool(*pool)
                        .command_buffer_count(1),
                )
            }?[0],
            done: gpu.own(
                unsafe {
                    device.create_fence(
                        &vk::FenceCreateInfo::default().flags(vk::FenceCreateFlags::SIGNALED),
                        None,
                    )
                },
                Device::destroy_fence,
            )?,
            _sets: sets,
            gpu: gpu.clone(),
            pipelines,
            pool,
            format,
            views,
        })
    }

    /// Lets go of the images that it drew into, and takes up these. They have to outlast that use.
    pub fn aim_at(&mut self, images: &[vk::Image], size: vk::Extent2D) -> Outcome {
        use vk::ImageUsageFlags as Usage;
        self.gpu.rest();
        self.targets = None;
        let (gpu, shape) = (&self.gpu, [self.views, 1]);
        let colours = Image::new(
            gpu,
            self.format,
            size,
            shape,
            SAMPLES,
            Usage::COLOR_ATTACHMENT | Usage::TRANSIENT_ATTACHMENT,
        )?;
        let depths = Image::new(
            gpu,
            DEPTH,
            size,
            shape,
            SAMPLES,
            Usage::DEPTH_STENCIL_ATTACHMENT | Usage::TRANSIENT_ATTACHMENT,
        )?;
        let framebuffer = |image: &vk::Image| {
            let view = gpu.view(*image, self.format, shape)?;
            Ok((
                gpu.framebuffer(*self.pipelines.pass, &[*colours.view, *depths.view, *view], size)?,
                view,
            ))
        };
        self.targets = Some(Targets {
            framebuffers: images.iter().map(framebuffer).collect::<Outcome<_>>()?,
            _samples: [colours, depths],
            size,
        });
        Ok(())
    }

    /// Until the last frame has been drawn.
    pub fn wait(&self) -> Outcome {
        Ok(unsafe { self.gpu.device.wait_for_fences(&[*self.done], true, u64::MAX) }?)
    }

    /// All of a frame's work but handing it to the device, which [`Renderer::submit`] does.
    pub fn record(
        &mut self,
        frame: &mut Frame,
        eyes: [Eye; 2],
        destination: &Destination,
    ) -> Outcome<Workload> {
        self.wait()?;
        self.upload(frame, eyes)?;
        let (device, commands) = (&self.gpu.device, self.commands);
        let targets = self.targets.as_ref().ok_or(vk::Result::ERROR_INITIALIZATION_FAILED)?;
        let sky =
            vk::ClearColorValue { float32: (frame.sky * frame.brightness).extend(1.0).into() };
        let (clear, size) =
            ([vk::ClearValue { color: sky }, vk::ClearValue::default()], targets.size);
        let begin = vk::RenderPassBeginInfo::default()
            .render_pass(*self.pipelines.pass)
            .framebuffer(*targets.framebuffers[destination.index].0)
            .render_area(size.into())
            .clear_values(&clear);
        unsafe {
            device.begin_command_buffer(
                commands,
                &vk::CommandBufferBeginInfo::default()
                    .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT),
            )
        }?;
        self.atlas.record(device, commands, frame)?;
        unsafe {
            device.cmd_begin_render_pass(commands, &begin, vk::SubpassContents::INLINE);
            device.cmd_set_viewport(
                commands,
                0,
                &[vk::Viewport {
                    width: size.width as f32,
                    height: size.height as f32,
                    max_depth: 1.0,
                    ..Default::default()
                }],
            );
            device.cmd_set_scissor(commands, 0, &[size.into()]);
            device.cmd_bind_descriptor_sets(
                commands,
                vk::PipelineBindPoint::GRAPHICS,
                *self.pipelines.layout,
                0,
                &[self.set],
                &[],
            );
        }
        let workload = self.draw(frame);
        unsafe { device.cmd_end_render_pass(commands) };
        if let Some((image, buffer)) = destination.copy {
            let layers = vk::ImageSubresourceLayers {
                aspect_mask: vk::ImageAspectFlags::COLOR,
                layer_count: 1,
                ..Default::default()
            };
            let region =
                vk::BufferImageCopy::default().image_subresource(layers).image_extent(size.into());
            let read = vk::MemoryBarrier::default()
                .src_access_mask(vk::AccessFlags::TRANSFER_WRITE)
                .dst_access_mask(vk::AccessFlags::HOST_READ);
            unsafe {
                device.cmd_copy_image_to_buffer(
                    commands,
                    *image.handle,
                    vk::ImageLayout::TRANSFER_SRC_OPTIMAL,
                    *buffer.handle,
                    &[region],
                );
                device.cmd_pipeline_barrier(
                    commands,
                    vk::PipelineStageFlags::TRANSFER,
                    vk::PipelineStageFlags::HOST,
                    vk::DependencyFlags::empty(),
                    &[read],
                    &[],
                    &[],
                );
            }
        }
        unsafe { device.end_command_buffer(commands) }?;
        Ok(workload)
    }

    pub fn submit(&mut self, destination: &Destination) -> Outcome {
        let (commands, stages, [wait, signal]) = (
            [self.commands],
            [vk::PipelineStageFlags::COLOR_ATTACHMENT_OUTPUT],
            destination.semaphores.unwrap_or_default().map(|it| [it]),
        );
        let mut info = vk::SubmitInfo::default().command_buffers(&commands);
        if destination.semaphores.is_some() {
            info =
                info.wait_semaphores(&wait).wait_dst_stage_mask(&stages).signal_semaphores(&signal);
        }
        unsafe { self.gpu.device.reset_fences(&[*self.done]) }?;
        Ok(unsafe { self.gpu.device.queue_submit(self.gpu.queue, &[info], *self.done) }?)
    }

    fn upload(&mut self, frame: &mut Frame, eyes: [Eye; 2]) -> Outcome {
        self.atlas.update(&self.gpu, *self.pool, frame)?;
        for ((buffer, known), meshes) in self
            .still
            .iter_mut()
            .zip(&frame.still)
            .filter(|((_, known), meshes)| !Arc::ptr_eq(known, meshes))
        {
            buffer.write(&[&meshes.solid, &meshes.veil])?;
            known.clone_from(meshes);
        }
        if let Some(map) = frame
            .map
            .as_ref()
            .filter(|map| self.map.1.as_ref().is_none_or(|known| !Arc::ptr_eq(known, map)))
        {
            self.map.0.write(&[map])?;
            self.map.1 = Some(map.clone());
        }
        self.moving.write(&[&frame.moving.solid, &frame.moving.veil, &frame.hands.solid])?;
        self.people.write(&frame.people.each_ref().map(Vec::as_slice))?;
        self.quads.write(&[&frame.signs, &frame.panels])?;
        let [left, right] = eyes.map(|eye| eye.to_clip(frame.rig).to_cols_array());
        let eye = (frame.rig * eyes[0].pose).translation.extend(frame.spread).to_array();
        self.globals.write::<f32>(&[
            &left,
            &right,
            &eye,
            &frame.sky.extend(frame.haze).to_array(),
            &[frame.brightness, frame.map.is_some().into(), 0.0, 0.0],
        ])?;

        let buffers = [&self.globals, &self.map.0].map(|it| {
            [vk::DescriptorBufferInfo::default().buffer(*it.handle).range(vk::WHOLE_SIZE)]
        });
        let image = [vk::DescriptorImageInfo {
            sampler: *self.atlas.sampler,
            image_view: *self.atlas.image.view,
            image_layout: vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL,
        }];
        let writes = [0, 1, 2, 3].map(|index| {
            let write = vk::WriteDescriptorSet::default()
                .dst_set(self.set)
                .dst_binding(index as u32)
                .descriptor_type(BINDINGS[index]);
            buffers.get(index).map_or(write.image_info(&image), |buffer| write.buffer_info(buffer))
        });
        unsafe { self.gpu.device.update_descriptor_sets(&writes, &[]) };
        Ok(())
    }

    /// The same calls in every frame, whatever is in it.
    fn draw(&self, frame: &Frame) -> Workload {
        let (device, pipelines, mut workload) =
            (&self.gpu.device, &self.pipelines, Workload::default());
        let mut draw = |pipeline: &Owned<vk::Pipeline>,
                        buffers: &[&Buffer],
                        vertices: Range<u32>,
                        instances: Range<u32>| {
            let (handles, (corners, count)) = (
                buffers.iter().map(|it| *it.handle).collect::<Vec<_>>(),
                (vertices.len() as u32, instances.len() as u32),
            );
            unsafe {
                device.cmd_bind_pipeline(
                    self.commands,
                    vk::PipelineBindPoint::GRAPHICS,
                    **pipeline,
                );
                device.cmd_bind_vertex_buffers(
                    self.commands,
                    0,
                    &handles,
                    &[0; 2][..handles.len()],
                );
                device.cmd_draw(self.commands, corners, count, vertices.start, instances.start);
            }
            workload.draws += 1;
            workload.triangles += u64::from(corners.div_ceil(3)) * u64::from(count);
        };
        let meshes = [
            (&self.still[0].0, &*self.still[0].1),
            (&self.still[1].0, &self.still[1].1),
            (&self.moving, &frame.moving),
        ];
        let meshes = meshes.map(|(buffer, it)| {
            (buffer, it.solid.len() as u32, (it.solid.len() + it.veil.len()) as u32)
        });
        // People first, since they hide much of the building.
        let mut first = 0;
        for (people, body) in frame.people.iter().zip(&self.bodies.1) {
            draw(
                &pipelines.people,
                &[&self.bodies.0, &self.people],
                body.clone(),
                first..first + people.len() as u32,
            );
            first += people.len() as u32;
        }
        meshes
            .iter()
            .rev()
            .for_each(|(buffer, solid, _)| draw(&pipelines.solid, &[buffer], 0..*solid, 0..1));
        draw(&pipelines.shadows, &[&self.people], 0..4, 0..self.people.count);
        meshes
            .iter()
            .for_each(|(buffer, solid, all)| draw(&pipelines.veil, &[buffer], *solid..*all, 0..1));
        draw(&pipelines.signs, &[&self.quads], 0..4, 0..frame.signs.len() as u32);
        draw(&pipelines.panels, &[&self.quads], 0..4, frame.signs.len() as u32..self.quads.count);
        draw(&pipelines.solid, &[&self.moving], meshes[2].2..self.moving.count, 0..1);
        workload
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        self.gpu.rest();
    }
}
