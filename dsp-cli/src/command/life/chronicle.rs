//! What happened in an ecosystem, for the report and the plot.

use dspkit::life::Ecosystem;
use std::collections::HashMap;

/// About one for each pixel of the plot.
const MOMENTS: f64 = 1400.0;

#[derive(Debug, serde::Serialize)]
pub(super) struct Biography {
    id: u64,
    parent: Option<u64>,
    pub(super) group: usize,
    born_s: f64,
    died_s: f64,
    start_hz: f32,
    end_hz: f32,
    notes: u32,
    /// Each pitch that it held, as a start, an end and a frequency.
    #[serde(skip)]
    pub(super) stays: Vec<(f64, f64, f32)>,
}

#[derive(Debug)]
pub(super) struct Moment {
    pub(super) time_s: f64,
    pub(super) consonance: Vec<f32>,
    pub(super) mirror_weight: f32,
    /// The agents' mean consonance and energy, and the coherence of their beats.
    pub(super) means: [f32; 3],
}

#[derive(Debug, Default)]
pub(super) struct Chronicle {
    /// In the order of their first being seen.
    pub(super) agents: Vec<Biography>,
    pub(super) moments: Vec<Moment>,
    index_of: HashMap<u64, usize>,
    moment_s: Option<f64>,
    most_alive: usize,
}

impl Chronicle {
    pub(super) fn keep_moments(&mut self, seconds: f64) {
        self.moment_s = Some(seconds / MOMENTS);
    }

    pub(super) fn watch(&mut self, life: &Ecosystem) {
        let (now_s, mut alive) = (life.time_s(), 0);
        let due_s = self.moment_s.map(|moment_s| moment_s * self.moments.len() as f64);
        let is_moment = due_s.is_some_and(|due_s| now_s >= due_s);
        for agent in life.agents() {
            alive += 1;
            let index = *self.index_of.entry(agent.id).or_insert_with(|| {
                self.agents.push(Biography {
                    id: agent.id,
                    parent: agent.parent,
                    group: agent.group.index(),
                    born_s: agent.born_s,
                    died_s: now_s,
                    start_hz: agent.start_hz,
                    end_hz: agent.hz,
                    notes: 0,
                    stays: Vec::new(),
                });
                self.agents.len() - 1
            });
            let known = &mut self.agents[index];
            (known.died_s, known.end_hz, known.notes) = (now_s, agent.hz, agent.notes);
            match known.stays.last_mut() {
                Some((_, end_s, hz)) if !is_moment || (agent.hz / *hz - 1.0).abs() < 0.002 => {
                    *end_s = now_s;
                }
                _ if self.moment_s.is_some() => known.stays.push((now_s, now_s, agent.hz)),
                _ => {}
            }
        }
        self.most_alive = self.most_alive.max(alive);
        if is_moment {
            self.moments.push(Moment::of(life));
        }
    }

    pub(super) fn summary(&self) -> String {
        let (all, most) = (self.agents.len(), self.most_alive);
        let children = self.agents.iter().filter(|agent| agent.parent.is_some()).count();
        format!("agents: {all} in all, {most} at once at most, {children} born of others")
    }
}

impl Moment {
    fn of(life: &Ecosystem) -> Self {
        let count = life.agents().count() as f32;
        let mean =
            |of: fn(dspkit::life::AgentState) -> f32| life.agents().map(of).sum::<f32>() / count;
        Self {
            time_s: life.time_s(),
            consonance: life.landscape().consonance().to_vec(),
            mirror_weight: life.laws().mirror_weight,
            means: [mean(|agent| agent.consonance), mean(|agent| agent.energy), life.coherence()],
        }
    }
}
