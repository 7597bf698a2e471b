// Opens a page from the disk in headless Chromium, and notes whatever it should not do.
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findProgram } from '../../dist/support/programs.js';
import { skipUnless } from './environment.js';

const executablePath = findProgram(process.env.ZCFD_CHROMIUM ?? 'chromium');

export const needsBrowser = skipUnless(executablePath, 'no chromium on the PATH');

export const launchBrowser = () => chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });

/** `faults` gathers errors and warnings, and every request that is not for a file. */
export async function openPage(browser, path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('request', (request) => /^(file|data):/.test(request.url()) || faults.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  const card = (name) => page.getByRole('region', { name, exact: true });
  const settle = () =>
    page.evaluate(
      'new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done))))',
    );
  await settle();
  return { page, faults, card, settle };
}
