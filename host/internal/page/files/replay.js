"use strict";
/* exported showGame, Replay */

const FRAMES_VERSION = 1;
const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16];
/** At normal speed, a piece crosses a cell in this many milliseconds. */
const STEP_TIME = 160;
/** A game is slowed until it lasts this many steps' time, within reason, so that a short one can be followed. */
const SHORTEST_GAME = 80;

/**
 * Shows a finished game. A game's script is one call of this.
 * @param {number} version
 * @param {string} packed
 */
async function showGame(version, packed) {
  if (version !== FRAMES_VERSION) {
    showBanner("This game needs another viewer", "Open its replay file with pachost replay.");
    return;
  }
  try {
    new Replay(new Timeline(await unpackRecording(packed))).start();
  } catch (error) {
    showBanner("This game cannot be shown", `Its file is damaged, or this browser is too old: ${error}`);
  }
}

/** The controls for watching a game, which may still be being played. */
class Replay {
  /** @param {Timeline} timeline */
  constructor(timeline) {
    this.scrub = element("scrub", HTMLInputElement);
    this.speed = element("speed", HTMLSelectElement);
    this.views = element("view", HTMLSelectElement);
    this.drawings = element("drawings", HTMLInputElement);
    this.sonar = element("sonar", HTMLInputElement);
    /** @type {Clicks} */
    this.clicks = { seat: (seat) => this.view(seat === this.seat ? -1 : seat), print: (frame) => this.seek(frame) };
    this.display = new Display(timeline, [], this.clicks);
    /** The animation frame that is asked for while the game plays, or 0. */
    this.request = 0;
    this.addressTimer = 0;
    /** @type {{move: number, part: number, playing: boolean} | undefined} where to go once the game gets that far */
    this.goal = undefined;
  }

  get timeline() {
    return this.display.timeline;
  }

  /** The move that is shown. A game may count several frames as one move, so "part" counts on from it. */
  get place() {
    const move = this.timeline.moves[this.frame];
    return { move, part: this.frame - this.timeline.frameOf(move) };
  }

  get frame() {
    return this.display.position.frame;
  }

  /** The seat whose view is shown, or -1. */
  get seat() {
    return this.display.position.viewers[0] ?? -1;
  }

  start() {
    const { scrub, speed, views, drawings, sonar } = this;
    speed.append(...SPEEDS.map((factor) => new Option(`${factor}×`, String(factor), false, factor === 1)));
    this.listSeats();
    this.fitControls();

    scrub.addEventListener("input", () => this.seek(scrub.valueAsNumber));
    views.addEventListener("change", () => this.view(views.selectedIndex - 1));
    for (const box of [drawings, sonar]) box.addEventListener("change", () => this.show(this.frame, 0));
    const buttons = { first: "Home", back: "ArrowLeft", play: " ", forward: "ArrowRight", last: "End", keys: "?" };
    for (const [id, key] of Object.entries(buttons)) element(id).addEventListener("click", () => runKey(this, key, false));
    element("link").addEventListener("click", (event) => {
      event.preventDefault();
      this.copyLink();
    });
    // A control that was used with the pointer gives the keys back to the page.
    for (const list of [speed, views]) list.addEventListener("change", () => list.matches(":hover") && list.blur());
    addEventListener("click", ({ detail }) => {
      const focused = document.activeElement;
      if (detail > 0 && focused instanceof HTMLElement && focused.matches("button, input, a")) focused.blur();
    });
    addEventListener("keydown", (event) => pressKey(this, event));
    addEventListener("hashchange", ({ newURL }) => this.followLink(newURL));
    if (!this.followLink(location.href)) this.play();
  }

  listSeats() {
    const seats = this.timeline.recording.seats.map(({ name, role }, seat) => new Option(`${role ?? seat}: ${name}`));
    this.views.replaceChildren(new Option("Whole board"), ...seats);
  }

  fitControls() {
    this.scrub.max = String(this.timeline.recording.ending ? this.timeline.last : this.timeline.span);
    element("drawings-label").hidden = !this.timeline.hasDrawings;
    element("sonar-label").hidden = !this.timeline.hasReadings;
  }

  /**
   * Changes to another game, and follows it to the move that was shown.
   * @param {Timeline} timeline
   */
  replace(timeline) {
    const { seat } = this;
    const { closeTo } = this.display.board;
    const { width, height } = this.timeline.recording;
    this.goal ??= { ...this.place, playing: this.request !== 0 };
    this.pause();
    this.display = new Display(timeline, [], this.clicks);
    if (timeline.recording.width === width && timeline.recording.height === height) this.display.board.closeTo = closeTo;
    this.listSeats();
    this.view(seat in timeline.recording.seats ? seat : -1);
    this.catchUp();
  }

  /** Takes account of new frames. A goal outlasts a game that ends before it, since the next game may get there. */
  catchUp() {
    const { timeline, goal } = this;
    this.fitControls();
    const frame = goal ? timeline.frameOf(goal.move) + goal.part : this.frame;
    if (goal && timeline.moves[timeline.last] >= goal.move && (frame <= timeline.last || timeline.recording.ending)) {
      this.seek(frame);
      if (goal.playing) this.play();
    } else if (!this.request) {
      this.show(frame, 0);
    } else {
      this.display.redraw();
    }
  }

  play() {
    const { timeline } = this;
    this.goal = undefined;
    if (this.frame === timeline.last && timeline.recording.ending) this.show(0, 0);
    // The length of a game that is still being played is not known, so it keeps the normal pace.
    const rounds = timeline.recording.ending ? timeline.strides.reduce((sum, stride) => sum + 1 / stride, 0) : Infinity;
    const normalStep = STEP_TIME * Math.min(2.5, Math.max(1, SHORTEST_GAME / rounds));
    let before = performance.now();
    let owed = 0; // the steps' worth of time that has passed and not been shown
    const tick = () => {
      const now = performance.now();
      const stepTime = normalStep / Number(this.speed.value);
      owed += Math.min(now - before, 250) / stepTime;
      before = now;
      let frame = this.frame;
      while (frame < timeline.last && owed >= 1 / timeline.strides[frame + 1]) owed -= 1 / timeline.strides[++frame];
      if (frame === timeline.last) owed = Math.min(owed, 1);
      this.request = requestAnimationFrame(tick);
      if (frame === timeline.last && timeline.recording.ending) this.seek(frame, stepTime);
      else if (frame > this.frame) this.show(frame, stepTime);
    };
    this.request = requestAnimationFrame(tick);
    document.body.classList.add("playing");
    this.show(this.frame, STEP_TIME);
    this.updateAddress();
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.request = 0;
    document.body.classList.remove("playing");
  }

  /**
   * Pauses on a frame.
   * @param {number} frame
   * @param {number} duration
   */
  seek(frame, duration = 0) {
    this.goal = undefined;
    this.pause();
    this.show(frame, duration);
    this.updateAddress();
  }

  /**
   * Goes to the nearest of some entries that is ahead or behind, and that the view includes.
   * @param {{frame: number, seat: number}[]} entries
   * @param {1 | -1} direction
   */
  skip(entries, direction) {
    const { position } = this.display;
    const beyond = entries.filter(({ frame, seat }) => (frame - this.frame) * direction > 0 && position.includes(seat));
    this.seek(beyond.at(direction > 0 ? 0 : -1)?.frame ?? this.frame);
  }

  /** @param {number} seat or -1 for the whole board */
  view(seat) {
    this.views.selectedIndex = seat + 1;
    this.show(this.frame, 0, seat < 0 ? [] : [seat]);
    this.updateAddress();
  }

  /**
   * @param {number} frame
   * @param {number} duration
   * @param {number[]} [viewers]
   */
  show(frame, duration, viewers) {
    const { recording, last } = this.timeline;
    this.display.board.shows = { drawings: this.drawings.checked, sonar: this.sonar.checked };
    this.display.go(frame, duration, viewers);
    this.scrub.value = String(this.frame);
    this.scrub.ariaValueText = element("move").textContent;
    element("link", HTMLAnchorElement).href = this.fragment();
    const ending = this.frame === last ? recording.ending : undefined;
    showBanner(ending?.verdict, ending?.reason);
  }

  /** The end of a link to what is shown. */
  fragment() {
    const { move, part } = this.goal ?? this.place;
    return `#move=${move}${part > 0 ? `&part=${part}` : ""}${this.seat >= 0 ? `&seat=${this.seat}` : ""}`;
  }

  /** Keeps the address on the paused move. It waits, because browsers refuse to change an address often. */
  updateAddress() {
    clearTimeout(this.addressTimer);
    const update = () => history.replaceState(null, "", this.request ? location.href.split("#")[0] : this.fragment());
    this.addressTimer = setTimeout(update, 300);
  }

  /**
   * Shows what an address names, and reports whether that includes a move.
   * @param {string} address
   */
  followLink(address) {
    const link = new URLSearchParams(new URL(address).hash.slice(1));
    const [move, part, seat] = ["move", "part", "seat"].map((name) => parseInt(link.get(name) ?? ""));
    this.view(seat in this.timeline.recording.seats ? seat : -1);
    if (!(move >= 0)) return false;
    const { moves, recording } = this.timeline;
    this.pause();
    this.goal = { move: recording.ending ? Math.min(move, moves[this.timeline.last]) : move, part: part || 0, playing: false };
    this.catchUp();
    return true;
  }

  async copyLink() {
    const link = element("link", HTMLAnchorElement);
    this.seek(this.frame);
    try {
      await navigator.clipboard.writeText(link.href);
      setText(link, "Copied");
    } catch {
      setText(link, "It is in the address bar"); // pages served by plain HTTP have no clipboard
    }
    setTimeout(() => setText(link, "Copy link"), 2000);
  }
}
