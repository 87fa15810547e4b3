//! A Rhai engine that can do nothing but compute, and only so much of that.

use super::blueprint::{Blueprint, PRESETS};
use super::{call::Outcome, stage::Stage};
use alloc::{collections::BTreeSet, format};
use core::cell::{Cell, RefCell};
use rhai::{Dynamic, Engine, EvalAltResult, Position};

const MAX_OPERATIONS: u64 = 1_000_000;
const MAX_ITEMS: usize = 2048;
const MAX_STRING_BYTES: usize = 16_384;
const MAX_VARIABLES: usize = 512;
const MAX_CALL_DEPTH: usize = 24;
const MAX_NESTING: usize = 64;
const MAX_CAPTURES: usize = 1024;

pub(super) fn engine(stage: &Stage, keep_going: impl Fn() -> bool + 'static) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS)
        .set_max_string_size(MAX_STRING_BYTES)
        .set_max_variables(MAX_VARIABLES)
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_expr_depths(MAX_NESTING, MAX_NESTING)
        .disable_symbol("eval")
        // What a function is curried with escapes the limits on size.
        .disable_symbol("curry");
    limit_work(&mut engine, keep_going);
    watch_variables(&mut engine);

    let (printer, debugger) = (stage.clone(), stage.clone());
    engine.on_print(move |line| printer.print(line));
    engine.on_debug(move |line, _, _| debugger.print(line));

    let no_sleep = || -> Outcome<()> { Err("a script cannot sleep; use wait(seconds)".into()) };
    engine.register_fn("sleep", move |_: i64| no_sleep());
    engine.register_fn("sleep", move |_: f64| no_sleep());
    // It is `eval` by another name, and it starts the depth of calls afresh.
    engine.register_fn("parse_json", |_: &str| -> Outcome<()> {
        Err("a script cannot parse JSON; write a map, such as #{ hz: 220 }".into())
    });
    engine
}

/// Rhai's own count forgets what a closure does when Rust calls it, as `play` and `map` do.
fn limit_work(engine: &mut Engine, keep_going: impl Fn() -> bool + 'static) {
    let operations = Cell::new(0);
    engine.on_progress(move |_| {
        operations.set(operations.get() + 1);
        if operations.get() > MAX_OPERATIONS {
            let cause =
                format!("the script takes over {MAX_OPERATIONS} operations; is a loop endless?");
            return Some(cause.into());
        }
        (operations.get().is_multiple_of(64) && !keep_going())
            .then(|| "the script takes too long; is a loop endless?".into())
    });
}

/// Shows the presets to functions, which have no outer scope, and limits what Rhai does not: how
/// much closures capture, and how far a map grows by assignment.
fn watch_variables(engine: &mut Engine) {
    // Each captured variable has a cell of its own, and freed cells are used again, so their
    // addresses count about as many as are alive.
    let cells = RefCell::new(BTreeSet::new());
    #[expect(deprecated, reason = "Rhai marks this hook as liable to change, not as going")]
    engine.on_var(move |name, _, context| {
        let Some(value) = context.scope().get(name) else {
            let preset = PRESETS.iter().find(|(preset, _)| *preset == name);
            return Ok(preset.map(|(_, species)| Dynamic::from(Blueprint::new(species()))));
        };
        let nests = |value: &&Dynamic| value.is_map() || value.is_array();
        for value in [Some(value), context.this_ptr()].into_iter().flatten().filter(nests) {
            context.engine().ensure_data_size_within_limits(value)?;
        }
        if let Some(cell) = value.read_lock::<Dynamic>().filter(|_| value.is_shared()) {
            cells.borrow_mut().insert(core::ptr::from_ref::<Dynamic>(&cell).addr());
        }
        if cells.borrow().len() > MAX_CAPTURES {
            let cause = format!("closures hold over {MAX_CAPTURES} variables; keep fewer");
            return Err(EvalAltResult::ErrorTerminated(cause.into(), Position::NONE).into());
        }
        Ok(None)
    });
}
