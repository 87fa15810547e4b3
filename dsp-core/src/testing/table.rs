//! One test for any table of parameters.

use super::assert_no_alloc;
use crate::param::{ParamInfo, Parameters, Settings, Taper};
use crate::{Processor, name};
use core::any::type_name;
use std::{format, vec, vec::Vec};

/// Checks the table of what `build` makes, and panics at the first fault. Build it for 48 kHz or
/// more, so that the rate clamps no frequency.
///
/// Keys are unique, and defaults in range. A value reads back exactly, before and after its glide,
/// and moves no other. NaN is ignored, settings can be restored, and nothing allocates.
pub fn check_params<T: Parameters + Processor>(build: impl Fn() -> T) {
    let mut subject = build();
    let table: Vec<_> = subject.params().collect();
    let end = subject.param_count();
    assert_eq!((table.len(), subject.param_info(end), subject.param(end)), (end, None, None));

    let mut expected = values(&subject);
    for (index, info) in table.iter().enumerate() {
        let row = format!("`{}` of {}", info.key, type_name::<T>());
        let ParamInfo { min, max, default, .. } = *info;
        assert_eq!(name::position(&info.key, &table), Some(index), "{row} stands twice");
        assert!(!info.description.is_empty(), "{row} has no description");
        assert!(min < max && (info.curve != Taper::Exp || min > 0.0), "{row} has a bad range");
        assert_eq!(info.nearest(default), Some(default), "{row} cannot take its default");
        assert!((min..=max).contains(&expected[index]), "{row} starts out of range");

        let inside = [0.0, 1.0, 0.71, 0.37].map(|position| info.value_at(position));
        let asked = [f32::NEG_INFINITY, f32::INFINITY, default].into_iter().chain(inside);
        for value in asked {
            assert_no_alloc(|| {
                subject.set_param(index, value);
                subject.set_param(index, f32::NAN);
                subject.set_param(end, value);
                _ = (subject.param(index), subject.find_param(info));
            });
            expected[index] = value.clamp(min, max);
            assert_eq!(values(&subject), expected, "after {row} was set to {value}");
        }
    }
    subject.reset();
    assert_eq!(values(&subject), expected, "a reset of {} moves a value", type_name::<T>());

    let (mut by_index, mut by_key) = (build(), build());
    assert_no_alloc(|| by_index.restore_params(&expected));
    Settings::of(&subject).apply(&mut by_key).expect("its own settings suit it");
    assert_eq!([values(&by_index), values(&by_key)], [&expected[..]; 2], "{}", type_name::<T>());
}

fn values(subject: &impl Parameters) -> Vec<f32> {
    let mut values = vec![f32::NAN; subject.param_count()];
    subject.save_params(&mut values);
    values
}
