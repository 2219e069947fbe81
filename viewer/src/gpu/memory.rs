//! Buffers and images. There are some twenty in all, so each has an allocation of its own.

use std::rc::Rc;

use ash::{
    Device,
    vk::{self, MemoryPropertyFlags as Memory},
};
use bytemuck::Pod;

use super::{Gpu, Outcome, Owned};

const SHARED: Memory =
    Memory::from_raw(Memory::HOST_VISIBLE.as_raw() | Memory::HOST_COHERENT.as_raw());

/// Memory that both the processor and the device see. It grows as it needs to.
pub(crate) struct Buffer {
    pub handle: Owned<vk::Buffer>,
    memory: Owned<vk::DeviceMemory>,
    usage: vk::BufferUsageFlags,
    capacity: usize,
    /// How many items were written last.
    pub count: u32,
}

pub(crate) struct Image {
    pub view: Owned<vk::ImageView>,
    pub handle: Owned<vk::Image>,
    _memory: Owned<vk::DeviceMemory>,
}

impl Gpu {
    /// Of the first of `wishes` that there is room in.
    fn allocate(
        self: &Rc<Self>,
        needs: vk::MemoryRequirements,
        wishes: [Memory; 2],
    ) -> Outcome<Owned<vk::DeviceMemory>> {
        let all =
            unsafe { self.vulkan.instance.get_physical_device_memory_properties(self.physical) };
        let types = |wish: Memory| {
            (0..all.memory_type_count).filter(move |index| {
                needs.memory_type_bits >> index & 1 == 1
                    && all.memory_types[*index as usize].property_flags.contains(wish)
            })
        };
        let allocate = |index| {
            unsafe {
                self.device.allocate_memory(
                    &vk::MemoryAllocateInfo::default()
                        .allocation_size(needs.size)
                        .memory_type_index(index),
                    None,
                )
            }
            .ok()
        };
        self.own(
            wishes
                .into_iter()
                .flat_map(types)
                .find_map(allocate)
                .ok_or(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY),
            Device::free_memory,
        )
    }

    /// Of so many layers and levels.
    pub fn view(
        self: &Rc<Self>,
        image: vk::Image,
        format: vk::Format,
        [layer_count, level_count]: [u32; 2],
    ) -> Outcome<Owned<vk::ImageView>> {
        let aspect_mask = if format == super::pipelines::DEPTH {
            vk::ImageAspectFlags::DEPTH
        } else {
            vk::ImageAspectFlags::COLOR
        };
        let info = vk::ImageViewCreateInfo::default()
            .image(image)
            .view_type(if layer_count > 1 {
                vk::ImageViewType::TYPE_2D_ARRAY
            } else {
                vk::ImageViewType::TYPE_2D
            })
            .format(format)
            .subresource_range(vk::ImageSubresourceRange {
                aspect_mask,
                layer_count,
                level_count,
                ..Default::default()
            });
        self.own(unsafe { self.device.create_image_view(&info, None) }, Device::destroy_image_view)
    }
}

impl Buffer {
    pub fn new(gpu: &Rc<Gpu>, usage: vk::BufferUsageFlags, capacity: usize) -> Outcome<Self> {
        let info = vk::BufferCreateInfo::default().size(capacity as u64).usage(usage);
        let handle =
            gpu.own(unsafe { gpu.device.create_buffer(&info, None) }, Device::destroy_buffer)?;
        let memory = gpu.allocate(
            unsafe { gpu.device.get_buffer_memory_requirements(*handle) },
            [SHARED | Memory::DEVICE_LOCAL, SHARED],
        )?;
        unsafe { gpu.device.bind_buffer_memory(*handle, *memory, 0) }?;
        Ok(Self { handle, memory, usage, capacity, count: 0 })
    }

    /// Replaces what it holds with these lists, one after another.
    pub fn write<T: Pod>(&mut self, lists: &[&[T]]) -> Outcome {
        let (gpu, size) =
            (self.handle.gpu.clone(), lists.iter().map(|list| size_of_val(*list)).sum::<usize>());
        if size > self.capacity {
            *self = Self::new(&gpu, self.usage, size + size / 2)?;
        }
        self.count = (size / size_of::<T>()) as u32;
        self.mapped(|mut room| {
            for bytes in lists.iter().map(|list| bytemuck::cast_slice::<T, u8>(list)) {
                let (own, rest) = room.split_at_mut(bytes.len());
                own.copy_from_slice(bytes);
                room = rest;
            }
        })
    }

    pub fn mapped<T>(&mut self, with: impl FnOnce(&mut [u8]) -> T) -> Outcome<T> {
        let device = &self.handle.gpu.device;
        let start = unsafe {
            device.map_memory(*self.memory, 0, vk::WHOLE_SIZE, vk::MemoryMapFlags::empty())
        }?;
        // The allocation is at least that long, and nothing else has it mapped.
        let result = with(unsafe { std::slice::from_raw_parts_mut(start.cast(), self.capacity) });
        unsafe { device.unmap_memory(*self.memory) };
        Ok(result)
    }
}

impl Image {
    /// `shape` is its layers and its levels.
    pub fn new(
        gpu: &Rc<Gpu>,
        format: vk::Format,
        size: vk::Extent2D,
        shape: [u32; 2],
        samples: vk::SampleCountFlags,
        usage: vk::ImageUsageFlags,
    ) -> Outcome<Self> {
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(format)
            .extent(size.into())
            .array_layers(shape[0])
            .mip_levels(shape[1])
            .samples(samples)
            .usage(usage);
        let handle =
            gpu.own(unsafe { gpu.device.create_image(&info, None) }, Device::destroy_image)?;
        let memory = gpu.allocate(
            unsafe { gpu.device.get_image_memory_requirements(*handle) },
            [Memory::DEVICE_LOCAL, Memory::empty()],
        )?;
        unsafe { gpu.device.bind_image_memory(*handle, *memory, 0) }?;
        Ok(Self { view: gpu.view(*handle, format, shape)?, handle, _memory: memory })
    }
}
