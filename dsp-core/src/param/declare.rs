//! The two declarations of a table: one that writes the setters, and one that finds them written.

/// Declares the parameters of a [`Processor`](crate::Processor). The [module](crate::param) has a
/// whole example.
///
/// ```text
/// params! {
///     impl Organ, self.params: OrganParams;      // with generics: impl[T: Bound] Organ<T>, …
///
///     /// What it does, for the docs and for a host's tooltip.
///     cutoff_hz in 20.0..=20_000.0 = 800.0 => self.filter.set_cutoff_hz(cutoff_hz);
///     /// A value that is only read needs no `=>`. Methods of `ParamInfo` may follow the default.
///     ratio in 0.25..=4.0 = 1.0, exp(), with_unit("x");
///     /// Other types than `f32`: `usize`, `bool`, and enums under `choices!`.
///     ranks: usize in 1..=8 = 3;
///     /// A choice needs no range.
///     vowel: Vowel = Vowel::Ah;
/// }
/// ```
///
/// For each row, such as `cutoff_hz`, the type gets:
///
/// | Item | Does |
/// |---|---|
/// | `set_cutoff_hz(value)` | ignores NaN, clamps, stores the value in `self.params.cutoff_hz`, and runs what follows `=>` |
/// | `with_cutoff_hz(value)` | the same and a `reset`, so that nothing glides |
/// | `cutoff_hz()` | returns the value |
/// | `CUTOFF_HZ` | its [`ParamInfo`](crate::param::ParamInfo), which is the typed twin of the key |
///
/// It also gets [`Parameters`](crate::param::Parameters), the table as `PARAMS`, and a private
/// `with_defaults()` with which to end its constructor. `OrganParams` is declared for you, as a
/// private struct with a `Default`; give your type a field of it.
#[macro_export]
macro_rules! params {
    (impl[$($generics:tt)*] $type:ty, $self:ident.$field:ident: $values:ident;
     $($(#[doc = $doc:literal])*
       $key:ident $(: $kind:ident)? $(in $min:literal..=$max:literal)? = $default:expr
       $(, $modifier:ident($($argument:expr),*))* $(=> $apply:expr)?;)*
    ) => { $crate::param::paste! {
        #[derive(Clone, Copy, Debug)]
        struct $values {
            $($key: $crate::__param!(type $($kind)?),)*
        }

        impl Default for $values {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }

        #[allow(dead_code, unreachable_pub)]
        impl<$($generics)*> $type {
            $(
                $(#[doc = $doc])*
                #[doc = concat!(
                    "\n", $("Clamped to ", $min, "..=", $max, ". ",)?
                    "The default is `", stringify!($default), "`."
                )]
                pub fn [<set_ $key>](&mut $self, $key: $crate::__param!(type $($kind)?)) {
                    let number = $crate::param::ParamType::to_number($key);
                    if let Some(number) = Self::[<$key:upper>].nearest(number) {
                        let $key: $crate::__param!(type $($kind)?) =
                            $crate::param::ParamType::from_number(number);
                        $self.$field.$key = $key;
                        $($apply;)?
                    }
                }

                #[doc = concat!(
                    "As [`set_", stringify!($key), "`](Self::set_", stringify!($key), "), at once."
                )]
                #[must_use]
                pub fn [<with_ $key>](mut self, $key: $crate::__param!(type $($kind)?)) -> Self {
                    self.[<set_ $key>]($key);
                    $crate::Processor::reset(&mut self);
                    self
                }
            )*

            fn with_defaults(mut self) -> Self {
                $(self.[<set_ $key>]($default);)*
                $crate::Processor::reset(&mut self);
                self
            }
        }

        $crate::param_table! {
            impl[$($generics)*] $type, $self;
            $($(#[doc = $doc])* $key $(: $kind)? $(in $min..=$max)? = $default
              $(, $modifier($($argument),*))* => $self.$field.$key;)*
        }
    }};
    (impl $type:ident, $($rest:tt)*) => {
        $crate::params! { impl[] $type, $($rest)* }
    };
}

/// Declares the parameters of a type that has its `set_*` methods already, as when a range depends
/// on the sample rate.
///
/// The rows are those of [`params!`](crate::params), but what follows `=>` reads the value. The
/// type gets the getters, the constants and [`Parameters`](crate::param::Parameters).
///
/// ```
/// use dsp_core::{Smoother, param_table};
///
/// struct Send(Smoother);
///
/// impl Send {
///     fn set_level(&mut self, level: f32) {
///         self.0.set(level);
///     }
/// }
///
/// param_table! {
///     impl Send, self;
///
///     /// How much is sent.
///     level in 0.0..=1.0 = 0.0 => self.0.target();
/// }
/// ```
///
/// The constants of a generic type need its arguments spelt out. To spare users that, put them on
/// one instance: `impl[Q: Quality] Oscillator<Q>, self, keys on[] Oscillator<Clean>;`.
#[macro_export]
macro_rules! param_table {
    (impl[$($generics:tt)*] $type:ty, $self:ident, keys on[$($key_generics:tt)*] $keys:ty;
     $($(#[doc = $doc:literal])*
       $key:ident $(: $kind:ident)? $(in $min:literal..=$max:literal)? = $default:expr
       $(, $modifier:ident($($argument:expr),*))* => $read:expr;)*
    ) => { $crate::param::paste! {
        #[allow(dead_code, unreachable_pub)]
        impl<$($key_generics)*> $keys {
            $(
                #[doc = concat!("The parameter [`", stringify!($key), "`](Self::", stringify!($key), ").")]
                pub const [<$key:upper>]: $crate::param::ParamInfo = {
                    let [min, max] = $crate::__param!(range $($min $max)?);
                    let default = $crate::__param!(number $default $(, $kind)?);
                    $crate::param::ParamInfo::new(stringify!($key), min, max, default)
                        .of_type::<$crate::__param!(type $($kind)?)>()
                        .with_description(concat!($($doc),*))
                        $(.$modifier($($argument),*))*
                };
            )*
        }

        #[allow(dead_code, unreachable_pub)]
        impl<$($generics)*> $type {
            $(
                $(#[doc = $doc])*
                pub fn $key(&$self) -> $crate::__param!(type $($kind)?) {
                    $read
                }
            )*

            /// Every parameter, in the order of their indices.
            pub const PARAMS: &'static [$crate::param::ParamInfo] = &[$(<$keys>::[<$key:upper>]),*];
        }

        impl<$($generics)*> $crate::param::Parameters for $type {
            fn param_count(&self) -> usize {
                Self::PARAMS.len()
            }

            fn param_info(&self, index: usize) -> Option<$crate::param::ParamInfo> {
                Self::PARAMS.get(index).copied()
            }

            fn param(&self, index: usize) -> Option<f32> {
                let getters: &[fn(&Self) -> f32] =
                    &[$(|this| $crate::param::ParamType::to_number(this.$key())),*];
                getters.get(index).map(|get| get(self))
            }

            fn set_param(&mut self, index: usize, value: f32) {
                let setters: &[fn(&mut Self, f32)] =
                    &[$(|this, x| this.[<set_ $key>]($crate::param::ParamType::from_number(x))),*];
                if let Some(value) = Self::PARAMS.get(index).and_then(|info| info.nearest(value)) {
                    setters[index](self, value);
                }
            }
        }
    }};
    (impl[$($generics:tt)*] $type:ty, $self:ident; $($rows:tt)*) => {
        $crate::param_table! {
            impl[$($generics)*] $type, $self, keys on[$($generics)*] $type; $($rows)*
        }
    };
    (impl $type:ident, $($rest:tt)*) => {
        $crate::param_table! { impl[] $type, $($rest)* }
    };
}

/// Fills in what a row leaves out.
#[doc(hidden)]
#[macro_export]
macro_rules! __param {
    (type) => {
        f32
    };
    (type $kind:ident) => {
        $kind
    };
    (range) => {
        [0.0, 1.0]
    };
    (range $min:literal $max:literal) => {
        [$min as f32, $max as f32]
    };
    (number $value:expr $(, f32)?) => {
        $value
    };
    (number $value:expr, $kind:ident) => {
        $value as u32 as f32
    };
}
