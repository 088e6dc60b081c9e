"use strict";
/* exported playLive */

/**
 * What the host sends during a game; see update.go.
 * @typedef {object} Update
 * @property {Recording} [recording] a game begins
 * @property {number[]} [viewers]
 * @property {number[]} [people]
 * @property {number} [stepTime]
 * @property {Frame} [frame]
 * @property {"loading" | "ready" | "playing" | "paused" | "over" | "failed"} [state]
 * @property {Ending} [ending]
 * @property {string} [problem]
 */

/** Each person's keys by their place on the keyboard, in the order of STEERING. */
const KEY_SETS = [
  ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Space"],
  ["KeyW", "KeyS", "KeyA", "KeyD", "KeyQ"],
];
const STEERING = ["up", "down", "left", "right", "fire"];

/** Shows the game that the host is playing, and sends it the keys. */
function playLive() {
  /** @type {Display | undefined} */
  let display;
  let people = 1;
  let stepTime = 0;
  let state = "";
  let sending = Promise.resolve();

  /**
   * Sends one request at a time, so that keys arrive in order.
   * @param {string} command
   */
  const send = (command) => {
    const post = () => fetch(command, { method: "POST" }).then(() => {}, lost);
    sending = sending.then(post);
  };
  const lost = () => {
    updates.close();
    showState((state = "lost"));
  };

  const updates = new EventSource("updates");
  updates.addEventListener("error", lost);
  updates.addEventListener("message", ({ data }) => {
    /** @type {Update} */
    const update = parseJSON(data);
    if (update.recording) {
      const [first, second] = update.people ?? [];
      people = second === undefined ? 1 : 2;
      stepTime = update.stepTime ?? 0;
      display = new Display(new Timeline(update.recording), update.viewers ?? [], {});
      const other = people > 1 ? ` W, A, S, D and Q do so for agent ${second}.` : "";
      setText(element("steering"), `The arrows steer agent ${first}, and Space stops or shoots.${other} P pauses.`);
    }
    if (update.frame && display) {
      display.timeline.add(update.frame);
      display.go(display.timeline.last, stepTime);
    }
    if (update.state) showState((state = update.state), update.ending);
  });

  addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || state === "lost") return;
    const person = KEY_SETS.findIndex((keys) => keys.includes(event.code));
    if (state === "over") {
      if (event.key.toLowerCase() === "r") send("again");
    } else if (person >= 0) {
      event.preventDefault();
      const key = STEERING[KEY_SETS[person].indexOf(event.code)];
      if (!event.repeat) send(`key?person=${Math.min(person, people - 1)}&key=${key}`);
    } else if (["p", "escape"].includes(event.key.toLowerCase())) {
      send(state === "paused" ? "resume" : "pause");
    }
  });
  addEventListener("blur", () => state === "playing" && send("pause"));
  element("again").addEventListener("click", () => send("again"));
  document.body.classList.add("steered");
}

/**
 * @param {string} state
 * @param {Ending} [ending]
 */
function showState(state, ending) {
  element("afterwards").hidden = state !== "over";
  element("banner").classList.toggle("prompt", state === "ready");
  document.body.dataset.state = state;
  if (state === "ready") showBanner("Press an arrow key to start");
  else if (state === "paused") showBanner("Paused", "Press P or an arrow key to go on.");
  else if (state === "lost") showBanner("pachost has stopped", "Run pachost play for another game.");
  else showBanner(ending?.verdict, ending?.reason);
}
