import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const executablePath =
  process.env.MEDUSA_TEST_CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);

/** A suite that needs Chromium. Without it the suite is skipped aloud, or fails when `CI` is `true`. */
export function describeInBrowser(title, suite) {
  if (!executablePath) {
    const problem = 'no chromium on the PATH; set MEDUSA_TEST_CHROMIUM to a Chrome or Chromium program';
    if (process.env.CI === 'true') return test(title, () => Promise.reject(new Error(`CI skips no suite: ${problem}`)));
    process.stderr.write(`SKIPPED "${title}": ${problem}\n`);
  }
  (executablePath ? describe : describe.skip)(title, () => {
    let browser;
    // The browser can resolve no name, so it reaches nothing but the test's own server.
    const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'];
    beforeAll(async () => void (browser = await chromium.launch({ executablePath, args })));
    afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
    afterAll(() => browser?.close());

    /** `problems` collects console errors, uncaught errors and requests to other hosts. */
    suite(async (url, options = {}) => {
      const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
      const problems = [];
      page.setDefaultTimeout(60_000);
      page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
      page.on('pageerror', (error) => problems.push(error.message));
      page.on(
        'request',
        (request) => new URL(request.url()).origin !== new URL(url).origin && problems.push(request.url()),
      );
      await page.goto(url);
      return { page, problems };
    });
  });
}
