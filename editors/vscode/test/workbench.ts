// Visual Studio Code's server with the packaged extension, and a browser that shows its workbench.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";

import { type Browser, chromium, type Page } from "playwright-core";

/** Only an editor that hangs takes this long. */
export const PATIENCE = 60_000;

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "typescript.disableAutomaticTypeAcquisition": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "git.enabled": false,
  "files.autoSave": "off",
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.hover.above": false,
  "editor.padding.top": 12,
  "editor.occurrencesHighlight": "off",
  "editor.matchBrackets": "never",
  "editor.fontFamily": "DejaVu Sans Mono",
};

export interface Programs {
  /** The folder that holds `out/server-main.js`. */
  vscode: string;
  chromium: string;
  extension: string;
}

export class Workbench {
  private constructor(
    private readonly server: ChildProcess,
    private readonly browser: Browser,
    readonly page: Page,
  ) {}

  /** Keeps all its state under `home`. */
  static async start(programs: Programs, home: string, folder: string): Promise<Workbench> {
    const data = join(home, "data");
    mkdirSync(join(data, "Machine"), { recursive: true });
    writeFileSync(join(data, "Machine", "settings.json"), JSON.stringify(SETTINGS));
    const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
    const main = [
      join(programs.vscode, "out", "server-main.js"),
      `--server-data-dir=${home}`,
      `--user-data-dir=${data}`,
      `--extensions-dir=${join(home, "extensions")}`,
      "--telemetry-level=off",
      "--accept-server-license-terms",
    ];
    execFileSync(process.execPath, [...main, "--install-extension", programs.extension], { env, stdio: "pipe", timeout: PATIENCE });

    const listen = ["--host=127.0.0.1", "--port=0", "--without-connection-token", "--disable-workspace-trust"];
    // A process group of its own, so that its extension host and file watcher end with it.
    const server = spawn(process.execPath, [...main, ...listen], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    let browser: Browser | undefined;
    try {
      const port = await portOf(server);
      browser = await chromium.launch({ executablePath: programs.chromium, args: ["--disable-gpu", "--disable-quic"] });
      const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, deviceScaleFactor: 1.5, locale: "en-US" });
      page.setDefaultTimeout(PATIENCE);
      await page.goto(`http://127.0.0.1:${port}/?folder=${encodeURIComponent(folder)}`);
      return new Workbench(server, browser, page);
    } catch (error) {
      await browser?.close();
      await end(server);
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await end(this.server);
  }

  /** Opens a file at the top of the folder, in place of any other. */
  async open(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).click();
    await this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-lines`).click();
  }

  /** Puts the cursor at a line and column, counted from 1. */
  async goTo(line: number, column: number): Promise<void> {
    const { keyboard } = this.page;
    await keyboard.press("Control+Home");
    for (let at = 1; at < line; at++) await keyboard.press("ArrowDown");
    for (let at = 1; at < column; at++) await keyboard.press("ArrowRight");
  }
}

async function portOf(server: ChildProcess): Promise<string> {
  if (server.stdout) {
    for await (const line of createInterface({ input: server.stdout, signal: AbortSignal.timeout(PATIENCE) })) {
      const port = /listening on (\d+)/.exec(line)?.[1];
      if (!port) continue;
      // The server would wait once the pipe is full.
      setImmediate(() => server.stdout?.resume());
      return port;
    }
  }
  throw new Error("Visual Studio Code's server did not start");
}

async function end(server: ChildProcess): Promise<void> {
  if (server.pid === undefined || server.exitCode !== null || server.signalCode !== null) return;
  process.kill(-server.pid, "SIGKILL");
  await once(server, "exit");
}
