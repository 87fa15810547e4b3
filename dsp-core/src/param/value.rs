//! The types that a parameter can have. To a host each is an `f32`.

use crate::math;

/// The type of a parameter: `f32`, `bool`, `usize`, or an enum under [`choices!`](crate::choices).
pub trait ParamType: Copy {
    /// The name of each value from 0 up, if it is a choice.
    const CHOICES: &'static [&'static str] = &[];
    /// Whether it takes only whole numbers.
    const IS_WHOLE: bool = true;

    /// The value nearest to `number`.
    fn from_number(number: f32) -> Self;

    /// The number that a host sees.
    fn to_number(self) -> f32;
}

impl ParamType for f32 {
    const IS_WHOLE: bool = false;

    fn from_number(number: f32) -> Self {
        number
    }

    fn to_number(self) -> f32 {
        self
    }
}

impl ParamType for usize {
    fn from_number(number: f32) -> Self {
        math::round(number) as Self
    }

    fn to_number(self) -> f32 {
        self as f32
    }
}

impl ParamType for bool {
    const CHOICES: &'static [&'static str] = &["off", "on"];

    fn from_number(number: f32) -> Self {
        number >= 0.5
    }

    fn to_number(self) -> f32 {
        self.into()
    }
}

/// Makes an enum the type of a parameter. Name every variant, in the order of its declaration.
///
/// ```
/// use dsp_core::{choices, param::ParamType};
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Vowel { Ah, Oo }
/// choices!(Vowel { Ah = "ah", Oo = "oo" });
///
/// assert_eq!((Vowel::from_number(1.0), Vowel::CHOICES), (Vowel::Oo, &["ah", "oo"][..]));
/// ```
#[macro_export]
macro_rules! choices {
    ($type:ty { $($variant:ident = $name:literal),+ $(,)? }) => {
        const _: () = {
            const ALL: &[$type] = &[$(<$type>::$variant),+];
            let mut index = 0;
            while index < ALL.len() {
                assert!(ALL[index] as usize == index, "name the variants in their order");
                index += 1;
            }

            impl $crate::param::ParamType for $type {
                const CHOICES: &'static [&'static str] = &[$($name),+];

                fn from_number(number: f32) -> Self {
                    ALL[<usize as $crate::param::ParamType>::from_number(number).min(ALL.len() - 1)]
                }

                fn to_number(self) -> f32 {
                    self as usize as f32
                }
            }
        };
    };
}
