//! One table made of those of several parts.

/// Implements [`Parameters`](crate::param::Parameters) for a type that is made of named parts, as
/// a mixer is of strips. Each key is the part's own under the part's name, unless that is empty.
///
/// The first expression lists `(&str, &dyn Parameters)`, and the second the same parts as
/// `&mut dyn Parameters`.
///
/// ```
/// use dsp_core::{group_params, param::Parameters, prelude::*, stereo::Pan};
///
/// struct Desk(Vec<(String, Pan)>);
///
/// group_params!(impl Desk, self =>
///     self.0.iter().map(|(name, pan)| (name.as_str(), pan as &dyn Parameters)),
///     self.0.iter_mut().map(|(_, pan)| pan as &mut dyn Parameters));
///
/// let pan = Pan::new(SampleRate::new(48_000)?, 0.0);
/// let desk = Desk(vec![("bass".into(), pan.clone()), ("keys".into(), pan)]);
/// assert_eq!(desk.find_param("keys.position"), Ok(1));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
#[macro_export]
macro_rules! group_params {
    (impl $type:ty, $self:ident => $parts:expr, $parts_mut:expr) => {
        impl $crate::param::Parameters for $type {
            fn param_count(&$self) -> usize {
                $parts.into_iter().map(|(_, part)| part.param_count()).sum()
            }

            fn param_info(&$self, mut index: usize) -> Option<$crate::param::ParamInfo> {
                let mut parts = $parts.into_iter();
                let (name, part) = parts.find(|(_, part)| $crate::__holds!(part, index))?;
                let info = part.param_info(index)?;
                Some(if name.is_empty() { info } else { info.under(name) })
            }

            fn param(&$self, mut index: usize) -> Option<f32> {
                $parts.into_iter().find(|(_, part)| $crate::__holds!(part, index))?.1.param(index)
            }

            fn set_param(&mut $self, mut index: usize, value: f32) {
                if let Some(part) = $parts_mut.into_iter().find(|part| $crate::__holds!(part, index)) {
                    part.set_param(index, value);
                }
            }
        }
    };
}

/// Whether `index` lies in `part`. If not, it is counted on from the end of that part.
#[doc(hidden)]
#[macro_export]
macro_rules! __holds {
    ($part:ident, $index:ident) => {
        $index.checked_sub($part.param_count()).map(|rest| $index = rest).is_none()
    };
}
