//! The timeline of births, changes and ends.

mod plan;

pub(crate) use plan::{Cue, GroupPlan};

use crate::{Law, Placement, Species, Update};
use alloc::{format, string::String, vec::Vec};
use core::ops::Range;
use dsp_core::Seed;
use dsp_core::config::{ConfigError, check_range};

/// The agents that one [`Scenario::create`] made, and their offspring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub(crate) usize);

impl Group {
    /// Its place among the groups of its scenario, from 0.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A named stretch of a scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// As given.
    pub name: String,
    /// Its start and end.
    pub time_s: Range<f64>,
}

/// Who is born when, and what changes around them. It is plain data, for an
/// [`Ecosystem`](crate::Ecosystem) to play.
///
/// Each call takes effect at a cursor, which [`wait`](Self::wait) moves on. At the end, all who
/// still live are released.
///
/// ```
/// use dsp_life::{Law, Placement, Scenario, Species};
///
/// let mut scenario = Scenario::new();
/// scenario.scene("dusk", |scenario| {
///     scenario.create(&Species::harmonic(), 5, Placement::random(200.0..=800.0))?;
///     scenario.wait(20.0)?;
///     scenario.set(Law::MirrorWeight(1.0))?;
///     scenario.wait(10.0)
/// })?;
/// assert_eq!(scenario.seconds(), 30.0);
/// # Ok::<(), dsp_core::config::ConfigError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    pub(crate) groups: Vec<GroupPlan>,
    pub(crate) seed: Seed,
    /// The decay time and the mix.
    pub(crate) reverb: Option<(f32, f32)>,
    cues: Vec<(f64, Cue)>,
    scenes: Vec<Scene>,
    births: u32,
    time_s: f64,
    end_s: f64,
}

impl Scenario {
    /// The most agents that may live at once.
    pub const MAX_AGENTS: u32 = 4096;
    /// The most agents that may be created in all, offspring aside.
    pub const MAX_BIRTHS: u32 = 1_000_000;
    /// The most groups, updates, laws and scenes in all.
    pub const MAX_EVENTS: usize = 100_000;
    /// The longest timeline: twelve hours.
    pub const MAX_SECONDS: f64 = 43_200.0;
    pub(crate) const REVERB_DECAY_S: core::ops::RangeInclusive<f32> = 0.1..=60.0;

    /// An empty scenario, with its cursor at 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Brings `count` agents to life.
    ///
    /// # Errors
    /// If a field is out of range, or a limit is passed.
    pub fn create(
        &mut self,
        species: &Species,
        count: u32,
        placement: Placement,
    ) -> Result<Group, ConfigError> {
        check_range("count", count, 0..=Self::MAX_AGENTS)?;
        species.validate()?;
        placement.validate().map_err(|e| e.in_field("placement"))?;
        if self.births + count > Self::MAX_BIRTHS {
            let problem =
                format!("over {} agents are created in all; create fewer", Self::MAX_BIRTHS);
            return Err(ConfigError::new("count", problem));
        }
        let (group, born_s) = (Group(self.groups.len()), self.time_s);
        self.cue(born_s, Cue::Birth(group))?;
        self.births += count;
        let released_s = f64::INFINITY;
        self.groups.push(GroupPlan { species: *species, count, placement, born_s, released_s });
        Ok(group)
    }

    /// Changes the living agents of `group`.
    ///
    /// # Errors
    /// If there is no such group, or a limit is passed.
    pub fn update(&mut self, group: Group, update: Update) -> Result<(), ConfigError> {
        let born_s = self.plan(group)?.born_s;
        self.cue(self.time_s.max(born_s), Cue::Update(group, update))
    }

    /// Lets the agents of `group` fade and die.
    ///
    /// # Errors
    /// If there is no such group.
    pub fn release(&mut self, group: Group) -> Result<(), ConfigError> {
        let time_s = self.time_s;
        let plan = self.plan(group)?;
        plan.released_s = plan.released_s.min(time_s).max(plan.born_s);
        Ok(())
    }

    /// Changes the world. The change holds for the placement of all groups created after it.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn set(&mut self, law: Law) -> Result<(), ConfigError> {
        self.cue(self.time_s, Cue::Law(law))
    }

    /// Moves the cursor on.
    ///
    /// # Errors
    /// If `seconds` is negative or NaN, or the timeline gets too long.
    pub fn wait(&mut self, seconds: f64) -> Result<(), ConfigError> {
        check_range("seconds", seconds, 0.0..=Self::MAX_SECONDS)?;
        if self.time_s + seconds > Self::MAX_SECONDS {
            let problem = format!("the waits add up to over {} s; shorten them", Self::MAX_SECONDS);
            return Err(ConfigError::new("seconds", problem));
        }
        self.seek(self.time_s + seconds);
        Ok(())
    }

    /// Runs `body`, and then releases the groups that it created.
    ///
    /// # Errors
    /// That of `body`.
    pub fn play(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<(), ConfigError>,
    ) -> Result<(), ConfigError> {
        let first = self.groups.len();
        body(self)?;
        (first..self.groups.len()).try_for_each(|index| self.release(Group(index)))
    }

    /// As [`play`](Self::play), under a name.
    ///
    /// # Errors
    /// That of `body`, or if a limit is passed.
    pub fn scene(
        &mut self,
        name: &str,
        body: impl FnOnce(&mut Self) -> Result<(), ConfigError>,
    ) -> Result<(), ConfigError> {
        let start_s = self.time_s;
        self.play(body)?;
        self.name_since(start_s, name)
    }

    /// [Plays](Self::play) `body` once for each of `branches`, all from the present time. The
    /// cursor ends where the longest did.
    ///
    /// # Errors
    /// That of `body`.
    pub fn parallel<T>(
        &mut self,
        branches: impl IntoIterator<Item = T>,
        mut body: impl FnMut(&mut Self, T) -> Result<(), ConfigError>,
    ) -> Result<(), ConfigError> {
        let (start_s, mut end_s) = (self.time_s, self.time_s);
        for branch in branches {
            self.seek(start_s);
            self.play(|scenario| body(scenario, branch))?;
            end_s = end_s.max(self.time_s);
        }
        self.seek(end_s);
        Ok(())
    }

    /// Sets a seed that is mixed with the ecosystem's, so that either changes the outcome.
    pub fn set_seed(&mut self, seed: Seed) {
        self.seed = seed;
    }

    /// Puts the whole scenario in a room, which the agents do not hear. `decay_s` is from 0.1 to
    /// 60, and `mix` from 0 to 1.
    ///
    /// # Errors
    /// If either is out of range.
    pub fn set_reverb(&mut self, decay_s: f32, mix: f32) -> Result<(), ConfigError> {
        check_range("decay_s", decay_s, Self::REVERB_DECAY_S)?;
        check_range("mix", mix, 0.0..=1.0)?;
        self.reverb = (mix > 0.0).then_some((decay_s, mix));
        Ok(())
    }

    /// Where the cursor is.
    pub fn time_s(&self) -> f64 {
        self.time_s
    }

    /// The length of the timeline. The sound is longer by the last releases and the reverb.
    pub fn seconds(&self) -> f64 {
        self.end_s
    }

    /// The scenes, in the order in which they were ended.
    pub fn scenes(&self) -> &[Scene] {
        &self.scenes
    }

    pub(crate) fn seek(&mut self, time_s: f64) {
        (self.time_s, self.end_s) = (time_s, self.end_s.max(time_s));
    }

    pub(crate) fn name_since(&mut self, start_s: f64, name: &str) -> Result<(), ConfigError> {
        self.check_room()?;
        let name = name.chars().take(100).collect();
        self.scenes.push(Scene { name, time_s: start_s..self.time_s });
        Ok(())
    }

    fn plan(&mut self, group: Group) -> Result<&mut GroupPlan, ConfigError> {
        let unknown = || ConfigError::new("group", "it belongs to another scenario");
        self.groups.get_mut(group.0).ok_or_else(unknown)
    }

    fn cue(&mut self, time_s: f64, cue: Cue) -> Result<(), ConfigError> {
        self.check_room()?;
        self.cues.push((time_s, cue));
        Ok(())
    }

    fn check_room(&self) -> Result<(), ConfigError> {
        if self.cues.len() + self.scenes.len() < Self::MAX_EVENTS {
            return Ok(());
        }
        Err(ConfigError::new("events", format!("there are over {}; use fewer", Self::MAX_EVENTS)))
    }
}
