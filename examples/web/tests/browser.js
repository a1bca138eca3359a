// Headless Chromium on its software adapter, and the server that it loads the page from.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

// It only ends a run that hangs.
const PATIENCE_MS = 600_000;

const BLANK_PAGE = '<!doctype html><link rel="icon" href="data:,">';

const FLAGS = [
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
  // Without these three the canvas is not composited.
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
  "--disable-gpu-watchdog",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

async function serve() {
  const script = fileURLToPath(new URL("../../../scripts/serve-web", import.meta.url));
  const env = { ...process.env, PORT: "0" };
  const server = spawn(script, process.argv.slice(2), { env });
  // Its log of requests is noise.
  createInterface(server.stderr).on("line", (line) => line.startsWith("127.0.0.1") || console.error(line));
  for await (const line of createInterface(server.stdout)) {
    const [address] = line.match(/http:\/\/127\.0\.0\.1:\d+\//) ?? [];
    if (address) return { server, address };
  }
  throw new Error("scripts/serve-web ended without serving");
}

export async function start() {
  const { server, address } = await serve();
  process.on("exit", () => server.kill());
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: FLAGS });
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ viewport: { width: 1000, height: 720 }, permissions });
  await context.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: BLANK_PAGE }));
  context.setDefaultTimeout(PATIENCE_MS);
  return {
    // `preparations` run in the page before its own scripts. `messages` gets all that reaches the console.
    async open(path, ...preparations) {
      const [page, messages] = [await context.newPage(), []];
      page.on("console", (message) => messages.push(message.text()));
      page.on("pageerror", (error) => messages.push(String(error)));
      for (const preparation of preparations) await page.addInitScript(preparation);
      await page.goto(address + path);
      return { page, messages };
    },
    async stop() {
      await browser.close();
      server.kill();
      await once(server, "exit");
    },
  };
}
