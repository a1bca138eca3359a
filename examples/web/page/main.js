// Opens the device, and runs the cloth until something fails.

import { Hand } from "./hand.js";
import { copyReport, writeReport } from "./report.js";
import init, { Demo, Gpu } from "./wgccd_web.js";

const SIDE = 64;
const SOFTWARE_SIDE = 24;
// Looking for crossings takes a query of its own, which the time of a step leaves out.
const STEPS_BETWEEN_LOOKS = 10;
// So that the cloth moves no faster on a quick display.
const SHORTEST_FRAME_MS = 12;

const element = (id) => document.getElementById(id);
const isOn = (id) => element(id).checked;

function show(id, value, isBad = false) {
  element(id).textContent = value.toLocaleString("en");
  element(id).classList.toggle("bad", isBad);
}

async function nextFrame(lastBegan) {
  while ((await new Promise(requestAnimationFrame)) < lastBegan + SHORTEST_FRAME_MS);
}

class Cloth {
  constructor(gpu, side) {
    this.side = side;
    this.demo = new Demo(gpu, element("canvas"), side);
    this.hand = new Hand(element("canvas"), () => isOn("tear"));
    this.reset();
    element("restart").onclick = () => (this.restarts = true);
    // Collision detection keeps a cloth untangled. It cannot untangle one.
    element("collisions").onchange = () => (this.restarts ||= isOn("collisions") && this.freeSteps > 0);
  }

  reset() {
    Object.assign(this, { steps: 0, freeSteps: 0, lookedAt: null, times: [], restarts: false });
  }

  async frame() {
    // With no collisions the cloth soon falls out of sight.
    if (this.restarts || this.freeSteps > 3 * this.side) {
      this.demo.restart();
      this.reset();
    }
    const isPaused = isOn("paused");
    await this.hand.act(this.demo);
    if (!isPaused) await this.step();
    if (this.lookedAt === null || this.steps - this.lookedAt >= (isPaused ? 1 : STEPS_BETWEEN_LOOKS)) {
      const crossings = await this.demo.crossings();
      show("crossings", crossings, crossings > 0);
      this.lookedAt = this.steps;
    }
    show("triangles", this.demo.triangles);
    show("steps", this.steps);
    this.draw(isPaused);
    document.body.dataset.state = isPaused ? "paused" : "running";
  }

  async step() {
    // Drawing the last frame is no part of the step.
    await this.demo.idle();
    const [collides, began] = [isOn("collisions"), performance.now()];
    show("contacts", await this.demo.step(collides));
    this.times = [...this.times.slice(-14), performance.now() - began];
    const median = this.times.toSorted((a, b) => a - b)[(this.times.length - 1) >> 1];
    show("time", `${median.toFixed(1)} ms`);
    this.steps += 1;
    this.freeSteps += Number(!collides);
  }

  draw(isPaused) {
    const { clientWidth, clientHeight } = element("canvas");
    const scale = Math.min(devicePixelRatio, 2);
    const view = [clientWidth * scale, clientHeight * scale, isOn("marks")];
    const picture = String([view, this.steps, this.hand.moves, this.demo.triangles]);
    if (!isPaused || picture !== this.picture) this.demo.draw(...view);
    this.picture = picture;
  }
}

async function run() {
  if (!navigator.gpu) {
    const hint = isSecureContext ? "Try a current Chrome or Edge." : "Open it over HTTPS or on localhost.";
    throw new Error(`This page needs WebGPU, which this browser does not offer. ${hint}`);
  }
  await init();
  const gpu = await Gpu.open();
  let testing = null;
  element("test").onclick = () => (testing ??= writeReport(gpu).finally(() => (testing = null)));
  element("copy").onclick = copyReport;
  element("testing").disabled = false;

  const side = new URLSearchParams(location.search).get("side") ?? (gpu.isSoftware ? SOFTWARE_SIDE : SIDE);
  const cloth = new Cloth(gpu, Number(side));
  element("controls").disabled = false;
  show("notice", "Compiling kernels…");
  for (;;) {
    const began = performance.now();
    await cloth.frame();
    // The cloth would spoil the benchmark's times.
    show("notice", testing ? "The cloth waits for the test." : "");
    await testing;
    await nextFrame(began);
  }
}

run().catch((error) => {
  show("notice", error.message.charAt(0).toUpperCase() + error.message.slice(1), true);
  element("controls").disabled = true;
  document.body.dataset.state = "failed";
});
