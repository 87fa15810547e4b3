//! Takes the overtones of lower notes out of a list of partials.
//!
//! A sawtooth alone holds a major chord, and would make every minor key look major. So each partial
//! in turn is taken for a fundamental, and claims as much of each harmonic as a smooth spectrum
//! would have there (Klapuri, 2003). What stands out of that is another note.

const HARMONICS: usize = 32;
/// 10 cents: enough for a chorus, and less than the 14 between a tempered third and a pure one.
const TOLERANCE: f32 = 0.006;
/// A low fundamental is known only so closely, and the error grows with the harmonic.
const UNCERTAINTY_HZ: f32 = 0.4;
/// A partial below this part of its first amplitude is spent, and is no note.
const SPENT: f32 = 0.25;
/// A note gains this part of what it claims, so that a bass with many harmonics outweighs a kick.
const CREDIT: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Partial {
    pub(super) hz: f32,
    pub(super) amplitude: f32,
    /// Its weight as a note: what no lower note has claimed, and a part of its own overtones.
    pub(super) own: f32,
}

/// Sets `own` in `partials`, which rise in frequency.
pub(super) fn remove(partials: &mut [Partial]) {
    for index in 0..partials.len() {
        let Partial { hz, amplitude, own } = partials[index];
        if own < SPENT * amplitude {
            partials[index].own = 0.0;
            continue;
        }
        let series = harmonic_series(partials, index, hz);
        let level = |number: usize| series[number].map_or(0.0, |at| partials[at].amplitude);
        let levels: [f32; HARMONICS + 2] = std::array::from_fn(level);
        for number in 2..=HARMONICS {
            let Some(at) = series[number] else { continue };
            let between = |reach: usize| (levels[number - reach] * levels[number + reach]).sqrt();
            // A note doubled an octave up swells the even harmonics, which would then claim the
            // chord's fifth.
            let smooth = if number % 2 == 1 { between(1).min(between(2)) } else { between(1) };
            // Between weak neighbours it may still be a square wave's, which falls as 1/n.
            let claimed = smooth.max(own / number as f32).min(partials[at].own);
            partials[at].own -= claimed;
            partials[index].own += CREDIT * claimed;
        }
    }
}

/// Where each harmonic of the partial at `index` is, by its number.
fn harmonic_series(partials: &[Partial], index: usize, hz: f32) -> [Option<usize>; HARMONICS + 2] {
    let mut series = [None; HARMONICS + 2];
    series[1] = Some(index);
    let (mut hz, mut uncertainty_hz) = (hz, UNCERTAINTY_HZ);
    for (at, partial) in partials.iter().enumerate().skip(index + 1) {
        let number = dsp_core::math::round(partial.hz / hz);
        let Some(slot) = series.get_mut(number as usize) else { break };
        let is_near = (partial.hz / number - hz).abs() < (TOLERANCE * hz).max(uncertainty_hz);
        if is_near && slot.is_none() {
            *slot = Some(at);
            (hz, uncertainty_hz) = (0.5 * (hz + partial.hz / number), UNCERTAINTY_HZ / number);
        }
    }
    series
}
