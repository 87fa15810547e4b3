//! The hearing model at its default grid, beside one real FFT of its longest window.

use dspkit::psychoacoustics::{
    Grid, Harmonicity, HearingConfig, Landscape, Listener, Nsgt, PartialSet, Roughness, Scorer,
    Surveyor, Timbre,
};
use dspkit::{Seed, testing::RATE};
use dspkit_benches::{Row, Table, Work};
use realfft::RealFftPlanner;
use std::hint::black_box;

const FFT_FRAMES: usize = 16_384;
const HOP_FRAMES: usize = 512;
/// Enough different hops that the branch predictor cannot learn where the peaks are.
const HOPS: usize = 1024;

fn main() {
    let table = Table::new("Hearing", "call");
    let config = HearingConfig::default();
    let listener = || Listener::new(RATE, &config).unwrap();
    let nsgt = || Nsgt::new(RATE, Grid::default(), &config.nsgt).unwrap();
    let chord: Vec<_> = Timbre::default().chord(&[130.8, 196.0, 261.6, 329.6]).collect();

    // Noise has the most peaks, so it is the slowest input.
    let mut rng = Seed(0).rng();
    let noise: Vec<_> = (0..HOPS * HOP_FRAMES).map(|_| rng.uniform(-0.5..=0.5)).collect();
    let mut noise_partials = PartialSet::new(Grid::default());
    let mut heard = nsgt();
    heard.listen(&noise[..2 * FFT_FRAMES]);
    noise_partials.fill_from_spectrum(heard.power());
    let landscape = Landscape::from_partials(&config, chord.iter().copied()).unwrap();

    table.row("whole hop, noise", || {
        let mut listener = listener();
        let peaks = format!("{} partials", noise_partials.partials().len());
        beside_fft(hops(&noise, move |hop| listener.listen(hop))).quality(peaks)
    });
    table.row("NSGT", || {
        let mut nsgt = nsgt();
        beside_fft(hops(&noise, move |hop| nsgt.listen(hop)))
    });
    table.row("peaks", || {
        let mut sound = noise_partials.clone();
        let power = heard.power();
        beside_fft(Work::without_sound(1, move || black_box(&mut sound).fill_from_spectrum(power)))
    });
    let sound = &noise_partials;
    table.row("roughness", || {
        let mut roughness = Roughness::new(Grid::default());
        beside_fft(Work::without_sound(1, move || black_box(&mut roughness).measure(sound)))
    });
    table.row("harmonicity", || {
        let mut harmonicity = Harmonicity::new(Grid::default(), &config.harmonicity).unwrap();
        beside_fft(Work::without_sound(1, move || black_box(&mut harmonicity).measure(sound)))
    });
    table.row("set-up", || beside_fft(call(listener)).quality("may take 1,400 FFTs".into()));

    let (chord, landscape) = (&chord, &landscape);
    table.row("landscape of 40 listed partials", || {
        let mut surveyor = Surveyor::new(&config).unwrap();
        Row::new(call(move || surveyor.survey(chord.iter().copied()).total_roughness()))
    });
    table.row("score of 40 listed partials", || {
        let mut scorer = Scorer::new();
        Row::new(call(move || scorer.score(chord.iter().copied())))
    });
    table.row("snapshot", || {
        let mut snapshot = landscape.clone();
        Row::new(call(move || black_box(&mut snapshot).clone_from(landscape)))
    });
    table.row("consonance at a pitch", || {
        Row::new(call(|| landscape.consonance_at(black_box(441.0))))
    });
    table.row("draw from two octaves", || {
        Row::new(call(move || landscape.pitches(220.0..=880.0).draw(&mut rng, 20.0)))
    });
}

fn call<'a, T>(mut work: impl FnMut() -> T + 'a) -> Work<'a> {
    Work::without_sound(1, move || drop(black_box(work())))
}

/// Times `listen` on one hop of `audio` after another.
fn hops<'a>(audio: &'a [f32], mut listen: impl FnMut(&[f32]) -> usize + 'a) -> Work<'a> {
    let mut hops = audio.chunks(HOP_FRAMES).cycle();
    call(move || assert_eq!(listen(hops.next().unwrap()), 1))
}

/// The FFT destroys its input, but silence stays silence, so it is spared refilling it.
fn beside_fft(ours: Work<'_>) -> Row<'_> {
    let fft = RealFftPlanner::<f32>::new().plan_fft_forward(FFT_FRAMES);
    let (mut input, mut output) = (fft.make_input_vec(), fft.make_output_vec());
    let mut scratch = fft.make_scratch_vec();
    let peer = call(move || {
        fft.process_with_scratch(black_box(&mut input), black_box(&mut output), &mut scratch)
    });
    Row::new(ours).against("realfft of 16384", peer)
}
