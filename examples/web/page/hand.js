// Keeps what the pointer does until the demo, which takes one call at a time, is free for it.

const TURN_PER_HALF_SCREEN = 2;

export class Hand {
  // Each press of the pointer, with the way that it has gone since it was last acted on.
  #strokes = [];
  // Counts what has been acted on.
  moves = 0;

  constructor(canvas, isTearing) {
    let stroke = null;
    const place = (event) => [
      (2 * event.offsetX) / canvas.clientWidth - 1,
      1 - (2 * event.offsetY) / canvas.clientHeight,
    ];
    canvas.onpointerdown = (event) => {
      if (stroke || event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      const tool = isTearing() === event.shiftKey ? "grab" : "tear";
      stroke = { id: event.pointerId, tool, from: place(event), to: place(event), isOver: false };
      this.#strokes.push(stroke);
    };
    canvas.onpointermove = (event) => {
      if (stroke?.id === event.pointerId) stroke.to = place(event);
    };
    canvas.onlostpointercapture = (event) => {
      if (stroke?.id !== event.pointerId) return;
      stroke.isOver = true;
      stroke = null;
    };
  }

  async act(demo) {
    const [stroke] = this.#strokes;
    if (!stroke) return;
    const { from, to, isOver } = stroke;
    stroke.from = to;
    if (stroke.tool === "grab") stroke.tool = (await demo.grab(...from)) ? "pull" : "turn";
    if (stroke.tool === "pull") demo.pull(...to);
    if (stroke.tool === "turn") demo.turn(TURN_PER_HALF_SCREEN * (from[0] - to[0]));
    if (stroke.tool === "tear" && from !== to) await demo.tear(...from, ...to);
    this.moves += 1;
    if (isOver) {
      demo.release();
      this.#strokes.shift();
    }
  }
}
