//! The images of a window on the desktop.

use std::rc::Rc;

use ash::{Device, khr, vk};
use throng_runtime::Problem;
use winit::{
    raw_window_handle::{HasDisplayHandle, HasWindowHandle},
    window::Window,
};

use super::{Destination, Gpu, Outcome, Owned, Renderer, Vulkan};
use crate::frame::{Eye, Frame};

/// It has to be dropped before its window.
pub(crate) struct Swapchain {
    renderer: Option<Renderer>,
    handle: vk::SwapchainKHR,
    /// What it was made for, unless it has to be made again.
    size: Option<vk::Extent2D>,
    format: vk::SurfaceFormatKHR,
    acquired: Owned<vk::Semaphore>,
    /// For each image, since nothing tells when presenting has done with one.
    drawn: Vec<Owned<vk::Semaphore>>,
    surface: vk::SurfaceKHR,
    calls: (khr::surface::Instance, khr::swapchain::Device),
    gpu: Rc<Gpu>,
}

impl Swapchain {
    pub fn new(window: &Window) -> Outcome<Self> {
        let unusable = |what: &dyn std::fmt::Display| {
            Problem::error(format!("Vulkan cannot draw in this window: {what}"))
                .with_mend("use `--screenshot`, which needs none")
        };
        let (display, handle) = (
            window.display_handle().map_err(|it| unusable(&it))?.as_raw(),
            window.window_handle().map_err(|it| unusable(&it))?.as_raw(),
        );
        let vulkan = Vulkan::plain(ash_window::enumerate_required_extensions(display)?)?;
        let surface = unsafe {
            ash_window::create_surface(&vulkan.entry, &vulkan.instance, display, handle, None)
        }?;
        let surfaces = khr::surface::Instance::new(&vulkan.entry, &vulkan.instance);
        let presents = |physical, family| {
            unsafe { surfaces.get_physical_device_surface_support(physical, family, surface) }
                .unwrap_or(false)
        };
        let gpu = Gpu::best(vulkan, &[khr::swapchain::NAME.as_ptr()], presents)?;
        let formats =
            unsafe { surfaces.get_physical_device_surface_formats(gpu.physical, surface) }?;
        let format = formats
            .into_iter()
            .find(|it| matches!(it.format, vk::Format::B8G8R8A8_SRGB | vk::Format::R8G8B8A8_SRGB))
            .ok_or_else(|| unusable(&"it has no sRGB format"))?;
        Ok(Self {
            renderer: Some(Renderer::new(
                &gpu,
                format.format,
                1,
                vk::ImageLayout::PRESENT_SRC_KHR,
            )?),
            handle: vk::SwapchainKHR::null(),
            size: None,
            acquired: semaphore(&gpu)?,
            drawn: Vec::new(),
            calls: (surfaces, khr::swapchain::Device::new(&gpu.vulkan.instance, &gpu.device)),
            format,
            surface,
            gpu,
        })
    }

    /// Shows a frame in a window of so many pixels, unless that has changed in the meantime.
    pub fn present(&mut self, frame: &mut Frame, eye: Eye, [width, height]: [u32; 2]) -> Outcome {
        if self.size != Some(vk::Extent2D { width, height }) {
            self.resize(vk::Extent2D { width, height })?;
        }
        let (Some(renderer), Some(_)) = (&mut self.renderer, self.size) else { return Ok(()) };
        renderer.wait()?;
        let presented = match unsafe {
            self.calls.1.acquire_next_image(
                self.handle,
                u64::MAX,
                *self.acquired,
                vk::Fence::null(),
            )
        } {
            Ok((index, _)) => {
                let (drawn, swapchains, indices) =
                    ([*self.drawn[index as usize]], [self.handle], [index]);
                let destination = Destination {
                    index: index as usize,
                    semaphores: Some([*self.acquired, drawn[0]]),
                    copy: None,
                };
                renderer.record(frame, [eye; 2], &destination)?;
                renderer.submit(&destination)?;
                unsafe {
                    self.calls.1.queue_present(
                        self.gpu.queue,
                        &vk::PresentInfoKHR::default()
                            .wait_semaphores(&drawn)
                            .swapchains(&swapchains)
                            .image_indices(&indices),
                    )
                }
            }
            Err(error) => Err(error),
        };
        match presented {
            Ok(true) | Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => self.size = None,
            other => _ = other?,
        }
        Ok(())
    }

    fn resize(&mut self, wanted: vk::Extent2D) -> Outcome {
        let limits = unsafe {
            self.calls.0.get_physical_device_surface_capabilities(self.gpu.physical, self.surface)
        }?;
        let size =
            if limits.current_extent.width == u32::MAX { wanted } else { limits.current_extent };
        self.size = None;
        let Some(renderer) = self.renderer.as_mut().filter(|_| size.width > 0 && size.height > 0)
        else {
            return Ok(());
        };
        let alphas = [vk::CompositeAlphaFlagsKHR::OPAQUE, vk::CompositeAlphaFlagsKHR::INHERIT];
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(self.surface)
            .min_image_count(limits.min_image_count.max(2))
            .image_format(self.format.format)
            .image_color_space(self.format.color_space)
            .image_extent(size)
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(limits.current_transform)
            .composite_alpha(
                alphas
                    .into_iter()
                    .find(|it| limits.supported_composite_alpha.contains(*it))
                    .unwrap_or(vk::CompositeAlphaFlagsKHR::PRE_MULTIPLIED),
            )
            .present_mode(vk::PresentModeKHR::FIFO)
            .clipped(true)
            .old_swapchain(self.handle);
        let old = std::mem::replace(&mut self.handle, unsafe {
            self.calls.1.create_swapchain(&info, None)
        }?);
        let images = unsafe { self.calls.1.get_swapchain_images(self.handle) }?;
        renderer.aim_at(&images, size)?;
        unsafe { self.calls.1.destroy_swapchain(old, None) };
        self.drawn = images.iter().map(|_| semaphore(&self.gpu)).collect::<Outcome<_>>()?;
        self.size = Some(wanted);
        Ok(())
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        self.renderer = None;
        unsafe {
            self.calls.1.destroy_swapchain(self.handle, None);
            self.calls.0.destroy_surface(self.surface, None);
        }
    }
}

fn semaphore(gpu: &Rc<Gpu>) -> Outcome<Owned<vk::Semaphore>> {
    gpu.own(
        unsafe { gpu.device.create_semaphore(&vk::SemaphoreCreateInfo::default(), None) },
        Device::destroy_semaphore,
    )
}
