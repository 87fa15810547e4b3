// A script editor: a plain text area over a coloured copy of its text, which marks a faulty line.

import { h } from "../../ui/element.js";

const TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*)/,
    /(?<string>"(?:[^"\\]|\\.)*"?)/,
    /(?<keyword>\b(?:let|const|fn|for|in|while|loop|if|else|return|break|continue|true|false)\b)/,
    /(?<number>\b\d[\d_]*(?:\.\d+)?)/,
    /(?<call>\b\w+(?=\())/,
    /(?<plain>\w+|\s+|.)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gs",
);

function colour(line) {
  return [...line.matchAll(TOKEN)].map(({ 0: text, groups }) => {
    const kind = Object.keys(groups).find((name) => groups[name]);
    return kind === "plain" ? text : h(`span.${kind}`, {}, text);
  });
}

export function editor({ onInput, onRun }) {
  const lines = h("div.lines", { "aria-hidden": true });
  const area = h("textarea", {
    spellcheck: false,
    autocapitalize: "off",
    "aria-label": "Script",
    "aria-describedby": "verdict",
  });
  const verdict = h("p.verdict", { id: "verdict", role: "status" });

  function paint() {
    lines.replaceChildren(...area.value.split("\n").map((line) => h("div", {}, colour(line))));
  }

  area.oninput = () => {
    paint();
    onInput();
  };
  area.onkeydown = (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    onRun();
  };

  return {
    element: h("div.editor", {}, h("div.scroll", {}, h("div.sheet", {}, lines, area)), verdict),
    get text() {
      return area.value;
    },
    set text(text) {
      area.value = text;
      paint();
      area.closest(".scroll").scrollTop = 0;
    },
    say(text) {
      paint();
      area.removeAttribute("aria-invalid");
      verdict.classList.remove("error");
      verdict.textContent = text;
    },
    /** Marks an error's line, and with `isRevealed` scrolls to it. */
    blame({ message, line }, isRevealed) {
      this.say(line ? `Line ${line}: ${message}` : message);
      area.setAttribute("aria-invalid", true);
      verdict.classList.add("error");
      const row = lines.children[Math.min(line, lines.children.length) - 1];
      row?.classList.add("faulty");
      row?.append(h("em", {}, message));
      if (isRevealed) row?.scrollIntoView({ block: "nearest" });
    },
  };
}
