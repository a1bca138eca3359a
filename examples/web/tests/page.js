// Uses the page as a visitor does, and leaves screenshots in the folder that SCREENSHOTS names.

import assert from "node:assert/strict";
import { after, before, it } from "node:test";

const SIDE = 20;

// Notes each device that is opened, and each copy from one of the simulator's buffers.
function spy() {
  window.seen = { devices: 0, copiesOfCloth: 0 };
  const watch = (prototype, name, note) => {
    const real = prototype[name];
    prototype[name] = function (...args) {
      note(...args);
      return real.apply(this, args);
    };
  };
  watch(GPUAdapter.prototype, "requestDevice", () => (window.seen.devices += 1));
  watch(GPUCommandEncoder.prototype, "copyBufferToBuffer", (from) => (window.seen.copiesOfCloth += from.label === "cloth"));
}

const shoot = (page, name) => page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });

// How many pixels of a rectangle have the sheet's blue or a contact's orange.
async function countColours(page, clip) {
  const png = (await page.screenshot({ clip })).toString("base64");
  return page.evaluate(async (png) => {
    const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${png}`)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const counts = { blue: 0, orange: 0 };
    for (let at = 0; at < data.length; at += 4) {
      counts.blue += data[at + 2] > data[at] + 40;
      counts.orange += data[at] > data[at + 2] + 150;
    }
    return counts;
  }, png);
}

export function pageTests(browser) {
  let page, messages, canvas;

  before(async () => {
    ({ page, messages } = await browser.open(`?side=${SIDE}`, spy));
    await page.waitForSelector("body[data-state]");
    canvas = await page.locator("canvas").boundingBox();
  });
  after(() => page.close());

  const figure = async (id) => Number((await page.textContent(`#${id}`)).replaceAll(",", ""));
  const place = (x, y) => [canvas.x + x * canvas.width, canvas.y + y * canvas.height];
  // By script, since the pointer may be holding the cloth.
  const pause = (isPaused) => page.evaluate((isPaused) => (document.getElementById("paused").checked = isPaused), isPaused);

  // Lets the cloth run until a figure has reached a value, and pauses it.
  async function runUntil(id, least) {
    await pause(false);
    await page.waitForFunction(
      ([id, least]) =>
        document.body.dataset.state === "failed" || Number(document.getElementById(id).textContent.replaceAll(",", "")) >= least,
      [id, least],
    );
    assert.equal(await page.textContent("#notice"), "");
    await pause(true);
    await page.waitForSelector("body:not([data-state=running])");
  }
  const runFor = async (steps) => runUntil("steps", (await figure("steps")) + steps);

  it("drapes the cloth over the ball, untangled, and shows its contacts", async () => {
    await runUntil("steps", 70);
    await shoot(page, "draped");
    assert.equal(await figure("crossings"), 0);
    assert.ok((await figure("contacts")) > 10);
    assert.match(await page.textContent("#time"), /^\d+\.\d ms$/);
    const { blue, orange } = await countColours(page, canvas);
    assert.ok(blue > 5000 && orange > 20, `${blue} pixels of cloth and ${orange} of contacts`);
  });

  it("lifts the cloth with the pointer", async () => {
    const [x, y] = place(0.5, 0.15);
    const above = { x: x - 30, y, width: 60, height: 60 };
    assert.equal((await countColours(page, above)).blue, 0);
    await page.mouse.move(...place(0.5, 0.4));
    await page.mouse.down();
    await page.mouse.move(x, y);
    await runFor(25);
    await shoot(page, "lifted");
    assert.ok((await countColours(page, above)).blue > 100);
    await page.mouse.up();
    await runFor(25);
    assert.equal(await figure("crossings"), 0);
  });

  it("tears the cloth, which ends untangled", async () => {
    const whole = await figure("triangles");
    await page.check("#tear");
    await page.mouse.move(...place(0.53, 0.05));
    await page.mouse.down();
    await page.mouse.move(...place(0.47, 0.95), { steps: 4 });
    await page.mouse.up();
    await runFor(45);
    await shoot(page, "torn");
    assert.ok((await figure("triangles")) <= whole - SIDE);
    assert.equal(await figure("crossings"), 0);
  });

  it("lets the cloth through the ball with collisions off", async () => {
    await page.uncheck("#collisions");
    await page.click("#restart");
    await runUntil("crossings", 1);
    await shoot(page, "no-collisions");
    assert.equal(await figure("contacts"), 0);
  });

  it("has used one device, and has not read the cloth back", async () => {
    assert.deepEqual(await page.evaluate(() => window.seen), { devices: 1, copiesOfCloth: 0 });
  });

  it("passes the self-test, and gives a report to copy", async () => {
    await page.click("#test");
    await page.click("#copy");
    await page.waitForSelector("#copy:text('Copied')");
    await shoot(page, "report");
    const report = await page.evaluate(() => navigator.clipboard.readText());
    console.log(report);
    assert.equal(await page.textContent("#verdict"), "The self-test passed.");
    assert.equal(report.match(/^ok .*: [1-9]\d* (pairs|contacts)$/gm).length, 4);
    assert.match(report, /^( +[1-9]\d*){3}( +[\d.]+ ms){2}$/m);
  });

  it("has kept the console clean", () => assert.deepEqual(messages, []));
}

export function refusalTests(browser) {
  const cases = [
    ["no-webgpu", "", () => delete Navigator.prototype.gpu, /needs WebGPU/],
    ["no-adapter", "", () => (GPU.prototype.requestAdapter = async () => null), /no WebGPU adapter/],
    ["bad-side", "?side=<b>", () => {}, /from 8 to 200/],
  ];
  for (const [name, path, prepare, notice] of cases) {
    it(`says why: ${name}`, async () => {
      const { page, messages } = await browser.open(path, prepare);
      await page.waitForSelector("body[data-state=failed]");
      await shoot(page, name);
      assert.match(await page.innerText("#notice"), notice);
      assert.deepEqual(messages, []);
      await page.close();
    });
  }
}
