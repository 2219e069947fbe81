//! Vulkan. Every call into it is `unsafe`, and all are sound for the same reasons: each handle is
//! an [`Owned`] that keeps its device alive, one thread makes all calls, and there is one frame in
//! flight, which is waited for before anything that it uses is written or dropped. The tests run
//! under the validation layer.
#![allow(unsafe_code)]

mod atlas;
mod memory;
mod pipelines;
mod renderer;
mod swapchain;

use std::{ffi::c_char, ops::Deref, rc::Rc};

use ash::{Device, Entry, Instance, prelude::VkResult, vk};
pub(crate) use memory::{Buffer, Image};
pub(crate) use renderer::{Destination, Renderer};

pub(crate) use swapchain::Swapchain;
use throng_runtime::Problem;

/// The first with multiview.
const VERSION: u32 = vk::API_VERSION_1_1;
const INSTALL: &str = "install your graphics card's Vulkan driver; on Debian and Ubuntu, `libvulkan1` and `mesa-vulkan-drivers` also work without a card";

pub(crate) struct Gpu {
    pub device: Device,
    pub physical: vk::PhysicalDevice,
    pub family: u32,
    pub queue: vk::Queue,
    pub has_anisotropy: bool,
    pub vulkan: Vulkan,
}

pub(crate) struct Vulkan {
    pub instance: Instance,
    pub entry: Entry,
}

/// A handle that is destroyed when it is dropped.
pub(crate) struct Owned<T: Copy> {
    handle: T,
    gpu: Rc<Gpu>,
    destroy: Destroy<T>,
}

type Destroy<T> = unsafe fn(&Device, T, Option<&vk::AllocationCallbacks>);

/// Why the viewer cannot go on.
pub(crate) struct Fault(pub Problem);

pub(crate) type Outcome<T = ()> = Result<T, Fault>;

impl From<Problem> for Fault {
    fn from(problem: Problem) -> Self {
        Self(problem)
    }
}

impl From<vk::Result> for Fault {
    fn from(error: vk::Result) -> Self {
        let mend = match error {
            vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY => {
                "close other programs that use the graphics card"
            }
            _ => "start the viewer again, and if it happens again update the graphics driver",
        };
        Self(Problem::error(format!("Vulkan failed: {error}")).with_mend(mend))
    }
}

impl Vulkan {
    /// `create` makes the instance, as OpenXR wants to.
    pub fn new(
        extensions: &[*const c_char],
        create: impl FnOnce(&Entry, &vk::InstanceCreateInfo) -> Outcome<VkResult<vk::Instance>>,
    ) -> Outcome<Self> {
        let missing = |what: &str| {
            Problem::error(format!("the viewer needs Vulkan 1.1, and {what}")).with_mend(INSTALL)
        };
        let entry = unsafe { Entry::load() }.map_err(|_| missing("Vulkan is not installed"))?;
        let application =
            vk::ApplicationInfo::default().application_name(c"Throng").api_version(VERSION);
        let info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_extension_names(extensions);
        let handle = create(&entry, &info)?
            .map_err(|error| missing(&format!("no driver offers it ({error:?})")))?;
        Ok(Self { instance: unsafe { Instance::load(entry.static_fn(), handle) }, entry })
    }

    pub fn plain(extensions: &[*const c_char]) -> Outcome<Self> {
        Self::new(extensions, |entry, info| {
            Ok(unsafe { entry.create_instance(info, None) }.map(|instance| instance.handle()))
        })
    }

    /// A queue family that draws and that `suits`, if the device is new enough.
    fn family(&self, physical: vk::PhysicalDevice, suits: impl Fn(u32) -> bool) -> Option<u32> {
        let families =
            unsafe { self.instance.get_physical_device_queue_family_properties(physical) };
        let found = (0..)
            .zip(families)
            .find(|(index, it)| it.queue_flags.contains(vk::QueueFlags::GRAPHICS) && suits(*index));
        found.filter(|_| unsafe { self.instance.get_physical_device_properties(physical) }.api_version >= VERSION).map(|(index, _)| index)
    }
}

impl Drop for Vulkan {
    fn drop(&mut self) {
        unsafe { self.instance.destroy_instance(None) };
    }
}

impl Gpu {
    /// The device that is likely to be fastest, of those with a queue family that `suits`.
    pub fn best(
        vulkan: Vulkan,
        extensions: &[*const c_char],
        suits: impl Fn(vk::PhysicalDevice, u32) -> bool,
    ) -> Outcome<Rc<Self>> {
        use vk::PhysicalDeviceType as Type;
        let rank = |physical: &vk::PhysicalDevice| {
            let ty =
                unsafe { vulkan.instance.get_physical_device_properties(*physical) }.device_type;
            [Type::DISCRETE_GPU, Type::INTEGRATED_GPU, Type::VIRTUAL_GPU]
                .iter()
                .position(|it| *it == ty)
                .unwrap_or(3)
        };
        let all = unsafe { vulkan.instance.enumerate_physical_devices() }.unwrap_or_default();
        let physical = all
            .into_iter()
            .filter(|it| vulkan.family(*it, |family| suits(*it, family)).is_some())
            .min_by_key(rank)
            .ok_or_else(no_device)?;
        Self::on(
            vulkan,
            physical,
            extensions,
            |family| suits(physical, family),
            |vulkan, info| {
                Ok(unsafe { vulkan.instance.create_device(physical, info, None) }?.handle())
            },
        )
    }

    /// `create` makes the device, as OpenXR wants to.
    pub fn on(
        vulkan: Vulkan,
        physical: vk::PhysicalDevice,
        extensions: &[*const c_char],
        suits: impl Fn(u32) -> bool,
        create: impl FnOnce(&Vulkan, &vk::DeviceCreateInfo) -> Outcome<vk::Device>,
    ) -> Outcome<Rc<Self>> {
        let family = vulkan.family(physical, suits).ok_or_else(no_device)?;
        let has_anisotropy = unsafe { vulkan.instance.get_physical_device_features(physical) }
            .sampler_anisotropy
            == vk::TRUE;
        let features = vk::PhysicalDeviceFeatures::default()
            .sampler_anisotropy(has_anisotropy)
            .robust_buffer_access(true);
        let (queues, mut multiview) = (
            [vk::DeviceQueueCreateInfo::default()
                .queue_family_index(family)
                .queue_priorities(&[1.0])],
            vk::PhysicalDeviceMultiviewFeatures::default().multiview(true),
        );
        let info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_extension_names(extensions)
            .enabled_features(&features)
            .push_next(&mut multiview);
        let device = unsafe { Device::load(vulkan.instance.fp_v1_0(), create(&vulkan, &info)?) };
        Ok(Rc::new(Self {
            queue: unsafe { device.get_device_queue(family, 0) },
            device,
            physical,
            family,
            has_anisotropy,
            vulkan,
        }))
    }

    pub fn own<T: Copy>(
        self: &Rc<Self>,
        handle: VkResult<T>,
        destroy: Destroy<T>,
    ) -> Outcome<Owned<T>> {
        Ok(Owned { handle: handle?, gpu: self.clone(), destroy })
    }

    /// A device that is lost is as idle as it will be.
    pub fn rest(&self) {
        unsafe { self.device.device_wait_idle() }.ok();
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        unsafe { self.device.destroy_device(None) };
    }
}

impl<T: Copy> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.handle
    }
}

impl<T: Copy> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.destroy)(&self.gpu.device, self.handle, None) };
    }
}

fn no_device() -> Problem {
    Problem::error("the viewer needs Vulkan 1.1, and no device here draws with it")
        .with_mend(INSTALL)
}
