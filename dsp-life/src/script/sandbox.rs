//! A Rhai engine that can do nothing but compute, and only so much of that.

use super::stage::{Outcome, Stage};
use alloc::{collections::BTreeSet, format};
use core::cell::RefCell;
use rhai::{Dynamic, Engine};

pub(super) const MAX_OPERATIONS: u64 = 1_000_000;
const MAX_ITEMS: usize = 2048;
const MAX_STRING_BYTES: usize = 16_384;
const MAX_VARIABLES: usize = 512;
const MAX_CALL_DEPTH: usize = 24;
const MAX_NESTING: usize = 64;
const MAX_CAPTURES: usize = 1024;

pub(super) fn engine(stage: &Stage, keep_going: impl Fn() -> bool + 'static) -> Engine {
    let mut engine = Engine::new();
    engine
        .set_max_operations(MAX_OPERATIONS)
        .set_max_array_size(MAX_ITEMS)
        .set_max_map_size(MAX_ITEMS)
        .set_max_string_size(MAX_STRING_BYTES)
        .set_max_variables(MAX_VARIABLES)
        .set_max_call_levels(MAX_CALL_DEPTH)
        .set_max_expr_depths(MAX_NESTING, MAX_NESTING)
        .disable_symbol("eval")
        // What a function is curried with escapes the limits on size.
        .disable_symbol("curry");
    engine.on_progress(move |operations| {
        (operations % 64 == 0 && !keep_going())
            .then(|| "the script takes too long; is a loop endless?".into())
    });

    let (printer, debugger) = (stage.clone(), stage.clone());
    engine.on_print(move |line| printer.print(line));
    engine.on_debug(move |line, _, _| debugger.print(line));

    let no_sleep = || -> Outcome<()> { Err("a script cannot sleep; use wait(seconds)".into()) };
    engine.register_fn("sleep", move |_: i64| no_sleep());
    engine.register_fn("sleep", move |_: f64| no_sleep());

    // So does what a closure captures. Each captured variable has a cell of its own, and freed
    // cells are used again, so their addresses count about as many as are alive.
    let cells = RefCell::new(BTreeSet::new());
    #[expect(deprecated, reason = "Rhai marks this hook as liable to change, not as going")]
    engine.on_var(move |name, _, context| {
        let captured = context.scope().get(name).filter(|value| value.is_shared());
        if let Some(cell) = captured.and_then(Dynamic::read_lock::<Dynamic>) {
            cells.borrow_mut().insert(core::ptr::from_ref::<Dynamic>(&cell).addr());
        }
        if cells.borrow().len() > MAX_CAPTURES {
            return Err(format!("closures hold over {MAX_CAPTURES} variables; keep fewer").into());
        }
        Ok(None)
    });
    engine
}
