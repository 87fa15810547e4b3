//! An instrument's controls, written as a table.

/// Turns a table of controls into `set_*` and `with_*` methods that state their range and default,
/// and a private `with_defaults` that ends the constructor.
macro_rules! controls {
    ($self:ident; $(
        $(#[$doc:meta])*
        $set:ident, $with:ident($value:ident: $min:literal..=$max:literal = $default:literal)
            => $apply:expr;
    )*) => {
        $(
            $(#[$doc])*
            #[doc = concat!("\nClamped to ", $min, "..=", $max, ". The default is ", $default, ".")]
            pub fn $set(&mut $self, $value: f32) {
                if !$value.is_nan() {
                    let $value = dsp_core::math::clamp($value, $min, $max);
                    $apply;
                }
            }

            #[doc = concat!("As [`", stringify!($set), "`](Self::", stringify!($set), "), at once.")]
            #[must_use]
            pub fn $with(mut self, $value: f32) -> Self {
                self.$set($value);
                self.reset();
                self
            }
        )*

        fn with_defaults(mut self) -> Self {
            $(self.$set($default);)*
            self.reset();
            self
        }
    };
}

pub(crate) use controls;
