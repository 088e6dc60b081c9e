"use strict";
/* exported Theatre */

/** Keeps the board, the graph and the panel on one frame of a reel. It draws only while something is changing. */
class Theatre {
  /**
   * @param {Reel} reel with at least one frame
   * @param {number[]} audience
   * @param {Clicks} clicks
   */
  constructor(reel, audience, clicks) {
    const { film } = reel;
    const canvas = element("board", HTMLCanvasElement);
    this.reel = reel;
    this.position = new Position(reel, audience);
    this.board = new Board(canvas, this.position);
    this.graph = new Graph(element("graph", HTMLCanvasElement), reel);
    this.panel = new Panel(reel, clicks);
    this.drawPending = false;
    // These are properties rather than listeners so that the next game's theatre replaces them.
    window.onresize = () => this.redraw();
    canvas.onpointermove = (event) => this.hover(this.board.cellUnder(event));
    canvas.onpointerleave = () => this.hover(-1);
    canvas.ondblclick = (event) => {
      this.board.closeTo = this.board.closeTo < 0 ? this.board.cellUnder(event) : -1;
      this.hover(-1);
    };

    const names = film.seats.map(({ name }) => name);
    document.title = `${names.length > 2 ? `${names.length} bots` : names.join(" v ")} · ${film.ruleset}`;
    setText(element("about"), [film.ruleset, film.layout, `seed ${film.seed}`].filter(Boolean).join(" · "));
    document.body.classList.remove("loading");
    this.go(0, 0);
  }

  /**
   * Shows a frame.
   * @param {number} frame
   * @param {number} duration of a piece's step there, in milliseconds; 0 to cut straight to it
   * @param {number[]} audience
   */
  go(frame, duration, audience = this.position.audience) {
    const { reel } = this;
    frame = Math.max(0, Math.min(reel.last, frame));
    const from = this.position.frame;
    if (frame < from || audience !== this.position.audience) this.position = new Position(reel, audience);
    while (this.position.frame < frame) this.position.advance();
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) duration = 0;
    const passed = duration > 0 ? reel.frames.slice(from + 1, frame + 1) : [];
    this.board.follow(this.position, passed.flatMap(({ events }) => events ?? []), duration);
    this.panel.show(this.position);
    const total = reel.film.ending ? ` of ${formatNumber(reel.moves[reel.last])}` : "";
    setText(element("move"), `Move ${formatNumber(reel.moves[frame])}${total}`);
    setText(element("caption"), this.position.caption);
    this.hover(this.board.hovered);
  }

  /**
   * Says what is on a cell.
   * @param {number} cell or -1
   */
  hover(cell) {
    const { film } = this.reel;
    const { cells, poses, heat } = this.position;
    const facts = [`(${cell % film.width}, ${Math.floor(cell / film.width)})`, TILE_NAMES[cells[cell] & Tile.mask]];
    poses.forEach((pose, piece) => {
      if (pose?.cell !== cell) return;
      const { seat, label: tag } = film.cast[piece];
      if (seat >= 0) facts.push(`${film.seats[seat].name.slice(0, 24)} ${tag}`.trim());
      if (pose.scared > 0) facts.push(`scared for ${pose.scared}`);
    });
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
      this.graph.draw(this.position);
      if (now < this.board.busyUntil) this.redraw();
    });
  }
}
