// Sorts and filters, in Chromium, the report page of tests/cli/bench/version-1.jsonl.
//
//   node report_page.js PAGE
"use strict";
const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

async function check(page) {
  const cells = async (table, heading) => {
    const column = (await page.locator(`${table} th`).allTextContents()).indexOf(heading) + 1;
    return page.locator(`${table} tbody tr:visible td:nth-child(${column})`).allTextContents();
  };
  const sortBy = (table, name) => page.locator(`${table} button`).getByText(name, { exact: true }).click();

  // The two greatest objectives are equal once rounded to floats. Runs without an objective come
  // last in both directions.
  const objectives = [
    "-0.30000000000000004", "-0.30000000000000004", "3", "3", "9223372036854775806", "9223372036854775807",
  ];
  const blanks = Array(9).fill("");
  await sortBy("#runs", "Objective");
  assert.deepEqual(await cells("#runs", "Objective"), [...objectives, ...blanks]);
  await sortBy("#runs", "Objective");
  assert.deepEqual(await cells("#runs", "Objective"), [...objectives.reverse(), ...blanks]);
  assert.deepEqual(await page.locator("#runs th[aria-sort=descending]").allTextContents(), ["Objective"]);

  assert.deepEqual(await cells("#scores", "Score"), ["3.25", "2.75"]);
  await sortBy("#scores", "Score");
  assert.deepEqual(await cells("#scores", "Score"), ["2.75", "3.25"]);

  const filter = async (words) => {
    await page.getByLabel("Filter").fill(words);
    const plots = await page.locator("#plots figure:visible").count();
    return [await page.locator("#shown").textContent(), await cells("#runs", "Solver"), plots];
  };
  assert.deepEqual(await filter("SLOW a.mzn"), ["1 of 15 runs", ["slow"], 1]);
  assert.deepEqual(await filter("no such run"), ["0 of 15 runs", [], 0]);
  const [shown, solvers, plots] = await filter("");
  assert.deepEqual([shown, solvers.length, plots], ["15 of 15 runs", 15, 3]);
}

async function main() {
  const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
  const browser = await chromium.launch({ executablePath });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(pathToFileURL(process.argv[2]).href);
    await check(page);
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

main();
