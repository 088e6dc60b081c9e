"use strict";
/* exported Graph */

/** The room beside the plot, in rem. The style sheet lays the slider between the same margins. */
const GRAPH_MARGIN = { left: 3.2, right: 1 };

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

/** The scores through a game, with its events marked beneath them. */
class Graph {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Timeline} timeline
   */
  constructor(canvas, timeline) {
    this.pen = penOf(canvas);
    this.timeline = timeline;
    this.plot = surface(1, 1);
    /** What the plot shows, so that it is drawn again only when that changes. */
    this.plotted = "";
    this.rem = 1;
  }

  /** The frames across the plot: all of them, with room to grow while the game goes on. */
  get span() {
    const { recording, last } = this.timeline;
    return recording.ending ? Math.max(1, last) : 400 * (1 + Math.floor(last / 400));
  }

  /** @param {number} frame */
  x(frame) {
    const width = this.pen.canvas.width - (GRAPH_MARGIN.left + GRAPH_MARGIN.right) * this.rem;
    return GRAPH_MARGIN.left * this.rem + (width * frame) / this.span;
  }

  /** @param {Position} position */
  draw(position) {
    const { pen, timeline } = this;
    const showing = [timeline.last, this.span, position.viewers].join();
    if (fitCanvas(pen.canvas) || showing !== this.plotted) {
      this.plotted = showing;
      this.rem = remPixels();
      this.plot = surface(pen.canvas.width, pen.canvas.height);
      this.drawScores(position);
      this.drawEvents(position);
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

  /** @param {Position} position */
  drawScores(position) {
    const { plot: pen, timeline, rem } = this;
    let [lowest, highest] = [0, 1];
    for (const { scores } of timeline.scorings) {
      [lowest, highest] = [Math.min(lowest, ...scores), Math.max(highest, ...scores)];
    }
    const [top, bottom] = [0.7 * rem, pen.canvas.height - 1.9 * rem];
    /** @type {(score: number) => number} */
    const y = (score) => bottom - ((bottom - top) * (score - lowest)) / (highest - lowest);
    Object.assign(pen, { font: `${0.75 * rem}px system-ui, sans-serif`, textAlign: "right", textBaseline: "middle" });
    for (const score of [lowest, highest]) {
      pen.fillStyle = Colour.line;
      pen.fillRect(this.x(0), Math.round(y(score)), this.x(this.span) - this.x(0), 1);
      pen.fillStyle = Colour.quiet;
      pen.fillText(formatNumber(score), this.x(0) - 0.4 * rem, y(score));
    }
    timeline.recording.seats.forEach((_, seat) => {
      pen.beginPath();
      let level = y(0);
      pen.moveTo(this.x(0), level);
      for (const { frame, scores } of timeline.scorings) {
        if (y(scores[seat]) === level) continue;
        pen.lineTo(this.x(frame), level);
        pen.lineTo(this.x(frame), (level = y(scores[seat])));
      }
      pen.lineTo(this.x(timeline.last), level);
      pen.setLineDash(isStriped(seat) ? [0.45 * rem, 0.25 * rem] : []);
      pen.strokeStyle = seatColour(timeline.recording, seat);
      pen.lineWidth = rem / (timeline.recording.seats.length > 8 && !position.viewers.includes(seat) ? 14 : 6.5);
      pen.globalAlpha = position.includes(seat) ? 1 : 0.35;
      pen.stroke();
    });
  }

  /**
   * Even seats' events have the upper row, and odd seats' the lower.
   * @param {Position} position
   */
  drawEvents(position) {
    const { plot: pen, timeline, rem } = this;
    const kinds = [...SIGNS.keys()].filter((kind) => timeline.events.some((event) => event.kind === kind));
    for (const kind of ["bomb", "capsule", "death", "fault"]) {
      for (const { frame, seat } of timeline.events.filter((event) => event.kind === kind)) {
        const y = pen.canvas.height - (isStriped(seat) ? 0.5 : 1.25) * rem;
        pen.globalAlpha = position.includes(seat) ? 1 : 0.3;
        pen.setTransform(0.8 * rem, 0, 0, 0.8 * rem, this.x(frame), y);
        drawSign(pen, kind, seatColour(timeline.recording, seat));
      }
    }
    const entries = kinds.map((kind) => make("span", "", makeIcon((icon) => drawSign(icon, kind, Colour.quiet)), kind));
    element("legend").replaceChildren(...entries);
  }
}
