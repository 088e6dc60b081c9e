"use strict";
/* exported watchLive */

/** New frames are shown at most this often, in milliseconds, since a quick game sends them all at once. */
const CATCH_UP_TIME = 50;

/** Shows each game that the host plays while it is played, and whatever keeps it from playing one. */
function watchLive() {
  /** @type {Replay | undefined} */
  let replay;
  let state = "";
  let timer = 0;

  const refresh = () => {
    timer = 0;
    replay?.catchUp();
    setText(element("status"), describeWatch(state, replay));
    document.body.dataset.state = state;
  };
  /** @param {string} text */
  const showProblem = (text) => {
    element("problem").hidden = !text;
    setText(element("problem-text"), text);
  };

  const updates = new EventSource("updates");
  updates.addEventListener("error", () => {
    updates.close();
    state = "lost";
    refresh();
  });
  updates.addEventListener("message", ({ data }) => {
    /** @type {Update} */
    const update = parseJSON(data);
    if (update.state === "loading") showProblem("");
    if (update.recording && replay) {
      replay.replace(new Timeline(update.recording));
    } else if (update.recording) {
      (replay = new Replay(new Timeline(update.recording))).start();
    }
    if (update.recording || update.problem) showProblem(update.problem ?? "");
    if (update.problem && !replay) showBanner();
    if (update.frame) replay?.timeline.add(update.frame);
    if (update.ending && replay) replay.timeline.recording.ending = update.ending;
    state = update.state ?? state;
    timer ||= setTimeout(refresh, CATCH_UP_TIME);
  });
  element("dismiss").addEventListener("click", () => showProblem(""));
}

/**
 * @param {string} state
 * @param {Replay} [replay]
 */
function describeWatch(state, replay) {
  if (state === "lost") return "pachost watch has stopped";
  if (state === "failed") return "Waiting for you to save again";
  if (state === "loading" || !replay) return "The bots are starting";
  const { moves, last, recording } = replay.timeline;
  const played = formatNumber(moves[last]);
  if (recording.ending) return `Over at move ${played}. Save a bot to play again`;
  return replay.goal ? `Playing again to move ${formatNumber(replay.goal.move)}` : `Being played: move ${played}`;
}
