"use strict";
/* exported Panel */

/** @typedef {{seat?: (seat: number) => void, print?: (frame: number) => void}} Clicks what a click on each does */

/** How many prints from earlier moves stay in view. */
const EARLIER_PRINTS = 40;
/** With more seats than this, each gets one line and they are ranked. */
const FEW_SEATS = 3;
const HOOK_NAMES = { load: "loading", setup: "set-up", final: "final" };
const DRAWING_LIMIT_NOTE = "This bot has drawn all that one game can hold. Its later drawings are not shown.";

/** The seats, with their scores and budgets, and what they have printed. */
class Panel {
  /**
   * @param {Timeline} timeline
   * @param {Clicks} clicks
   */
  constructor(timeline, clicks) {
    const { recording } = timeline;
    this.timeline = timeline;
    this.clicks = clicks;
    this.agents = recording.agents.map(() => {
      const [action, used, bar] = [make("span", ""), make("span", ""), make("div", "")];
      return { action, used, bar, row: make("div", "agent", action, used, make("div", "budget", bar)) };
    });
    this.seats = recording.seats.map(({ name, role }, seat) => {
      const score = make("span", "score");
      const caption = make("span", "role", role ?? (recording.seats.length > FEW_SEATS ? String(seat) : `seat ${seat}`));
      const pieces = [...recording.cast.keys()].filter((piece) => recording.cast[piece].seat === seat);
      const badge = make("span", "badge");
      const heading = make("button", "heading", badge, make("bdi", "name", name), caption, score);
      heading.title = name;
      heading.addEventListener("click", () => clicks.seat?.(seat));
      const rows = this.agents.filter((_, agent) => recording.agents[agent] === seat).map(({ row }) => row);
      const sonar = make("div", "sonar");
      const card = make("li", "", heading, ...rows, sonar);
      card.style.setProperty("--seat", seatColour(recording, seat));
      return { card, score, badge, sonar, pieces, shape: Shape.absent };
    });
    element("seats").replaceChildren(...this.seats.map(({ card }) => card));
    element("seats").classList.toggle("many", recording.seats.length > FEW_SEATS);
    /** @type {Map<Step, HTMLElement>} the prints in view */
    this.entries = new Map();
    element("log").replaceChildren();
    element("prints").hidden = recording.seats.length > FEW_SEATS && Boolean(recording.ending) && timeline.prints.length === 0;
  }

  /** @param {Position} position */
  show(position) {
    const { scores } = position;
    this.seats.forEach((shown, seat) => {
      const { card, score, badge, sonar, pieces } = shown;
      // A seat with one piece shows what has become of it.
      const first = position.poses[pieces[0]]?.shape;
      const shape = (pieces.length === 1 || first === Shape.zombie ? first : 0) || shown.shape || Shape.pacman;
      if (shape !== shown.shape) badge.replaceChildren(seatBadge(this.timeline.recording, seat, (shown.shape = shape)));
      setText(score, formatNumber(scores[seat]));
      this.showReadings(sonar, position.includes(seat) ? position.readingsOf(seat) : []);
      card.classList.toggle("viewed", position.viewers.includes(seat));
      if (scores.length > FEW_SEATS) card.style.order = String(-scores[seat]);
    });
    this.agents.forEach((_, agent) => this.showAgent(position, agent));
    this.showPrints(position);
  }

  /**
   * @param {Position} position
   * @param {number} agent
   */
  showAgent(position, agent) {
    const { recording } = this.timeline;
    const { row, action, used, bar } = this.agents[agent];
    const latest = position.latest.get(agent);
    row.hidden = !latest;
    if (!latest) return;
    const { phase, action: answer, used: spent = 0 } = latest.step;
    const budget = recording.budgets[phase === "load" ? "setup" : (phase ?? "move")];
    const doing = phase ? HOOK_NAMES[phase] : (answer ?? "no answer");
    setText(action, recording.agents.length > recording.seats.length ? `Agent ${agent}: ${doing}` : doing);
    setText(used, spent > 0 ? `${formatNumber(spent)} of ${formatNumber(budget)}` : "");
    bar.style.width = spent > 0 ? `max(2px, ${Math.min(100, (100 * spent) / budget)}%)` : "0";
    row.title = "Instructions used, of those allowed without a penalty";
    row.classList.toggle("acting", latest.frame === position.frame);
    row.classList.toggle("over", spent > budget);
  }

  /**
   * Writes a line for each piece that has taken readings.
   * @param {HTMLElement} list
   * @param {Reading[]} readings
   */
  showReadings(list, readings) {
    /** @type {(piece: number) => string} */
    const name = (piece) => this.timeline.recording.cast[piece].label || String(piece);
    const lines = [...new Set(readings.map(({ from }) => from))].map((piece) => {
      const own = readings.filter(({ from }) => from === piece);
      const distances = own.map(({ to, distance }) => {
        const part = make("span", "", `${name(to)} at ${distance}`);
        part.style.color = heatColour(to);
        return part;
      });
      return make("div", "", make("span", "", `Sonar of ${name(piece)}`), ...distances, make("span", "", `±${own[0].noise}`));
    });
    list.replaceChildren(...lines);
  }

  /** @param {Position} position */
  showPrints(position) {
    const prints = this.timeline.prints.filter(({ frame, seat }) => frame <= position.frame && position.includes(seat));
    const current = prints.filter(({ frame }) => frame === position.frame);
    const shown = prints.slice(-(EARLIER_PRINTS + current.length));
    const before = this.entries;
    this.entries = new Map(shown.map((print) => [print.step, before.get(print.step) ?? this.entry(print)]));
    for (const { frame, step } of shown) this.entries.get(step)?.classList.toggle("now", frame === position.frame);
    if (before.size === shown.length && shown.every(({ step }) => before.has(step))) return;
    const log = element("log");
    log.replaceChildren(...this.entries.values());
    log.scrollTop = (current[0] && this.entries.get(current[0].step)?.offsetTop) ?? log.scrollHeight;
  }

  /** @param {{frame: number, seat: number, step: Step}} print */
  entry({ frame, seat, step }) {
    const { recording, moves } = this.timeline;
    const when = step.phase ? HOOK_NAMES[step.phase] : `move ${formatNumber(moves[frame - 1] ?? 0)}`;
    const link = make("button", "", `${when} · agent ${step.agent} · `, make("bdi", "", recording.seats[seat].name));
    link.addEventListener("click", () => this.clicks.print?.(frame));
    const entry = make("li", "", link);
    entry.style.setProperty("--seat", seatColour(recording, seat));
    if (step.log) entry.append(make("pre", "", step.log));
    if (reachesDrawingLimit(step)) entry.append(make("pre", "fault", DRAWING_LIMIT_NOTE));
    if (step.fault) entry.append(make("pre", "fault", step.fault));
    return entry;
  }
}

/**
 * A seat's piece, as a picture.
 * @param {Recording} recording
 * @param {number} seat
 * @param {number} shape
 */
function seatBadge(recording, seat, shape) {
  const pose = { shape, cell: 0, dx: 1, dy: 0, scared: 0, carrying: 0, powered: false, frozen: false };
  const style = { colour: seatColour(recording, seat), striped: isStriped(seat), heading: 0, gait: 0 };
  return makeIcon((pen) => drawPiece(pen, pose, style));
}
