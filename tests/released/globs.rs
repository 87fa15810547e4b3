//! Two glob imports collide when a name that one module exports appears in another.
#![deny(ambiguous_glob_imports)]

/// Every module of the release at once.
#[allow(ambiguous_glob_reexports, unreachable_pub, unused_imports)]
mod all {
    pub use dspkit::analysis::{meter::*, notes::*, *};
    pub use dspkit::arrange::{preset::*, score::*, track::*, *};
    pub use dspkit::gesture::{curve::*, *};
    pub use dspkit::io::{
        config::*, decode::*, host::*, midi::*, offline::*, output::*, plot::*, wav::*,
    };
    pub use dspkit::life::{script::*, species::*, *};
    pub use dspkit::particles::{breakpoints::*, *};
    pub use dspkit::psychoacoustics::{erb::*, roughness::*, *};
    pub use dspkit::synth::{generator::*, instrument::*, poly::*, rack::*, struck::*, *};
    pub use dspkit::{block::*, combinator::*, config::*, delay::*, distortion::*, dynamics::*};
    pub use dspkit::{filter::*, math::*, modulation::*, music::*, oscillator::*, prelude::*};
    pub use dspkit::{in_tune::*, reverb::*, stereo::*, track::*, units::*, *};
}

// Each type that only one module of the release exported. A second export makes it ambiguous.
#[expect(unused_imports, reason = "that they resolve is the test")]
use all::{
    Acid, Adsr, AgentState, Amplitude, Analyzer, Antialiasing, Archetype, Arp, Articulation,
    AtomicFile, Axis, Band, BandShares, Bar, Biquad, BiquadShape, BitCrusher, Blocks, Body,
    BodyControl, Bounce, BuiltIn, Burst, Canvas, Chain, ChordQuality, Clap, Clean, ClipShape,
    Clipper, ClockRate, Cloud, Compressor, ConfigError, Context, Controlled, Controls, Crossover,
    CueSheet, CueStream, Curves, Custom, DcBlocker, DecayCurve, Decoder, Defaults, Delay,
    DelayLine, DensityFn, Destination, Diagnostic, DissonanceCurve, Document, Doubled, Doubling,
    Drone, Drum, DualMono, Ear, Echo, EchoConfig, Ecosystem, Effect, Emission, EndlessSource,
    Entrainment, EnvSource, Euclid, Event, Exponential, Fault, Field, Figure, Filter, FilterCurves,
    FilterType, Flux, FmBass, Foresight, Gain, Generator, Genotype, Gesture, Grain, GrainBank,
    Grid, Group, Haas, Harmonicity, HarmonicityConfig, Hats, HearingConfig, HearingWorker, HeatMap,
    Heredity, Hoover, Instrument, Karplus, Key, Kick, Kick808, Ladder, LadderBank, Landscape,
    LandscapeGuide, Law, Laws, Levels, Lfo, LfoShape, Lifecycle, Limiter, Line, Listener,
    LoudnessError, LoudnessMeter, Marker, Match, MatchError, Material, Melody, Message, Metabolism,
    Metadata, Metal, Meter, MixBand, ModMatrix, Modal, Mode, Moment, MonoReader, Noise, NoiseType,
    NoteReport, NoteSet, Nsgt, NsgtConfig, OnePole, OnsetBand, Options, Oscillator, OscillatorBank,
    Output, Overview, Pad, Palette, Pan, Panel, Panned, Param, ParamValue, ParseError, Partial,
    PartialSet, Particle, ParticleConfig, Pattern, PatternSeed, Peak, PerceptionControl,
    Percussive, Phase, PhaseRatios, Phases, Phonation, PhonationControl, PitchClass, PitchControl,
    PitchGuide, PitchMode, PitchSearch, PitchTarget, Placement, Plan, PlayedNote, PolyBlep,
    PolySynth, Position, Preset, Problem, Processor, Quality, Rack, RackConfig, Ramp, RangeError,
    Reading, Reese, Report, Resolution, Resonator, Reverb, ReverbConfig, Rhythm, Rhythms, Rng,
    RollingBass, Roughness, Rumble, SampleRate, Saturation, Scale, Scenario, Scene, ScoreMeter,
    Scorer, Script, Seed, Sequence, Setting, Sh101, Sidechain, SlotConfig, Smoother, Snare, Song,
    SongPlayer, Sound, Source, Species, Spectrum, SpectrumMeter, Statistics, Stem,
    StereoCompressor, StereoEffect, StereoReader, StereoSource, Sub, Supersaw, Surveyor, Svf,
    Swarm, SweepRate, Tags, Take, Tempo, TempoChange, Texture, TextureCurves, Timbre, Timeline,
    TopBass, Track, TruePeakMeter, Unguided, Update, VocalChop, Warning, Waveform, WriteError,
    Writer,
};
