// What is sounding, ahead of the volume: a spectrogram on a log axis, and a peak meter.

import { fitCanvas, h } from "./element.js";
import { HeatMap, palette } from "./heat.js";

const [LOW_HZ, HIGH_HZ] = [30, 18000];
const [COLUMNS, ROWS] = [1200, 200];
const COLUMN_MS = 1000 / 60;
const [FLOOR_DB, TOP_DB] = [-92, -20];
/** Music falls by about this much, so it is added to keep the treble in view. */
const TILT_DB_PER_OCTAVE = 3;
const METER_RANGE_DB = 60;
const METER_FALL_DB_PER_COLUMN = 0.5;

const hzAt = (row) => LOW_HZ * (HIGH_HZ / LOW_HZ) ** (row / ROWS);
const heightOf = (hz) => Math.log(hz / LOW_HZ) / Math.log(HIGH_HZ / LOW_HZ);

/** The level of a row: its loudest bin, or where it is narrower than one, between two. */
function rowDb(bins, binHz, row) {
  const [low, high] = [hzAt(row) / binHz, hzAt(row + 1) / binHz];
  const first = Math.floor(low);
  let db = bins[first] + (bins[first + 1] - bins[first]) * (low - first);
  for (let bin = first + 1; bin < high; bin++) db = Math.max(db, bins[bin]);
  return db + TILT_DB_PER_OCTAVE * Math.log2(hzAt(row) / 1000);
}

export function spectrogram(root, stage) {
  const colours = palette("#0b0d12", "#1d1147", "#641a80", "#b5367a", "#f8765c", "#fde7a9");
  const map = new HeatMap(COLUMNS, ROWS, colours);
  const canvas = h("canvas", { role: "img", "aria-label": "Spectrogram of the last 20 seconds" });
  const draw = () => {
    const pen = canvas.getContext("2d");
    pen.clearRect(0, 0, canvas.width, canvas.height);
    map.draw(pen, canvas.width, canvas.height);
  };
  const tick = ([hz, text]) => h("span.tick", { "--at": heightOf(hz) }, text);
  const hint = h("p.hint", {}, "Press Play, and the sound is drawn here");
  const meter = h("div.meter", { title: "Peak level, from −60 to 0 dBFS" });
  const ticks = [
    [100, "100 Hz"],
    [1000, "1 kHz"],
    [10000, "10 kHz"],
  ].map(tick);
  root.append(h("div.plot", {}, fitCanvas(canvas, draw), ticks, hint), meter);

  let [drawnMs, peakDb, silentColumns, bins, samples] = [0, -Infinity, COLUMNS];
  requestAnimationFrame(function frame(nowMs) {
    requestAnimationFrame(frame);
    const { analyser } = stage;
    const columns = Math.floor((nowMs - drawnMs) / COLUMN_MS);
    drawnMs += columns * COLUMN_MS;
    if (!analyser || !columns) return;

    analyser.getFloatTimeDomainData((samples ??= new Float32Array(analyser.fftSize)));
    const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    if (!peak && silentColumns >= COLUMNS) return;
    silentColumns = peak ? 0 : silentColumns + columns;
    hint.hidden = silentColumns < COLUMNS;
    peakDb = Math.max(20 * Math.log10(peak), peakDb - METER_FALL_DB_PER_COLUMN * columns);
    meter.style.setProperty("--fill", Math.max(0, Math.min(1, 1 + peakDb / METER_RANGE_DB)));

    analyser.getFloatFrequencyData((bins ??= new Float32Array(analyser.frequencyBinCount)));
    const binHz = analyser.context.sampleRate / analyser.fftSize;
    map.push(columns, (row) => (rowDb(bins, binHz, row) - FLOOR_DB) / (TOP_DB - FLOOR_DB));
    draw();
  });
}
