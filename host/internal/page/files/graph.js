"use strict";
/* exported Graph, plotScores, plotBudget */

/** The room beside the plot, in rem. The style sheet lays the slider between the same margins. */
const GRAPH_MARGIN = { left: 3.2, right: 1 };

/** The budget's graph spans at least this share of it. */
const SMALLEST_SCALE = 0.001;

/** Each kind of event has a sign of its own, in a square of side 1. */
const SIGNS = new Map([
  ["death", "M-.4 -.26L-.26 -.4L0 -.14L.26 -.4L.4 -.26L.14 0L.4 .26L.26 .4L0 .14L-.26 .4L-.4 .26L-.14 0Z"],
  ["capsule", "M.34 0A.34 .34 0 0 0 -.34 0A.34 .34 0 0 0 .34 0"],
  ["bomb", "M0 -.3L.2 0L0 .3L-.2 0Z"],
  ["fault", "M0 -.48L.5 .42H-.5ZM-.06 -.16V.12H.06V-.16ZM-.06 .2V.32H.06V.2Z"],
]);

/**
 * @param {Pen} pen
 * @param {string} kind
 * @param {string} colour
 */
function drawSign(pen, kind, colour) {
  pen.fillStyle = kind === "fault" ? Colour.gold : colour;
  pen.fill(new Path2D(SIGNS.get(kind) ?? "M-.2 -.2h.4v.4h-.4z"), "evenodd");
}

/** Something plotted against the frames of a game, with a line at the present one. */
class Graph {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Timeline} timeline
   * @param {(graph: Graph, position: Position) => void} drawPlot
   */
  constructor(canvas, timeline, drawPlot) {
    this.drawPlot = drawPlot;
    this.pen = penOf(canvas);
    this.timeline = timeline;
    this.plot = surface(1, 1);
    /** What the plot shows, so that it is drawn again only when that changes. */
    this.plotted = "";
    this.rem = 1;
  }

  /** @param {number} frame */
  x(frame) {
    const width = this.pen.canvas.width - (GRAPH_MARGIN.left + GRAPH_MARGIN.right) * this.rem;
    return GRAPH_MARGIN.left * this.rem + (width * frame) / this.timeline.span;
  }

  /** @param {Position} position */
  draw(position) {
    const { pen, timeline } = this;
    if (pen.canvas.clientWidth === 0) return;
    const showing = [timeline.last, timeline.span, position.viewers].join();
    if (fitCanvas(pen.canvas) || showing !== this.plotted) {
      this.plotted = showing;
      this.rem = remPixels();
      this.plot = surface(pen.canvas.width, pen.canvas.height);
      this.drawPlot(this, position);
    }
    const { width, height } = pen.canvas;
    const x = this.x(position.frame);
    pen.clearRect(0, 0, width, height);
    pen.fillStyle = "#ffffff0d";
    pen.fillRect(this.x(0), 0, x - this.x(0), height);
    pen.drawImage(this.plot.canvas, 0, 0);
    pen.fillStyle = Colour.text;
    pen.fillRect(x - this.rem / 14, 0, this.rem / 7, height);
  }

  /**
   * Draws a level across the plot, with its name in the margin.
   * @param {number} y
   * @param {string} name
   * @param {string} colour
   */
  drawLevel(y, name, colour = Colour.line) {
    const { plot: pen, rem } = this;
    Object.assign(pen, { font: `${0.75 * rem}px system-ui, sans-serif`, textAlign: "right", textBaseline: "middle" });
    pen.fillStyle = colour;
    pen.fillRect(this.x(0), Math.round(y), this.x(this.timeline.span) - this.x(0), 1);
    pen.fillStyle = Colour.quiet;
    pen.fillText(name, this.x(0) - 0.4 * rem, y);
  }
}

/**
 * Plots the scores, with the game's events marked beneath them.
 * @param {Graph} graph
 * @param {Position} position
 */
function plotScores(graph, position) {
  const { plot: pen, timeline, rem } = graph;
  let [lowest, highest] = [0, 1];
  for (const { scores } of timeline.scorings) {
    [lowest, highest] = [Math.min(lowest, ...scores), Math.max(highest, ...scores)];
  }
  const [top, bottom] = [0.7 * rem, pen.canvas.height - 1.9 * rem];
  /** @type {(score: number) => number} */
  const y = (score) => bottom - ((bottom - top) * (score - lowest)) / (highest - lowest);
  for (const score of [lowest, highest]) graph.drawLevel(y(score), formatNumber(score));
  timeline.recording.seats.forEach((_, seat) => {
    pen.beginPath();
    let level = y(0);
    pen.moveTo(graph.x(0), level);
    for (const { frame, scores } of timeline.scorings) {
      if (y(scores[seat]) === level) continue;
      pen.lineTo(graph.x(frame), level);
      pen.lineTo(graph.x(frame), (level = y(scores[seat])));
    }
    pen.lineTo(graph.x(timeline.last), level);
    pen.setLineDash(isStriped(seat) ? [0.45 * rem, 0.25 * rem] : []);
    pen.strokeStyle = seatColour(timeline.recording, seat);
    pen.lineWidth = rem / (timeline.recording.seats.length > 8 && !position.viewers.includes(seat) ? 14 : 6.5);
    pen.globalAlpha = position.includes(seat) ? 1 : 0.35;
    pen.stroke();
  });
  plotEvents(graph, position);
}

/**
 * Even seats' events have the upper row, and odd seats' the lower.
 * @param {Graph} graph
 * @param {Position} position
 */
function plotEvents(graph, position) {
  const { plot: pen, timeline, rem } = graph;
  const kinds = [...SIGNS.keys()].filter((kind) => timeline.events.some((event) => event.kind === kind));
  for (const kind of ["bomb", "capsule", "death", "fault"]) {
    for (const { frame, seat } of timeline.events.filter((event) => event.kind === kind)) {
      const y = pen.canvas.height - (isStriped(seat) ? 0.5 : 1.25) * rem;
      pen.globalAlpha = position.includes(seat) ? 1 : 0.3;
      pen.setTransform(0.8 * rem, 0, 0, 0.8 * rem, graph.x(frame), y);
      drawSign(pen, kind, seatColour(timeline.recording, seat));
    }
  }
  const entries = kinds.map((kind) => make("span", "", makeIcon((icon) => drawSign(icon, kind, Colour.quiet)), kind));
  element("legend").replaceChildren(...entries);
}

/**
 * Plots a bar for each move of the seats in view, as a share of the budget. The scale ends at the costliest move, or at the
 * whole budget once a move comes near that.
 * @param {Graph} graph
 * @param {Position} position
 */
function plotBudget(graph, position) {
  const { plot: pen, timeline, rem } = graph;
  const costs = timeline.costs.filter(({ seat }) => position.includes(seat));
  const worst = costs.reduce((most, { share }) => Math.max(most, share), 0);
  const highest = Math.max(worst > 0.5 ? 1 : SMALLEST_SCALE, worst);
  const [top, bottom] = [1.3 * rem, pen.canvas.height - 0.3 * rem];
  /** @type {(share: number) => number} */
  const y = (share) => bottom - ((bottom - top) * share) / highest;
  const width = Math.max(1, Math.min(0.5 * rem, graph.x(1) - graph.x(0)));
  for (const { frame, seat, share } of costs) {
    pen.fillStyle = share > 1 ? Colour.gold : seatColour(timeline.recording, seat);
    pen.fillRect(graph.x(frame) - width / 2, Math.min(y(share), bottom - 1), width, Math.max(1, bottom - y(share)));
  }
  const level = Math.min(1, highest);
  graph.drawLevel(y(level), formatShare(level), level === 1 ? Colour.alarm : Colour.line);
  const whose = position.viewers.length > 0 ? "this seat's" : "the";
  setText(element("worst"), `Budget used by each move · ${whose} worst is ${formatShare(worst)}`);
}
