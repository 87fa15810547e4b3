//! Axes: their scales, ranges and ticks.

use std::ops::Range;

/// Room left beyond the data on an automatic range, as a share of it.
const MARGIN: f64 = 0.05;
/// From this length on, times are shown as minutes and seconds.
const CLOCK_FROM_S: f64 = 90.0;
const CLOCK_STEPS_S: [f64; 13] =
    [5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 7200.0, 14_400.0];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Linear,
    Log,
    Time,
}

/// A labelled scale. Without a range of its own, it fits the data.
#[derive(Clone, Debug)]
pub struct Axis {
    label: String,
    kind: Kind,
    range: Option<Range<f64>>,
    ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    /// A linear scale.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), kind: Kind::Linear, range: None, ticks: None }
    }

    /// A logarithmic scale, which leaves out values that are not positive.
    pub fn log(label: impl Into<String>) -> Self {
        Self { kind: Kind::Log, ..Self::linear(label) }
    }

    /// Seconds, shown as minutes and seconds when there are many.
    pub fn time() -> Self {
        Self { kind: Kind::Time, ..Self::linear("time") }
    }

    /// Hertz on a logarithmic scale.
    pub fn frequency() -> Self {
        Self::log("frequency (Hz)")
    }

    /// Shows exactly `range`, unless it is empty or not finite.
    #[must_use]
    pub fn with_range(self, range: Range<impl Into<f64>>) -> Self {
        Self { range: Some(range.start.into()..range.end.into()), ..self }
    }

    /// Replaces the round numbers with ticks of your own, such as note names or categories.
    #[must_use]
    pub fn with_ticks(
        self,
        ticks: impl IntoIterator<Item = (impl Into<f64>, impl Into<String>)>,
    ) -> Self {
        let ticks = ticks.into_iter().map(|(value, label)| (value.into(), label.into()));
        Self { ticks: Some(ticks.collect()), ..self }
    }

    /// Settles the range: `values` get a margin around them, and `edges` do not.
    pub(super) fn fit(
        &self,
        values: impl Iterator<Item = f64>,
        edges: impl Iterator<Item = f64>,
    ) -> Scale<'_> {
        let scale = |start, end| Scale { axis: self, start, end };
        if let Some(range) = &self.range {
            let (start, end) = (self.warp(range.start), self.warp(range.end));
            if start < end && (end - start).is_finite() {
                return scale(start, end);
            }
        }
        let extent = |values: &mut dyn Iterator<Item = f64>| {
            let finite = values.map(|x| self.warp(x)).filter(|x| x.abs() < f64::from(f32::MAX));
            finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), x| (a.min(x), b.max(x)))
        };
        let ((low, high), (low_edge, high_edge)) =
            (extent(&mut { values }), extent(&mut { edges }));
        let (start, end) = (low.min(low_edge), high.max(high_edge));
        if start > end {
            return scale(0.0, 1.0);
        }
        if end - start <= 1e-9 * start.abs() {
            let room = (MARGIN * start.abs()).max(0.5);
            return scale(start - room, end + room);
        }
        let margin = |is_needed| if is_needed { MARGIN * (end - start) } else { 0.0 };
        scale(start - margin(low < low_edge), end + margin(high > high_edge))
    }

    fn warp(&self, value: f64) -> f64 {
        if self.kind == Kind::Log { value.log10() } else { value }
    }
}

/// An axis with its range settled. The ends are logarithms on a logarithmic axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale<'a> {
    axis: &'a Axis,
    start: f64,
    end: f64,
}

impl Scale<'_> {
    /// Where `value` lies, from 0 at the start to 1 at the end.
    pub(super) fn share(&self, value: f64) -> f64 {
        (self.axis.warp(value) - self.start) / (self.end - self.start)
    }

    fn is_clock(&self) -> bool {
        self.axis.kind == Kind::Time && self.end - self.start >= CLOCK_FROM_S
    }

    pub(super) fn label(&self) -> &str {
        match self.axis.kind {
            Kind::Time if self.is_clock() => "time (min:s)",
            Kind::Time => "time (s)",
            _ => &self.axis.label,
        }
    }

    /// Round values within the range and their labels, about `most` of them at most.
    pub(super) fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        let length = self.end - self.start;
        let mut ticks = match (&self.axis.ticks, self.axis.kind) {
            (Some(ticks), _) => ticks.clone(),
            (_, Kind::Log) if length >= 1.0 => decades(self.start..self.end, most),
            (_, Kind::Log) => even(10_f64.powf(self.start)..10_f64.powf(self.end), most * 0.7),
            _ if self.is_clock() => clock(self.start..self.end, most),
            _ => even(self.start..self.end, most),
        };
        ticks.retain(|(value, _)| (-1e-6..=1.0 + 1e-6).contains(&self.share(*value)));
        ticks
    }
}

fn multiples(range: Range<f64>, step: f64) -> impl Iterator<Item = f64> {
    /// Bounds the work where the step is lost in the rounding of huge values.
    const MOST: usize = 200;
    let first = (range.start / step).floor();
    (0..MOST).map(move |i| (first + i as f64) * step).take_while(move |x| *x <= range.end + step)
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
pub(super) fn round_up(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|m| m * power).into_iter().find(|x| *x >= least).unwrap_or(10.0 * power)
}

fn even(range: Range<f64>, most: f64) -> Vec<(f64, String)> {
    let step = round_up((range.end - range.start) / most.max(2.0));
    let decimals = (-step.log10()).ceil().max(0.0) as usize;
    let label = |x: f64| match x {
        0.0 => "0".into(),
        _ if decimals > 6 || x.abs() >= 1e7 => format!("{x:.1e}"),
        _ => format!("{x:.decimals$}"),
    };
    multiples(range, step).map(|x| (x, label(x).replace('-', "−"))).collect()
}

fn clock(range: Range<f64>, most: f64) -> Vec<(f64, String)> {
    let least = (range.end - range.start) / most.max(2.0);
    let step = CLOCK_STEPS_S.into_iter().find(|step| *step >= least);
    let step = step.unwrap_or_else(|| 3600.0 * round_up(least / 3600.0));
    let label = |s: f64| format!("{}:{:02}", (s / 60.0) as u64, (s % 60.0) as u64);
    multiples(range, step).filter(|s| *s >= 0.0).map(|s| (s, label(s))).collect()
}

fn decades(exponents: Range<f64>, most: f64) -> Vec<(f64, String)> {
    let count = exponents.end - exponents.start;
    let multipliers: &[f64] = if 3.0 * count <= most { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let label = |x: f64| match x {
        1e3..1e6 => format!("{}k", (x / 1e3) as f32),
        1e-4..1e3 => format!("{}", x as f32),
        _ => format!("{x:.0e}"),
    };
    multiples(exponents, (count / most.max(2.0)).ceil())
        .flat_map(|exponent| multipliers.iter().map(move |m| m * 10_f64.powf(exponent)))
        .map(|x| (x, label(x)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::iter::empty;

    fn labels(axis: Axis, most: f64) -> String {
        let ticks = axis.fit(empty(), empty()).ticks(most);
        ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_numbers_in_the_axis_own_notation() {
        assert_eq!(labels(Axis::linear("").with_range(-1..1), 5.0), "−1.0 −0.5 0 0.5 1.0");
        assert_eq!(labels(Axis::time().with_range(0..200), 5.0), "0:00 1:00 2:00 3:00");
        assert_eq!(
            labels(Axis::frequency().with_range(20..20_000), 12.0),
            "20 50 100 200 500 1k 2k 5k 10k 20k"
        );
    }
}
