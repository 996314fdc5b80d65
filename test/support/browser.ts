/** A real browser: the one in CHROME_PATH, an installed Chromium or Chrome, or the one that Playwright has fetched. */
import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, onTestFinished } from "vitest";

const CHROMIUMS = [
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

/** Undefined if there is none. A browser that is there and fails to start is an error. */
async function launch() {
  const executablePath = process.env.CHROME_PATH ?? CHROMIUMS.find((path) => existsSync(path));
  for (const options of executablePath ? [{ executablePath }] : [{ channel: "chrome" }, {}]) {
    try {
      return await chromium.launch(options);
    } catch (error) {
      if (executablePath || !/is not found|doesn't exist/.test(error.message)) throw error;
    }
  }
  return undefined;
}

/**
 * Call it at the top of a test file. The function that it returns takes a test's context and opens a page, whose
 * `problems` collect console errors and requests to other hosts. Without a browser the test is skipped, or in CI fails.
 */
export function useBrowser() {
  let launched;
  afterAll(async () => (await launched)?.close());
  return async function openPage({ skip }) {
    const browser = await (launched ??= launch());
    if (!browser) {
      const message = 'No browser was found. Set CHROME_PATH, or run "npx playwright-core install chromium".';
      if (process.env.CI === "true") throw new Error(message);
      console.warn(`Skipped a browser test. ${message}`);
      skip(message);
    }
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(90_000);
    const problems = [];
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      "request",
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || problems.push(request.url()),
    );
    return { page, problems };
  };
}
