//! Adapters and engines.

use std::ffi::c_char;

use wgccd::wgpu::{AdapterInfo, DeviceType};
use wgccd::{Engine, Error};
use WgccdAdapterKind::*;

use crate::arguments::borrowed;
use crate::growing::{growing, init, read_or_default};
use crate::owned::{giving, wgccd_free, Store};
use crate::status::{Failure, WgccdStatus};

/// A device, with the kernels compiled for it. One serves any number of scenes.
pub struct WgccdEngine(pub Engine);

/// What an adapter is.
#[repr(u32)]
pub enum WgccdAdapterKind {
    WGCCD_ADAPTER_OTHER = 0,
    WGCCD_ADAPTER_DISCRETE = 1,
    WGCCD_ADAPTER_INTEGRATED = 2,
    WGCCD_ADAPTER_VIRTUAL = 3,
    WGCCD_ADAPTER_SOFTWARE = 4,
}

/// A GPU, or a software driver that stands in for one.
#[repr(C)]
pub struct WgccdAdapter {
    pub name: *const c_char,
    /// Such as "vulkan", "metal", "dx12" or "gl".
    pub backend: *const c_char,
    /// Its name and version.
    pub driver: *const c_char,
    pub kind: WgccdAdapterKind,
}

impl WgccdAdapter {
    fn new(info: &AdapterInfo, store: &mut Store) -> Self {
        Self {
            name: store.text(&info.name),
            backend: store.text(info.backend.to_str()),
            driver: store.text(format!("{} {}", info.driver, info.driver_info).trim()),
            kind: match info.device_type {
                DeviceType::DiscreteGpu => WGCCD_ADAPTER_DISCRETE,
                DeviceType::IntegratedGpu => WGCCD_ADAPTER_INTEGRATED,
                DeviceType::VirtualGpu => WGCCD_ADAPTER_VIRTUAL,
                DeviceType::Cpu => WGCCD_ADAPTER_SOFTWARE,
                DeviceType::Other => WGCCD_ADAPTER_OTHER,
            },
        }
    }
}

/// A list of adapters.
#[repr(C)]
pub struct WgccdAdapters {
    pub adapters: *const WgccdAdapter,
    pub count: usize,
}

/// Lists the adapters that run compute shaders: real GPUs first, then software ones. The environment
/// variables `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` narrow and order them.
#[no_mangle]
pub unsafe extern "C" fn wgccd_list_adapters(adapters: *mut *const WgccdAdapters) -> WgccdStatus {
    giving("adapters", adapters, |store| {
        let found: Vec<_> =
            Engine::adapters().iter().map(|it| WgccdAdapter::new(&it.get_info(), store)).collect();
        Ok(WgccdAdapters { count: found.len(), adapters: store.list(found) })
    })
}

/// How to open an engine. Get one from `wgccd_default_engine_options()`.
#[repr(C)]
pub struct WgccdEngineOptions {
    /// Leave it as it is.
    pub size: usize,
    /// A place in the list of `wgccd_list_adapters`. The default, -1, takes the first that works.
    pub adapter: i64,
}

growing!(WgccdEngineOptions, "wgccd_default_engine_options", adapter: i64);

impl Default for WgccdEngineOptions {
    fn default() -> Self {
        Self { size: size_of::<Self>(), adapter: -1 }
    }
}

/// Fills `size` bytes with the defaults. From C, use `wgccd_default_engine_options()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_init_engine_options(options: *mut WgccdEngineOptions, size: usize) {
    init(options, size);
}

/// Opens a device. `options` may be NULL for the defaults.
#[no_mangle]
pub unsafe extern "C" fn wgccd_engine_create(
    options: *const WgccdEngineOptions,
    engine: *mut *mut WgccdEngine,
) -> WgccdStatus {
    giving("engine", engine.cast(), |_| {
        let place = read_or_default("options", options)?.adapter;
        if place == -1 {
            return Ok(WgccdEngine(Engine::new()?));
        }
        let adapters = Engine::adapters();
        match (usize::try_from(place).ok().and_then(|place| adapters.get(place)), adapters.len()) {
            (Some(adapter), _) => Ok(WgccdEngine(Engine::from_adapter(adapter)?)),
            (None, 0) => Err(Error::NoAdapter.into()),
            (None, count) => {
                Err(Failure::argument(format!("`adapter` is {place}, and the list has {count}")))
            }
        }
    })
}

/// Frees an engine. Its scenes go on working, and the device closes with the last. NULL does nothing.
#[no_mangle]
pub unsafe extern "C" fn wgccd_engine_destroy(engine: *mut WgccdEngine) {
    wgccd_free(engine.cast());
}

/// The adapter that an engine works on.
#[no_mangle]
pub unsafe extern "C" fn wgccd_engine_adapter(
    engine: *const WgccdEngine,
    adapter: *mut *const WgccdAdapter,
) -> WgccdStatus {
    giving("adapter", adapter, |store| {
        Ok(WgccdAdapter::new(&borrowed("engine", engine)?.0.device().adapter_info(), store))
    })
}
