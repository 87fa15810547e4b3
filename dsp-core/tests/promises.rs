//! The five promises over the whole range of each table, for the effects that hold a loop.

use dsp_core::testing::Conformance;
use dsp_core::{delay::*, distortion::*, dynamics::*, filter::*, reverb::Reverb};

macro_rules! promises {
    ($($test:ident: $check:expr;)*) => {$(
        #[test]
        fn $test() {
            $check.seconds(0.25).check();
        }
    )*};
}

promises! {
    the_biquad_keeps_them: Conformance::effect(|rate| Biquad::peak(rate, 400.0, 6.0)).params();
    the_svf_keeps_them: Conformance::effect(|rate| Svf::new(rate, 600.0)).params();
    the_one_pole_keeps_them: Conformance::effect(|rate| OnePole::low_pass(rate, 600.0)).params();
    the_ladder_keeps_them:
        Conformance::effect(|rate| Ladder::new(rate, 500.0).with_resonance(0.5)).params();
    the_clipper_keeps_them:
        Conformance::effect(|rate| Clipper::new(rate, ClipShape::Soft, 6.0)).params();
    the_compressor_keeps_them:
        Conformance::effect(|rate| Compressor::new(rate, -18.0, 4.0)).params();
    the_limiter_keeps_them: Conformance::stereo_effect(|rate| Limiter::new(rate, -9.0)).params();
    // A longer glide of the time bends each repeat further up, into a chirp.
    the_delay_keeps_them: Conformance::effect(|rate| Delay::new(rate, 0.005).with_feedback(0.5))
        .params();
    the_echo_keeps_them: Conformance::stereo_effect(|rate| Echo::new(rate, 0.02)).params();
    the_reverb_keeps_them:
        Conformance::stereo_effect(|rate| Reverb::new(rate, 0.5)).params().random();
}
