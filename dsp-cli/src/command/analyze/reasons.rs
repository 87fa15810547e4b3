//! Why a figure is missing from a report.

use dspkit::{SampleRate, analysis::Report};

const SILENT: &str = "the file is silent";

/// For a loudness that takes `window_s` of sound.
pub(super) fn loudness(report: &Report, window_s: f64) -> String {
    match report {
        _ if report.meters.peak == 0.0 => SILENT.into(),
        _ if report.seconds < window_s => format!("it needs {window_s} s"),
        _ if report.sample_rate_hz < 200 => "it needs a rate of 200 Hz".into(),
        _ => "nothing is louder than -70 LUFS".into(),
    }
}

/// For a figure of the music, which `otherwise` has a reason of its own.
pub(super) fn music<'a>(report: &Report, otherwise: &'a str) -> &'a str {
    match report.onsets_per_minute {
        _ if report.meters.peak == 0.0 => SILENT,
        _ if report.sample_rate_hz < SampleRate::MIN.get() => "it needs a rate of 8 kHz",
        None if report.key.is_none() => "there is too little sound to be music",
        _ => otherwise,
    }
}

/// For a figure of the spectrum or the stereo image.
pub(super) fn signal<'a>(report: &Report, otherwise: &'a str) -> &'a str {
    if report.meters.peak == 0.0 { SILENT } else { otherwise }
}
