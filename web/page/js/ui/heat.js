// A picture of levels over time, which scrolls to the left.

/** A table of 256 RGBA colours that passes through `stops` at equal distances. */
export function palette(...stops) {
  const pen = new OffscreenCanvas(256, 1).getContext("2d");
  pen.fillStyle = pen.createLinearGradient(0, 0, 256, 0);
  stops.forEach((colour, i) => pen.fillStyle.addColorStop(i / (stops.length - 1), colour));
  pen.fillRect(0, 0, 256, 1);
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer);
}

export class HeatMap {
  #pen;
  #colours;
  #column;
  /** The columns are a ring, and this is the oldest. */
  #head = 0;

  constructor(columns, rows, colours) {
    this.#pen = new OffscreenCanvas(columns, rows).getContext("2d");
    this.#column = new ImageData(1, rows);
    this.#colours = colours;
  }

  /** Adds `count` columns. `level` gives 0 to 1 for each row, counted from the bottom. */
  push(count, level) {
    const pixels = new Uint32Array(this.#column.data.buffer);
    for (let row = 0; row < pixels.length; row++) {
      const index = Math.max(0, Math.min(255, Math.round(255 * level(row)))) || 0;
      pixels[pixels.length - 1 - row] = this.#colours[index];
    }
    const { width } = this.#pen.canvas;
    for (let i = 0; i < Math.min(count, width); i++) {
      this.#pen.putImageData(this.#column, this.#head, 0);
      this.#head = (this.#head + 1) % width;
    }
  }

  draw(pen, width, height) {
    const { canvas } = this.#pen;
    const seam = Math.round(width * (1 - this.#head / canvas.width));
    pen.drawImage(
      canvas,
      this.#head,
      0,
      canvas.width - this.#head,
      canvas.height,
      0,
      0,
      seam,
      height,
    );
    pen.drawImage(canvas, 0, 0, this.#head, canvas.height, seam, 0, width - seam, height);
  }
}
