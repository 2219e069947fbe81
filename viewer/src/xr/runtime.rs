//! Finding the runtime and its headset, and getting Vulkan and a session from it.
//!
//! The calls that are `unsafe` hand Vulkan's handles and structures between two bindings of the same
//! C types. They are sound as long as the device outlives the session, which the order of
//! [`Runtime`]'s fields sees to.
#![allow(unsafe_code)]

use std::{ptr, rc::Rc};

use ash::vk::{self, Handle};
use openxr as xr;
use throng_runtime::Problem;

use super::controllers::Controllers;
use crate::gpu::{Gpu, Outcome, Renderer, Vulkan};

pub(super) const STEREO: xr::ViewConfigurationType = xr::ViewConfigurationType::PRIMARY_STEREO;
/// How far below the head the floor is taken to be, if the runtime does not know.
const EYE_HEIGHT: f32 = 1.65;
const INSTALL: &str = "install and start your headset's runtime (SteamVR, Meta Quest Link, WiVRn or Monado) and make it the active OpenXR runtime; on Debian and Ubuntu also install `libopenxr-loader1`. Without `--vr`, `throng view` shows the same in a window";

/// Each field is dropped before those that it uses.
pub(super) struct Runtime {
    pub renderer: Renderer,
    pub swapchain: xr::Swapchain<xr::Vulkan>,
    pub controllers: Controllers,
    pub room: xr::Space,
    pub waiter: xr::FrameWaiter,
    pub stream: xr::FrameStream<xr::Vulkan>,
    pub session: xr::Session<xr::Vulkan>,
    _gpu: Rc<Gpu>,
    pub instance: xr::Instance,
    pub blend: xr::EnvironmentBlendMode,
    pub area: xr::Rect2Di,
}

impl Runtime {
    pub fn connect() -> Outcome<Self> {
        let instance = instance()?;
        let system = instance.system(xr::FormFactor::HEAD_MOUNTED_DISPLAY).map_err(|_| {
            Problem::error("the OpenXR runtime sees no headset")
                .with_mend("plug it in and switch it on, then start it again")
        })?;
        let gpu = gpu(&instance, system)?;
        let info = xr::vulkan::SessionCreateInfo {
            instance: gpu.vulkan.instance.handle().as_raw() as _,
            physical_device: gpu.physical.as_raw() as _,
            device: gpu.device.handle().as_raw() as _,
            queue_family_index: gpu.family,
            queue_index: 0,
        };
        let (session, waiter, stream) =
            unsafe { instance.create_session::<xr::Vulkan>(system, &info) }?;
        let room =
            match session.enumerate_reference_spaces()?.contains(&xr::ReferenceSpaceType::STAGE) {
                true => session
                    .create_reference_space(xr::ReferenceSpaceType::STAGE, xr::Posef::IDENTITY),
                false => session.create_reference_space(
                    xr::ReferenceSpaceType::LOCAL,
                    xr::Posef {
                        position: xr::Vector3f { x: 0.0, y: -EYE_HEIGHT, z: 0.0 },
                        ..xr::Posef::IDENTITY
                    },
                ),
            }?;
        let unfit = |what: &str| {
            Problem::error(format!("the headset has no {what}"))
                .with_mend("update its runtime, or use `throng view` without `--vr`")
        };
        let view = *instance
            .enumerate_view_configuration_views(system, STEREO)?
            .first()
            .ok_or_else(|| unfit("stereo view"))?;
        let blend = *instance
            .enumerate_environment_blend_modes(system, STEREO)?
            .first()
            .ok_or_else(|| unfit("stereo view"))?;
        let formats = session.enumerate_swapchain_formats()?;
        let format = [vk::Format::R8G8B8A8_SRGB, vk::Format::B8G8R8A8_SRGB]
            .into_iter()
            .find(|it| formats.contains(&(it.as_raw() as _)))
            .ok_or_else(|| unfit("sRGB images"))?;
        let (width, height) =
            (view.recommended_image_rect_width, view.recommended_image_rect_height);
        let swapchain = session.create_swapchain(&xr::SwapchainCreateInfo {
            create_flags: xr::SwapchainCreateFlags::EMPTY,
            usage_flags: xr::SwapchainUsageFlags::COLOR_ATTACHMENT
                | xr::SwapchainUsageFlags::SAMPLED,
            format: format.as_raw() as _,
            sample_count: 1,
            width,
            height,
            face_count: 1,
            array_size: 2,
            mip_count: 1,
        })?;
        let images: Vec<_> =
            swapchain.enumerate_images()?.into_iter().map(vk::Image::from_raw).collect();
        let mut renderer =
            Renderer::new(&gpu, format, 2, vk::ImageLayout::COLOR_ATTACHMENT_OPTIMAL)?;
        renderer.aim_at(&images, vk::Extent2D { width, height })?;
        let area = xr::Rect2Di {
            offset: xr::Offset2Di::default(),
            extent: xr::Extent2Di { width: width as i32, height: height as i32 },
        };
        Ok(Self {
            controllers: Controllers::new(&instance, &session)?,
            renderer,
            swapchain,
            room,
            waiter,
            stream,
            session,
            _gpu: gpu,
            instance,
            blend,
            area,
        })
    }
}

fn instance() -> Result<xr::Instance, Problem> {
    let missing = |what: &str| {
        Problem::error(format!("the headset needs OpenXR, and {what}")).with_mend(INSTALL)
    };
    let entry =
        unsafe { xr::Entry::load(&()) }.map_err(|_| missing("its loader is not installed"))?;
    if !entry
        .enumerate_extensions()
        .map_err(|_| missing("no runtime is active"))?
        .khr_vulkan_enable2
    {
        return Err(missing("the active runtime does not work with Vulkan"));
    }
    let mut extensions = xr::ExtensionSet::default();
    extensions.khr_vulkan_enable2 = true;
    let application = xr::ApplicationInfo {
        application_name: "Throng",
        application_version: 0,
        engine_name: "Throng",
        engine_version: 0,
        api_version: xr::Version::new(1, 0, 0),
    };
    entry
        .create_instance(&application, &extensions, &[], &())
        .map_err(|_| missing("the active runtime is not running"))
}

/// The runtime makes the instance and the device, so that they have what it needs.
#[allow(clippy::missing_transmute_annotations)]
fn gpu(instance: &xr::Instance, system: xr::SystemId) -> Outcome<Rc<Gpu>> {
    // It has to be asked, though every runtime takes Vulkan 1.1.
    instance.graphics_requirements::<xr::Vulkan>(system)?;
    let finder = |entry: &ash::Entry| unsafe {
        std::mem::transmute(entry.static_fn().get_instance_proc_addr)
    };
    let vulkan = Vulkan::new(&[], |entry, info| {
        let made = unsafe {
            instance.create_vulkan_instance(system, finder(entry), ptr::from_ref(info).cast())
        }?;
        Ok(made.map(|handle| vk::Instance::from_raw(handle as _)).map_err(vk::Result::from_raw))
    })?;
    let physical =
        unsafe { instance.vulkan_graphics_device(system, vulkan.instance.handle().as_raw() as _) }?;
    Gpu::on(
        vulkan,
        vk::PhysicalDevice::from_raw(physical as _),
        &[],
        |_| true,
        |vulkan, info| {
            let made = unsafe {
                instance.create_vulkan_device(
                    system,
                    finder(&vulkan.entry),
                    physical,
                    ptr::from_ref(info).cast(),
                )
            }?;
            Ok(vk::Device::from_raw(made.map_err(vk::Result::from_raw)? as _))
        },
    )
}
