// What the crate does differently in a browser. src/checks.rs is the other half.

import assert from "node:assert/strict";
import { after, before, it } from "node:test";

// wgccd lays out its memory and its dispatches differently for a software adapter. Visitors get the other way,
// which is too slow here for anything but these small scenes.
function passForHardware() {
  Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { value: false, configurable: true });
}

// While `spoiled` names one of these calls, the browser gets arguments for it that it must refuse.
function allowSpoiling() {
  const spoilers = {
    createShaderModule: (descriptor) => ({ ...descriptor, code: "nonsense" }),
    createBuffer: (descriptor) => (descriptor.mappedAtCreation ? descriptor : { ...descriptor, usage: 0 }),
    createBindGroup: (descriptor) => ({ ...descriptor, entries: [] }),
  };
  for (const [name, spoil] of Object.entries(spoilers)) {
    const real = GPUDevice.prototype[name];
    GPUDevice.prototype[name] = function (descriptor) {
      window.device = this;
      return real.call(this, window.spoiled === name ? spoil(descriptor) : descriptor);
    };
  }
}

export function crateTests(browser) {
  let page, messages;

  before(async () => {
    ({ page, messages } = await browser.open("blank", passForHardware, allowSpoiling));
    await page.evaluate(async () => {
      const module = await import("./wgccd_web.js");
      await module.default();
      const gpu = await module.Gpu.open();
      window.fresh = () => (window.trial = new module.Trial(gpu));
    });
  });
  after(() => page.close());

  const fresh = () => page.evaluate(() => void window.fresh());
  const call = (method, spoiled) =>
    page.evaluate(
      async ([method, spoiled]) => {
        window.spoiled = spoiled;
        try {
          return await window.trial[method]();
        } catch (error) {
          return error.message;
        } finally {
          window.spoiled = null;
        }
      },
      [method, spoiled],
    );

  it("answers from the host and from a recording", async () => {
    await fresh();
    assert.deepEqual([await call("ask"), await call("record")], [1, 1]);
  });

  it("refuses to block, and goes on working", async () => {
    assert.deepEqual([...(await call("tryBlocking"))], [1, 1, 1, 1, 1]);
    assert.equal(await call("ask"), 1);
  });

  it("goes on after a dropped future", async () => {
    assert.deepEqual([await call("abandon"), await call("abandon"), await call("ask")], [true, true, 1]);
  });

  it("makes a large edit without a thread", async () => {
    assert.equal(await call("editMany"), undefined);
  });

  for (const [spoiled, cause] of [
    ["createShaderModule", /^the device failed: .*nonsense/s],
    ["createBuffer", /^the device failed: .*usage/is],
    ["createBindGroup", /^the device failed: .*entries/is],
  ]) {
    it(`reports a failed ${spoiled} with its cause, and then recovers`, async () => {
      await fresh();
      assert.match(await call("ask", spoiled), cause);
      assert.equal(await call("ask"), 1);
    });
  }

  it("reports a dropped future's failure with the next query", async () => {
    await fresh();
    assert.equal(await call("abandon", "createBindGroup"), true);
    assert.match(await call("ask"), /entries/i);
    assert.equal(await call("ask"), 1);
  });

  it("makes a recording stale that was held back while the scene recovered", async () => {
    await fresh();
    const message = await page.evaluate(() =>
      window.trial.submitLate((spoils) => (window.spoiled = spoils && "createBindGroup")).catch((error) => error.message),
    );
    assert.match(message, /before this one changed/);
  });

  it("has let no error reach the console", () => assert.deepEqual(messages, []));

  // The encoder is the caller's, so its own error does reach the console.
  it("reports a recording's failure with its readback", async () => {
    await fresh();
    assert.match(await call("record", "createBindGroup"), /entries/i);
    assert.match(await call("record"), /entries/i);
    assert.equal(await call("record"), 1);
  });

  it("reports a lost device", async () => {
    await page.evaluate(() => window.device.destroy());
    assert.match(await call("ask"), /^the device was lost/);
  });
}
