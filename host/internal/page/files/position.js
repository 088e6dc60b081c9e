"use strict";
/* exported Position */

/**
 * What one agent has drawn and not cleared.
 * @typedef {object} Drawings
 * @property {Map<number, string>} tints colours by cell
 * @property {Map<number, string>} texts by cell
 * @property {Map<string, {from: number, to: number, colour: string}>} lines by their ends
 */
/** @typedef {{from: number, to: number, distance: number, noise: number, cell: number, frame: number}} Reading */

/** How a game stands at one frame. It only goes forwards; to go back, start another. */
class Position {
  /**
   * @param {Timeline} timeline
   * @param {number[]} viewers the seats whose view this is; none for the whole board
   */
  constructor(timeline, viewers) {
    const { width, height, cast, seats, agents } = timeline.recording;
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
    /** @type {Drawings[]} by agent */
    this.drawings = agents.map(() => ({ tints: new Map(), texts: new Map(), lines: new Map() }));
    /** @type {Map<string, Reading>} the latest between each two pieces, with the cell from which it was taken */
    this.readings = new Map();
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

  /** Whether the view's seats know what lies on the cells that they cannot see. */
  get knowsAllTiles() {
    return this.viewers.some((seat) => this.timeline.recording.allTiles?.[seat]);
  }

  /** The drawings of the agents that the view includes. */
  get shownDrawings() {
    return this.drawings.filter((_, agent) => this.includes(this.timeline.recording.agents[agent]));
  }

  /** @param {number} seat */
  readingsOf(seat) {
    const { cast } = this.timeline.recording;
    const own = [...this.readings.values()].filter(({ from }) => cast[from]?.seat === seat);
    return own.filter(({ to }) => cast[to]).sort((a, b) => a.from - b.from || a.to - b.to);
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
    for (const [from, noise, ...pairs] of frame.readings ?? []) {
      const cell = this.poses[from]?.cell;
      for (let i = 0; cell !== undefined && i < pairs.length; i += 2) {
        const [to, distance] = [pairs[i], pairs[i + 1]];
        this.readings.set(`${from} ${to}`, { from, to, distance, noise, cell, frame: this.frame });
      }
    }
    for (const step of frame.steps ?? []) this.take(step);
  }

  /** @param {Step} step */
  take(step) {
    const before = this.latest.get(step.agent)?.step;
    // File-level code is paid from the same budget as setting up.
    const paid = before?.phase === "load" ? { ...step, used: (step.used ?? 0) + (before.used ?? 0) } : step;
    this.latest.set(step.agent, { frame: this.frame, step: paid });
    for (const mark of step.marks ?? []) this.draw(step.agent, mark);
  }

  /**
   * @param {number} agent
   * @param {Mark} mark
   */
  draw(agent, mark) {
    const { tints, texts, lines } = this.drawings[agent];
    const { kind, cells = [], color: colour = "#ffffff" } = mark;
    if (kind === "clear") {
      for (const drawn of [tints, texts, lines]) drawn.clear();
    } else if (kind === "heat") {
      this.heat[this.timeline.recording.agents[agent]].set(mark.agent, mark);
    } else if (kind === "tint") {
      for (const cell of cells) tints.set(cell, colour);
    } else if (kind === "text") {
      cells.forEach((cell, i) => (mark.texts?.[i] ? texts.set(cell, mark.texts[i]) : texts.delete(cell)));
    } else if (kind === "line") {
      for (let i = 0; i + 1 < cells.length; i += 2) {
        const [from, to] = [cells[i], cells[i + 1]];
        lines.set(`${from} ${to}`, { from, to, colour });
      }
    }
  }
}
