//! Arithmetic on series of measurements.

use std::ops::Range;

pub(crate) fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let (count, sum) = values.into_iter().fold((0, 0.0), |(n, sum), x| (n + 1, sum + f64::from(x)));
    (sum / f64::from(count.max(1))) as f32
}

/// The value that a `fraction` of the others lie below; 0 if there are none.
pub(crate) fn quantile(values: impl IntoIterator<Item = f32>, fraction: f32) -> f32 {
    let mut values: Vec<f32> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((fraction * last as f32).round() as usize, f32::total_cmp).1
}

/// The first of `candidates` with the highest score, and that score.
pub(crate) fn best<T: Copy>(
    candidates: impl IntoIterator<Item = T>,
    mut score: impl FnMut(T) -> f32,
) -> Option<(T, f32)> {
    let scored = candidates.into_iter().map(|candidate| (candidate, score(candidate)));
    scored.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// Where the parabola through three neighbours peaks, from -0.5 to 0.5 about the middle one.
pub(crate) fn peak_offset([before, at, after]: [f32; 3]) -> f32 {
    let curvature = before - 2.0 * at + after;
    if curvature < 0.0 { (0.5 * (before - after) / curvature).clamp(-0.5, 0.5) } else { 0.0 }
}

/// The value at a fractional `position`, on a Catmull-Rom spline; 0 outside the series.
pub(crate) fn interpolate(values: &[f32], position: f64) -> f32 {
    // Truncation is quicker than `floor`, and the same once the number is positive.
    let whole = (position + 4.0) as usize;
    let t = (position + 4.0 - whole as f64).max(0.0) as f32;
    let at = |back: usize| values.get(whole.wrapping_sub(back)).copied().unwrap_or(0.0);
    let [a, b, c, d] = [at(5), at(4), at(3), at(2)];
    b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
}

/// Smooths with a binomial kernel, whose deviation is one step.
pub(crate) fn smooth(values: &[f32]) -> Vec<f32> {
    let Some(last) = values.len().checked_sub(1) else { return Vec::new() };
    let at = |i: usize| values[i.saturating_sub(2).min(last)];
    (0..=last)
        .map(|i| (at(i) + at(i + 4) + 4.0 * (at(i + 1) + at(i + 3)) + 6.0 * at(i + 2)) / 16.0)
        .collect()
}

/// Takes from each value the mean of those within `reach` of it.
pub(crate) fn detrend(values: &[f32], reach: usize) -> Vec<f32> {
    let mut sums = vec![0.0; values.len() + 1];
    for (i, &x) in values.iter().enumerate() {
        sums[i + 1] = sums[i] + f64::from(x);
    }
    let local_mean = |i: usize| {
        let (from, to) = (i.saturating_sub(reach), (i + reach + 1).min(values.len()));
        ((sums[to] - sums[from]) / (to - from) as f64) as f32
    };
    values.iter().enumerate().map(|(i, x)| x - local_mean(i)).collect()
}

/// The part of a series, measured `per_second` times a second, that lies in `span_s`.
pub(crate) fn during<'a, T>(values: &'a [T], per_second: f64, span_s: &Range<f64>) -> &'a [T] {
    let index = |seconds: f64| ((seconds * per_second).round() as usize).min(values.len());
    values.get(index(span_s.start)..index(span_s.end)).unwrap_or_default()
}

/// The mean of each column of `rows`.
pub(crate) fn column_means<const N: usize>(rows: impl IntoIterator<Item = [f32; N]>) -> [f32; N] {
    let (mut sums, mut count) = ([0.0; N], 0.0_f32);
    for row in rows {
        dsp_core::block::add(&mut sums, &row);
        count += 1.0;
    }
    sums.map(|sum| sum / count.max(1.0))
}

/// Pearson's correlation; 0 if either series is constant.
pub(crate) fn correlation(a: &[f32], b: &[f32]) -> f32 {
    let [a, b] = [a, b].map(|values| {
        let mean = mean(values.iter().copied());
        values.iter().map(|x| x - mean).collect::<Vec<_>>()
    });
    cosine(&a, &b)
}

/// The cosine of the angle between two vectors; 0 if either is zero.
pub(crate) fn cosine(a: &[f32], b: &[f32]) -> f32 {
    let dot = |a: &[f32], b: &[f32]| -> f64 {
        a.iter().zip(b).map(|(&a, &b)| f64::from(a) * f64::from(b)).sum()
    };
    (dot(a, b) / (dot(a, a) * dot(b, b)).sqrt().max(f64::MIN_POSITIVE)) as f32
}
