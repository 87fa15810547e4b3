// One slot's strip. Its sliders take their labels, units and steps from the generator's metadata.

import { choice, field, formatValue, slider, sliderRange, toggle } from "../../ui/controls.js";
import { h } from "../../ui/element.js";

const STANDARD = ["FRQ", "CUT", "RES", "ATK", "DEC"];
const CUSTOM = ["P1", "P2", "P3", "P4", "P5"];
const SWITCHES = { filter: "FILTER", env: "ENV", clock: "CLOCK" };

const percent = (x) => `${Math.round(100 * x)}`;
const side = (x) => (x ? (x < 0 ? "L" : "R") + percent(Math.abs(x)) : "C");
const MIXER = {
  gain_db: {
    label: "VOL",
    title: "Level in dB",
    min: -48,
    max: 12,
    step: 0.5,
    format: (db) => formatValue(db),
  },
  pan: { label: "PAN", title: "Position", min: -1, step: 0.05, format: side },
  echo: { label: "ECHO", title: "Send to the echo", format: percent },
  reverb: { label: "VERB", title: "Send to the reverb", format: percent },
};

/** `edit` makes a change to the slot, and says whether it was taken. */
export function slotStrip(index, options, edit, onSelect) {
  const named = (label) => `Slot ${index + 1} ${label}`;
  const generator = choice(named("generator"), [], "", (generator) => edit({ generator }));
  const mute = toggle("M", { "aria-label": named("mute"), title: "Mute" }, false, (mute) =>
    edit({ mute }),
  );
  const banks = [h("div.bank"), h("div.bank")];
  const switches = Object.keys(SWITCHES).map((key) => {
    const labels = options[key].map((label) => [label, label.toUpperCase().replace(/^X/, "×")]);
    return [key, choice(named(key), labels, "", (label) => edit({ [key]: label }))];
  });
  const mixer = Object.entries(MIXER).map(([key, look]) => {
    const onInput = (value) => edit({ [key]: value });
    return [key, slider({ ...look, name: named(look.label), value: 0, onInput })];
  });
  const steps = h("input.steps", {
    type: "text",
    spellcheck: false,
    placeholder: "steps: C3 . x! .",
    title: "What each tick of the clock plays: a note, a chord (C3+G3), x for FRQ, or . for a rest",
    "aria-label": named("steps"),
    onchange: () => steps.setAttribute("aria-invalid", !edit({ steps: steps.value })),
  });
  const element = h(
    "section.slot",
    { role: "group", "aria-label": `Slot ${index + 1}`, "--hue": (28 + 45 * index) % 360 },
    h("header", {}, h("kbd", {}, `${index + 1}`), generator, mute),
    banks,
    h(
      "div.switches",
      {},
      switches.map(([key, select]) => field(SWITCHES[key], select)),
    ),
    steps,
    h(
      "div.mixer",
      {},
      mixer.map(([, { element }]) => element),
    ),
  );
  element.addEventListener("focusin", onSelect);
  element.addEventListener("pointerdown", onSelect);

  let [sliders, shownLayout, shownSteps] = [[]];

  function layOut(slot, generators) {
    generator.replaceChildren(
      new Option("empty", ""),
      ...generators.map((name) => new Option(name)),
    );
    sliders = [...STANDARD, ...CUSTOM].map((place, i) => {
      const { label = place, tooltip = "", steps, home } = slot.sliders[i] ?? {};
      const onInput = (position) => edit({ slider: [i, position] });
      const made = slider({
        label,
        name: named(label),
        title: `${place}: ${tooltip}`,
        ...sliderRange(steps, home),
        onInput,
      });
      made.input.disabled = !slot.sliders[i];
      return made;
    });
    const elements = sliders.map(({ element }) => element);
    banks[0].replaceChildren(...elements.slice(0, STANDARD.length));
    banks[1].replaceChildren(...elements.slice(STANDARD.length));
  }

  function show(slot, generators, isSelected) {
    const layout = JSON.stringify([
      generators,
      slot.generator,
      slot.sliders.map(({ label }) => label),
    ]);
    if (layout !== shownLayout) layOut(slot, generators);
    if (slot.steps !== shownSteps) {
      steps.value = slot.steps;
      steps.removeAttribute("aria-invalid");
    }
    [shownLayout, shownSteps] = [layout, slot.steps];

    Object.assign(generator, { value: slot.generator, title: slot.about });
    slot.sliders.forEach(({ position, choice, value, unit }, i) =>
      sliders[i].show(position, choice ?? formatValue(value, unit)),
    );
    for (const [key, select] of switches) select.value = slot[key] ?? "";
    for (const [key, { show }] of mixer) show(slot[key]);
    const inputs = [mute, steps, ...switches.map(([, s]) => s), ...mixer.map(([, s]) => s.input)];
    for (const input of inputs) input.disabled = !slot.generator;
    mute.setAttribute("aria-pressed", slot.mute);
    element.classList.toggle("selected", isSelected);
    element.classList.toggle("muted", slot.mute);
  }

  return { element, show, focus: () => generator.focus() };
}
