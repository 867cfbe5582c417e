// Starts `jsvet lsp` with the first document that it checks, and again when the choice of binary may
// have changed.

import { commands, type ExtensionContext, languages, type TextDocument, window, workspace } from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";

import { findBinary } from "./binary";
import { documentSelector } from "./documents";
import { linkPage, registerPages } from "./pages";

const middleware: Middleware = {
  async provideHover(document, position, token, next) {
    const hover = await next(document, position, token);
    if (hover) linkPage(hover);
    return hover;
  },
};

let client: LanguageClient | undefined;
// The extension is active in every window, since no event tells that a template was opened.
let isNeeded = false;
// Restarts wait for each other, so that two servers never run at once.
let lastRestart: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    ...registerPages(binary),
    commands.registerCommand("jsvet.restart", restart),
    workspace.onDidOpenTextDocument(notice),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("jsvet.path")) void restart();
    }),
  );
  workspace.textDocuments.forEach(notice);
  return lastRestart;
}

export function deactivate(): Promise<void> {
  return lastRestart.then(stop);
}

function notice(document: TextDocument): void {
  if (isNeeded || !languages.match(documentSelector, document)) return;
  isNeeded = true;
  void restart();
}

function restart(): Promise<void> {
  lastRestart = lastRestart
    .then(stop)
    .then(start)
    .catch((error: unknown) => {
      void window.showErrorMessage(`jsvet did not start: ${error instanceof Error ? error.message : String(error)}`);
    });
  return lastRestart;
}

async function start(): Promise<void> {
  if (!isNeeded) return;
  client = new LanguageClient("jsvet", "jsvet", { command: binary(), args: ["lsp"] }, { documentSelector, middleware });
  await client.start();
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}

function binary(): string {
  return findBinary({
    setting: workspace.getConfiguration("jsvet").get("path", ""),
    folders: (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    isTrusted: workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    platform: process.platform,
    arch: process.arch,
  });
}
