"use strict";
/* exported Tile, Edge, Field, Shape, Timeline, parseJSON, unpackRecording */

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
 * @property {boolean[]} [allTiles]
 * @property {{setup: number, move: number, final: number, share?: number}} budgets
 * @property {Ending} [ending]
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
 * @property {number[][]} [readings]
 */
/** @typedef {{verdict: string, reason: string, cut?: boolean}} Ending */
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
/** @typedef {{kind: string, color?: string, agent: number, cells?: number[], weights?: number[], texts?: string[]}} Mark */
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
 * Reads what the host wrote. Direction marks such as U+202E are spelt out, as on a terminal, so that no name, print or
 * drawing can reorder the text around it. The host never escapes them, so they can be found before the text is parsed.
 * @param {string} json
 */
function parseJSON(json) {
  return JSON.parse(json.replace(/\p{Bidi_Control}/gu, (mark) => `\\\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

/**
 * @param {string} packed gzipped JSON, in base 64
 * @returns {Promise<Recording>}
 */
async function unpackRecording(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  return parseJSON(await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text());
}

/** @param {Step} step */
function reachesDrawingLimit(step) {
  return step.marks?.at(-1)?.kind === "limit";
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
    /** @type {{frame: number, seat: number, share: number}[]} moves, with the share of the budget that each used */
    this.costs = [];
    this.hasDrawings = false;
    this.hasReadings = false;
    for (const frame of recording.frames) this.add(frame);
  }

  get last() {
    return this.frames.length - 1;
  }

  /** The frames across a graph: all of them, with room to grow while the game goes on. */
  get span() {
    return this.recording.ending ? Math.max(1, this.last) : 400 * (1 + Math.floor(this.last / 400));
  }

  /** @param {Frame} added */
  add(added) {
    const frame = this.frames.push(added) - 1;
    const steps = added.steps ?? [];
    this.moves.push((this.moves.at(-1) ?? 0) + (added.moves ?? 0));
    if (added.scores) this.scorings.push({ frame, scores: added.scores });
    for (const { kind, seat } of added.events ?? []) this.events.push({ frame, kind, seat });
    this.hasReadings ||= Boolean(added.readings);
    let stride = this.recording.agents.length / Math.max(1, steps.length);
    for (const step of steps) {
      const seat = this.recording.agents[step.agent];
      if (step.fault) this.events.push({ frame, kind: "fault", seat });
      if (step.fault || step.log || reachesDrawingLimit(step)) this.prints.push({ frame, seat, step });
      this.hasDrawings ||= Boolean(step.marks);
      if (step.phase) continue;
      if (step.used) this.costs.push({ frame, seat, share: step.used / this.recording.budgets.move });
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
