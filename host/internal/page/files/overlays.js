"use strict";
/* exported drawFog, drawTints, drawLines, drawTexts, drawReadings */

// What lies over the maze: what a seat cannot see, what it senses, and what its bot drew. The pen is scaled to cells.

/** Text on a cell is this many cells high, but shrinks to fit the cell, down to SMALLEST_TEXT in CSS pixels. */
const TEXT_SIZE = 0.45;
const SMALLEST_TEXT = 9;

/**
 * Greys the cells that are out of sight, but not the items on them if the seat knows those all the same.
 * @param {Pen} pen
 * @param {Position} position
 * @param {number} dotRadius
 */
function drawFog(pen, position, dotRadius) {
  const { timeline } = position;
  const { width, height } = timeline.recording;
  if (position.viewers.length === 0) return;
  pen.beginPath();
  for (let y = 0; y < height; y++) {
    for (let x = 0, start = 0; x <= width; x++) {
      if (x < width && !position.sees(timeline.cellAt(x, y))) continue;
      if (x > start) pen.rect(start, y, x - start, 1);
      start = x + 1;
    }
  }
  pen.fillStyle = "#34363f94";
  pen.fill();
  if (!position.knowsAllTiles) return;
  position.cells.forEach((look, cell) => {
    if ((look & Tile.mask) <= Tile.wall || position.sees(cell)) return;
    const { x, y } = timeline.place(cell);
    pen.save();
    pen.translate(x + 0.5, y + 0.5);
    drawItem(pen, look & Tile.mask, dotRadius);
    pen.restore();
  });
}

/**
 * Draws the heat maps, and the tints over them.
 * @param {Pen} pen
 * @param {Position} position
 */
function drawTints(pen, position) {
  /** @type {(cell: number, colour: string, alpha: number) => void} */
  const shade = (cell, colour, alpha) => {
    const { x, y } = position.timeline.place(cell);
    pen.fillStyle = colour;
    pen.globalAlpha = alpha;
    pen.fillRect(x + 0.04, y + 0.04, 0.92, 0.92);
  };
  for (const maps of position.heat.filter((_, seat) => position.includes(seat))) {
    for (const { agent, cells = [], weights = [] } of maps.values()) {
      cells.forEach((cell, i) => shade(cell, heatColour(agent), 0.08 + 0.55 * (weights[i] ?? 0)));
    }
  }
  for (const { tints } of position.shownDrawings) for (const [cell, colour] of tints) shade(cell, colour, 0.42);
  pen.globalAlpha = 1;
}

/**
 * @param {Pen} pen
 * @param {Position} position
 */
function drawLines(pen, position) {
  pen.save();
  Object.assign(pen, { lineWidth: 0.08, lineCap: "round", lineJoin: "round" });
  for (const { from, to, colour } of position.shownDrawings.flatMap(({ lines }) => [...lines.values()])) {
    const [start, end] = [from, to].map((cell) => position.timeline.place(cell));
    const [x, y] = [end.x + 0.5, end.y + 0.5];
    const back = Math.atan2(start.y - end.y, start.x - end.x);
    pen.beginPath();
    pen.moveTo(start.x + 0.5, start.y + 0.5);
    pen.lineTo(x, y);
    for (const angle of [back - 0.5, back + 0.5]) {
      pen.moveTo(x, y);
      pen.lineTo(x + 0.28 * Math.cos(angle), y + 0.28 * Math.sin(angle));
    }
    pen.strokeStyle = colour;
    pen.stroke();
  }
  pen.restore();
}

/**
 * Several agents' texts on one cell go one above another.
 * @param {Pen} pen
 * @param {Position} position
 * @param {number} cellSize in CSS pixels
 */
function drawTexts(pen, position, cellSize) {
  const byAgent = position.shownDrawings.map(({ texts }) => texts).filter(({ size }) => size > 0);
  for (const cell of new Set(byAgent.flatMap((texts) => [...texts.keys()]))) {
    const lines = [...new Set(byAgent.flatMap((texts) => texts.get(cell) ?? []))];
    const { x, y } = position.timeline.place(cell);
    const letters = Math.max(...lines.map(({ length }) => length));
    const size = Math.max(SMALLEST_TEXT / cellSize, Math.min(TEXT_SIZE, letters > 6 ? TEXT_SIZE : 1.5 / letters));
    // Long text near an edge moves inwards, so that all of it shows.
    const half = Math.min(0.3 * size * letters, position.timeline.recording.width / 2);
    const middle = Math.max(half, Math.min(position.timeline.recording.width - half, x + 0.5));
    lines.forEach((text, row) => {
      label(pen, text, { x: middle, y: y + 0.5 + size * (row - (lines.length - 1) / 2), size, colour: Colour.text });
    });
  }
}

/**
 * Draws the viewed seat's newest readings of the pieces that it cannot see, each as the ring of cells at that distance.
 * @param {Pen} pen
 * @param {Position} position
 */
function drawReadings(pen, position) {
  const { timeline } = position;
  const { width, height } = timeline.recording;
  const readings = position.viewers.flatMap((seat) => position.readingsOf(seat));
  const newest = Math.max(...readings.map(({ frame }) => frame));
  pen.save();
  pen.beginPath();
  pen.rect(0, 0, width, height);
  pen.clip();
  pen.setLineDash([0.3, 0.2]);
  for (const { to, distance: d, cell, frame } of readings) {
    if (d <= 0 || frame < newest || position.sees(position.cells.length + to)) continue;
    const { x, y } = timeline.place(cell);
    stroke(pen, `M${x + 0.5 - d} ${y + 0.5}l${d} ${-d}l${d} ${d}l${-d} ${d}z`, heatColour(to), 0.07);
  }
  pen.restore();
}
