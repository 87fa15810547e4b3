//! The methods of species and of groups.

use super::stage::{Call, Outcome, Stage};
use crate::species::{
    Articulation, Entrainment, Envelope, Heredity, Lifecycle, Metabolism, PitchMode, Series,
};
use crate::{Group, Phonation, Placement, Scenario, Species, Update};
use alloc::vec::Vec;
use core::any::TypeId;
use rhai::{Dynamic, Engine};

/// A species as a script sees it, where the order of calls should not matter.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Blueprint {
    species: Species,
    pub(super) placement: Placement,
    /// `free()` was called, which outranks the lock of `freq` and `place`.
    is_free: bool,
    /// The phonation is "decay", which brings a lifecycle unless another is given.
    dies_away: bool,
    initial_energy: Option<f32>,
}

impl Blueprint {
    pub(super) fn species(&self) -> Species {
        let mut species = self.species;
        if self.is_free {
            species.pitch.mode = PitchMode::Free;
        }
        if self.dies_away && species.lifecycle == Lifecycle::Endless {
            let half_life_s = species.note_shape().decay_s.max(0.05);
            species.lifecycle = Lifecycle::Decay { initial_energy: 1.0, half_life_s };
        }
        if let Lifecycle::Decay { initial_energy, .. }
        | Lifecycle::Sustain(Metabolism { initial_energy, .. }) = &mut species.lifecycle
        {
            *initial_energy = self.initial_energy.unwrap_or(1.0);
        }
        species
    }

    pub(super) fn place(&mut self, placement: Placement) {
        (self.placement, self.species) = (placement, self.species.locked());
    }

    fn update(&mut self, update: Update) {
        update.apply(&mut self.species);
        match update {
            Update::Hz(_) => self.placement = Placement::home(),
            Update::Free => self.is_free = true,
            Update::Pan(_) if self.species.body.spread == Species::default().body.spread => {
                self.species.body.spread = 0.0;
            }
            _ => {}
        }
    }
}

pub(super) fn presets() -> [(&'static str, Blueprint); 5] {
    [
        ("sine", Species::sine()),
        ("harmonic", Species::harmonic()),
        ("saw", Species::saw()),
        ("square", Species::square()),
        ("noise", Species::noise()),
    ]
    .map(|(name, species)| (name, Blueprint { species, ..Blueprint::default() }))
}

type Live = fn(f32) -> Update;
type Setter = fn(&mut Species, f32);

/// The methods that living agents take too, with an update for each argument.
const LIVE: &[(&str, &[Live])] = &[
    ("amp", &[Update::Amp]),
    ("freq", &[Update::Hz]),
    ("timbre", &[Update::Brightness, Update::Width]),
    ("brightness", &[Update::Brightness]),
    ("inharmonic", &[Update::Inharmonic]),
    ("width", &[Update::Width]),
    ("motion", &[Update::Motion]),
    ("pan", &[Update::Pan]),
];

/// The numbers that are fixed at birth, with a setter for each argument.
const FIXED: &[(&str, &[Setter])] = &[
    ("spread", &[|s, x| s.body.spread = x]),
    ("comb", &[|s, x| s.body.genotype.comb = x]),
    ("damping", &[|s, x| s.body.genotype.damping = x]),
    ("jitter", &[|s, x| s.body.genotype.jitter = x]),
    ("vibrato", &[|s, x| s.body.genotype.vibrato_hz = x, |s, x| s.body.genotype.vibrato_depth = x]),
    ("range_oct", &[|s, x| s.pitch.range_octaves = x]),
    ("gravity", &[|s, x| s.pitch.gravity = x]),
    ("exploration", &[|s, x| s.pitch.exploration = x]),
    ("persistence", &[|s, x| s.pitch.persistence = x]),
    ("crowding", &[|s, x| s.pitch.crowding = x]),
    ("decide_every", &[|s, x| s.pitch.decision_s = x]),
    ("adaptation", &[|s, x| s.perception.adaptation = x]),
    ("novelty_bias", &[|s, x| s.perception.novelty_bias = x]),
    ("self_focus", &[|s, x| s.perception.self_focus = x]),
    ("density", &[|s, x| s.phonation.density = x]),
    ("beat_sync", &[|s, x| s.phonation.sync = x]),
    ("legato", &[|s, x| s.phonation.legato = x]),
    ("sociality", &[|s, x| s.phonation.sociality = x]),
    (
        "adsr",
        &[
            |s, x| envelope(s).attack_s = x,
            |s, x| envelope(s).decay_s = x,
            |s, x| envelope(s).sustain = x,
            |s, x| envelope(s).release_s = x,
        ],
    ),
    ("duration", &[|s, duration_s| s.articulation = Articulation::Sequenced { duration_s }]),
    ("sway", &[|s, sway| s.articulation = Articulation::Drone { sway }]),
    ("throb", &[|s, x| entrain(s, |e| e.throb = x)]),
    ("rhythm_freq", &[|s, x| entrain(s, |e| e.rhythm_hz = Some(x))]),
    (
        "sensitivity",
        &[
            |s, x| entrain(s, |e| e.delta = x),
            |s, x| entrain(s, |e| e.theta = x),
            |s, x| entrain(s, |e| e.alpha = x),
            |s, x| entrain(s, |e| e.beta = x),
        ],
    ),
    ("half_life", &[|s, x| s.lifecycle = Lifecycle::Decay { initial_energy: 1.0, half_life_s: x }]),
    ("metabolism", &[|s, x| sustain(s, |m| m.drain_per_s = x)]),
    ("recharge", &[|s, x| sustain(s, |m| m.recharge = x)]),
    ("action_cost", &[|s, x| sustain(s, |m| m.action_cost = x)]),
    ("lifespan", &[|s, x| sustain(s, |m| m.lifespan_s = Some(x))]),
    ("breed_every", &[|s, x| heredity(s).interval_s = x]),
    ("mutation", &[|s, x| heredity(s).mutation = x]),
];

fn envelope(species: &mut Species) -> &mut Envelope {
    let shape = species.note_shape();
    species.envelope.insert(shape)
}

fn heredity(species: &mut Species) -> &mut Heredity {
    species.heredity.get_or_insert(Heredity::up_to(8))
}

fn entrain(species: &mut Species, change: impl FnOnce(&mut Entrainment)) {
    let mut entrainment = match species.articulation {
        Articulation::Entrain(entrainment) => entrainment,
        _ => Entrainment::default(),
    };
    change(&mut entrainment);
    species.articulation = Articulation::Entrain(entrainment);
}

fn sustain(species: &mut Species, change: impl FnOnce(&mut Metabolism)) {
    let mut metabolism = match species.lifecycle {
        Lifecycle::Sustain(metabolism) => metabolism,
        _ => Metabolism::default(),
    };
    change(&mut metabolism);
    species.lifecycle = Lifecycle::Sustain(metabolism);
}

pub(super) fn register(engine: &mut Engine, stage: &Stage) {
    engine
        .register_type_with_name::<Blueprint>("Species")
        .register_type_with_name::<Group>("Group");
    engine.register_fn("derive", |blueprint: Blueprint| blueprint);
    let mut methods = Methods { engine, stage };

    for &(name, updates) in LIVE {
        methods.live(name, updates.len(), move |call, args| {
            let clamped = |(update, arg): (&Live, _)| {
                let (value, range) = update(call.number(arg)? as f32).value();
                Ok(update(call.clamp(value, range)))
            };
            updates.iter().zip(args).map(clamped).collect()
        });
    }
    methods.live("free", 0, |_, _| Ok([Update::Free].into()));

    for &(name, setters) in FIXED {
        methods.fixed(name, setters.len(), move |call, Blueprint { species, .. }, args| {
            for (set, arg) in setters.iter().zip(args) {
                let value = call.number(arg)? as f32;
                set(species, value);
                // The species knows its own ranges.
                if let Some(range) = species.validate().err().and_then(|e| e.range().copied()) {
                    set(species, call.clamp(value, range.min as f32..=range.max as f32));
                }
            }
            Ok(())
        });
    }
    register_choices(&mut methods);
}

fn register_choices(methods: &mut Methods<'_>) {
    use alloc::string::ToString;
    methods.fixed("phonation", 1, |call, blueprint, args| {
        let kinds = [
            ("hold", (Phonation::Hold, false)),
            ("decay", (Phonation::Interval, true)),
            ("grain", (Phonation::Field, false)),
            ("interval", (Phonation::Interval, false)),
            ("clock", (Phonation::Clock, false)),
            ("none", (Phonation::None, false)),
        ];
        (blueprint.species.phonation.kind, blueprint.dies_away) =
            call.choice(&args[0].to_string(), &kinds)?;
        Ok(())
    });
    methods.fixed("brain", 1, |call, Blueprint { species, .. }, args| {
        let brains = [
            (
                "entrain",
                Articulation::Entrain(Entrainment { throb: 0.5, ..Entrainment::default() }),
            ),
            ("seq", Articulation::Sequenced { duration_s: 1.0 }),
            ("drone", Articulation::Drone { sway: 0.3 }),
        ];
        let brain = call.choice(&args[0].to_string(), &brains)?;
        // Settings that were already made for this brain stay.
        let is_same =
            core::mem::discriminant(&brain) == core::mem::discriminant(&species.articulation);
        if !is_same || species.articulation == Articulation::default() {
            species.articulation = brain;
        }
        Ok(())
    });
    methods.fixed("mode", 1, |call, blueprint, args| {
        let series = [("harmonic", Series::Harmonic), ("metallic", Series::Metallic)];
        blueprint.species.body.genotype.series = call.choice(&args[0].to_string(), &series)?;
        Ok(())
    });
    methods.fixed("perception", 1, |call, blueprint, args| {
        let switch = [("true", true), ("false", false)];
        blueprint.species.perception.enabled = call.choice(&args[0].to_string(), &switch)?;
        Ok(())
    });
    methods.fixed("deaf", 0, |_, blueprint, _| {
        blueprint.species.perception.deaf = true;
        Ok(())
    });
    methods.fixed("energy", 1, |call, blueprint, args| {
        blueprint.initial_energy = Some(call.clamp(call.number(&args[0])? as f32, 0.0..=1.0));
        Ok(())
    });
    methods.fixed("breed", 1, |call, blueprint, args| {
        let most = call.whole(&args[0], 1..=Scenario::MAX_AGENTS)?;
        heredity(&mut blueprint.species).max_population = most;
        Ok(())
    });
}

/// Registers a method on species and on groups at once.
pub(super) struct Methods<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) stage: &'a Stage,
}

impl Methods<'_> {
    fn live(
        &mut self,
        name: &str,
        arity: usize,
        updates: impl Fn(&Call<'_>, &[Dynamic]) -> Outcome<Vec<Update>> + Copy + 'static,
    ) {
        self.add(
            name,
            arity,
            move |call, blueprint, args| {
                updates(call, args)?.into_iter().for_each(|update| blueprint.update(update));
                Ok(())
            },
            move |call, group, args| {
                let mut updates = updates(call, args)?.into_iter();
                updates.try_for_each(|update| call.stage.update(call, group, update))
            },
        );
    }

    pub(super) fn fixed(
        &mut self,
        name: &str,
        arity: usize,
        edit: impl Fn(&Call<'_>, &mut Blueprint, &[Dynamic]) -> Outcome<()> + Copy + 'static,
    ) {
        self.add(name, arity, edit, |call, _, _| {
            call.warn("this is fixed at birth, so it does nothing; set it before wait or flush");
            Ok(())
        });
    }

    fn add(
        &mut self,
        name: &str,
        arity: usize,
        edit: impl Fn(&Call<'_>, &mut Blueprint, &[Dynamic]) -> Outcome<()> + Copy + 'static,
        when_live: impl Fn(&Call<'_>, Group, &[Dynamic]) -> Outcome<()> + Copy + 'static,
    ) {
        for receiver in [TypeId::of::<Blueprint>(), TypeId::of::<Group>()] {
            let mut types = alloc::vec![TypeId::of::<Dynamic>(); 1 + arity];
            types[0] = receiver;
            let stage = self.stage.clone();
            self.engine.register_raw_fn(name, types, move |context, args| {
                let call = Call::new(&stage, &context);
                let args: Vec<_> = args.iter().map(|arg| arg.flatten_clone()).collect();
                let Some(group) = args[0].clone().try_cast::<Group>() else {
                    let mut blueprint = args[0].clone().cast::<Blueprint>();
                    edit(&call, &mut blueprint, &args[1..])?;
                    return Ok(Dynamic::from(blueprint));
                };
                if let Some(mut blueprint) = stage.blueprint(group) {
                    edit(&call, &mut blueprint, &args[1..])?;
                    stage.redraft(group, blueprint);
                } else {
                    when_live(&call, group, &args[1..])?;
                }
                Ok(Dynamic::from(group))
            });
        }
    }
}
