// The buttons that every panel has: play, open and save.

import { runJob } from "../sound/job.js";
import { formatTime } from "./controls.js";
import { h } from "./element.js";
import { complain, tell } from "./notice.js";

const MAX_FILE_BYTES = 4 << 20;
/** Long enough for any browser to have started the download. */
const KEEP_URL_MS = 60000;

export function playButton(stage, kind, play) {
  const onclick = () => (stage.isOn(kind) ? stage.stop(kind) : play());
  const button = h("button.play", { onclick, "aria-keyshortcuts": "Space" }, "Play");
  stage.addEventListener("state", () => {
    button.textContent = stage.isOn(kind) ? "Stop" : "Play";
    button.classList.toggle("on", stage.isOn(kind));
    button.classList.toggle("busy", stage.preparing?.kind === kind);
  });
  return button;
}

/**
 * `current` returns the `piece` as it stands, with its `name` and the command's `flags`.
 * `open`, if given, takes the name and text of a file.
 */
export function fileButtons({ module }, { current, open, noun = "config", extension = "json" }) {
  const saveText = () => {
    const { name, piece, flags = [] } = current();
    const file = `${safe(name)}.${extension}`;
    const command = ["dspkit", piece.kind, file, ...flags, "--seed", piece.seed].join(" ");
    // A script keeps its line numbers, so its command goes last.
    const text = piece.text.replace(/^\/\/ dspkit .*\n?/gm, "").trimEnd();
    download(file, new Blob([`${text}\n// ${command}\n`]));
    tell(`Saved ${file}. To render it: ${command}`);
  };
  return h(
    "div.files",
    {},
    open ? openButton(extension, open) : [],
    h("button", { onclick: saveText }, `Save ${noun}`),
    wavButton(module, current),
  );
}

function wavButton(module, current) {
  let job = null;
  const button = h("button.progress", {}, "Save WAV");
  const show = (text, progress) => {
    button.textContent = text;
    button.style.setProperty("--fill", progress);
  };
  button.onclick = async () => {
    if (job) return job.abort();
    job = new AbortController();
    try {
      const { name, piece } = current();
      show("Cancel", 0);
      const message = { module, job: "bounce", piece };
      const { blob, seconds, isSilent } = await runJob(message, job.signal, (p) =>
        show("Cancel", p),
      );
      if (isSilent)
        throw new Error("Nothing was saved, as the render is silent. Keys are not recorded.");
      download(`${safe(name)}.wav`, blob);
      tell(`Saved ${safe(name)}.wav: ${formatTime(Math.ceil(seconds))} at 48 kHz and 24 bits`);
    } catch (error) {
      complain(error);
    }
    job = null;
    show("Save WAV", 0);
  };
  return button;
}

function openButton(extension, open) {
  const input = h("input", { type: "file", accept: `.${extension}`, hidden: true });
  input.onchange = async () => {
    const [file] = input.files;
    if (!file) return;
    try {
      if (file.size > MAX_FILE_BYTES)
        throw new Error("it is over 4 MiB, so it is no config or script");
      open(file.name.replace(/\.[^.]*$/, ""), decodeText(new Uint8Array(await file.arrayBuffer())));
      tell(`Opened ${file.name}`);
    } catch (error) {
      tell(`${file.name}: ${error.message}`, true);
    }
    input.value = "";
  };
  return [h("button", { onclick: () => input.click() }, "Open…"), input];
}

/** UTF-16 shows by its byte-order mark, or by the zero beside its first letter. */
function decodeText(bytes) {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8").decode(bytes);
}

/** A name that needs no quotes in a shell. */
const safe = (name) => name.toLowerCase().replace(/^-|[^\p{L}\p{N}_.-]+/gu, "_") || "untitled";

function download(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
