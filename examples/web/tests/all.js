// scripts/check-web runs this. Its arguments go to scripts/serve-web.

import { after, describe } from "node:test";

import { start } from "./browser.js";
import { crateTests } from "./crate.js";
import { pageTests, refusalTests } from "./page.js";

const browser = await start();

describe("in Chromium", () => {
  after(() => browser.stop());
  describe("the crate", () => crateTests(browser));
  describe("the page", () => pageTests(browser));
  describe("a page that cannot run", () => refusalTests(browser));
});
