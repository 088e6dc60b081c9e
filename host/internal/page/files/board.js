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
/** Cells narrower than this many CSS pixels are too small to follow in detail. */
const SMALL_CELL = 13;
/** A close look makes cells this many rem wide, within the largest picture that every browser can hold. */
const CLOSE_CELL = 2.2;
const LARGEST_PICTURE = 4000;

/** Draws positions, with motion from each to the next. Times are in milliseconds. */
class Board {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Position} position
   */
  constructor(canvas, position) {
    this.pen = penOf(canvas);
    this.position = position;
    this.recording = position.timeline.recording;
    this.colours = this.recording.cast.map(({ seat }) => seatColour(this.recording, seat));
    this.shows = { drawings: true, sonar: false };
    this.hovered = -1;
    /** The cell that is looked at closely, or -1. */
    this.closeTo = -1;
    /** Pixels in a cell, and those before the first. */
    this.layout = { size: 1, left: 0, top: 0 };
    this.background = new Background(this.recording, 1);
    /** @type {(Glide | undefined)[]} */
    this.glides = [];
    /** @type {{cell: number, tile: number, until: number}[]} items that stay until their eater arrives */
    this.eatenItems = [];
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
    this.eatenItems = this.eatenItems.filter(({ until }) => duration > 0 && until > now);
    this.bursts = this.bursts.filter(({ start }) => duration > 0 && start + BURST_TIME > now);
    if (duration === 0) return;
    for (const event of events) this.bursts.push({ event, start: now });
    for (const glide of this.glides) {
      if (glide?.start !== now || !this.background.cells) continue;
      const tile = this.background.cells[glide.cell] & Tile.mask;
      const eaten = tile > Tile.wall && (position.cells[glide.cell] & Tile.mask) === Tile.floor;
      if (eaten) this.eatenItems.push({ cell: glide.cell, tile, until: now + duration * 0.7 });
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
    const from = this.position.timeline.place(before.cell);
    const to = this.position.timeline.place(pose.cell);
    /** @type {(distance: number, side: number) => number} */
    const shortest = (distance, side) => distance - (this.recording.wraps ? side * Math.round(distance / side) : 0);
    const dx = shortest(from.x - to.x, this.recording.width);
    const dy = shortest(from.y - to.y, this.recording.height);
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
    return this.position.timeline.cellAt(x, Math.floor((offsetY * devicePixelRatio - top) / size));
  }

  /** @param {number} now */
  draw(now) {
    const { pen, position, recording } = this;
    fitCanvas(pen.canvas);
    this.layOut(now);
    const { background } = this;
    const { size, left, top } = this.layout;
    background.paint(position);
    pen.resetTransform();
    pen.clearRect(0, 0, pen.canvas.width, pen.canvas.height);
    // On a crowded board the maze is dimmed, so that the pieces stand out.
    pen.globalAlpha = size < SMALL_CELL * devicePixelRatio && recording.seats.length > 2 ? 0.5 : 1;
    pen.drawImage(background.pen.canvas, left - background.margin, top - background.margin);
    pen.globalAlpha = 1;
    pen.setTransform(size, 0, 0, size, left, top);
    for (const { cell, tile, until } of this.eatenItems) {
      if (until > now) this.at(cell, () => drawItem(pen, tile, background.dotRadius));
    }
    for (const field of [Field.bomb, Field.power]) drawField(pen, position, field);
    drawFog(pen, position, background.dotRadius);
    if (this.shows.drawings) drawTints(pen, position);
    if (this.shows.sonar) drawReadings(pen, position);
    if (this.shows.drawings) drawLines(pen, position);
    pen.save();
    if (recording.wraps) {
      pen.beginPath();
      pen.rect(-BOARD_MARGIN, -BOARD_MARGIN, recording.width + 2 * BOARD_MARGIN, recording.height + 2 * BOARD_MARGIN);
      pen.clip();
    }
    // The game's own pieces come last in the list, and are drawn beneath the players'.
    for (let piece = recording.cast.length - 1; piece >= 0; piece--) this.placePiece(piece, now);
    pen.restore();
    if (this.shows.drawings) drawTexts(pen, position, size / devicePixelRatio);
    for (const { event, start } of this.bursts) {
      const progress = Math.max(0, now - start) / BURST_TIME;
      if (progress < 1) this.at(event.cell, () => drawBurst(pen, event.kind, seatColour(recording, event.seat), progress));
    }
    if (this.hovered >= 0) this.at(this.hovered, () => stroke(pen, "M-.5 -.5h1v1h-1z", Colour.text, 1.5 / size));
  }

  /**
   * Fits the whole board, unless it is too small to follow a viewed seat's one piece, or a close look was asked for.
   * @param {number} now
   */
  layOut(now) {
    const { recording, position } = this;
    const { width, height } = this.pen.canvas;
    const fit = Math.min(width / (recording.width + 2 * BOARD_MARGIN), height / (recording.height + 2 * BOARD_MARGIN));
    const small = fit < SMALL_CELL * devicePixelRatio;
    const viewed = this.glides.filter((_, piece) => position.viewers.includes(recording.cast[piece].seat));
    const followed = small && viewed.length === 1 ? viewed[0] : undefined;
    const cell = this.closeTo >= 0 ? this.closeTo : (followed?.cell ?? -1);
    let size = small ? fit : Math.floor(fit);
    if (cell >= 0) {
      const close = Math.min(CLOSE_CELL * remPixels(), LARGEST_PICTURE / Math.max(recording.width, recording.height));
      size = Math.max(size, Math.floor(close));
    }
    const centre = followed && this.closeTo < 0 ? this.placeOf(followed, now) : position.timeline.place(cell);
    /** @type {(room: number, cells: number, middle: number) => number} */
    const offset = (room, cells, middle) => {
      const [spare, margin] = [room - cells * size, BOARD_MARGIN * size];
      if (spare >= 0) return Math.round(spare / 2);
      return Math.round(Math.min(margin, Math.max(spare - margin, room / 2 - (middle + 0.5) * size)));
    };
    this.layout = { size, left: offset(width, recording.width, centre.x), top: offset(height, recording.height, centre.y) };
    if (size !== this.background.size) this.background = new Background(recording, size);
  }

  /**
   * Where a gliding piece is drawn.
   * @param {Glide} glide
   * @param {number} now
   */
  placeOf(glide, now) {
    const { x, y } = this.position.timeline.place(glide.cell);
    return { x: x + glide.dx * lag(glide, now), y: y + glide.dy * lag(glide, now) };
  }

  /**
   * Draws with the origin at a cell's centre.
   * @param {number} cell
   * @param {() => void} draw
   */
  at(cell, draw) {
    const { pen } = this;
    const { x, y } = this.position.timeline.place(cell);
    pen.save();
    pen.translate(x + 0.5, y + 0.5);
    draw();
    pen.restore();
  }

  /**
   * @param {number} piece
   * @param {number} now
   */
  placePiece(piece, now) {
    const { pen, position, recording } = this;
    const pose = position.poses[piece];
    const glide = this.glides[piece];
    if (!pose || !glide) return;
    const seen = position.sees(position.cells.length + piece);
    const { seat, label: tag } = recording.cast[piece];
    const cellSize = this.layout.size / devicePixelRatio;
    const scale = recording.halves ? 1.2 : Math.min(seat < 0 ? 1.3 : 2, Math.max(1, 20 / cellSize));
    const style = {
      colour: seen ? this.colours[piece] : "#8a8c96",
      striped: isStriped(seat),
      heading: glide.heading,
      gait: 1 - lag(glide, now),
      tag: seat < 0 && cellSize < 2 * SMALL_CELL ? "" : tag,
      tagSize: Math.max(0.3, 9.5 / (cellSize * scale)),
    };
    const place = this.placeOf(glide, now);
    // A piece that is crossing an edge shows on both sides.
    for (const across of [0, ...overhang(place.x, recording.width)]) {
      for (const down of [0, ...overhang(place.y, recording.height)]) {
        pen.save();
        pen.globalAlpha = seen ? 1 : 0.4;
        pen.translate(place.x + across + 0.5, place.y + down + 0.5);
        pen.scale(scale, scale);
        drawPiece(pen, pose, style);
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
