// Web MIDI. The browser is asked for it only when the user turns it on.

import { choice, field } from "../../ui/controls.js";
import { tell } from "../../ui/notice.js";

const SYSTEM = 0xf0;
const MODES = [
  ["", "Off"],
  ["slot", "To the chosen slot"],
  ["channel", "By channel"],
];

/** `routes` has a function for each mode, which takes the bytes of a message. */
export function midiInput(routes) {
  let access;

  function listen() {
    const inputs = [...access.inputs.values()];
    for (const input of inputs) {
      input.onmidimessage = ({ data }) => data[0] < SYSTEM && routes[select.value]?.([...data]);
    }
    const names = inputs.map(({ name }) => name).join(", ");
    if (select.value)
      tell(names ? `Listening to ${names}` : "No MIDI input yet. Connect one, and it is used.");
  }

  const select = choice("MIDI input", MODES, "", async (mode) => {
    if (!mode) return;
    try {
      if (!navigator.requestMIDIAccess) throw new Error("this browser has no Web MIDI");
      access ??= await navigator.requestMIDIAccess();
      access.onstatechange = listen;
      listen();
    } catch (error) {
      select.value = "";
      tell(`No MIDI (${error.message}). The computer's keys still play.`, true);
    }
  });
  return field("MIDI in", select);
}
