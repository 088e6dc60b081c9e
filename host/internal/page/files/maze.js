"use strict";
/* exported drawMaze, drawItem, drawField, TILE_NAMES */

// Everything here is drawn in cells: the pen is scaled so that a cell is 1 wide.

const TILE_NAMES = ["", "wall", "dot", "capsule", "fruit", "bad food", "vaccine", "exit", "pit"];

/**
 * Draws the floor and the walls.
 * @param {Pen} pen
 * @param {Position} position
 */
function drawMaze(pen, position) {
  const { recording } = position.timeline;
  const { width, height } = recording;
  const solid = wallPaths(position);
  const edges = edgePath(position);
  pen.fillStyle = Colour.floor;
  pen.lineCap = pen.lineJoin = "round";
  /** @type {string | CanvasGradient} */
  let colour = Colour.wall;
  if (recording.halves) {
    colour = pen.createLinearGradient(width / 2 - 0.3, 0, width / 2 + 0.3, 0);
    colour.addColorStop(0, seatColour(recording, 0));
    colour.addColorStop(1, seatColour(recording, 1));
    pen.fillRect(0.5, 0.5, width - 1, height - 1);
    drawBorder(pen, width / 2, height);
  } else {
    pen.fillRect(0, 0, width, height);
    if (!edges) drawOpenField(pen, recording);
  }

  // A wide bright stroke with a narrower dark one over it leaves an outline round each run of walls.
  const glow = pen.getTransform().a * 0.35;
  /** @type {(paint: string | CanvasGradient, lineWidth: number, alpha: number) => void} */
  const coat = (paint, lineWidth, alpha) => {
    Object.assign(pen, { strokeStyle: paint, lineWidth, globalAlpha: alpha });
    pen.stroke(solid);
  };
  const thickness = recording.halves ? 0.56 : 0.8;
  coat(colour, thickness + 0.26, 0.06);
  coat(colour, thickness + 0.13, 0.1);
  coat(colour, thickness, 0.9);
  coat(Colour.night, thickness - 0.13, 1);
  coat(colour, thickness - 0.13, 0.17);
  pen.globalAlpha = 1;
  if (edges) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: 0.13, shadowColor: Colour.wall, shadowBlur: glow });
    pen.stroke(edges);
    pen.shadowBlur = 0;
  }
}

/**
 * Draws the line between the two homes.
 * @param {Pen} pen
 * @param {number} x
 * @param {number} height
 */
function drawBorder(pen, x, height) {
  pen.fillStyle = Colour.line;
  for (let y = 0.6; y < height - 0.6; y += 0.5) pen.fillRect(x - 0.025, y, 0.05, 0.28);
}

/**
 * Chequers a board that has no corridors to guide the eye, and frames it: with dashes if its edges can be crossed.
 * @param {Pen} pen
 * @param {Recording} recording
 */
function drawOpenField(pen, { width, height, wraps }) {
  pen.fillStyle = "#10152c";
  for (let y = 0; y < height; y++) {
    for (let x = y % 2; x < width; x += 2) pen.fillRect(x, y, 1, 1);
  }
  Object.assign(pen, { strokeStyle: Colour.wall, lineWidth: 0.08 });
  pen.setLineDash(wraps ? [0.4, 0.6] : []);
  pen.strokeRect(-0.06, -0.06, width + 0.12, height + 0.12);
  pen.setLineDash([]);
}

/**
 * Joins the centres of neighbouring walls.
 * @param {Position} position
 */
function wallPaths({ timeline, cells }) {
  /** @type {(x: number, y: number) => boolean} */
  const isWall = (x, y) => (cells[timeline.cellAt(x, y)] & Tile.mask) === Tile.wall;
  const path = new Path2D();
  for (let cell = 0; cell < cells.length; cell++) {
    const { x, y } = timeline.place(cell);
    if (!isWall(x, y)) continue;
    path.rect(x + 0.49, y + 0.49, 0.02, 0.02);
    if (isWall(x + 1, y)) path.rect(x + 0.49, y + 0.49, 1.02, 0.02);
    if (isWall(x, y + 1)) path.rect(x + 0.49, y + 0.49, 0.02, 1.02);
    if (isWall(x + 1, y) && isWall(x, y + 1) && isWall(x + 1, y + 1)) path.rect(x + 0.83, y + 0.83, 0.34, 0.34);
  }
  return path;
}

/**
 * The walls between cells, if there are any.
 * @param {Position} position
 */
function edgePath({ timeline, cells }) {
  if (!cells.some((look) => look & Edge.mask)) return undefined;
  const path = new Path2D();
  /** @type {(x: number, y: number, dx: number, dy: number) => void} */
  const line = (x, y, dx, dy) => {
    path.moveTo(x, y);
    path.lineTo(x + dx, y + dy);
  };
  cells.forEach((look, cell) => {
    const { x, y } = timeline.place(cell);
    if (look & Edge.top) line(x, y, 1, 0);
    if (look & Edge.left) line(x, y, 0, 1);
    if (look & Edge.bottom) line(x, y + 1, 1, 0);
    if (look & Edge.right) line(x + 1, y, 0, 1);
  });
  return path;
}

/**
 * Draws what lies on a cell, round the origin.
 * @param {Pen} pen
 * @param {number} tile
 * @param {number} dotRadius
 */
function drawItem(pen, tile, dotRadius) {
  pen.lineCap = pen.lineJoin = "round";
  switch (tile) {
    case Tile.dot:
      disc(pen, 0, 0, dotRadius, Colour.dot);
      break;
    case Tile.capsule:
      disc(pen, 0, 0, 0.38, "#ffffff26");
      disc(pen, 0, 0, 0.24, "#ffffff");
      break;
    case Tile.fruit:
      stroke(pen, "M-.15 .1Q-.08 -.2 .14 -.3Q.1 -.1 .16 .14", "#6fd66f", 0.06);
      disc(pen, -0.15, 0.13, 0.15, "#ff4766");
      disc(pen, 0.16, 0.18, 0.15, "#ff4766");
      break;
    case Tile.poison:
      stroke(pen, "M-.16 -.16L.16 .16M.16 -.16L-.16 .16", "#7fbf6a", 0.11);
      break;
    case Tile.vaccine:
      drawSyringe(pen);
      break;
    case Tile.exit:
      pen.fillStyle = "#12523a";
      pen.fill(new Path2D("M-.32 .42V-.1A.32 .32 0 0 1 .32 -.1V.42Z"));
      stroke(pen, "M-.32 .42V-.1A.32 .32 0 0 1 .32 -.1V.42Z", "#4fe0a0", 0.06);
      stroke(pen, "M-.15 .08H.15M.02 -.06L.16 .08L.02 .22", "#ffffff", 0.07);
      break;
    case Tile.pit:
      ["#c2603a", "#57281c", "#26110f", "#000000"].forEach((shade, ring) => {
        disc(pen, 0, ring * 0.015, 0.44 - ring * 0.06, shade);
      });
      break;
  }
}

/** @param {Pen} pen */
function drawSyringe(pen) {
  stroke(pen, "M-.34 .34L.27 -.27M.19 -.35L.35 -.19M.04 -.28L.28 -.04", "#ffffff", 0.05);
  pen.lineCap = "butt";
  stroke(pen, "M-.18 .18L.15 -.15", "#ffffff", 0.23);
  stroke(pen, "M-.155 .155L.07 -.07", "#19c9bd", 0.15);
}

/**
 * @param {Pen} pen
 * @param {string} path in the notation of SVG
 * @param {string} colour
 * @param {number} lineWidth
 */
function stroke(pen, path, colour, lineWidth) {
  Object.assign(pen, { strokeStyle: colour, lineWidth });
  pen.stroke(new Path2D(path));
}

/**
 * Shades and outlines the cells that one kind of field covers. A bomb's outline is solid and a power's is dotted.
 * @param {Pen} pen
 * @param {Position} position
 * @param {number} field
 */
function drawField(pen, { timeline, cells }, field) {
  const area = new Path2D();
  const outline = new Path2D();
  for (let cell = 0; cell < cells.length; cell++) {
    if (!(cells[cell] & field)) continue;
    const { x, y } = timeline.place(cell);
    area.rect(x, y, 1, 1);
    for (const [dx, dy] of [[0, -1], [1, 0], [0, 1], [-1, 0]]) {
      if (cells[timeline.cellAt(x + dx, y + dy)] & field) continue;
      outline.moveTo(x + (1 + dx - dy) / 2, y + (1 + dy - dx) / 2);
      outline.lineTo(x + (1 + dx + dy) / 2, y + (1 + dy + dx) / 2);
    }
  }
  const colour = field === Field.bomb ? Colour.bomb : Colour.power;
  pen.save();
  Object.assign(pen, { fillStyle: colour + "38", strokeStyle: colour, lineWidth: 0.1, lineCap: "round" });
  pen.setLineDash(field === Field.bomb ? [] : [0.1, 0.23]);
  pen.fill(area);
  pen.stroke(outline);
  pen.restore();
}
