"use strict";
/* exported Display */

/** Keeps the board, the graphs and the panel on one frame of a timeline. It draws only while something is changing. */
class Display {
  /**
   * @param {Timeline} timeline with at least one frame
   * @param {number[]} viewers
   * @param {Clicks} clicks
   */
  constructor(timeline, viewers, clicks) {
    const { recording } = timeline;
    const canvas = element("board", HTMLCanvasElement);
    this.timeline = timeline;
    this.position = new Position(timeline, viewers);
    this.board = new Board(canvas, this.position);
    this.graphs = [
      new Graph(element("graph", HTMLCanvasElement), timeline, plotScores),
      new Graph(element("costs", HTMLCanvasElement), timeline, plotBudget),
    ];
    this.panel = new Panel(timeline, clicks);
    this.drawPending = false;
    // These are properties rather than listeners so that the next game's display replaces them.
    window.onresize = () => this.redraw();
    canvas.onpointermove = (event) => this.hover(this.board.cellUnder(event));
    canvas.onpointerleave = () => this.hover(-1);
    canvas.ondblclick = (event) => {
      this.board.closeTo = this.board.closeTo < 0 ? this.board.cellUnder(event) : -1;
      this.hover(-1);
    };

    const names = recording.seats.map(({ name }) => name);
    document.title = `${names.length > 2 ? `${names.length} bots` : names.join(" v ")} · ${recording.ruleset}`;
    setText(element("about"), [recording.ruleset, recording.layout, `seed ${recording.seed}`].filter(Boolean).join(" · "));
    const { share } = recording.budgets;
    const budget = share && `played with --budget ${Number((100 * share).toPrecision(6))}%`;
    setText(element("remarks"), [recording.ending?.cut && "cut short", budget].filter(Boolean).join(" · "));
    document.body.classList.remove("loading");
    this.go(0, 0);
  }

  /**
   * Shows a frame.
   * @param {number} frame
   * @param {number} duration of a piece's step there, in milliseconds; 0 to cut straight to it
   * @param {number[]} viewers
   */
  go(frame, duration, viewers = this.position.viewers) {
    const { timeline } = this;
    frame = Math.max(0, Math.min(timeline.last, frame));
    const from = this.position.frame;
    if (frame < from || viewers !== this.position.viewers) this.position = new Position(timeline, viewers);
    while (this.position.frame < frame) this.position.advance();
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) duration = 0;
    const passed = duration > 0 ? timeline.frames.slice(from + 1, frame + 1) : [];
    this.board.follow(this.position, passed.flatMap(({ events }) => events ?? []), duration);
    this.panel.show(this.position);
    element("budget").hidden = timeline.costs.length === 0;
    const total = timeline.recording.ending ? ` of ${formatNumber(timeline.moves[timeline.last])}` : "";
    setText(element("move"), `Move ${formatNumber(timeline.moves[frame])}${total}`);
    setText(element("caption"), this.position.caption);
    this.hover(this.board.hovered);
  }

  /**
   * Says what is on a cell.
   * @param {number} cell or -1
   */
  hover(cell) {
    const { recording } = this.timeline;
    const { cells, poses, heat } = this.position;
    const facts = [`(${cell % recording.width}, ${Math.floor(cell / recording.width)})`, TILE_NAMES[cells[cell] & Tile.mask]];
    poses.forEach((pose, piece) => {
      if (pose?.cell !== cell) return;
      const { seat, label: tag } = recording.cast[piece];
      if (seat >= 0) facts.push(`${recording.seats[seat].name.slice(0, 24)}${tag && `, piece ${tag}`}`);
      if (pose.scared > 0) facts.push(`scared for ${pose.scared}`);
    });
    for (const { texts } of this.position.shownDrawings) facts.push(texts.has(cell) ? `text: ${texts.get(cell)}` : "");
    for (const maps of heat.filter((_, seat) => cell >= 0 && this.position.includes(seat))) {
      for (const { agent, cells: warm = [], weights = [] } of maps.values()) {
        if (warm.includes(cell)) facts.push(`agent ${agent}: ${weights[warm.indexOf(cell)]}`);
      }
    }
    setText(element("hover"), cell < 0 ? "" : facts.filter(Boolean).slice(0, 6).join(" · "));
    this.board.hovered = cell;
    this.redraw();
  }

  redraw() {
    if (this.drawPending) return;
    this.drawPending = true;
    requestAnimationFrame(() => {
      const now = performance.now();
      this.drawPending = false;
      this.board.draw(now);
      for (const graph of this.graphs) graph.draw(this.position);
      if (now < this.board.busyUntil) this.redraw();
    });
  }
}
