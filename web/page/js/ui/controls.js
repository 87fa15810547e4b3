// Labelled controls. Each is a native input, so keys and screen readers work as usual.

import { h } from "./element.js";

/** Three significant digits, with the prefix that keeps them short. */
export function formatValue(value, unit = "") {
  if (unit === "Hz" && value >= 1000) return formatValue(value / 1000, "kHz");
  if (unit === "s" && value < 1) return formatValue(value * 1000, "ms");
  return `${Number(Number(value.toPrecision(3)).toFixed(3))} ${unit}`.trim().replace("-", "−");
}

export const formatTime = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

/** A bar with its label and value inside. A double click returns it to `home`. */
export function slider({ label, name = label, title = name, format, onInput, ...range }) {
  const { min = 0, max = 1, step = 0.01, value = min, home = value } = range;
  const readout = h("span.readout", { "aria-hidden": true });
  const input = h("input", { type: "range", min, max, step, "aria-label": name });
  const element = h("label.slider", { title }, input, h("span.name", {}, label), readout);
  const show = (position, text = format?.(position) ?? "") => {
    input.value = position;
    input.setAttribute("aria-valuetext", text);
    readout.textContent = text;
    element.style.setProperty("--fill", Math.max(0, (position - min) / (max - min)));
  };
  const move = (position) => {
    show(position);
    onInput(position);
  };
  input.oninput = () => move(input.valueAsNumber);
  input.ondblclick = () => move(home);
  show(value);
  return { element, input, show };
}

/** The range of a parameter's slider. It ends a hair over 1, or rounding could hide the last step. */
export const sliderRange = (steps, home) => ({
  max: 1 + 1e-9,
  step: steps ? 1 / (steps - 1) : 0.005,
  home,
});

/** `options` are values, or pairs of value and text. */
export function choice(name, options, value, onChange) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  const select = h(
    "select",
    { "aria-label": name },
    pairs.map(([v, text]) => new Option(text, v)),
  );
  select.value = value;
  select.onchange = () => onChange(select.value);
  return select;
}

export const field = (label, ...controls) => h("label.field", {}, h("span", {}, label), controls);

/** A number in a range. What lies outside is clamped, and what is no number is undone. */
export function number(name, { min, max, value, isWhole }, onChange) {
  const input = h("input", {
    type: "number",
    min,
    max,
    step: isWhole ? 1 : "any",
    "aria-label": name,
  });
  input.value = input.defaultValue = value;
  input.onchange = () => {
    const typed = input.value === "" ? Number(input.defaultValue) : input.valueAsNumber;
    input.value = input.defaultValue = Math.max(
      min,
      Math.min(max, isWhole ? Math.round(typed) : typed),
    );
    onChange(input.valueAsNumber);
  };
  return input;
}

export function seedField(onChange) {
  const input = number("Seed", { min: 0, max: 2 ** 32 - 1, value: 0, isWhole: true }, onChange);
  const roll = () => {
    input.value = Math.floor(Math.random() * 1000);
    input.onchange();
  };
  return h("div.pair", {}, field("Seed", input), h("button", { onclick: roll }, "New seed"));
}

export function toggle(text, properties, isOn, onChange) {
  const button = h("button.toggle", { ...properties, "aria-pressed": isOn }, text);
  button.onclick = () => {
    const isPressed = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", isPressed);
    onChange(isPressed);
  };
  return button;
}
