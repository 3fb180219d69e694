// Runs two statements in Neo4j Browser, and counts what it draws of one and the rows of the other's table.
// Usage: node browser.mjs BROWSER_URL BOLT_URL GRAPH_STATEMENT TABLE_STATEMENT SCREENSHOT
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const [browserUrl, boltUrl, graphStatement, tableStatement, screenshot] = process.argv.slice(2);
const LOOPBACK = '127.0.0.1';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium')).find(existsSync);
if (!executablePath) {
  throw new Error('Chromium is not on the PATH. Install it, or name it in CHROMIUM.');
}

// No name resolves, for the page or for Chromium itself, and the route below stops what needs no name.
const browser = await chromium.launch({
  executablePath,
  args: [`--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`, '--disable-quic', '--disable-gpu'],
});
try {
  const context = await browser.newContext({ viewport: { width: 1200, height: 1060 }, serviceWorkers: 'block' });
  context.setDefaultTimeout(90_000);
  await context.route((url) => url.hostname !== LOOPBACK, (route) => route.abort());
  const page = await context.newPage();
  try {
    await page.goto(`${browserUrl}?dbms=${encodeURIComponent(boltUrl)}&preselectAuthMethod=NO_AUTH`);
    await page.getByText('neo4j$').first().waitFor();
    const run = async (statement) => {
      await page.locator('#monaco-main-editor').click();
      await page.keyboard.insertText(statement);
      await page.keyboard.press('Control+Enter');
    };
    await run(tableStatement);
    const table = page.getByTestId('frame').filter({ hasText: 'approx.run' }).locator('tr.relatable__table-body-row');
    await table.first().waitFor();
    const rows = await table.count();
    await run(graphStatement);
    const frame = page.getByTestId('frame').filter({ has: page.locator('g.node') });
    await frame.waitFor();
    // The layout moves for a while. Only the picture depends on it.
    await page.waitForTimeout(3000);
    const nodes = await frame.locator('g.node').count();
    const relationships = await frame.locator('g.relationship').count();
    console.log(`${nodes} nodes, ${relationships} relationships, ${rows} rows`);
  } finally {
    await page.screenshot({ path: screenshot });
  }
} finally {
  await browser.close();
}
