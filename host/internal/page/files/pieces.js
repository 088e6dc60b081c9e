"use strict";
/* exported drawPiece, drawBurst */

/**
 * @typedef {object} Style
 * @property {string} colour
 * @property {boolean} striped
 * @property {number} heading the angle that it last faced
 * @property {number} gait how far it has walked, in cells; this moves mouths and hems
 * @property {string} [tag]
 * @property {number} [tagSize]
 */

/** A scared ghost turns pale when it has this few moves left. */
const SCARE_ENDING = 8;

/**
 * Draws a piece round the origin, about one cell wide.
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {Style} style
 */
function drawPiece(pen, pose, style) {
  pen.lineCap = pen.lineJoin = "round";
  if (pose.powered) {
    disc(pen, 0, 0, 0.66, "#ffffff30");
    stroke(pen, "M.62 0A.62 .62 0 0 0 -.62 0A.62 .62 0 0 0 .62 0", "#ffffff", 0.06);
  }
  if (pose.shape === Shape.pacman) drawPacman(pen, style);
  else if (pose.shape === Shape.ghost) drawGhost(pen, pose, style);
  else drawZombie(pen, pose, style);
  if (pose.frozen) {
    pen.fillStyle = Colour.ice + "70";
    pen.fillRect(-0.5, -0.5, 1, 1);
    stroke(pen, "M-.5 -.5h1v1h-1zM-.34 -.1L-.1 -.34M.14 .36L.36 .14", Colour.ice, 0.07);
  }
  const size = style.tagSize ?? 0.4;
  if (pose.carrying > 0) {
    const text = String(pose.carrying);
    const y = -0.5 - size * 0.5;
    disc(pen, -size * (0.3 + 0.3 * text.length), y, size * 0.36, Colour.night);
    disc(pen, -size * (0.3 + 0.3 * text.length), y, size * 0.26, Colour.dot);
    label(pen, text, { x: size * 0.35, y, size: size * 1.2, colour: Colour.dot });
  }
  if (style.tag) label(pen, style.tag, { x: 0.22 + 0.28 * size * (1 + style.tag.length), y: 0.4, size, colour: Colour.text });
}

/**
 * @param {Pen} pen
 * @param {Path2D} body
 * @param {string} colour
 * @param {boolean} striped
 */
function fillBody(pen, body, colour, striped) {
  Object.assign(pen, { fillStyle: colour, strokeStyle: Colour.night, lineWidth: 0.1 });
  pen.stroke(body);
  pen.fill(body);
  if (!striped) return;
  pen.save();
  pen.clip(body);
  pen.fillStyle = "#07091288";
  for (const y of [0.07, 0.25]) pen.fillRect(-0.5, y, 1, 0.09);
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {Style} style
 */
function drawPacman(pen, { colour, striped, heading, gait }) {
  const gape = 0.08 + 0.66 * Math.abs(Math.cos(gait * Math.PI));
  const body = new Path2D();
  body.moveTo(-0.1 * Math.cos(heading), -0.1 * Math.sin(heading));
  body.arc(0, 0, 0.44, heading + gape, heading - gape);
  body.closePath();
  fillBody(pen, body, colour, striped);
  const brow = heading + (Math.cos(heading) < -0.5 ? 1.45 : -1.45);
  disc(pen, 0.25 * Math.cos(brow), 0.25 * Math.sin(brow), 0.055, Colour.night);
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {Style} style
 */
function drawGhost(pen, pose, { colour, striped, gait }) {
  const body = new Path2D();
  body.arc(0, -0.04, 0.4, Math.PI, 0);
  for (let i = 0; i <= 24; i++) body.lineTo(0.4 - i / 30, 0.37 + 0.06 * Math.cos((i / 4 + gait * 2) * Math.PI));
  body.closePath();
  if (pose.scared === 0) {
    fillBody(pen, body, colour, striped);
    drawEyes(pen, pose, "#ffffff");
    return;
  }
  const pale = pose.scared <= SCARE_ENDING;
  const face = pale ? Colour.scared : "#ffffff";
  fillBody(pen, body, pale ? "#e4e8ff" : Colour.scared, striped);
  Object.assign(pen, { strokeStyle: colour, lineWidth: 0.06 });
  pen.stroke(body);
  disc(pen, -0.14, -0.12, 0.065, face);
  disc(pen, 0.14, -0.12, 0.065, face);
  stroke(pen, "M-.24 .16l.08 -.08l.08 .08l.08 -.08l.08 .08l.08 -.08l.08 .08", face, 0.05);
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {Style} style
 */
function drawZombie(pen, pose, { gait }) {
  pen.save();
  pen.rotate(0.12 * Math.cos(gait * Math.PI));
  const head = new Path2D("M-.36 -.2Q-.36 -.4 -.16 -.4H.16Q.36 -.4 .36 -.2V.12L.24 .4H-.24L-.36 .12Z");
  fillBody(pen, head, pose.scared > 0 ? "#8fb8c4" : Colour.zombie, false);
  stroke(pen, "M-.02 -.39L.14 -.27M0 -.3L.08 -.38", "#27401c", 0.035);
  stroke(pen, "M-.17 .23H.17M-.1 .17V.29M0 .17V.29M.1 .17V.29", "#27401c", 0.04);
  drawEyes(pen, pose, "#fff3b0");
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {Pose} pose
 * @param {string} white
 */
function drawEyes(pen, { dx, dy }, white) {
  for (const x of [-0.16, 0.16]) {
    disc(pen, x + dx * 0.03, -0.1 + dy * 0.03, 0.125, white);
    disc(pen, x + dx * 0.08, -0.1 + dy * 0.08, 0.065, "#141a4a");
  }
}

/**
 * Draws an event's ring and sparks round the origin.
 * @param {Pen} pen
 * @param {string} kind
 * @param {string} colour of its seat
 * @param {number} progress from 0 to 1
 */
function drawBurst(pen, kind, colour, progress) {
  const reach = (kind === "death" ? 1.3 : 2.6) * (1 - (1 - progress) ** 3);
  const paint = kind === "bomb" ? Colour.bomb : kind === "capsule" ? "#ffffff" : colour;
  pen.globalAlpha = 1 - progress;
  if (kind === "bomb") disc(pen, 0, 0, reach, paint + "80");
  Object.assign(pen, { strokeStyle: paint, lineWidth: 0.12 });
  pen.beginPath();
  pen.arc(0, 0, reach * 0.75, 0, 2 * Math.PI);
  pen.stroke();
  for (let spark = 0; kind !== "capsule" && spark < 10; spark++) {
    const angle = (spark * Math.PI) / 5;
    disc(pen, reach * Math.cos(angle), reach * Math.sin(angle), 0.1, paint);
  }
  pen.globalAlpha = 1;
}
