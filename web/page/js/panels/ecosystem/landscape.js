// The landscape of consonance, with pitch upwards. Its past scrolls away on the left, under each
// agent's trail. On the right it stands in profile, with the agents on it.

import { fitCanvas, h } from "../../ui/element.js";
import { HeatMap, palette } from "../../ui/heat.js";

const PAST_S = 30;
const COLUMNS_PER_S = 20;
const PROFILE_SHARE = 0.2;
/** The engine gives consonance as whole numbers up to this. */
const TOP = 255;
const [AGENT, RIDGE, TEXT, GROUND] = ["#ffb454", "#5fd4c4", "#c3cad9", "#0b0d12"];
const GROUND_COLOURS = palette("#05060a", "#090c15", "#0e1b2e", "#17586b", "#6fdcc9");
const TRAIL_COLOURS = palette("#ffb45400", "#ffb454e0", "#ffe9c4");
const OCTAVES = [2, 3, 4, 5, 6, 7, 8].map((n) => [`C${n}`, 440 * 2 ** (n - 4.75)]);

/** An agent's amplitude on a scale of 0 to 1 over 60 dB. */
const loudness = (level) => Math.max(0, Math.min(1, 1 + Math.log10(level) / 3));

export function landscape() {
  const canvas = h("canvas", {
    role: "img",
    "aria-label": "The landscape of consonance, and its agents",
  });
  const hint = h("p.hint", {}, "Press Play to let the agents loose");
  const legend = h("p.legend", {}, h("i.cool"), "consonant ground", h("i.warm"), "agents");
  let view, ground, trails;

  /** From 0 at the lowest pitch to 1 at the highest. */
  const heightOf = (hz) => Math.log(hz / view.lowHz) / Math.log(view.highHz / view.lowHz);
  const rowOf = (hz) => Math.round(heightOf(hz) * (view.consonance.length - 1));

  function push(next) {
    const column = ({ seconds }) => Math.floor(seconds * COLUMNS_PER_S);
    const rows = next.consonance.length;
    if (!view || next.seconds < view.seconds) {
      ground = new HeatMap(PAST_S * COLUMNS_PER_S, rows, GROUND_COLOURS);
      trails = new HeatMap(PAST_S * COLUMNS_PER_S, rows, TRAIL_COLOURS);
      view = next;
    }
    const columns = column(next) - column(view);
    view = next;
    const marks = new Float32Array(rows);
    for (const [hz, level] of view.agents) {
      const row = rowOf(hz);
      for (const near of [row, row + 1]) marks[near] = Math.max(marks[near], loudness(level));
    }
    ground.push(columns, (row) => view.consonance[row] / TOP);
    trails.push(columns, (row) => marks[row]);
    hint.hidden = true;
    draw();
  }

  function draw() {
    if (!view || !canvas.clientWidth) return;
    const [pen, width, height] = [canvas.getContext("2d"), canvas.clientWidth, canvas.clientHeight];
    const now = Math.round(width * (1 - PROFILE_SHARE));
    const x = (row) => now + ((width - now - 12) * (view.consonance[row] ?? 0)) / TOP;
    const y = (hz) => height * (1 - heightOf(hz));
    pen.reset();
    pen.scale(canvas.width / width, canvas.height / height);
    ground.draw(pen, now, height);
    trails.draw(pen, now, height);

    const profile = new Path2D(`M${now} ${height}`);
    view.consonance.forEach((_, row, { length }) =>
      profile.lineTo(x(row), height * (1 - row / (length - 1))),
    );
    profile.lineTo(now, 0);
    Object.assign(pen, { fillStyle: `${RIDGE}24`, strokeStyle: RIDGE, lineJoin: "round" });
    pen.fill(profile);
    pen.stroke(profile);

    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    for (const [name, hz] of OCTAVES) {
      pen.fillStyle = "#ffffff12";
      pen.fillRect(0, Math.round(y(hz)), width, 1);
      pen.fillStyle = TEXT;
      pen.fillText(name, 8, y(hz) - 4);
    }

    Object.assign(pen, { fillStyle: AGENT, strokeStyle: GROUND, lineWidth: 1.5 });
    for (const [hz, level] of view.agents) {
      pen.beginPath();
      pen.arc(x(rowOf(hz)), y(hz), 2.5 + 5 * loudness(level), 0, 2 * Math.PI);
      pen.fill();
      pen.stroke();
    }
  }

  return { element: h("div.landscape", {}, fitCanvas(canvas, draw), legend, hint), push };
}
