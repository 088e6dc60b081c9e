"use strict";

/** A relative path to a game's script. It has no room for a scheme, a host, a query or an escape. */
const GAME_PATH = /^(\.\.\/)*([\w-][\w.-]*\/)*[\w-][\w.-]*\.game\.js$/;

/** Starts what the address asks for. A page that stands alone has its game in place of this file. */
function startFromAddress() {
  const query = new URLSearchParams(location.search);
  const path = query.get("game") ?? "";
  if (query.has("play")) {
    playLive();
  } else if (query.has("watch")) {
    watchLive();
  } else if (GAME_PATH.test(path)) {
    const script = Object.assign(document.createElement("script"), { src: path });
    script.addEventListener("error", () => showBanner("This game was not found", "Its file may have been removed."));
    document.body.append(script);
  } else {
    showBanner("This address names no game", "Follow a link from the results, or run pachost replay FILE.");
  }
}

startFromAddress();
