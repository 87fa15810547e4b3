//! Arithmetic on whole blocks, and the means to walk them.
//!
//! Where slices differ in length, the shortest counts. The arithmetic is inlined, so that it runs
//! at full vector width inside [`simd::vectorize`](crate::simd::vectorize).

/// The length of the scratch buffers that processors keep on the stack.
pub const CHUNK: usize = 64;

/// Cuts two channels to the length of the shorter.
#[inline(always)]
pub fn same_length<'a>(
    left: &'a mut [f32],
    right: &'a mut [f32],
) -> (&'a mut [f32], &'a mut [f32]) {
    let frames = left.len().min(right.len());
    (&mut left[..frames], &mut right[..frames])
}

/// Walks two channels in equal pieces of at most [`CHUNK`] frames.
#[inline(always)]
pub fn stereo_chunks<'a>(
    left: &'a mut [f32],
    right: &'a mut [f32],
) -> impl Iterator<Item = (&'a mut [f32], &'a mut [f32])> {
    let (left, right) = same_length(left, right);
    left.chunks_mut(CHUNK).zip(right.chunks_mut(CHUNK))
}

/// Calls `kernel` on pieces of at most [`CHUNK`] frames. It is compiled once more for a whole
/// piece, whose loops then unroll.
#[inline(always)]
pub(crate) fn for_each_chunk(block: &mut [f32], mut kernel: impl FnMut(&mut [f32])) {
    let (chunks, rest) = block.as_chunks_mut::<CHUNK>();
    for chunk in chunks {
        kernel(chunk);
    }
    if !rest.is_empty() {
        kernel(rest);
    }
}

/// Hands one sample to what takes blocks.
#[inline(always)]
pub(crate) fn of_one(sample: f32, process: impl FnOnce(&mut [f32])) -> f32 {
    let mut block = [sample];
    process(&mut block);
    block[0]
}

/// Splits `block` where a per-sample `control` ends: the part covered, its control, and the rest.
#[inline(always)]
pub fn split_at_control<'a, 'c>(
    block: &'a mut [f32],
    control: &'c [f32],
) -> (&'a mut [f32], &'c [f32], &'a mut [f32]) {
    let covered = block.len().min(control.len());
    let (head, rest) = block.split_at_mut(covered);
    (head, &control[..covered], rest)
}

/// Adds `other` to `block`.
#[inline(always)]
pub fn add(block: &mut [f32], other: &[f32]) {
    for (x, y) in block.iter_mut().zip(other) {
        *x += y;
    }
}

/// Adds `other` times `gain` to `block`.
#[inline(always)]
pub fn add_scaled(block: &mut [f32], other: &[f32], gain: f32) {
    for (x, y) in block.iter_mut().zip(other) {
        *x += y * gain;
    }
}

/// Multiplies `block` by `other`, sample by sample.
#[inline(always)]
pub fn multiply(block: &mut [f32], other: &[f32]) {
    for (x, y) in block.iter_mut().zip(other) {
        *x *= y;
    }
}

/// Multiplies `block` by `gain`.
#[inline(always)]
pub fn scale(block: &mut [f32], gain: f32) {
    for x in block {
        *x *= gain;
    }
}

/// Applies [`math::sanitize`](crate::math::sanitize) to each sample.
#[inline(always)]
pub fn sanitize(block: &mut [f32]) {
    for x in block {
        // Without the sum the compiler stores only the zeros, by a masked store that is slow on AMD.
        *x = crate::math::sanitize(*x) + 0.0;
    }
}

/// The largest magnitude in `block`; NaN if it holds one.
#[inline(always)]
pub fn peak(block: &[f32]) -> f32 {
    // Magnitudes order as their bits do, and an integer maximum vectorises.
    f32::from_bits(block.iter().fold(0, |peak, x| peak.max(x.abs().to_bits())))
}

/// How many zeros `block` ends with.
#[inline(always)]
pub(crate) fn trailing_silence(block: &[f32]) -> usize {
    // The search from the end is slow only in silence, which the peak finds faster.
    if block.last() == Some(&0.0) && peak(block) == 0.0 {
        block.len()
    } else {
        block.iter().rev().take_while(|&&x| x == 0.0).count()
    }
}
