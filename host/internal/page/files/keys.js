"use strict";
/* exported pressKey, runKey */

/** How many frames an arrow key moves with Shift. */
const LONG_STEP = 20;

/**
 * @param {Replay} replay
 * @param {KeyboardEvent} event
 */
function pressKey(replay, event) {
  const focused = document.activeElement;
  const ownKey =
    focused?.matches("select") || (event.key === " " && focused?.matches("button, [type=checkbox]"));
  if (event.ctrlKey || event.metaKey || (event.altKey && event.key.length > 1)) return;
  if (ownKey || element("help", HTMLDialogElement).open) return;
  if (runKey(replay, event.key.length === 1 ? event.key.toLowerCase() : event.key, event.shiftKey)) event.preventDefault();
}

/**
 * Does what a key stands for, and reports whether it stands for anything.
 * @param {Replay} replay
 * @param {string} key
 * @param {boolean} shifted
 */
function runKey(replay, key, shifted) {
  const { timeline, frame, speed } = replay;
  const distance = shifted ? LONG_STEP : 1;
  const seats = timeline.recording.seats.length;
  /** @type {Record<string, (() => unknown) | undefined>} */
  const commands = {
    " ": () => (replay.request ? replay.seek(frame, STEP_TIME) : replay.play()),
    ArrowLeft: () => replay.seek(frame - distance, shifted ? 0 : STEP_TIME),
    ArrowRight: () => replay.seek(frame + distance, shifted ? 0 : STEP_TIME),
    Home: () => replay.seek(0),
    End: () => replay.seek(timeline.last),
    ArrowUp: () => (speed.selectedIndex = Math.min(SPEEDS.length - 1, speed.selectedIndex + 1)),
    ArrowDown: () => (speed.selectedIndex = Math.max(0, speed.selectedIndex - 1)),
    n: () => replay.skip(timeline.events, 1),
    b: () => replay.skip(timeline.events, -1),
    "]": () => replay.skip(timeline.prints, 1),
    "[": () => replay.skip(timeline.prints, -1),
    v: () => replay.view(replay.seat + 1 < seats ? replay.seat + 1 : -1),
    d: () => replay.drawings.click(),
    s: () => replay.sonar.click(),
    c: () => replay.copyLink(),
    f: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
    "?": () => element("help", HTMLDialogElement).showModal(),
  };
  for (let digit = 0; digit <= Math.min(9, seats); digit++) commands[digit] = () => replay.view(digit - 1);
  commands[key]?.();
  return key in commands;
}
