//! Makes a generator of any instrument, from a table of its setters.

use crate::generator::{Amplitude, Controls, Drone, Generator, Metadata, Output, Param, Registry};
use crate::instrument::{Drum, Voice};
use alloc::vec::Vec;
use dsp_core::prelude::*;

/// A custom control, and the setter that it drives.
pub(super) type Knob<T> = (Param, fn(&mut T, f32));

/// How an instrument of type `T` is played.
pub(super) struct Manner<T> {
    /// Hands on those of FRQ to DEC that the instrument uses.
    pub(super) standard: fn(&mut T, &Controls),
    pub(super) trigger: fn(&mut T, &Controls, f32),
    pub(super) release: fn(&mut T),
    pub(super) render: fn(&mut T, Output<'_>),
    pub(super) amplitude: Amplitude,
    pub(super) drone: fn(&Controls) -> Drone,
}

impl<T: Drum + Source> Manner<T> {
    /// It shapes its own amplitude, and a key's release does not touch it.
    pub(super) fn drum(standard: fn(&mut T, &Controls)) -> Self {
        Self {
            standard,
            trigger: |drum, _, velocity| drum.trigger(velocity),
            release: |_| (),
            render: |drum, out| drum.render(out.mono()),
            amplitude: Amplitude::Own,
            drone: |_| Drone::Clocked,
        }
    }
}

impl<T: Voice> Manner<T> {
    /// Its key is held under the slot's envelope, which applies the velocity.
    fn voice(render: fn(&mut T, Output<'_>)) -> Self {
        Self {
            standard: |voice, controls| voice.set_frequency_hz(controls.frequency_hz),
            trigger: |voice, controls, _| {
                voice.note_off();
                voice.note_on(controls.frequency_hz, 1.0);
            },
            release: T::note_off,
            render,
            amplitude: Amplitude::Shared,
            drone: |_| Drone::Held,
        }
    }

    pub(super) fn mono() -> Self
    where
        T: Source,
    {
        Self::voice(|voice, out| voice.render(out.mono()))
    }

    pub(super) fn stereo() -> Self
    where
        T: StereoSource,
    {
        Self::voice(|voice, out| {
            let (left, right) = out.stereo();
            voice.render(left, right);
        })
    }
}

impl<T: Processor + Send + 'static> Manner<T> {
    pub(super) fn add<const KNOBS: usize>(
        self,
        registry: &mut Registry,
        metadata: Metadata,
        build: fn(SampleRate, Seed) -> T,
        knobs: [Knob<T>; KNOBS],
    ) {
        let (custom_params, setters): (_, Vec<_>) = knobs.into_iter().unzip();
        registry.add(Metadata { custom_params, ..metadata }, move |rate, seed| Played {
            instrument: build(rate, seed),
            manner: Self { ..self },
            setters: setters.clone(),
            controls: None,
        });
    }
}

struct Played<T> {
    instrument: T,
    manner: Manner<T>,
    setters: Vec<fn(&mut T, f32)>,
    controls: Option<Controls>,
}

impl<T: Processor + Send> Generator for Played<T> {
    fn set_controls(&mut self, controls: &Controls) {
        let old = self.controls.replace(*controls);
        for (index, set) in self.setters.iter().enumerate() {
            if old.is_none_or(|old| old.custom[index] != controls.custom[index]) {
                set(&mut self.instrument, controls.custom[index]);
            }
        }
        if old != self.controls {
            (self.manner.standard)(&mut self.instrument, controls);
        }
    }

    fn render(&mut self, out: Output<'_>) {
        (self.manner.render)(&mut self.instrument, out);
    }

    fn reset(&mut self) {
        self.instrument.reset();
    }

    fn trigger(&mut self, velocity: f32) {
        if let Some(controls) = &self.controls {
            (self.manner.trigger)(&mut self.instrument, controls, velocity);
        }
    }

    fn release(&mut self) {
        (self.manner.release)(&mut self.instrument);
    }

    fn amplitude(&self) -> Amplitude {
        self.manner.amplitude
    }

    fn drone(&self, controls: &Controls) -> Drone {
        (self.manner.drone)(controls)
    }

    fn is_idle(&self) -> bool {
        self.instrument.is_idle()
    }
}
