"use strict";
/* exported Board */

/**
 * A piece on its way to its cell.
 * @typedef {object} Glide
 * @property {number} cell
 * @property {number} dx how far behind its cell it set out
 * @property {number} dy
 * @property {number} start
 * @property {number} duration
 * @property {number} heading
 */

const BURST_TIME = 650;
/** The room round the board, in cells. */
const BOARD_MARGIN = 0.2;

/** Draws positions, with motion from each to the next. Times are in milliseconds. */
class Board {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Position} position
   */
  constructor(canvas, position) {
    this.pen = penOf(canvas);
    this.position = position;
    this.film = position.reel.film;
    this.colours = this.film.cast.map(({ seat }) => seatColour(this.film, seat));
    this.showsDrawings = true;
    this.hovered = -1;
    /** Pixels in a cell, and those before the first. */
    this.layout = { size: 1, left: 0, top: 0 };
    /** The maze and the items on it are drawn once, and then only where they change. */
    this.maze = surface(1, 1);
    this.scenery = surface(1, 1);
    /** @type {Uint16Array | undefined} the cells as the scenery has them */
    this.painted = undefined;
    /** @type {(Glide | undefined)[]} */
    this.glides = [];
    /** @type {{cell: number, tile: number, until: number}[]} items that stay until their eater arrives */
    this.morsels = [];
    /** @type {{event: GameEvent, start: number}[]} */
    this.bursts = [];
    this.busyUntil = 0;
  }

  /**
   * Moves on to a position.
   * @param {Position} position
   * @param {GameEvent[]} events since the last
   * @param {number} duration of a piece's step; 0 to cut straight there
   */
  follow(position, events, duration) {
    const now = performance.now();
    this.position = position;
    this.glides = position.poses.map((pose, piece) => pose && this.glide(this.glides[piece], pose, now, duration));
    this.morsels = this.morsels.filter(({ until }) => duration > 0 && until > now);
    this.bursts = this.bursts.filter(({ start }) => duration > 0 && start + BURST_TIME > now);
    if (duration === 0) return;
    for (const event of events) this.bursts.push({ event, start: now });
    for (const glide of this.glides) {
      if (glide?.start !== now || !this.painted) continue;
      const tile = this.painted[glide.cell] & Tile.mask;
      const eaten = tile > Tile.wall && (position.cells[glide.cell] & Tile.mask) === Tile.floor;
      if (eaten) this.morsels.push({ cell: glide.cell, tile, until: now + duration * 0.7 });
    }
    this.busyUntil = now + Math.max(duration, this.bursts.length > 0 ? BURST_TIME : 0);
  }

  /**
   * @param {Glide | undefined} before
   * @param {Pose} pose
   * @param {number} now
   * @param {number} duration
   * @returns {Glide}
   */
  glide(before, pose, now, duration) {
    const heading = pose.dx || pose.dy ? Math.atan2(pose.dy, pose.dx) : (before?.heading ?? 0);
    const still = { cell: pose.cell, dx: 0, dy: 0, start: 0, duration: 1, heading };
    if (!before || duration === 0) return still;
    if (before.cell === pose.cell) return { ...before, heading };
    const from = this.position.reel.place(before.cell);
    const to = this.position.reel.place(pose.cell);
    /** @type {(distance: number, side: number) => number} */
    const shortest = (distance, side) => distance - (this.film.wraps ? side * Math.round(distance / side) : 0);
    const dx = shortest(from.x - to.x, this.film.width);
    const dy = shortest(from.y - to.y, this.film.height);
    if (Math.abs(dx) + Math.abs(dy) > 1) return still;
    const behind = lag(before, now);
    return { ...still, dx: dx + before.dx * behind, dy: dy + before.dy * behind, start: now, duration };
  }

  /**
   * The cell under the pointer, or -1.
   * @param {MouseEvent} event
   */
  cellUnder({ offsetX, offsetY }) {
    const { size, left, top } = this.layout;
    const x = Math.floor((offsetX * devicePixelRatio - left) / size);
    return this.position.reel.cellAt(x, Math.floor((offsetY * devicePixelRatio - top) / size));
  }

  /** @param {number} now */
  draw(now) {
    const { pen, position, film } = this;
    if (fitCanvas(pen.canvas) || !this.painted) this.resize();
    this.paintScenery();
    const { size, left, top } = this.layout;
    pen.resetTransform();
    pen.drawImage(this.scenery.canvas, 0, 0);
    pen.setTransform(size, 0, 0, size, left, top);
    for (const { cell, tile, until } of this.morsels) {
      if (until > now) this.at(pen, cell, () => drawItem(pen, tile, this.dotRadius));
    }
    for (const field of [Field.bomb, Field.power]) drawField(pen, position, field);
    this.drawFog();
    if (this.showsDrawings) this.drawMarks();
    pen.save();
    if (film.wraps) {
      pen.beginPath();
      pen.rect(-BOARD_MARGIN, -BOARD_MARGIN, film.width + 2 * BOARD_MARGIN, film.height + 2 * BOARD_MARGIN);
      pen.clip();
    }
    // The game's own pieces come last in the cast, and are drawn beneath the players'.
    for (let piece = film.cast.length - 1; piece >= 0; piece--) this.drawActor(piece, now);
    pen.restore();
    for (const { event, start } of this.bursts) {
      const progress = Math.max(0, now - start) / BURST_TIME;
      if (progress < 1) this.at(pen, event.cell, () => drawBurst(pen, event.kind, seatColour(film, event.seat), progress));
    }
    if (this.hovered >= 0) this.at(pen, this.hovered, () => stroke(pen, "M-.5 -.5h1v1h-1z", Colour.text, 1.5 / size));
  }

  /** Dots are larger where cells are few pixels wide. */
  get dotRadius() {
    return Math.min(0.16, Math.max(0.11, (2.2 * devicePixelRatio) / this.layout.size));
  }

  resize() {
    const { width, height } = this.pen.canvas;
    const fit = Math.min(width / (this.film.width + 2 * BOARD_MARGIN), height / (this.film.height + 2 * BOARD_MARGIN));
    const size = fit < 12 ? fit : Math.floor(fit);
    const left = Math.round((width - size * this.film.width) / 2);
    this.layout = { size, left, top: Math.round((height - size * this.film.height) / 2) };
    this.maze = surface(width, height);
    this.scenery = surface(width, height);
    this.painted = undefined;
  }

  paintScenery() {
    const { maze, scenery, painted, position } = this;
    const { size, left, top } = this.layout;
    /** @type {(look: number) => number} */
    const walls = (look) => (look & Edge.mask) | Number((look & Tile.mask) === Tile.wall);
    const afresh = !painted || position.cells.some((look, cell) => walls(look) !== walls(painted[cell]));
    if (afresh) {
      maze.resetTransform();
      maze.fillStyle = Colour.night;
      maze.fillRect(0, 0, maze.canvas.width, maze.canvas.height);
      maze.setTransform(size, 0, 0, size, left, top);
      drawMaze(maze, position);
      scenery.resetTransform();
      scenery.drawImage(maze.canvas, 0, 0);
    }
    position.cells.forEach((look, cell) => {
      const tile = look & Tile.mask;
      if (afresh ? tile <= Tile.wall : tile === (painted[cell] & Tile.mask)) return;
      if (!afresh) {
        const { x, y } = position.reel.place(cell);
        const [column, row, side] = [left + x * size, top + y * size, size].map(Math.round);
        scenery.resetTransform();
        scenery.drawImage(maze.canvas, column, row, side, side, column, row, side, side);
      }
      scenery.setTransform(size, 0, 0, size, left, top);
      this.at(scenery, cell, () => drawItem(scenery, tile, this.dotRadius));
    });
    this.painted = position.cells.slice();
  }

  /**
   * Draws with the origin at a cell's centre.
   * @param {Pen} pen
   * @param {number} cell
   * @param {() => void} draw
   */
  at(pen, cell, draw) {
    const { x, y } = this.position.reel.place(cell);
    pen.save();
    pen.translate(x + 0.5, y + 0.5);
    draw();
    pen.restore();
  }

  drawFog() {
    const { pen, position, film } = this;
    if (position.audience.length === 0) return;
    pen.beginPath();
    for (let y = 0; y < film.height; y++) {
      for (let x = 0, start = 0; x <= film.width; x++) {
        if (x < film.width && !position.sees(position.reel.cellAt(x, y))) continue;
        if (x > start) pen.rect(start, y, x - start, 1);
        start = x + 1;
      }
    }
    pen.fillStyle = "#34363f94";
    pen.fill();
  }

  drawMarks() {
    const { pen, position } = this;
    /** @type {(cell: number, colour: string, alpha: number) => void} */
    const shade = (cell, colour, alpha) => {
      const { x, y } = position.reel.place(cell);
      pen.fillStyle = colour;
      pen.globalAlpha = alpha;
      pen.fillRect(x + 0.04, y + 0.04, 0.92, 0.92);
    };
    position.tints.forEach((tints, seat) => {
      if (!position.includes(seat)) return;
      for (const { agent, cells = [], weights = [] } of position.heat[seat].values()) {
        cells.forEach((cell, i) => shade(cell, heatColour(agent), 0.08 + 0.55 * (weights[i] ?? 0)));
      }
      for (const [cell, colour] of tints) shade(cell, colour, 0.42);
    });
    pen.globalAlpha = 1;
  }

  /**
   * @param {number} piece
   * @param {number} now
   */
  drawActor(piece, now) {
    const { pen, position, film } = this;
    const pose = position.poses[piece];
    const glide = this.glides[piece];
    if (!pose || !glide) return;
    const seen = position.sees(position.cells.length + piece);
    const behind = lag(glide, now);
    const { seat, label: tag } = film.cast[piece];
    const cellSize = this.layout.size / devicePixelRatio;
    const scale = film.halves ? 1.2 : Math.min(1.45, Math.max(1, 19 / cellSize));
    const costume = {
      colour: seen ? this.colours[piece] : "#8a8c96",
      striped: isStriped(seat),
      heading: glide.heading,
      gait: 1 - behind,
      tag,
      tagSize: Math.max(0.32, 9.5 / (cellSize * scale)),
    };
    const { x, y } = position.reel.place(pose.cell);
    const place = { x: x + glide.dx * behind, y: y + glide.dy * behind };
    // A piece that is crossing an edge shows on both sides.
    for (const across of [0, ...overhang(place.x, film.width)]) {
      for (const down of [0, ...overhang(place.y, film.height)]) {
        pen.save();
        pen.globalAlpha = seen ? 1 : 0.4;
        pen.translate(place.x + across + 0.5, place.y + down + 0.5);
        pen.scale(scale, scale);
        drawPiece(pen, pose, costume);
        pen.restore();
      }
    }
  }
}

/**
 * The share of its way that a piece still has to go.
 * @param {Glide} glide
 * @param {number} now
 */
function lag({ start, duration }, now) {
  return Math.min(1, Math.max(0, 1 - (now - start) / duration));
}

/**
 * The shift that brings a place back onto the board, if it is off it.
 * @param {number} place
 * @param {number} side
 */
function overhang(place, side) {
  return place < 0 ? [side] : place > side - 1 ? [-side] : [];
}
