// The rack's routes: a row for each, from a modulator to any parameter.

import { choice, slider } from "../../ui/controls.js";
import { h } from "../../ui/element.js";

/** On offer beside the rack's own modulators. One joins the rack when a route takes it. */
const STOCK = {
  lfo_beat: { type: "lfo", beats: 1 },
  lfo_bar: { type: "lfo", beats: 4 },
  lfo_8_bars: { type: "lfo", beats: 32 },
  random: { type: "random", beats: 4 },
  slot_1_level: { type: "follower", slot: 1 },
  velocity: { type: "velocity" },
  wheel: { type: "cc", number: 1 },
};

/** `edit` makes a change to the rack's patch bay. */
export function routes(edit) {
  let [bay, slot, amounts, shownLayout] = [];
  const list = h("div.routes");

  function send(routes) {
    const stock = routes.map(({ from }) => [from, STOCK[from]]).filter(([, known]) => known);
    edit({ modulation: [{ ...Object.fromEntries(stock), ...bay.modulators }, routes] });
  }

  function row({ from, to }, i) {
    const change = (part) => send(bay.routes.with(i, { ...bay.routes[i], ...part }));
    const named = (label) => `Route ${i + 1} ${label}`;
    const sources = Object.keys({ ...bay.modulators, ...STOCK });
    const amount = slider({
      label: "AMOUNT",
      name: named("amount"),
      title: "The share of the parameter's travel",
      min: -1,
      home: 0,
      format: (x) => `${Math.round(100 * x)}%`,
      onInput: (amount) => change({ amount }),
    });
    amounts.push(amount);
    const onclick = () => send(bay.routes.toSpliced(i, 1));
    return [
      choice(named("source"), sources, from, (from) => change({ from })),
      choice(named("target"), bay.targets, to, (to) => change({ to })),
      amount.element,
      h("button", { onclick, "aria-label": `Remove route ${i + 1}` }, "×"),
    ];
  }

  function show(next, selected) {
    [bay, slot] = [next, selected];
    const layout = JSON.stringify([bay.targets, Object.keys(bay.modulators), bay.routes.length]);
    if (layout !== shownLayout) {
      amounts = [];
      list.replaceChildren(...bay.routes.flatMap(row));
    }
    shownLayout = layout;
    const selects = list.querySelectorAll("select");
    bay.routes.forEach(({ from, to, amount }, i) => {
      [selects[2 * i].value, selects[2 * i + 1].value] = [from, to];
      amounts[i].show(amount);
    });
  }

  function add() {
    const to = [`${slot + 1}.cut`, `${slot + 1}.pan`].find((key) => bay.targets.includes(key));
    send([...bay.routes, { from: "lfo_bar", to, amount: 0.2 }]);
  }

  const header = h("header", {}, h("h2", {}, "Routes"), h("button", { onclick: add }, "Add a route"));
  return { element: h("section.bay", {}, header, list), show };
}
