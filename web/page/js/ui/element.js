// Builds elements. Text is only ever set as text.

/** `h("button.primary", { onclick, "aria-label": "Play" }, …children)` */
export function h(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("--")) element.style.setProperty(name, value);
    else if (name.includes("-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children.flat());
  return element;
}

/** Keeps a canvas at the screen's resolution, and calls `draw` whenever that clears it. */
export function fitCanvas(canvas, draw) {
  new ResizeObserver(() => {
    if (!canvas.clientWidth) return;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    draw();
  }).observe(canvas);
  return canvas;
}
