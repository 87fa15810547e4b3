// Gesture pads. A gesture takes milliseconds to render, so the page makes it at the press.

import { seedField, slider } from "../ui/controls.js";
import { fitCanvas, h } from "../ui/element.js";
import { complain } from "../ui/notice.js";
import { fileButtons } from "../ui/toolbar.js";

const kind = "gesture";
const KEYS = [..."12345678QWERTYUIASDFGHJKZXCVBNM,"];
/** Enough for the outline of a waveform. */
const SKETCH_RATE_HZ = 8000;
const SKETCH_AFTER_MS = 150;
const GLOW = [{ background: "var(--glow)", borderColor: "var(--tint)" }, {}];

const codeOf = (key) => (key === "," ? "Comma" : /\d/.test(key) ? `Digit${key}` : `Key${key}`);
const title = (name) => name.toLowerCase().replaceAll("_", " ");

export function gestures(app) {
  const { engine, stage, catalogue } = app;
  const mood = { tension: 0.5, entropy: 0.5, seed: 0 };
  let [chosen, sketching] = [];
  const piece = ({ text }) => ({ kind, text, ...mood });

  function render(entry, sampleRate) {
    const { frames, blocks } = engine.whole(piece(entry), sampleRate);
    const buffer = new AudioBuffer({ length: frames, numberOfChannels: 2, sampleRate });
    let done = 0;
    for (const block of blocks) {
      block.forEach((samples, channel) => buffer.copyToChannel(samples, channel, done));
      done += block[0].length;
    }
    return buffer;
  }

  function strike(pad) {
    try {
      const buffer = render(pad.entry, stage.wake().sampleRate);
      stage.shoot(buffer);
      pad.button.animate(GLOW, { duration: 1000 * buffer.duration, easing: "ease-in" });
      choose(pad);
    } catch (error) {
      complain(error);
    }
  }

  function choose(pad) {
    chosen = pad;
    for (const { button } of pads) button.setAttribute("aria-current", button === pad.button);
    heading.textContent = title(pad.entry.name);
    about.textContent = pad.entry.about;
  }

  /** Redraws a pad at a time, so that the page stays quick while a slider moves. */
  function sketch(index = 0) {
    const { entry, canvas, length } = pads[index];
    pads[index].outline = render(entry, SKETCH_RATE_HZ);
    length.textContent = `${pads[index].outline.duration.toFixed(1)} s`;
    drawOutline(canvas, pads[index].outline);
    if (index + 1 < pads.length) sketching = setTimeout(sketch, 0, index + 1);
  }

  function setMood(change) {
    Object.assign(mood, change);
    for (const axis of ["tension", "entropy"]) {
      sliders[axis].show(mood[axis]);
      plane.style.setProperty(`--${axis}`, mood[axis]);
    }
    clearTimeout(sketching);
    sketching = setTimeout(sketch, SKETCH_AFTER_MS);
  }

  const pads = catalogue.gesture.pieces.map((entry, i) => {
    const pad = { entry, canvas: h("canvas"), length: h("small") };
    pad.button = h(
      entry.hasParticles ? "button.pad.particles" : "button.pad",
      { title: entry.about, "aria-label": title(entry.name), "aria-keyshortcuts": KEYS[i] ?? "" },
      h("b", {}, title(entry.name)),
      fitCanvas(pad.canvas, () => pad.outline && drawOutline(pad.canvas, pad.outline)),
      h("span", {}, h("kbd", {}, KEYS[i] ?? ""), pad.length),
    );
    // A pointer strikes as it lands. A click with no pointer is Enter or Space.
    pad.button.onpointerdown = ({ button }) => button === 0 && strike(pad);
    pad.button.onclick = ({ detail }) => detail === 0 && strike(pad);
    return pad;
  });

  const moodSlider = (axis, name) => {
    const onInput = (value) => setMood({ [axis]: value });
    return slider({
      label: name.toUpperCase(),
      name,
      value: 0.5,
      format: (x) => x.toFixed(2),
      onInput,
    });
  };
  const sliders = {
    tension: moodSlider("tension", "Tension"),
    entropy: moodSlider("entropy", "Entropy"),
  };
  const plane = moodPlane(setMood);
  const [heading, about] = [h("h2"), h("p")];
  const legend = h("p.legend", {}, h("i.warm"), "curves", h("i.cool"), "with particles");
  choose(pads[0]);

  const current = () => ({
    name: chosen.entry.name,
    piece: piece(chosen.entry),
    flags: ["--tension", mood.tension, "--entropy", mood.entropy],
  });
  return {
    toolbar: [
      h("button.play", { onclick: () => strike(chosen), "aria-keyshortcuts": "Space" }, "Play"),
      seedField((seed) => setMood({ seed })),
      h("p.about", {}, "Strike a pad or its key. Gestures sound over whatever else is playing."),
      fileButtons(app, { current }),
    ],
    body: [
      h(
        "aside.mood",
        {},
        plane,
        sliders.tension.element,
        sliders.entropy.element,
        heading,
        about,
        legend,
      ),
      h(
        "div.pads",
        {},
        pads.map(({ button }) => button),
      ),
    ],
    onShow: () => setMood({}),
    onKey({ code }) {
      const pad = pads[KEYS.findIndex((key) => codeOf(key) === code)];
      if (pad) strike(pad);
      return Boolean(pad);
    },
  };
}

/** Both sliders under one pointer. */
function moodPlane(setMood) {
  const labels = [h("span.across", {}, "tension →"), h("span.up", {}, "entropy →")];
  const plane = h("div.plane", { "aria-hidden": true }, labels, h("i"));
  const share = (x) => Math.round(100 * Math.max(0, Math.min(1, x))) / 100;
  plane.onpointerdown = plane.onpointermove = ({ buttons, clientX, clientY, pointerId }) => {
    if (buttons !== 1) return;
    plane.setPointerCapture(pointerId);
    const { left, bottom, width, height } = plane.getBoundingClientRect();
    setMood({
      tension: share((clientX - left) / width),
      entropy: share((bottom - clientY) / height),
    });
  };
  return plane;
}

function drawOutline(canvas, buffer) {
  const [pen, { width, height }, samples] = [
    canvas.getContext("2d"),
    canvas,
    buffer.getChannelData(0),
  ];
  const step = 3 * devicePixelRatio;
  const at = (x) => Math.floor((samples.length * x) / width);
  pen.clearRect(0, 0, width, height);
  pen.fillStyle = getComputedStyle(canvas).color;
  for (let x = 0; x < width; x += step) {
    const peak = samples
      .subarray(at(x), at(x + step))
      .reduce((most, y) => Math.max(most, Math.abs(y)), 0);
    const size = Math.max(1, height * Math.sqrt(peak));
    pen.fillRect(x, (height - size) / 2, step - devicePixelRatio, size);
  }
}
