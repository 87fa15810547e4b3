//! Prints the size of each primitive, and the instructions that it takes for a sample.
#![no_std]
#![no_main]

use core::hint::black_box;
use cortex_m_semihosting::hprintln;
use dspkit::delay::{AllPassFilter, Chorus, CombFilter, Delay, Echo, Flanger, TapeEcho};
use dspkit::distortion::{Antialiasing, BitCrusher, ClipShape, Clipper, Wavefolder};
use dspkit::dynamics::{Compressor, EnvelopeFollower, Expander, Gate, Limiter};
use dspkit::{clip::Clip, filter::*, modulation::*, oscillator::*, prelude::*, reverb::Reverb};
use dspkit_firmware::{BLOCK, Block, acid, board};

const BLOCKS: u32 = 100;
/// Under half of a 168 MHz chip at 48 kHz.
const MOST_FOR_THE_303: u32 = 1_500;

static NOISE: [f32; 8_192] = {
    let (mut samples, mut index) = ([0.0; 8_192], 0);
    while index < samples.len() {
        samples[index] = (index * index % 97) as f32 / 97.0 - 0.5;
        index += 1;
    }
    samples
};

fn per_sample<T>(mut subject: T, mut work: impl FnMut(&mut T, &mut Block, &mut Block)) -> u32 {
    let mut blocks = NOISE.as_chunks().0.iter();
    let mut play = |count: u32| {
        for &noise in blocks.by_ref().take(count as usize) {
            let [mut left, mut right] = [noise; 2];
            work(black_box(&mut subject), black_box(&mut left), black_box(&mut right));
        }
    };
    play(20);
    board::instructions(|| play(BLOCKS)) / (BLOCKS * BLOCK as u32)
}

/// A row for each: in blocks, and by the sample if it can be.
macro_rules! rows {
    (|$it:ident, $left:tt, $right:tt| $block:expr, $(|$x:ident| $sample:expr)?; $name:literal: $build:expr $(, $($rest:tt)*)?) => {
        let blocks = per_sample($build, |$it, $left, $right| $block);
        let samples: &[u32] = &[$(per_sample($build, |$it, block, _| block.iter_mut().for_each(|$x| *$x = $sample)))?];
        match samples {
            [samples] => hprintln!("| {} | {} | {} | {} |", $name, size_of_val(&$build), blocks, samples),
            _ => hprintln!("| {} | {} | {} | |", $name, size_of_val(&$build), blocks),
        }
        rows!(|$it, $left, $right| $block, $(|$x| $sample)?; $($($rest)*)?);
    };
    (|$it:ident, $left:tt, $right:tt| $block:expr, $(|$x:ident| $sample:expr)?;) => {};
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::start_heap();
    let (rate, seed) = (SampleRate::new(48_000).expect("it is in range"), Seed(1));
    let decaying = || {
        let mut adsr = Adsr::new(rate).with_decay_s(9.0);
        adsr.gate_on(1.0);
        adsr
    };
    let clipper =
        |antialiasing| Clipper::new(rate, ClipShape::Soft, 12.0).with_antialiasing(antialiasing);
    let clip = Clip::borrowed(48_000, &NOISE, None).expect("it has frames");
    hprintln!("| Type | Bytes | In blocks of {} | By the sample |\n|---|--:|--:|--:|", BLOCK);
    rows! { |it, left, _| it.render(left), |x| it.tick();
        "`Oscillator`, sine": Oscillator::sine(rate, 440.0),
        "`Oscillator`, clean saw": Oscillator::saw(rate, 440.0),
        "`Oscillator`, PolyBLEP saw": Oscillator::saw(rate, 440.0).poly_blep(),
        "`Supersaw`": Supersaw::new(rate, 440.0, seed),
        "`SyncOscillator`": SyncOscillator::new(rate, 220.0, 2.5),
        "`PmOscillator`": PmOscillator::new(rate, 220.0),
        "`RandomImpulses`": RandomImpulses::new(rate, 20.0, seed),
        "`Noise`, white": Noise::white(rate, seed),
        "`Noise`, pink": Noise::pink(rate, seed),
        "`Lfo`": Lfo::new(rate, LfoShape::Sine, 2.0),
        "`Adsr`": decaying(),
    }
    rows! { |it, left, _| it.process(left), |x| it.process_sample(*x);
        "`OnePole`": OnePole::low_pass(rate, 1e3),
        "`DcBlocker`": DcBlocker::new(rate),
        "`Biquad`": Biquad::low_pass(rate, 1e3),
        "`Svf`": Svf::new(rate, 1e3),
        "`Ladder`": Ladder::new(rate, 1e3),
        "`ResonatorBank`": ResonatorBank::new(rate, 220.0),
        "`Clipper`, antiderivative": clipper(Antialiasing::Antiderivative),
        "`Clipper`, 2x": clipper(Antialiasing::Oversample2x),
        "`Wavefolder`": Wavefolder::new(rate, 9.0),
        "`BitCrusher`": BitCrusher::new(rate, 8.0),
        "`RingModulator`": RingModulator::new(rate, 300.0),
        "`Compressor`": Compressor::new(rate, -20.0, 4.0),
        "`Gate`": Gate::new(rate),
        "`Expander`": Expander::new(rate),
        "`EnvelopeFollower`": EnvelopeFollower::new(rate),
        "`Sidechain`": Sidechain::new(rate),
        "`Delay`": Delay::new(rate, 0.01),
        "`CombFilter`": CombFilter::new(rate, 220.0),
        "`AllPassFilter`": AllPassFilter::new(rate, 0.005),
        "`TapeEcho`": TapeEcho::new(rate, 0.01),
    }
    rows! { |it, left, right| it.process(left, right), ;
        "`Phaser`, stereo": Phaser::new(rate),
        "`Flanger`, stereo": Flanger::new(rate),
        "`Chorus`, stereo": Chorus::new(rate),
        "`Echo`, stereo": Echo::new(rate, 0.01),
        "`Reverb`, stereo": Reverb::new(rate, 2.0),
        "`Limiter`, stereo": Limiter::new(rate, -12.0),
    }
    rows! { |it, left, right| it.render(left, right), ;
        "`ClipPlayer`, at its own speed": clip.player(rate),
        "`ClipPlayer`, slower": clip.player(rate).with_speed(0.8),
    }
    let mut frames = 0;
    let count = board::instructions(|| {
        acid::play(|block| frames += black_box(block).len() as u32).expect("it plays")
    });
    hprintln!(
        "| `Acid`, the 303's two bars | {} | {} | |",
        size_of::<dsp_synth::instrument::Acid>(),
        count / frames
    );
    assert!(count / frames <= MOST_FOR_THE_303);
    board::power_off()
}
