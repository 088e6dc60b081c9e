"use strict";
/* exported Colour, seatColour, isStriped, heatColour, disc, label */

const Colour = {
  night: "#070912",
  floor: "#0c1022",
  wall: "#5468ff",
  dot: "#ffe9c4",
  text: "#eef1ff",
  quiet: "#a0a8cf",
  line: "#2a3260",
  gold: "#ffd23f",
  alarm: "#ff8098",
  neutral: "#aab0c8",
  scared: "#2438d8",
  zombie: "#84c455",
  ice: "#d6f4ff",
  bomb: "#ff9a2e",
  power: "#c58bff",
};

const TEAM_COLOURS = ["#ff6447", "#5cc8ff"];
const SEAT_COLOURS = [Colour.gold, "#5cc8ff", "#ff6447", "#4fe0a0", "#ff8fd8", "#b79bff", "#ffa53d", "#c8f05a"];
const HEAT_COLOURS = ["#ff5c7a", "#45e0d0", "#ffb23d", "#9d8cff"];

/**
 * @param {Recording} recording
 * @param {number} seat
 */
function seatColour(recording, seat) {
  if (seat < 0) return Colour.neutral;
  if (isTeamGame(recording)) return TEAM_COLOURS[seat];
  return SEAT_COLOURS[seat] ?? `hsl(${(seat * 137.5) % 360} 85% ${seat % 3 === 0 ? 62 : 72}%)`;
}

/**
 * Whether two seats have several pieces each.
 * @param {Recording} recording
 */
function isTeamGame(recording) {
  return recording.seats.length === 2 && recording.cast.filter(({ seat }) => seat === 0).length > 1;
}

/**
 * Odd seats have striped pieces and dashed lines, so that teams differ by more than colour.
 * @param {number} seat
 */
function isStriped(seat) {
  return seat % 2 === 1;
}

/** @param {number} agent whom a heat map is about */
function heatColour(agent) {
  return HEAT_COLOURS[Math.abs(agent) % HEAT_COLOURS.length];
}

/**
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {string | CanvasGradient} colour
 */
function disc(pen, x, y, radius, colour) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/**
 * Writes centred text with a dark rim.
 * @param {Pen} pen
 * @param {string} text
 * @param {{x: number, y: number, size: number, colour: string}} how
 */
function label(pen, text, { x, y, size, colour }) {
  const points = 20; // browsers round or refuse fonts as small as a fraction of a cell
  pen.save();
  pen.translate(x, y);
  pen.scale(size / points, size / points);
  Object.assign(pen, { font: `800 ${points}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
  Object.assign(pen, { strokeStyle: Colour.night, fillStyle: colour, lineWidth: 6, lineJoin: "round" });
  pen.strokeText(text, 0, 1);
  pen.fillText(text, 0, 1);
  pen.restore();
}
