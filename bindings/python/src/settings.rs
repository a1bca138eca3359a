//! Body options, budgets, tuning and work counts, to and from keywords.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::tuning::{Cones, Switch, Tuning, Volume};
use wgccd::{BodyId, BodyOptions, Budget};

use crate::scene::Scene;

type Named<T> = Vec<(&'static str, T)>;

/// Gives each keyword to `take`, and names it in any error.
fn for_each_keyword(
    keywords: &Bound<'_, PyDict>,
    mut take: impl FnMut(&str, &Bound<'_, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    keywords.iter().try_for_each(|(name, value)| {
        take(&name.extract::<String>()?, &value).map_err(|error| {
            let message = format!("{name}: {}", error.value(name.py()));
            if error.is_instance_of::<PyTypeError>(name.py()) {
                PyTypeError::new_err(message)
            } else {
                PyValueError::new_err(message)
            }
        })
    })
}

fn unknown() -> PyErr {
    PyTypeError::new_err("unexpected keyword argument")
}

pub fn updated(options: BodyOptions, keywords: &Bound<'_, PyDict>) -> PyResult<BodyOptions> {
    let (mut thickness, mut self_collision) = (options.get_thickness(), options.get_self_collision());
    let (mut fixed, (mut groups, mut mask)) = (options.get_fixed(), options.get_groups());
    let (mut environment, mut rings) = (options.get_environment(), options.get_skip_rings());
    let (mut skip_within, mut boundary_only) = (options.get_skip_within(), options.get_boundary_only());
    for_each_keyword(keywords, |name, value| {
        match name {
            "thickness" => thickness = value.extract()?,
            "self_collision" => self_collision = value.extract()?,
            "fixed" => fixed = value.extract()?,
            "groups" => groups = value.extract()?,
            "mask" => mask = value.extract()?,
            "environment" => environment = value.extract()?,
            "skip_rings" => rings = value.extract()?,
            "skip_within" => skip_within = value.extract()?,
            "boundary_only" => boundary_only = value.extract()?,
            _ => return Err(unknown()),
        }
        Ok(())
    })?;
    let options = BodyOptions::default().thickness(thickness).self_collision(self_collision).fixed(fixed);
    let options =
        options.groups(groups, mask).skip_rings(rings).skip_within(skip_within).boundary_only(boundary_only);
    Ok(environment.map_or(options, |environment| options.environment(environment)))
}

/// Dual cones can miss, and a time or a fraction could not say that they were used, so they are left out.
fn tune(tuning: &mut Tuning, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    let choice = || value.extract::<Option<bool>>();
    let switch =
        || choice().map(|on| on.map_or(Switch::Auto, |on| if on { Switch::On } else { Switch::Off }));
    match name {
        "cones" => tuning.cones = choice()?.map_or(Cones::Auto, |on| if on { Cones::On } else { Cones::Off }),
        "front" => tuning.front = switch()?,
        "orphan_sets" => tuning.orphan_sets = switch()?,
        "moving_volumes" => tuning.moving_volumes = switch()?,
        "volume" => {
            tuning.volume = match value.extract::<Option<String>>()?.as_deref() {
                None => Volume::Auto,
                Some("boxes") => Volume::Boxes,
                Some("dop16") => Volume::Dop16,
                Some(_) => return Err(PyValueError::new_err("it must be \"boxes\", \"dop16\" or None")),
            }
        }
        "representatives" => tuning.representatives = value.extract()?,
        "separating_axes" => tuning.separating_axes = value.extract()?,
        "edge_axes" => tuning.edge_axes = value.extract()?,
        "pair_normals" => tuning.pair_normals = value.extract()?,
        "circles" => tuning.circles = value.extract()?,
        "segments" => tuning.segments = value.extract()?,
        "restructure" => tuning.restructure = value.extract()?,
        "capacity" => tuning.capacity = value.extract()?,
        "timestamps" => tuning.timestamps = value.extract()?,
        _ => return Err(unknown()),
    }
    Ok(())
}

#[pymethods]
impl Scene {
    fn options<'py>(&self, py: Python<'py>, body: u64) -> PyResult<Bound<'py, PyDict>> {
        let options = self.read(|scene| scene.options(BodyId::from_bits(body)))?;
        let keywords = PyDict::new(py);
        keywords.set_item("thickness", options.get_thickness())?;
        keywords.set_item("self_collision", options.get_self_collision())?;
        keywords.set_item("fixed", options.get_fixed())?;
        keywords.set_item("groups", options.get_groups().0)?;
        keywords.set_item("mask", options.get_groups().1)?;
        keywords.set_item("environment", options.get_environment())?;
        keywords.set_item("skip_rings", options.get_skip_rings())?;
        keywords.set_item("skip_within", options.get_skip_within())?;
        keywords.set_item("boundary_only", options.get_boundary_only())?;
        Ok(keywords)
    }

    fn set_budget(&mut self, py: Python<'_>, bytes: Option<u64>, results: Option<usize>) -> PyResult<()> {
        let budget = bytes.map_or(Budget::default(), |bytes| Budget::default().bytes(bytes));
        self.query(py, |scene| {
            scene.set_budget(results.map_or(budget, |results| budget.results(results)));
            Ok(())
        })
    }

    fn set_tuning(&mut self, py: Python<'_>, switches: &Bound<'_, PyDict>) -> PyResult<()> {
        let mut tuning = Tuning::default();
        for_each_keyword(switches, |name, value| tune(&mut tuning, name, value))?;
        self.query(py, |scene| {
            scene.set_tuning(tuning);
            Ok(())
        })
    }

    fn work(&self) -> PyResult<(Named<u64>, Named<f64>)> {
        let work = self.read(|scene| Ok(scene.work()))?;
        macro_rules! counts {
            ($($name:ident)*) => { vec![$((stringify!($name), work.$name)),*] };
        }
        let counts = counts! {
            node_tests element_tests patches_culled front_size leaf_pairs element_pairs feature_pairs
            iterations restructured dispatches submissions bytes_uploaded bytes_read gpu_bytes host_bytes
        };
        Ok((counts, work.stage_ms))
    }
}
