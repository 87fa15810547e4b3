//! The trait through which a host lists, reads and sets parameters.

use super::{ParamInfo, ParamKey};
use crate::name;
use core::fmt;

/// A table of parameters, counted from 0. Every method is safe in an audio callback.
///
/// [`params!`](crate::params) implements it. Find an index once, and then set by index.
#[expect(clippy::result_large_err, reason = "a box would need a heap")]
pub trait Parameters {
    /// How many parameters there are. It never changes.
    fn param_count(&self) -> usize;

    /// The key, range and curve of a parameter; `None` past the last.
    fn param_info(&self, index: usize) -> Option<ParamInfo>;

    /// The value that a parameter has, or is gliding to; `None` past the last.
    fn param(&self, index: usize) -> Option<f32>;

    /// Does what the parameter's setter does, with `value` held to the table's range. NaN and an
    /// index past the last are ignored.
    fn set_param(&mut self, index: usize, value: f32);

    /// Every parameter, in order.
    fn params(&self) -> impl Iterator<Item = ParamInfo> + Clone
    where
        Self: Sized,
    {
        (0..self.param_count()).filter_map(|index| self.param_info(index))
    }

    /// The index of the parameter of this key, however it is [spelt](name::same). The typed twin
    /// of a key is its type's constant, such as `Svf::CUTOFF_HZ`.
    fn find_param(&self, key: impl AsRef<str>) -> Result<usize, UnknownParam>
    where
        Self: Sized,
    {
        let key = key.as_ref();
        name::position(key, self.params()).ok_or_else(|| UnknownParam {
            key: ParamKey::new(key),
            nearest: name::nearest(key, self.params()).map(|info| info.key),
        })
    }

    /// As [`param`](Self::param), after a search for the key.
    fn param_by_key(&self, key: impl AsRef<str>) -> Option<f32>
    where
        Self: Sized,
    {
        self.param(name::position(key.as_ref(), self.params())?)
    }

    /// As [`set_param`](Self::set_param), after a search for the key.
    fn set_param_by_key(&mut self, key: impl AsRef<str>, value: f32) -> Result<(), UnknownParam>
    where
        Self: Sized,
    {
        self.find_param(key).map(|index| self.set_param(index, value))
    }

    /// Writes the values in order into `values`, as far as that reaches. To store them beyond the
    /// life of a program, use `Settings`, which goes by key.
    fn save_params(&self, values: &mut [f32]) {
        for (index, value) in values.iter_mut().enumerate() {
            *value = self.param(index).unwrap_or(*value);
        }
    }

    /// Sets the values that [`save_params`](Self::save_params) wrote.
    fn restore_params(&mut self, values: &[f32]) {
        values.iter().enumerate().for_each(|(index, &value)| self.set_param(index, value));
    }
}

/// A key that no parameter has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownParam {
    /// What was asked for.
    pub key: ParamKey,
    /// The key that it is most likely a slip for.
    pub nearest: Option<ParamKey>,
}

impl fmt::Display for UnknownParam {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown parameter `{}`", self.key)?;
        self.nearest.map_or(Ok(()), |nearest| write!(f, "; did you mean `{nearest}`?"))
    }
}

impl core::error::Error for UnknownParam {}

/// Implements [`Parameters`] for a wrapper, as the table of one of its fields.
///
/// ```
/// use dsp_core::{forward_params, param::Parameters};
///
/// struct Metered<E> { effect: E, peak: f32 }
/// forward_params!(impl[E: Parameters] Metered<E>, self => self.effect);
/// ```
#[macro_export]
macro_rules! forward_params {
    (impl[$($generics:tt)*] $type:ty, $self:ident => $part:expr) => {
        impl<$($generics)*> $crate::param::Parameters for $type {
            fn param_count(&$self) -> usize {
                $crate::param::Parameters::param_count(&$part)
            }

            fn param_info(&$self, index: usize) -> Option<$crate::param::ParamInfo> {
                $crate::param::Parameters::param_info(&$part, index)
            }

            fn param(&$self, index: usize) -> Option<f32> {
                $crate::param::Parameters::param(&$part, index)
            }

            fn set_param(&mut $self, index: usize, value: f32) {
                $crate::param::Parameters::set_param(&mut $part, index, value);
            }
        }
    };
    (impl $type:ident, $self:ident => $part:expr) => {
        $crate::forward_params!(impl[] $type, $self => $part);
    };
}

forward_params!(impl[T: Parameters + ?Sized] &mut T, self => **self);
#[cfg(feature = "alloc")]
forward_params!(impl[T: Parameters + ?Sized] alloc::boxed::Box<T>, self => **self);
