//! The functions that say on which pitches agents are born.

use super::{binder::Binder, call::Call};
use crate::{Placement, species::HZ};
use alloc::string::ToString;
use core::any::TypeId;
use dsp_core::music::Note;
use rhai::Dynamic;

/// A placement, and the root that its `range` multiplies.
#[derive(Clone, Copy, Debug)]
struct Strategy {
    placement: Placement,
    root_hz: Option<f32>,
    spacing_erb: f32,
}

type Between = fn(f32, f32) -> Placement;

const PLACEMENTS: [(&str, Between); 3] = [
    ("consonance_density", |a, b| Placement::random_consonant(a.min(b)..=a.max(b))),
    ("random_log", |a, b| Placement::random(a.min(b)..=a.max(b))),
    ("linear", Placement::linear),
];

pub(super) fn register(functions: &mut Binder<'_>) {
    const A_STRATEGY: &str = "a strategy, such as consonance(220)";
    functions.engine.register_type_with_name::<Strategy>("Strategy");
    for (name, between) in PLACEMENTS {
        functions.function(name, 2, move |call, _, args| {
            let placement = between(call.within(&args[0], HZ)?, call.within(&args[1], HZ)?);
            Ok(Strategy { placement, root_hz: None, spacing_erb: 1.0 })
        });
    }
    functions.function("consonance", 1, move |call, _, args| {
        let root_hz = call.within(&args[0], HZ)?;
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
        let spacing_erb = call.within(&args[1], 0.0..=40.0)?;
        Ok(Strategy { spacing_erb, ..call.cast(&args[0], A_STRATEGY)? })
    });
    functions.fixed("place", 1, |call, blueprint, args| {
        let Strategy { placement, spacing_erb, .. } = call.cast(&args[0], A_STRATEGY)?;
        blueprint.place(placement.with_spacing_erb(spacing_erb));
        Ok(())
    });
    functions.function("note", 1, |call, _, args| match args[0].to_string().parse::<Note>() {
        Ok(note) => Ok(f64::from(note.hz())),
        Err(error) => call.fail(&error.to_string()),
    });
}
