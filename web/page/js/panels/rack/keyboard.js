// A piano on the screen and on the computer's keys, which count by place and not by letter.

import { h } from "../../ui/element.js";

const LETTERS = [..."AWSEDFTGYHUJKOLP"];
const BLACK = new Set([1, 3, 6, 8, 10]);
const VELOCITY = 100;
const [LOWEST_OCTAVE, HIGHEST_OCTAVE] = [0, 7];
const SHOWN_KEYS = 36;

/** `onNote` takes a MIDI key and its velocity, which is 0 on release. */
export function keyboard(onNote) {
  let octave = 4;
  /** The note and the element that each computer key or pointer holds down. */
  const held = new Map();

  /** The piano starts an octave below the letters. */
  function hold(holder, index) {
    if (held.has(holder)) return;
    const note = 12 * octave + index;
    held.set(holder, [note, keys[index]]);
    keys[index].classList.add("down");
    onNote(note, VELOCITY);
  }

  function release(holder) {
    const [note, key] = held.get(holder) ?? [];
    if (!held.delete(holder)) return;
    key.classList.remove("down");
    onNote(note, 0);
  }

  function shift(by) {
    octave = Math.max(LOWEST_OCTAVE, Math.min(HIGHEST_OCTAVE, octave + by));
    readout.textContent = `C${octave}`;
  }

  const keys = Array.from({ length: SHOWN_KEYS }, (_, index) => {
    const onpointerdown = ({ pointerId }) => hold(pointerId, index);
    return h(
      BLACK.has(index % 12) ? "div.black" : "div.white",
      { onpointerdown },
      LETTERS[index - 12] ?? "",
    );
  });
  addEventListener("keyup", ({ code }) => release(code));
  addEventListener("pointerup", ({ pointerId }) => release(pointerId));
  addEventListener("pointercancel", ({ pointerId }) => release(pointerId));
  addEventListener("blur", () => [...held.keys()].forEach(release));

  const readout = h("output");
  const caption = h("strong");
  const shifter = (text, name, by) =>
    h("button", { onclick: () => shift(by), "aria-label": name }, text);
  shift(0);

  return {
    elements: [
      h("div.keys-about", {}, caption, h("span", {}, "1 to 8 choose the slot that the keys play")),
      h(
        "div.octave",
        {},
        shifter("Z −", "Octave down", -1),
        readout,
        shifter("X +", "Octave up", 1),
      ),
      h(
        "div.piano",
        { role: "img", "aria-label": "A piano, played by the keys from A to P" },
        keys,
      ),
    ],
    set caption(text) {
      caption.textContent = text;
    },
    /** Says whether the key is one of the piano's. */
    press(code) {
      const index = LETTERS.findIndex((letter) => code === `Key${letter}`);
      const by = { KeyZ: -1, KeyX: 1 }[code];
      if (index >= 0) hold(code, 12 + index);
      else if (by) shift(by);
      return index >= 0 || Boolean(by);
    },
  };
}
