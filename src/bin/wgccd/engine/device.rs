//! Choosing an adapter, and naming it.

use std::path::Path;
use std::{env, fmt};

use anyhow::{Result, bail};
use serde_json::{Value, json};
use wgccd::{Engine, Error, wgpu};

/// An engine, and what it runs on.
pub struct Device {
    pub engine: Engine,
    pub adapter: Adapter,
}

pub struct Adapter(wgpu::AdapterInfo);

impl Device {
    /// Opens the adapter with this number, back end or part of a name, or else the best that works.
    pub fn open(wanted: Option<&str>) -> Result<Self> {
        let adapters = available()?;
        let chosen: Vec<_> = match wanted.map(str::to_lowercase) {
            None => adapters.iter().collect(),
            Some(wanted) => match wanted.parse::<usize>() {
                Ok(number) if number < adapters.len() => vec![&adapters[number]],
                // One digit is a number even where a name, such as a driver's version, contains it.
                Ok(_) if wanted.len() == 1 => Vec::new(),
                _ => {
                    adapters.iter().filter(|adapter| Adapter(adapter.get_info()).is_called(&wanted)).collect()
                }
            },
        };
        let mut failure = None;
        for adapter in chosen {
            match Engine::from_adapter(adapter) {
                Ok(engine) => return Ok(Self { engine, adapter: Adapter(adapter.get_info()) }),
                Err(error) => failure = Some(error),
            }
        }
        match failure {
            Some(error) => Err(error.into()),
            None => bail!("no adapter matches `{}`; `wgccd adapters` lists them", wanted.unwrap_or_default()),
        }
    }
}

impl Adapter {
    /// Every adapter, best first.
    pub fn all() -> Result<Vec<Self>> {
        Ok(available()?.iter().map(|adapter| Self(adapter.get_info())).collect())
    }

    pub fn json(&self) -> Value {
        let wgpu::AdapterInfo { name, backend, driver, driver_info, .. } = &self.0;
        json!({
            "name": name,
            "backend": backend.to_string(),
            "driver": format!("{driver} {driver_info}").trim(),
            "software": self.is_software(),
        })
    }

    fn is_software(&self) -> bool {
        self.0.device_type == wgpu::DeviceType::Cpu
    }

    fn is_called(&self, wanted: &str) -> bool {
        self.0.backend.to_string() == wanted || self.0.name.to_lowercase().contains(wanted)
    }
}

impl fmt::Display for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = if self.is_software() { ", a software adapter that runs on the CPU" } else { "" };
        write!(f, "{} on {}{remark}", self.0.name, self.0.backend)
    }
}

/// The environment variable that keeps the drivers quiet, if one is needed.
///
/// Mesa's Vulkan layer for choosing a device asks Wayland, which prints "error: XDG_RUNTIME_DIR…" if
/// that is not an absolute path. The engine ranks adapters itself, so the layer can go unless the user
/// has given it a choice.
pub fn quiet_setting() -> Option<(&'static str, &'static str)> {
    const SWITCH: &str = "NODEVICE_SELECT";
    let has_runtime_dir = env::var_os("XDG_RUNTIME_DIR").is_some_and(|path| Path::new(&path).is_absolute());
    let has_chosen =
        [SWITCH, "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].iter().any(|name| env::var_os(name).is_some());
    (cfg!(unix) && !has_runtime_dir && !has_chosen).then_some((SWITCH, "1"))
}

fn available() -> Result<Vec<wgpu::Adapter>> {
    let adapters = Engine::adapters();
    if adapters.is_empty() {
        let is_set = |name: &&str| env::var_os(name).is_some();
        let narrowing: Vec<_> = ["WGPU_BACKEND", "WGPU_ADAPTER_NAME"].into_iter().filter(is_set).collect();
        if !narrowing.is_empty() {
            bail!("{}; or unset {}", Error::NoAdapter, narrowing.join(" and "));
        }
        bail!(Error::NoAdapter);
    }
    Ok(adapters)
}
