// Uses the packaged extension in a real Visual Studio Code. `.ci/run vscode-editor` installs what this
// needs and runs it. With SCREENSHOT set, it saves a picture of a finding to that file.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";

import type { Locator } from "playwright-core";

import { PATIENCE, Workbench } from "./workbench";

const CHECKOUT = `import { isInStock, reserve } from "./stock.js";

export async function checkout(order) {
  if (!isInStock(order.sku)) {
    throw new Error("Sold out");
  }
  await reserve(order.sku);
}
`;

const STOCK = `export async function isInStock(sku) {
  const response = await fetch(\`/api/stock/\${sku}\`);
  return response.ok;
}

export async function reserve(sku) {
  await fetch(\`/api/stock/\${sku}\`, { method: "POST" });
}
`;

const SLIP = "const code = ' a ';\ncode.trim();\nconsole.log(code);\n";

/** Visual Studio Code has no language for the first three. */
const OTHER_KINDS = {
  "list.twig": `<script>\n${SLIP}</script>\n`,
  "Site.Master": `<script>\n${SLIP}</script>\n`,
  "card.astro": `---\n${SLIP}---\n`,
  "index.php": `<script>\n${SLIP}</script>\n`,
  deploy: `#!/usr/bin/env node\n${SLIP}`,
};

// jsvet is installed at the top of this monorepo, and one of its packages is opened.
const monorepo = required("MONOREPO");
const folder = join(monorepo, "packages", "shop");
let workbench: Workbench;

before(async () => {
  const files = {
    "package.json": "{}",
    "checkout.js": CHECKOUT,
    "stock.js": STOCK,
    "page.js": "showBasket();\n",
    "../basket/basket.js": "function showBasket() { alert(1); }\n",
    ...OTHER_KINDS,
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const programs = { vscode: required("VSCODE"), chromium: required("CHROMIUM"), extension: resolve("jsvet.vsix") };
  workbench = await Workbench.start(programs, required("VSCODE_HOME"), folder);
});
after(() => workbench?.stop());

// This comes first, since a template has to start the server too.
test("templates, Astro and scripts with no extension are checked", async () => {
  for (const name of Object.keys(OTHER_KINDS)) {
    await workbench.open(name);
    await marksIn(name).first().waitFor();
  }
});

test("a finding is marked, explained beside TypeScript's hover, and fixed", async () => {
  const { page } = workbench;
  await workbench.open("checkout.js");
  await marksIn("checkout.js").first().waitFor();

  const hover = await hoverAt(4, 10, /Promise<boolean>/);
  const text = await hover.innerText();
  assert.match(text, /jsvet\(unawaited-value\)/);
  assert.match(text, /A promise used as if it were its value\. More about unawaited-value/);
  const hidden = await hover.locator(".monaco-hover-content").evaluate((it) => it.scrollHeight - it.clientHeight);
  assert.ok(hidden <= 1, `${hidden} pixels of the hover are out of sight`);
  if (process.env.SCREENSHOT) await screenshot(hover, process.env.SCREENSHOT);

  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+.");
  await page.locator(".action-widget").getByText(/await/i).first().waitFor();
  await page.keyboard.press("Enter");
  await marksIn("checkout.js").first().waitFor({ state: "detached" });
  await page.keyboard.press("Control+s");
  const saved = (): string => readFileSync(join(folder, "checkout.js"), "utf8");
  await until("the file is saved", async () => ![CHECKOUT, ""].includes(saved()));
  assert.equal(saved(), CHECKOUT.replace("!isInStock(order.sku)", "!await isInStock(order.sku)"));
});

test("a folder that is moved in or out is noticed", async () => {
  await workbench.open("page.js");
  const [outside, inside] = [join(folder, "..", "basket"), join(folder, "basket")];
  await marksIn("page.js").first().waitFor();
  renameSync(outside, inside);
  await marksIn("page.js").first().waitFor({ state: "detached" });
  renameSync(inside, outside);
  await marksIn("page.js").first().waitFor();
});

test("the hover's link opens the rule's page", async () => {
  await workbench.open("list.twig");
  await marksIn("list.twig").first().waitFor();
  const hover = await hoverAt(3, 7, /More about/);
  await hover.getByText("More about discarded-result").click();
  const preview = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await preview.getByRole("heading", { name: "discarded-result" }).waitFor();
});

function required(name: string): string {
  return process.env[name] ?? assert.fail(`${name} is not set`);
}

function editorOf(name: string): Locator {
  return workbench.page.locator(`.monaco-editor[data-uri$="/${name}"]`);
}

function marksIn(name: string): Locator {
  return editorOf(name).locator(".squiggly-error, .squiggly-warning");
}

/** Asks again until the hover has the text, since TypeScript's server starts late. */
async function hoverAt(line: number, column: number, text: RegExp): Promise<Locator> {
  const { page } = workbench;
  const hover = page.locator(".monaco-hover:visible").filter({ hasText: text, hasNotText: /loading/i });
  await workbench.goTo(line, column);
  await until(`the hover shows ${text}`, async () => {
    for (const key of ["Escape", "Control+k", "Control+i"]) await page.keyboard.press(key);
    await setTimeout(1000);
    return hover.isVisible();
  });
  return hover;
}

async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  while (!(await holds())) {
    if (Date.now() > deadline) {
      assert.fail(`timed out waiting until ${what}. The window shows:\n${await workbench.page.innerText("body")}`);
    }
    await setTimeout(100);
  }
}

/** Crops to the code and the hover, which leaves out every path. */
async function screenshot(hover: Locator, path: string): Promise<void> {
  const [editor, box] = await Promise.all([editorOf("checkout.js").boundingBox(), hover.boundingBox()]);
  assert.ok(editor && box);
  const margin = 14;
  const { x, y } = editor;
  await workbench.page.screenshot({
    path,
    clip: { x, y, width: box.x + box.width + margin - x, height: box.y + box.height + margin - y },
  });
}
