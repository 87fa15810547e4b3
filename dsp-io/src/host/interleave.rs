//! Between planar stereo and a host's interleaved buffer of any channel count.

use dsp_core::{StereoEffect, StereoSource};

/// The length of the planar buffers, which are on the stack.
const CHUNK: usize = 256;

/// Overwrites `out` with the next frames of `source`, each of `channels` samples.
///
/// One channel gets the mean of left and right. Channels after the second are silent, as is a
/// last frame that is not whole.
///
/// ```
/// use dsp_core::{oscillator::Oscillator, prelude::*};
///
/// let mut tone = Oscillator::sine(SampleRate::new(48_000)?, 440.0).pan(-1.0);
/// let mut buffer = [0.0; 2 * 480];
/// dsp_io::host::render_interleaved(&mut tone, &mut buffer, 2);
/// assert!(buffer.iter().step_by(2).any(|&left| left > 0.9));
/// # Ok::<(), dsp_core::RangeError>(())
/// ```
pub fn render_interleaved(
    source: &mut (impl StereoSource + ?Sized),
    out: &mut [f32],
    channels: usize,
) {
    render_interleaved_as(source, out, channels, |sample| sample);
}

/// As [`render_interleaved`], for any type of sample: `|x| (x * 32_767.0) as i16`, for one.
pub fn render_interleaved_as<T: Copy>(
    source: &mut (impl StereoSource + ?Sized),
    out: &mut [T],
    channels: usize,
    mut convert: impl FnMut(f32) -> T,
) {
    if !matches!(channels, 1 | 2) || !out.len().is_multiple_of(channels) {
        out.fill(convert(0.0));
    }
    for_each_chunk(out, channels, |chunk, left, right| {
        source.render(left, right);
        weave(left, right, chunk, channels, &mut convert);
    });
}

/// Runs `effect` on `buffer` in place, where each frame has `channels` samples.
///
/// One channel goes to both inputs and becomes the mean of the outputs. Channels after the second
/// are left alone, as is a last frame that is not whole.
pub fn process_interleaved(
    effect: &mut (impl StereoEffect + ?Sized),
    buffer: &mut [f32],
    channels: usize,
) {
    for_each_chunk(buffer, channels, |chunk, left, right| {
        for ((frame, left), right) in chunk.chunks_exact(channels).zip(&mut *left).zip(&mut *right)
        {
            (*left, *right) = (frame[0], frame[1.min(channels - 1)]);
        }
        effect.process(left, right);
        weave(left, right, chunk, channels, |sample| sample);
    });
}

/// Calls `work` on each piece of `buffer`, with two planar channels of as many frames.
fn for_each_chunk<T>(
    buffer: &mut [T],
    channels: usize,
    mut work: impl FnMut(&mut [T], &mut [f32], &mut [f32]),
) {
    if channels == 0 {
        return;
    }
    let (mut left, mut right) = ([0.0; CHUNK], [0.0; CHUNK]);
    for chunk in buffer.chunks_mut(CHUNK.saturating_mul(channels)) {
        let frames = chunk.len() / channels;
        work(chunk, &mut left[..frames], &mut right[..frames]);
    }
}

fn weave<T>(
    left: &[f32],
    right: &[f32],
    out: &mut [T],
    channels: usize,
    mut convert: impl FnMut(f32) -> T,
) {
    let pairs = left.iter().zip(right);
    if channels == 1 {
        out.iter_mut().zip(pairs).for_each(|(out, (l, r))| *out = convert(0.5 * (l + r)));
    } else {
        for (frame, (&l, &r)) in out.chunks_exact_mut(channels).zip(pairs) {
            (frame[0], frame[1]) = (convert(l), convert(r));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use dsp_core::testing::{RATE, assert_no_alloc, render_stereo};
    use dsp_core::{Effect, Source, combinator::Gain, oscillator::Oscillator};

    fn tone() -> impl StereoSource {
        Oscillator::saw(RATE, 220.0).pan(0.5)
    }

    #[test]
    fn every_channel_count_gets_the_planar_samples_in_their_places() {
        let [left, right] = render_stereo(&mut tone(), 0.02);
        for channels in [1, 2, 3, 6] {
            let (mut source, mut out) = (tone(), vec![9.0; left.len() * channels]);
            assert_no_alloc(|| {
                for block in out.chunks_mut(300 * channels) {
                    render_interleaved(&mut source, block, channels);
                }
            });
            for ((frame, &l), &r) in out.chunks(channels).zip(&left).zip(&right) {
                let expected =
                    if channels == 1 { &[(l + r) / 2.0][..] } else { &[l, r, 0., 0., 0., 0.] };
                assert_eq!(frame, &expected[..channels]);
            }
        }
    }

    #[test]
    fn what_is_no_whole_frame_is_silent_in_the_hosts_own_format() {
        for (channels, whole) in [(0, 0), (2, 4), (usize::MAX, 0)] {
            let mut out = [7_u8; 5];
            render_interleaved_as(&mut tone(), &mut out, channels, |x| (128.0 + 127.0 * x) as u8);
            assert!(out[whole..].iter().all(|&x| x == 128), "{channels}: {out:?}");
        }
    }

    #[test]
    fn an_effect_changes_the_first_two_channels_only() {
        let mut half = Gain::new(RATE, 0.5).dual_mono();
        let (mut surround, mut mono) = ([2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0], [2.0, 4.0]);
        assert_no_alloc(|| process_interleaved(&mut half, &mut surround, 3));
        process_interleaved(&mut half, &mut mono, 1);
        assert_eq!((surround, mono), ([1.0, 2.0, 6.0, 4.0, 5.0, 12.0, 14.0], [1.0, 2.0]));
    }
}
