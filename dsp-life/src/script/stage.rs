//! The scenario that a script is building, with its drafts and scopes.

use super::{Diagnostic, Script, knobs::Blueprint};
use crate::{Group, Placement, Scenario, Update};
use alloc::{boxed::Box, format, rc::Rc, string::String, vec::Vec};
use core::cell::{RefCell, RefMut};
use core::ops::RangeInclusive;
use dsp_core::config::ConfigError;
use rhai::{Dynamic, EvalAltResult, NativeCallContext, Position};

pub(super) type Outcome<T> = Result<T, Box<EvalAltResult>>;

const MAX_MESSAGES: usize = 100;

#[derive(Default)]
struct Records {
    scenario: Scenario,
    /// For each group, where it was created, and its blueprint while it is a draft.
    groups: Vec<(Position, Option<Box<Blueprint>>)>,
    /// No group before this one is a draft.
    first_draft: usize,
    warnings: Vec<Diagnostic>,
    printed: Vec<String>,
}

/// A handle that every function of a script shares.
#[derive(Clone, Default)]
pub(super) struct Stage(Rc<RefCell<Records>>);

impl Stage {
    pub(super) fn scenario(&self) -> RefMut<'_, Scenario> {
        RefMut::map(self.0.borrow_mut(), |records| &mut records.scenario)
    }

    pub(super) fn print(&self, line: &str) {
        let printed = &mut self.0.borrow_mut().printed;
        if printed.len() < MAX_MESSAGES {
            printed.push(line.into());
        }
    }

    fn warn(&self, at: Position, cause: &str) {
        let (warnings, new) = (&mut self.0.borrow_mut().warnings, Diagnostic::new(at, cause));
        let is_known = warnings.iter().any(|old| (old.line, old.column) == (new.line, new.column));
        if warnings.len() < MAX_MESSAGES && !is_known {
            warnings.push(new);
        }
    }

    /// A draft takes its place in the timeline at once, so that it keeps its order among laws.
    pub(super) fn draft(
        &self,
        call: &Call<'_>,
        blueprint: Blueprint,
        count: u32,
    ) -> Outcome<Group> {
        let species = blueprint.species();
        let group = call.check(self.scenario().create(&species, count, Placement::home()))?;
        self.0.borrow_mut().groups.push((call.at, Some(Box::new(blueprint))));
        Ok(group)
    }

    pub(super) fn blueprint(&self, group: Group) -> Option<Blueprint> {
        self.0.borrow().groups[group.0].1.as_deref().copied()
    }

    pub(super) fn redraft(&self, group: Group, blueprint: Blueprint) {
        let mut records = self.0.borrow_mut();
        records.groups[group.0].1 = Some(Box::new(blueprint));
        let plan = &mut records.scenario.groups[group.0];
        (plan.species, plan.placement) = (blueprint.species(), blueprint.placement);
    }

    pub(super) fn update(&self, call: &Call<'_>, group: Group, update: Update) -> Outcome<()> {
        let mut scenario = self.scenario();
        if scenario.time_s() < scenario.groups[group.0].released_s {
            return call.check(scenario.update(group, update));
        }
        drop(scenario);
        call.warn("the group has been released, so this does nothing");
        Ok(())
    }

    /// Brings every draft to life.
    pub(super) fn flush(&self) {
        let Records { groups, first_draft, .. } = &mut *self.0.borrow_mut();
        groups[*first_draft..].iter_mut().for_each(|(_, draft)| *draft = None);
        *first_draft = groups.len();
    }

    pub(super) fn release(&self, group: Group) {
        let mut records = self.0.borrow_mut();
        // It cannot fail, as the group is this scenario's.
        let _ = records.scenario.release(group);
        let (at, draft) = &mut records.groups[group.0];
        if let (at, Some(_)) = (*at, draft.take()) {
            records.scenario.groups[group.0].count = 0;
            drop(records);
            self.warn(at, "create: this group is never born; follow it with wait(seconds)");
        }
    }

    /// Runs `body`, and then releases the groups that it created.
    pub(super) fn scope(&self, body: impl FnOnce() -> Outcome<Dynamic>) -> Outcome<()> {
        let first = self.0.borrow().groups.len();
        let outcome = body();
        self.release_from(first);
        outcome.map(drop)
    }

    fn release_from(&self, first: usize) {
        let end = self.0.borrow().groups.len();
        (first..end).for_each(|index| self.release(Group(index)));
    }

    pub(super) fn finish(&self) -> Result<Script, Diagnostic> {
        self.release_from(0);
        let Records { scenario, groups, warnings, printed, .. } = self.0.take();
        if let Err((group, error)) = scenario.peak_population() {
            return Err(Diagnostic::new(groups[group.0].0, format!("create: {}", error.problem())));
        }
        if scenario.duration_s() == 0.0 {
            let at = groups.last().map_or(Position::NONE, |(at, _)| *at);
            return Err(Diagnostic::new(at, "no time passes in the script; add wait(seconds)"));
        }
        Ok(Script { scenario, warnings, printed })
    }
}

/// One call of a function, which checks its arguments and speaks in its name.
pub(super) struct Call<'a> {
    pub(super) stage: &'a Stage,
    name: &'a str,
    at: Position,
}

impl<'a> Call<'a> {
    pub(super) fn new(stage: &'a Stage, context: &'a NativeCallContext<'_>) -> Self {
        Self { stage, name: context.fn_name(), at: context.call_position() }
    }

    pub(super) fn fail<T>(&self, problem: &str) -> Outcome<T> {
        Err(EvalAltResult::ErrorRuntime(format!("{}: {problem}", self.name).into(), self.at).into())
    }

    pub(super) fn warn(&self, problem: &str) {
        self.stage.warn(self.at, &format!("{}: {problem}", self.name));
    }

    pub(super) fn check<T>(&self, result: Result<T, ConfigError>) -> Outcome<T> {
        result.or_else(|error| match error.field() {
            "events" => self.fail(&format!("too many events: {}", error.problem())),
            _ => self.fail(error.problem()),
        })
    }

    /// Takes an integer or a float.
    pub(super) fn number(&self, value: &Dynamic) -> Outcome<f64> {
        match value.as_float().or_else(|_| value.as_int().map(|whole| whole as f64)) {
            Ok(number) if !number.is_nan() => Ok(number),
            _ => self.fail(&format!("{value:?} is not a number")),
        }
    }

    pub(super) fn whole(&self, value: &Dynamic, range: RangeInclusive<u32>) -> Outcome<u32> {
        let (number, (min, max)) = (self.number(value)?, range.into_inner());
        if number.fract() != 0.0 || number < min.into() || number > max.into() {
            return self.fail(&format!(
                "{number} is out of range; use a whole number from {min} to {max}"
            ));
        }
        Ok(number as u32)
    }

    /// Holds `value` within `range`, with a warning if that changes it.
    pub(super) fn clamp(&self, value: f32, range: RangeInclusive<f32>) -> f32 {
        let (min, max) = range.into_inner();
        let held = value.clamp(min, max);
        if held != value {
            self.warn(&format!("{value} is outside {min} to {max}, so {held} is used"));
        }
        held
    }

    pub(super) fn choice<T: Copy>(&self, typed: &str, choices: &[(&str, T)]) -> Outcome<T> {
        match choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(typed.trim())) {
            Some(&(_, choice)) => Ok(choice),
            None => {
                let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
                self.fail(&format!("\"{typed}\" is unknown; use one of {}", names.join(", ")))
            }
        }
    }
}
