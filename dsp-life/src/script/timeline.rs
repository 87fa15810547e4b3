//! The functions that place agents, move time on and change the world.

use super::knobs::{Blueprint, Methods};
use super::stage::{Call, Outcome, Stage};
use crate::{Group, Law, Placement, Scenario, species::HZ};
use alloc::{format, string::ToString, vec::Vec};
use core::any::TypeId;
use dsp_core::{Seed, music::Note};
use rhai::{Array, Dynamic, Engine, FnPtr, NativeCallContext};

/// A placement, and the root that its `range` multiplies.
#[derive(Clone, Copy, Debug)]
struct Strategy {
    placement: Placement,
    root_hz: Option<f32>,
    spacing_erb: f32,
}

type Between = fn(f32, f32) -> Placement;

const PLACEMENTS: [(&str, Between); 3] = [
    ("consonance_density", |a, b| Placement::by_consonance(a.min(b)..=a.max(b))),
    ("random_log", |a, b| Placement::random(a.min(b)..=a.max(b))),
    ("linear", Placement::linear),
];

type Legislate = fn(f32) -> Law;

const LAWS: [(&str, Legislate); 6] = [
    ("set_harmonicity_mirror_weight", Law::MirrorWeight),
    ("set_roughness_k", Law::RoughnessK),
    ("set_harmonic_limit", |limit| Law::HarmonicLimit(limit.round() as u32)),
    ("set_global_coupling", Law::Coupling),
    ("set_vitality", Law::Vitality),
    ("set_pulse", Law::PulseHz),
];

pub(super) fn register(engine: &mut Engine, stage: &Stage) {
    let mut functions = Methods { engine, stage };
    register_placements(&mut functions);
    register_time(&mut functions);
    register_world(&mut functions);
}

impl Methods<'_> {
    /// Registers a function that takes arguments of any type, and checks them itself.
    fn function<T: Clone + 'static>(
        &mut self,
        name: &str,
        arity: usize,
        body: impl Fn(&Call<'_>, &NativeCallContext<'_>, &[Dynamic]) -> Outcome<T> + 'static,
    ) {
        let (stage, types) = (self.stage.clone(), alloc::vec![TypeId::of::<Dynamic>(); arity]);
        self.engine.register_raw_fn(name, types, move |context, args| {
            let args: Vec<_> = args.iter().map(|arg| arg.flatten_clone()).collect();
            body(&Call::new(&stage, &context), &context, &args)
        });
    }
}

fn cast<T: Clone + 'static>(call: &Call<'_>, value: &Dynamic, wanted: &str) -> Outcome<T> {
    value.clone().try_cast().map_or_else(|| call.fail(&format!("give {wanted}")), Ok)
}

fn register_placements(functions: &mut Methods<'_>) {
    const A_STRATEGY: &str = "a strategy, such as consonance(220)";
    let hz = |call: &Call<'_>, value: &Dynamic| -> Outcome<f32> {
        Ok(call.clamp(call.number(value)? as f32, HZ))
    };
    functions.engine.register_type_with_name::<Strategy>("Strategy");
    for (name, between) in PLACEMENTS {
        functions.function(name, 2, move |call, _, args| {
            let placement = between(hz(call, &args[0])?, hz(call, &args[1])?);
            Ok(Strategy { placement, root_hz: None, spacing_erb: 1.0 })
        });
    }
    functions.function("consonance", 1, move |call, _, args| {
        let root_hz = hz(call, &args[0])?;
        let placement = Placement::consonant(root_hz..=(4.0 * root_hz).min(*HZ.end()));
        Ok(Strategy { placement, root_hz: Some(root_hz), spacing_erb: 1.0 })
    });
    // Rhai has a `range` of three numbers, which this must not hide.
    let (stage, any) = (functions.stage.clone(), TypeId::of::<Dynamic>());
    let types = [TypeId::of::<Strategy>(), any, any];
    functions.engine.register_raw_fn("range", types, move |context, args| {
        let (call, strategy) = (Call::new(&stage, &context), args[0].clone_cast::<Strategy>());
        let Some(root_hz) = strategy.root_hz else {
            return call.fail("only consonance(root) has a range of multiples");
        };
        let [a, b] = [call.number(args[1])?, call.number(args[2])?];
        let [low, high] = [a.min(b), a.max(b)].map(|ratio| call.clamp(ratio as f32 * root_hz, HZ));
        Ok(Strategy { placement: Placement::consonant(low..=high), ..strategy })
    });
    functions.function("min_dist", 2, |call, _, args| {
        let spacing_erb = call.clamp(call.number(&args[1])? as f32, 0.0..=40.0);
        Ok(Strategy { spacing_erb, ..cast(call, &args[0], A_STRATEGY)? })
    });
    functions.fixed("place", 1, |call, blueprint, args| {
        let Strategy { placement, spacing_erb, .. } = cast(call, &args[0], A_STRATEGY)?;
        blueprint.place(placement.with_spacing_erb(spacing_erb));
        Ok(())
    });
    functions.function("note", 1, |call, _, args| match args[0].to_string().parse::<Note>() {
        Ok(note) => Ok(f64::from(note.hz())),
        Err(error) => call.fail(&error.to_string()),
    });
}

fn register_time(functions: &mut Methods<'_>) {
    const A_CLOSURE: &str = "a closure, such as || { wait(1); }";
    functions.function("create", 2, |call, _, args| {
        let blueprint: Blueprint = cast(call, &args[0], "a species first, such as sine")?;
        call.stage.draft(call, blueprint, call.whole(&args[1], 0..=Scenario::MAX_AGENTS)?)
    });
    functions.function("flush", 0, |call, _, _| {
        call.stage.flush();
        Ok(())
    });
    functions.function("wait", 1, |call, _, args| {
        let seconds = call.number(&args[0])?;
        call.stage.flush();
        call.check(call.stage.scenario().wait(seconds))
    });
    functions.function("release", 1, |call, _, args| {
        call.stage.release(cast::<Group>(call, &args[0], "a group, as create returns")?);
        Ok(())
    });
    for arity in 1..=7 {
        functions.function("play", arity, |call, context, args| {
            let body: FnPtr = cast(call, &args[0], A_CLOSURE)?;
            let args: Array = match &args[1..] {
                [list] if list.is_array() => list.clone().cast(),
                args => args.into(),
            };
            call.stage.scope(|| body.call_raw(context, None, args))
        });
    }
    functions.function("scene", 2, |call, context, args| {
        let body: FnPtr = cast(call, &args[1], A_CLOSURE)?;
        let start_s = call.stage.scenario().time_s();
        call.stage.scope(|| body.call_raw(context, None, []))?;
        call.check(call.stage.scenario().name_since(start_s, &args[0].to_string()))
    });
    functions.function("parallel", 1, |call, context, args| {
        let start_s = call.stage.scenario().time_s();
        let mut end_s = start_s;
        for branch in cast::<Array>(call, &args[0], "a list of closures")? {
            let body: FnPtr = cast(call, &branch.flatten(), "a list of closures")?;
            call.stage.scenario().seek(start_s);
            call.stage.scope(|| body.call_raw(context, None, []))?;
            end_s = end_s.max(call.stage.scenario().time_s());
        }
        call.stage.scenario().seek(end_s);
        Ok(())
    });
}

fn register_world(functions: &mut Methods<'_>) {
    for (name, law) in LAWS {
        functions.function(name, 1, move |call, _, args| {
            let value = call.number(&args[0])? as f32;
            let law = law(call.clamp(value, law(value).value().1));
            call.check(call.stage.scenario().set(law))
        });
    }
    functions.function("seed", 1, |call, _, args| {
        let seed = args[0].as_int().or_else(|_| call.number(&args[0]).map(|x| x as i64))?;
        call.stage.scenario().set_seed(Seed(seed as u64));
        Ok(())
    });
    functions.function("reverb", 2, |call, _, args| {
        let decay_s = call.clamp(call.number(&args[0])? as f32, 0.1..=60.0);
        let mix = call.clamp(call.number(&args[1])? as f32, 0.0..=1.0);
        call.check(call.stage.scenario().set_reverb(decay_s, mix))
    });
}
