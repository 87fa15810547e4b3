//! Gives a style the tempo, key, chords and arrangement of a reference.

use super::{MatchError, balance::setting};
use alloc::{vec, vec::Vec};
use core::{cmp::Reverse, ops::RangeInclusive};
use dsp_analysis::{self as analysis, Report, meter::Levels};
use dsp_arrange::Preset;
use dsp_arrange::preset::{MAX_BARS, Ramp, Section, SectionKind, Transition};
use dsp_core::music::{Key, PitchClass};

const BEATS_PER_BAR: f64 = 4.0;
/// A played groove strays this far from straight without meaning to swing.
const LEAST_SWING: f32 = 0.515;
/// A section follows the reference's level this far, and not into its silences.
const SECTION_GAIN: RangeInclusive<f32> = 0.3..=1.5;

pub(super) fn follow(style: &Preset, reference: &Report) -> Result<Preset, MatchError> {
    let mut preset = style.clone();
    preset.bpm = rounded_bpm(reference).ok_or(MatchError::NoTempo)?;
    let swing = reference.swing.filter(|&swing| swing >= LEAST_SWING);
    preset.swing = setting(swing.unwrap_or(0.5), 0.5..=0.75);
    if let Some(key) = reference.key {
        preset.key = key;
        preset.harmony.scale = key.scale();
        preset.harmony.progressions = vec![progression(key, reference)];
        preset.harmony.bars_per_chord = 2;
    }
    let stretches = stretches(reference);
    let bars = stretches.iter().map(|stretch| stretch.bars).sum();
    if bars > MAX_BARS {
        return Err(MatchError::TooLong { bars });
    }
    preset.sections = sections(style, &stretches);
    Ok(preset)
}

fn rounded_bpm(reference: &Report) -> Option<f64> {
    reference.bpm.map(|bpm| (bpm * 100.0).round() / 100.0)
}

/// The tonic for half of the time, which holds the key, then the two commonest other roots.
fn progression(key: Key, reference: &Report) -> Vec<u8> {
    let count = |degree: u8| {
        let above = key.scale().semitones(i32::from(degree) - 1);
        let root = PitchClass::new(key.tonic.semitones() + above);
        reference.bars.iter().filter(|bar| bar.chord.is_some_and(|c| c.root == root)).count()
    };
    let mut others: Vec<u8> = (2..=7).filter(|&d| 10 * count(d) > reference.bars.len()).collect();
    others.sort_by_key(|&degree| Reverse(count(degree)));
    match others[..] {
        [] => vec![1],
        [only] => vec![1, 1, 1, only],
        [first, second, ..] => vec![1, 1, first, second],
    }
}

/// A section of the reference, in whole bars of four beats.
struct Stretch {
    kind: SectionKind,
    bars: u32,
    rms: f32,
}

fn stretches(reference: &Report) -> Vec<Stretch> {
    let bars_a_second = rounded_bpm(reference).unwrap_or(0.0) / 60.0 / BEATS_PER_BAR;
    // Bar lines are counted from the top, so that rounding does not add up.
    let bar = |seconds: f64| (seconds * bars_a_second).round() as u32;
    let stretch = |section: &analysis::Section| Stretch {
        kind: match section.kind {
            analysis::SectionKind::Intro => SectionKind::Intro,
            analysis::SectionKind::Build => SectionKind::Build,
            analysis::SectionKind::Break => SectionKind::Break,
            analysis::SectionKind::Outro => SectionKind::Outro,
            _ => SectionKind::Main,
        },
        bars: bar(section.end_s).saturating_sub(bar(section.start_s)),
        rms: section.levels.mono_rms,
    };
    let mut stretches: Vec<_> =
        reference.sections.iter().map(stretch).filter(|stretch| stretch.bars > 0).collect();
    if stretches.is_empty() {
        let (bars, rms) = (bar(reference.seconds).max(1), reference.meters.levels.mono_rms);
        stretches.push(Stretch { kind: SectionKind::Main, bars, rms });
    }
    stretches
}

/// Each stretch takes the next of the style's sections of its kind, the longest first, with the
/// entries and exits moved in proportion.
fn sections(style: &Preset, stretches: &[Stretch]) -> Vec<Section> {
    let section = |(index, &Stretch { kind, bars, .. }): (usize, &Stretch)| {
        let mut models: Vec<_> = style.sections.iter().filter(|s| s.kind == kind).collect();
        models.sort_by_key(|model| (Reverse(model.bars), model.mute.len()));
        let turn = stretches[..index].iter().filter(|earlier| earlier.kind == kind).count();
        let model = models.into_iter().cycle().nth(turn).cloned();
        let mut section = model.unwrap_or_else(|| Section::typical(kind, bars));
        let old = section.bars;
        section.enter.values_mut().for_each(|bar| *bar = (*bar).min(old) * bars / old);
        section.leave.values_mut().for_each(|bar| *bar = ((*bar).min(old) * bars).div_ceil(old));
        section.bars = bars;
        section.transitions.retain(|&transition| transition != Transition::RingOut);
        if index + 1 == stretches.len() {
            section.transitions = vec![Transition::RingOut];
        }
        section
    };
    stretches.iter().enumerate().map(section).collect()
}

/// Makes `sections`, which were `heard` at these levels, rise and fall as the reference's do.
pub(super) fn correct_levels(sections: &mut [Section], heard: &[Levels], reference: &Report) {
    let stretches = stretches(reference);
    let energy = |stretch: &Stretch, rms: f32| stretch.bars as f32 * rms * rms;
    let wanted: f32 = stretches.iter().map(|stretch| energy(stretch, stretch.rms)).sum();
    let got: f32 = stretches.iter().zip(heard).map(|(s, heard)| energy(s, heard.mono_rms)).sum();
    for ((section, stretch), heard) in sections.iter_mut().zip(&stretches).zip(heard) {
        let ratio = stretch.rms / heard.mono_rms * (got / wanted).sqrt();
        let gain = dsp_core::math::clamp_or(ratio, SECTION_GAIN, 1.0);
        for ramp in [&mut section.voice_gain, &mut section.drum_gain] {
            let [from, to] = [ramp.from, ramp.to].map(|end| setting(end * gain, 0.0..=2.0));
            *ramp = Ramp::new(from, to);
        }
    }
}
