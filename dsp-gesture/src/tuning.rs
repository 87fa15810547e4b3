//! Bends voices so that they rest on the pitches that a guide chooses.
//!
//! It looks only at the curves, so it works for any type of pitch and harmony.

use crate::curve::{Curve, Voice};
use alloc::{vec, vec::Vec};
use dsp_core::{Rng, math};
use dsp_particles::{PitchGuide, breakpoints};

/// Curves are searched for rests at this spacing.
const GRID_S: f32 = 0.004;
/// A shorter stay has no pitch to speak of.
const SHORTEST_REST_S: f32 = 0.02;
/// A start or an end that is no rest is heard as lasting this long.
const EDGE_S: f32 = 0.25;
/// Three semitones each way, which reaches a note of any triad.
const REACH: f32 = 1.189_207;
/// Voices that are led to one note stay 3 cents apart, as exact twins could cancel for good.
const APART: f32 = 1.001_734;

/// A stretch of time for which a voice stays on one pitch.
#[derive(Clone, Copy)]
struct Rest {
    start_s: f32,
    end_s: f32,
    hz: f32,
}

fn is_same(a_hz: f32, b_hz: f32) -> bool {
    (a_hz - b_hz).abs() <= 1e-5 * a_hz
}

/// The rests of `hz`, and its two ends. A curve that only swings around a pitch is one rest.
fn rests(hz: &Curve, seconds: f32) -> Vec<Rest> {
    let moment = |time_s: f32| Rest { start_s: time_s, end_s: time_s, hz: hz.at(time_s) };
    let mut rests = vec![moment(0.0)];
    for (time_s, hz) in hz.points(seconds, (seconds / GRID_S) as usize + 2) {
        match rests.last_mut() {
            Some(rest) if is_same(rest.hz, hz) => rest.end_s = time_s,
            Some(rest) if rest.start_s > 0.0 && rest.end_s - rest.start_s < SHORTEST_REST_S => {
                *rest = moment(time_s);
            }
            _ => rests.push(moment(time_s)),
        }
    }
    match rests[..] {
        [first, last] if is_same(first.hz, last.hz) => vec![Rest { end_s: seconds, ..first }],
        _ => rests,
    }
}

pub(crate) fn follow(
    voices: &mut [Voice],
    seconds: f32,
    guide: &mut dyn PitchGuide,
    rng: &mut Rng,
) {
    // The rests of the voices so far, each with the pitch that it was given.
    let mut settled: Vec<(Rest, f32)> = Vec::new();
    for voice in voices {
        let mut bend = Vec::new();
        for rest in rests(&voice.hz, seconds).into_iter().filter(|rest| rest.hz > 0.0) {
            let overlaps =
                |other: &Rest| other.start_s <= rest.end_s && rest.start_s <= other.end_s;
            let mut others = settled.iter().filter(|(other, _)| overlaps(other));
            let unison = others.clone().find(|(other, _)| is_same(other.hz, rest.hz));
            let hz = unison.map(|&(_, hz)| hz).unwrap_or_else(|| {
                let start_s = rest.start_s.min(seconds - EDGE_S).max(0.0);
                let span_s = start_s.into()..=rest.end_s.max(EDGE_S).into();
                let mut hz = guide.ask(span_s, rest.hz, rest.hz / REACH..=rest.hz * REACH, rng);
                while others.by_ref().any(|&(_, taken)| is_same(taken, hz)) {
                    hz *= APART;
                }
                hz
            });
            settled.push((rest, hz));
            let octaves = libm::log2f(hz / rest.hz);
            bend.extend([[rest.start_s, octaves], [rest.end_s, octaves]]);
        }
        let free = voice.hz.clone();
        voice.hz = Curve::new(move |t| free.at(t) * math::exp2(breakpoints::at(&bend, t)));
    }
}

#[cfg(test)]
mod tests {
    use crate::{Context, NoteSet, Phase, Plan, Registry};
    use dsp_core::Seed;
    use dsp_core::music::{Key, Note};
    use dsp_particles::Unguided;

    fn plan(name: &str, context: Context) -> Plan {
        Plan::new(Registry::built_in().get(name).unwrap(), context, Seed(1)).unwrap()
    }

    #[test]
    fn every_voice_starts_rests_and_ends_on_the_scale() {
        let scale = NoteSet::from("F#".parse::<Key>().unwrap());
        for name in ["BLUNDER", "BRILLIANT", "TIME_PRESSURE", "TACTICAL_SEQUENCE_CURVE"] {
            let plan = plan(name, Context::new(0.7, 0.3).with_scale(scale));
            let mut times = alloc::vec![0.0, plan.seconds()];
            if name == "TACTICAL_SEQUENCE_CURVE" {
                times.splice(1.., (0..5).map(|cell| 0.04 + 0.08 * cell as f32));
            }
            for voice in &plan.curves().unwrap().voices {
                for note in times.iter().map(|&time_s| Note::from_hz(voice.hz.at(time_s))) {
                    let is_in_tune = (note.0 - note.0.round()).abs() < 0.07;
                    assert!(is_in_tune && scale.contains(note.pitch_class()), "{name}: {note}");
                }
            }
        }
    }

    #[test]
    fn a_guide_that_agrees_changes_nothing() {
        let free = plan("BLUNDER", Context::default());
        let mut guided = free.clone();
        guided.follow(&mut Unguided);
        let time_s = free.phases().span_s(Phase::Decay).start;
        let hz = |plan: &Plan| plan.curves().unwrap().voices[1].hz.at(time_s);
        assert_eq!(hz(&free), hz(&guided));
    }
}
