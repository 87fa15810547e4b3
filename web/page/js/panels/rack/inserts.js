// The effects on the selected slot. Their sliders come from the effects' tables of parameters.

import { choice, formatValue, slider, sliderRange } from "../../ui/controls.js";
import { h } from "../../ui/element.js";

/** `edit` makes a change to the rack's patch bay. */
export function inserts(edit) {
  let [slot, sliders, shownLayout] = [0, []];
  const title = h("h2");
  const add = choice("Add an effect", [], "", (name) => {
    add.value = "";
    edit({ add_effect: [slot, name] });
  });
  const list = h("div.inserts");

  function layOut(chain, names) {
    title.textContent = `Effects on slot ${slot + 1}`;
    add.replaceChildren(new Option("Add…", ""), ...names.map((name) => new Option(name)));
    sliders = [];
    list.replaceChildren(
      ...chain.map(({ name, sliders: rows }, place) => {
        const own = rows.map(({ key, tooltip, steps, home }) =>
          slider({
            label: key.split(".").pop().replace(/_(hz|s|db)$/, ""),
            name: key,
            title: tooltip,
            ...sliderRange(steps, home),
            onInput: (position) => edit({ slider: [key, position] }),
          }),
        );
        sliders.push(...own);
        const onclick = () => edit({ remove_effect: [slot, place] });
        const remove = h("button", { onclick, "aria-label": `Remove ${name}` }, "×");
        return h("div.bank", {}, h("header", {}, name, remove), own.map(({ element }) => element));
      }),
    );
  }

  function show({ effects, chains }, selected, isEmpty) {
    slot = selected;
    const rows = chains[slot].flatMap(({ sliders }) => sliders);
    const layout = JSON.stringify([slot, chains[slot].length, rows.map(({ key }) => key)]);
    if (layout !== shownLayout) layOut(chains[slot], effects);
    shownLayout = layout;
    rows.forEach(({ position, choice, value, unit }, i) =>
      sliders[i].show(position, choice ?? formatValue(value, unit)),
    );
    for (const input of [add, ...sliders.map(({ input }) => input)]) input.disabled = isEmpty;
  }

  return { element: h("section.bay", {}, h("header", {}, title, add), list), show };
}
