// Starts servers and a browser for the tests.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";

import { chromium } from "playwright-core";

export function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  assert.ok(executablePath, "chromium is not on PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** A server on a free port of the loopback address. */
export async function serve(args, env = {}) {
  const options = { stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, ...env } };
  const child = spawn(process.env.ABOX, ["serve", "--port", "0", ...args], options);
  const ended = once(child, "exit");
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), ended]);
  assert.match(String(url), /^http:\/\/127\.0\.0\.1:/, "the server did not start");
  return { url, stop: () => child.kill() && ended };
}

/** Runs steps on a new page. No script may fail or open a dialog, and no request may leave the server. */
export async function visit(browser, { url }, hash, steps) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
  await page.route(
    (target) => !target.href.startsWith(url),
    (route) => faults.push(`request: ${route.request().url()}`) && route.abort(),
  );
  try {
    await page.goto(url + hash);
    await steps(page);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
  }
}

/** Waits until the elements have just these texts. Runs of white space count as one space. */
export async function shows(locator, expected) {
  const read = async () => (await locator.allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());
  for (let tries = 0; tries < 800 && JSON.stringify(await read()) !== JSON.stringify(expected); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
  assert.deepEqual(await read(), expected);
}
