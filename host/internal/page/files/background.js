"use strict";
/* exported Background, BOARD_MARGIN */

/** The room round the board, in cells. */
const BOARD_MARGIN = 0.2;

/** A picture of the whole maze with the items on it. It is painted once, and then only where it changes. */
class Background {
  /**
   * @param {Recording} recording
   * @param {number} size of a cell, in pixels
   */
  constructor(recording, size) {
    this.size = size;
    this.margin = Math.ceil(BOARD_MARGIN * size);
    const [width, height] = [recording.width, recording.height].map((cells) => Math.ceil(cells * size) + 2 * this.margin);
    this.maze = surface(width, height);
    this.pen = surface(width, height);
    /** @type {Uint16Array | undefined} the cells as they are painted */
    this.cells = undefined;
    /** Dots are larger where cells are few pixels wide. */
    this.dotRadius = Math.min(0.15, Math.max(0.1, (2 * devicePixelRatio) / size));
  }

  /** @param {Position} position */
  paint(position) {
    const { maze, pen, cells: before, size, margin } = this;
    /** @type {(look: number) => number} */
    const walls = (look) => (look & Edge.mask) | Number((look & Tile.mask) === Tile.wall);
    const afresh = !before || position.cells.some((look, cell) => walls(look) !== walls(before[cell]));
    if (afresh) {
      maze.resetTransform();
      maze.fillStyle = Colour.night;
      maze.fillRect(0, 0, maze.canvas.width, maze.canvas.height);
      maze.setTransform(size, 0, 0, size, margin, margin);
      drawMaze(maze, position);
      pen.resetTransform();
      pen.drawImage(maze.canvas, 0, 0);
    }
    position.cells.forEach((look, cell) => {
      const tile = look & Tile.mask;
      if (afresh ? tile <= Tile.wall : tile === (before[cell] & Tile.mask)) return;
      const { x, y } = position.timeline.place(cell);
      if (!afresh) {
        const [left, top, side] = [margin + x * size, margin + y * size, size].map(Math.round);
        pen.resetTransform();
        pen.drawImage(maze.canvas, left, top, side, side, left, top, side, side);
      }
      pen.setTransform(size, 0, 0, size, margin + (x + 0.5) * size, margin + (y + 0.5) * size);
      drawItem(pen, tile, this.dotRadius);
    });
    this.cells = position.cells.slice();
  }
}
