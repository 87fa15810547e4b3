//! Routes from control signals to the parameters of anything.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::array;
use dsp_core::config::{ConfigError, check_len, check_range};
use dsp_core::modulation::{Destination, ModMatrix};
use dsp_core::param::{ParamInfo, Parameters};
use dsp_core::{SampleRate, name};

/// The most sources that a [`Routing`] reads.
pub const MAX_MODULATORS: usize = 16;
/// The most routes in a [`Routing`].
pub const MAX_ROUTES: usize = 64;

/// A modulator, the parameter that it moves, and how far.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct Route {
    /// The name of the modulator.
    pub from: String,
    /// The key of the parameter.
    pub to: String,
    /// The share of the parameter's travel that a modulator of 1 adds, from -1 to 1.
    pub amount: f32,
}

impl Route {
    /// `to` is a key, or a parameter's constant [under](ParamInfo::under) the names of its owners.
    pub fn new(from: &str, to: impl AsRef<str>, amount: f32) -> Self {
        Self { from: from.into(), to: to.as_ref().into(), amount }
    }
}

#[derive(Clone, Debug)]
struct Target {
    index: usize,
    info: ParamInfo,
    /// The value that it has without modulation.
    centre: f32,
}

/// Moves parameters about their values, by a [`ModMatrix`] over their sliders' travel.
///
/// ```
/// use dsp_core::{param::Parameters, prelude::*, stereo::Pan};
/// use dsp_mix::{Route, Routing};
///
/// let rate = SampleRate::new(48_000)?;
/// let routes = Routing::resolve(&[Route::new("sway", Pan::POSITION, 0.25)], &["sway"], Pan::PARAMS)?;
/// let (mut routing, mut pan) = (Routing::new(rate, &routes, Pan::PARAMS), Pan::new(rate, 0.0));
/// routing.attach(&pan);
///
/// // Before each short block:
/// routing.apply(&[-1.0], &mut pan);
/// assert_eq!(pan.position(), -0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Routing {
    targets: Vec<Target>,
    /// A row for each target, if there are any.
    matrix: Option<Box<ModMatrix<MAX_MODULATORS, MAX_ROUTES>>>,
}

impl Routing {
    /// The index of the source, the index in `table` and the amount of each route.
    ///
    /// # Errors
    /// For too many `modulators` or `routes`, an unknown name, or an amount out of range.
    pub fn resolve(
        routes: &[Route],
        modulators: &[impl AsRef<str>],
        table: &[ParamInfo],
    ) -> Result<Vec<(usize, usize, f32)>, ConfigError> {
        check_len("modulators", modulators, 0..=MAX_MODULATORS)?;
        check_len("routes", routes, 0..=MAX_ROUTES)?;
        let resolve = |Route { from, to, amount }: &Route| {
            let source = name::position(from, modulators).ok_or_else(|| {
                ConfigError::new("from", name::unknown("modulator", from, modulators))
            })?;
            let target = name::position(to, table)
                .ok_or_else(|| ConfigError::new("to", name::unknown("parameter", to, table)))?;
            check_range("amount", *amount, -1.0..=1.0).map(|()| (source, target, *amount))
        };
        let placed =
            |(index, route)| resolve(route).map_err(|error| error.in_item("routes", index));
        routes.iter().enumerate().map(placed).collect()
    }

    /// Takes what [`resolve`](Self::resolve) gives. Any route that it would refuse is left out.
    pub fn new(rate: SampleRate, routes: &[(usize, usize, f32)], table: &[ParamInfo]) -> Self {
        let mut targets: Vec<Target> = Vec::new();
        for &(_, index, _) in routes.iter().take(MAX_ROUTES) {
            if let Some(&info) =
                table.get(index).filter(|_| targets.iter().all(|t| t.index != index))
            {
                targets.push(Target { index, info, centre: info.default });
            }
        }
        let row = |row: usize| {
            let depth = |source| {
                let is_here = |route: &&(_, _, _)| {
                    targets.get(row).is_some_and(|t| (route.0, route.1) == (source, t.index))
                };
                routes.iter().filter(is_here).map(|route| route.2).sum()
            };
            let centre =
                targets.get(row).map_or(0.0, |target| target.info.position_of(target.centre));
            Destination::linear(rate, centre, array::from_fn(depth))
        };
        let matrix = (!targets.is_empty()).then(|| new_matrix(row));
        Self { targets, matrix }
    }

    /// Takes the values that the targets have now as the centres of their movement.
    pub fn attach(&mut self, owner: &impl Parameters) {
        for row in 0..self.targets.len() {
            self.set_centre(row, owner.param(self.targets[row].index).unwrap_or(f32::NAN));
        }
    }

    /// Puts the targets back at their centres.
    pub fn detach(&self, owner: &mut impl Parameters) {
        self.targets.iter().for_each(|target| owner.set_param(target.index, target.centre));
    }

    /// The value that a parameter moves about; `None` if no route leads to it.
    pub fn centre(&self, index: usize) -> Option<f32> {
        self.targets.iter().find(|target| target.index == index).map(|target| target.centre)
    }

    /// Sets a parameter of `owner` or, if a route leads to it, its centre.
    pub fn set_param(&mut self, owner: &mut impl Parameters, index: usize, value: f32) {
        match self.targets.iter().position(|target| target.index == index) {
            Some(row) => self.set_centre(row, value),
            None => owner.set_param(index, value),
        }
    }

    fn set_centre(&mut self, row: usize, value: f32) {
        let target = &mut self.targets[row];
        target.centre = target.info.nearest(value).unwrap_or(target.centre);
        if let Some(matrix) = &mut self.matrix {
            matrix.destinations[row].set_base(target.info.position_of(target.centre));
            matrix.destinations[row].reset();
        }
    }

    /// Sets each target for these values of the sources. The targets' own setters glide.
    pub fn apply(&mut self, sources: &[f32], owner: &mut impl Parameters) {
        let Some(matrix) = &mut self.matrix else { return };
        let mut positions = [[0.0]; MAX_ROUTES];
        let mut used = self.targets.iter();
        let outs = positions.each_mut().map(|out| &mut out[..usize::from(used.next().is_some())]);
        matrix.render(
            array::from_fn(|source| sources.get(source..=source).unwrap_or_default()),
            outs,
        );
        for (target, [position]) in self.targets.iter().zip(positions) {
            let value = target.info.value_at(position);
            if owner.param(target.index) != Some(value) {
                owner.set_param(target.index, value);
            }
        }
    }
}

/// It is built on the stack, which a caller without routes must not pay for.
#[inline(never)]
fn new_matrix(
    row: impl FnMut(usize) -> Destination<MAX_MODULATORS>,
) -> Box<ModMatrix<MAX_MODULATORS, MAX_ROUTES>> {
    Box::new(ModMatrix::new(array::from_fn(row)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;
    use approx::assert_relative_eq;
    use dsp_core::{param_table, testing::RATE};

    struct Knob(f32);

    impl Knob {
        fn set_cutoff_hz(&mut self, hz: f32) {
            self.0 = hz;
        }
    }

    param_table! {
        impl Knob, self;

        /// Ten octaves.
        cutoff_hz in 20.0..=20_480.0 = 640.0 => self.0;
    }

    #[test]
    fn amounts_are_shares_of_the_travel_and_add_up_about_the_centre() {
        let routes = [Route::new("a", Knob::CUTOFF_HZ, 0.1), Route::new("B", "CutoffHz", -0.3)];
        let routes = Routing::resolve(&routes, &["a", "b"], Knob::PARAMS).unwrap();
        let (mut routing, mut knob) = (Routing::new(RATE, &routes, Knob::PARAMS), Knob(1280.0));
        routing.attach(&knob);
        for (sources, hz) in [([1.0, 0.0], 2560.0), ([1.0, 1.0], 320.0), ([0.0, -9.0], 20_480.0)] {
            routing.apply(&sources, &mut knob);
            assert_relative_eq!(knob.0, hz, max_relative = 1e-5);
        }
        routing.set_param(&mut knob, 0, 100.0);
        routing.apply(&[1.0], &mut knob);
        assert_relative_eq!(knob.0, 200.0, max_relative = 1e-5);
        routing.detach(&mut knob);
        assert_eq!((knob.0, routing.centre(0), routing.centre(1)), (100.0, Some(100.0), None));
    }

    #[test]
    fn a_wrong_route_is_named_with_the_nearest_name() {
        let error = |routes: &[Route]| {
            Routing::resolve(routes, &["wobble"], Knob::PARAMS).unwrap_err().to_string()
        };
        assert_eq!(
            error(&[Route::new("woble", "cutoff_hz", 1.0)]),
            "routes[0].from: unknown modulator `woble`; did you mean `wobble`?"
        );
        assert_eq!(
            error(&[Route::new("wobble", "cutoff", 1.0)]),
            "routes[0].to: unknown parameter `cutoff`; did you mean `cutoff_hz`?"
        );
        assert!(
            error(&[Route::new("wobble", "cutoff_hz", 1.5)])
                .starts_with("routes[0].amount: 1.5 is out of range")
        );
        let many = alloc::vec![Route::new("wobble", "cutoff_hz", 0.0); MAX_ROUTES + 1];
        assert!(
            error(&many).starts_with("routes: ")
                && Routing::resolve(&many[1..], &["wobble"], Knob::PARAMS).is_ok()
        );
    }
}
