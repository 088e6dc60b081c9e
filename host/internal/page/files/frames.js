"use strict";
/* exported Tile, Edge, Field, Shape, Timeline, Position, unpackRecording */

// These types mirror frames.go, which explains them.
/**
 * @typedef {object} Recording
 * @property {string} ruleset
 * @property {string} [layout]
 * @property {string} seed
 * @property {number} width
 * @property {number} height
 * @property {boolean} rowsUp
 * @property {boolean} wraps
 * @property {boolean} halves
 * @property {{name: string, role?: string}[]} seats
 * @property {number[]} agents
 * @property {{seat: number, label: string}[]} cast the pieces
 * @property {{setup: number, move: number, final: number}} budgets
 * @property {{verdict: string, reason: string}} [ending]
 * @property {Frame[]} frames
 */
/**
 * @typedef {object} Frame
 * @property {number} [moves]
 * @property {number[]} [cells]
 * @property {number[][]} [pieces]
 * @property {number[]} [scores]
 * @property {string} [caption]
 * @property {GameEvent[]} [events]
 * @property {Step[]} [steps]
 * @property {number[][]} [sights]
 */
/** @typedef {{kind: string, seat: number, cell: number}} GameEvent */
/**
 * @typedef {object} Step
 * @property {number} agent
 * @property {"load" | "setup" | "final"} [phase]
 * @property {string} [action]
 * @property {number} [used]
 * @property {string} [log]
 * @property {Mark[]} [marks]
 * @property {string} [fault]
 */
/** @typedef {{kind: string, color?: string, agent: number, cells?: number[], weights?: number[]}} Mark */
/**
 * @typedef {object} Pose
 * @property {number} shape
 * @property {number} cell
 * @property {number} dx its facing, as drawn
 * @property {number} dy
 * @property {number} scared
 * @property {number} carrying
 * @property {boolean} powered
 * @property {boolean} frozen
 */

// A cell's look is its tile, edges and fields together.
const Tile = { floor: 0, wall: 1, dot: 2, capsule: 3, fruit: 4, poison: 5, vaccine: 6, exit: 7, pit: 8, mask: 15 };
const Edge = { top: 16, right: 32, bottom: 64, left: 128, mask: 240 };
const Field = { bomb: 256, power: 512 };
const Shape = { absent: 0, pacman: 1, ghost: 2, zombie: 3 };

/**
 * @param {string} packed gzipped JSON, in base 64
 * @returns {Promise<Recording>}
 */
function unpackRecording(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** A recording with an index of what happens when. It can grow while it is watched. */
class Timeline {
  /** @param {Recording} recording */
  constructor(recording) {
    this.recording = recording;
    /** @type {Frame[]} */
    this.frames = [];
    /** @type {number[]} by frame, the moves played */
    this.moves = [];
    /** @type {number[]} by frame, how many frames it takes for the same agent to be due again */
    this.strides = [];
    /** @type {{frame: number, scores: number[]}[]} */
    this.scorings = [];
    /** @type {{frame: number, kind: string, seat: number}[]} events and faults */
    this.events = [];
    /** @type {{frame: number, seat: number, step: Step}[]} steps with something to read */
    this.prints = [];
    /** @type {Map<number, number>} by agent, the frame of its last move */
    this.lastMoved = new Map();
    this.hasDrawings = false;
    for (const frame of recording.frames) this.add(frame);
  }

  get last() {
    return this.frames.length - 1;
  }

  /** @param {Frame} added */
  add(added) {
    const frame = this.frames.push(added) - 1;
    const steps = added.steps ?? [];
    this.moves.push((this.moves.at(-1) ?? 0) + (added.moves ?? 0));
    if (added.scores) this.scorings.push({ frame, scores: added.scores });
    for (const { kind, seat } of added.events ?? []) this.events.push({ frame, kind, seat });
    let stride = this.recording.agents.length / Math.max(1, steps.length);
    for (const step of steps) {
      const seat = this.recording.agents[step.agent];
      if (step.fault) this.events.push({ frame, kind: "fault", seat });
      if (step.fault || step.log) this.prints.push({ frame, seat, step });
      this.hasDrawings ||= Boolean(step.marks);
      if (step.phase) continue;
      stride = frame - (this.lastMoved.get(step.agent) ?? frame - stride);
      this.lastMoved.set(step.agent, frame);
    }
    this.strides.push(Math.max(1, stride));
  }

  /**
   * The first frame in which a number of moves have been played.
   * @param {number} move
   */
  frameOf(move) {
    const frame = this.moves.findIndex((moves) => moves >= move);
    return frame < 0 ? this.last : frame;
  }

  /**
   * Where a cell is drawn, in cells from the top left corner.
   * @param {number} cell
   */
  place(cell) {
    const { width, height, rowsUp } = this.recording;
    const row = Math.floor(cell / width);
    return { x: cell % width, y: rowsUp ? height - 1 - row : row };
  }

  /**
   * The cell that is drawn at a place, or -1.
   * @param {number} x
   * @param {number} y
   */
  cellAt(x, y) {
    const { width, height, rowsUp } = this.recording;
    return x < 0 || y < 0 || x >= width || y >= height ? -1 : (rowsUp ? height - 1 - y : y) * width + x;
  }
}

/** How a game stands at one frame. It only goes forwards; to go back, start another. */
class Position {
  /**
   * @param {Timeline} timeline
   * @param {number[]} viewers the seats whose view this is; none for the whole board
   */
  constructor(timeline, viewers) {
    const { width, height, cast, seats } = timeline.recording;
    this.timeline = timeline;
    this.viewers = viewers;
    this.frame = -1;
    this.cells = new Uint16Array(width * height);
    /** @type {(Pose | undefined)[]} */
    this.poses = cast.map(() => undefined);
    this.scores = seats.map(() => 0);
    this.caption = "";
    /** By viewing seat, 1 for each cell and then each piece that is out of its sight. */
    this.unseen = new Map(viewers.map((seat) => [seat, new Uint8Array(width * height + cast.length)]));
    /** @type {Map<number, string>[]} by seat and cell */
    this.tints = seats.map(() => new Map());
    /** @type {Map<number, Mark>[]} by seat and agent */
    this.heat = seats.map(() => new Map());
    /** @type {Map<number, {frame: number, step: Step}>} by agent */
    this.latest = new Map();
  }

  /** @param {number} seat */
  includes(seat) {
    return this.viewers.length === 0 || this.viewers.includes(seat);
  }

  /** @param {number} place a cell, or a piece's number after all the cells */
  sees(place) {
    for (const unseen of this.unseen.values()) if (!unseen[place]) return true;
    return this.viewers.length === 0;
  }

  advance() {
    const frame = this.timeline.frames[++this.frame];
    const cells = frame.cells ?? [];
    for (let i = 0; i < cells.length; i += 2) this.cells[cells[i]] = cells[i + 1];
    for (const [piece, shape, cell, dx, rows, scared, carrying, effects] of frame.pieces ?? []) {
      const dy = this.timeline.recording.rowsUp ? -rows : rows;
      const pose = { shape, cell, dx, dy, scared, carrying, powered: (effects & 1) > 0, frozen: (effects & 2) > 0 };
      this.poses[piece] = shape === Shape.absent ? undefined : pose;
    }
    this.scores = frame.scores ?? this.scores;
    this.caption = frame.caption ?? this.caption;
    for (const change of frame.sights ?? []) {
      const unseen = this.unseen.get(change[0]);
      for (let i = 1, place = 0; unseen && i < change.length; i++) unseen[(place += change[i])] ^= 1;
    }
    for (const step of frame.steps ?? []) this.take(step);
  }

  /** @param {Step} step */
  take(step) {
    const seat = this.timeline.recording.agents[step.agent];
    const before = this.latest.get(step.agent)?.step;
    // File-level code is paid from the same budget as setting up.
    const paid = before?.phase === "load" ? { ...step, used: (step.used ?? 0) + (before.used ?? 0) } : step;
    this.latest.set(step.agent, { frame: this.frame, step: paid });
    for (const mark of step.marks ?? []) {
      if (mark.kind === "clear") this.tints[seat].clear();
      else if (mark.kind === "heat") this.heat[seat].set(mark.agent, mark);
      else for (const cell of mark.cells ?? []) this.tints[seat].set(cell, mark.color ?? "#ffffff");
    }
  }
}
