//! Memory on the device: a buffer, or a storage image read as one long row.

use bytemuck::Pod;

use super::device::Gpu;
use super::probe::Event;
use super::{texture_descriptor, wgpu};
use crate::arrays::Mirror;
use crate::layout::TABLE_WIDTH;
use crate::pipeline::spare_bytes;
use crate::{Error, Result};

const TEXEL: u64 = 16;
const ROW: u64 = TEXEL * TABLE_WIDTH as u64;

/// Something to bind.
#[derive(Clone, PartialEq)]
pub enum Resource {
    Buffer(wgpu::Buffer),
    Range(wgpu::Buffer, u64, wgpu::BufferSize),
    Image(wgpu::TextureView),
}

impl Resource {
    pub fn as_binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Range(buffer, offset, size) => wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: *offset,
                size: Some(*size),
            }),
            Self::Image(view) => wgpu::BindingResource::TextureView(view),
        }
    }
}

const TABLE_USAGE: wgpu::TextureUsages = wgpu::TextureUsages::STORAGE_BINDING
    .union(wgpu::TextureUsages::COPY_SRC)
    .union(wgpu::TextureUsages::COPY_DST);

/// Memory that is made at its first use, and made again when it is too small.
pub struct Storage {
    label: &'static str,
    is_image: bool,
    pub resource: Option<Resource>,
    pub size: u64,
    /// The bytes that it was asked for and cannot hold, until someone takes note.
    pub refused: u64,
}

impl Storage {
    pub fn new(label: &'static str, is_image: bool) -> Self {
        Self { label, is_image, resource: None, size: 0, refused: 0 }
    }

    pub fn buffer(&self) -> Option<&wgpu::Buffer> {
        if let Some(Resource::Buffer(buffer)) = &self.resource { Some(buffer) } else { None }
    }

    /// The most bytes that it can hold on this device.
    pub fn limit(&self, gpu: &Gpu) -> u64 {
        match self.is_image {
            true => ROW * u64::from((gpu.limits.max_texture_dimension_2d - 1) | 1),
            false => gpu.largest_binding() / TEXEL * TEXEL,
        }
    }

    /// Makes room for `bytes`. Returns whether that took new, zeroed memory.
    pub fn reserve(&mut self, gpu: &Gpu, bytes: u64) -> Result<bool> {
        if self.resource.is_some() && bytes <= self.size {
            return Ok(false);
        }
        let limit = self.limit(gpu);
        if bytes > limit {
            self.refused = bytes;
            return Err(Error::Limit { what: "bytes in one table on this device", limit });
        }
        // What has grown once is likely to grow again.
        let spare = spare_bytes(bytes, if self.resource.is_some() { 2 } else { 32 });
        let size = match self.is_image {
            // llvmpipe compiles a kernel again whenever an image's height becomes, or stops being, a power of two.
            true => ROW * ((bytes + spare).div_ceil(ROW).max(2) | 1),
            false => (bytes + spare).max(256).next_multiple_of(TEXEL),
        };
        self.resize(gpu, size.min(limit))
    }

    /// Lets go of its memory, so that its next use starts afresh.
    pub fn release(&mut self) {
        (self.resource, self.size) = (None, 0);
    }

    /// Gives it exactly this size, and returns whether that took new memory.
    pub fn resize(&mut self, gpu: &Gpu, size: u64) -> Result<bool> {
        if size == self.size {
            return Ok(false);
        }
        self.resource = match self.is_image {
            _ if size == 0 => None,
            false => Some(Resource::Buffer(gpu.storage_buffer(self.label, size)?)),
            true => Some(gpu.guarded(|| {
                let descriptor =
                    texture_descriptor(self.label, TABLE_WIDTH, (size / ROW) as u32, TABLE_USAGE);
                Ok(Resource::Image(gpu.device.create_texture(&descriptor).create_view(&Default::default())))
            })?),
        };
        self.size = size;
        Ok(true)
    }

    pub fn write(&self, gpu: &Gpu, mut offset: u64, mut bytes: &[u8]) {
        if let Some(buffer) = self.buffer() {
            gpu.write(buffer, offset, bytes);
        }
        let Some(Resource::Image(view)) = &self.resource else { return };
        if !gpu.probe.note(Event::Upload) {
            return;
        }
        while !bytes.is_empty() {
            let left = bytes.len() as u64;
            let width = left.min(ROW - offset % ROW);
            let rows = if width == ROW { left / ROW } else { 1 };
            let (now, later) = bytes.split_at((width * rows) as usize);
            let origin = wgpu::Origin3d { x: (offset % ROW / TEXEL) as u32, y: (offset / ROW) as u32, z: 0 };
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..view.texture().as_image_copy() },
                now,
                wgpu::TexelCopyBufferLayout {
                    offset: 0,
                    bytes_per_row: Some(width as u32),
                    rows_per_image: None,
                },
                wgpu::Extent3d {
                    width: (width / TEXEL) as u32,
                    height: rows as u32,
                    depth_or_array_layers: 1,
                },
            );
            (offset, bytes) = (offset + width * rows, later);
        }
    }

    /// Its contents in a buffer. An image is copied to a new one.
    pub fn as_buffer(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Result<wgpu::Buffer> {
        let buffer = match self.buffer() {
            Some(buffer) => buffer.clone(),
            None => gpu.storage_buffer(self.label, self.size)?,
        };
        if let Some(Resource::Image(view)) = &self.resource {
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(ROW as u32),
                rows_per_image: None,
            };
            let (image, target) = (view.texture(), wgpu::TexelCopyBufferInfo { buffer: &buffer, layout });
            encoder.copy_texture_to_buffer(image.as_image_copy(), target, image.size());
        }
        Ok(buffer)
    }

    /// Sends what has changed, and returns how many bytes that was.
    pub fn upload<T: Pod>(&mut self, gpu: &Gpu, mirror: &mut Mirror<T>) -> Result<u64> {
        let fresh = self.reserve(gpu, size_of_val(&**mirror) as u64)?;
        let (bytes, mut ranges) = mirror.take_changes();
        if fresh {
            ranges = std::iter::once(0..bytes.len()).collect();
        }
        let sent = ranges.iter().map(|range| range.len() as u64).sum();
        ranges.into_iter().for_each(|range| self.write(gpu, range.start as u64, &bytes[range]));
        Ok(sent)
    }
}
