// Starts `jsvet lsp`, and starts it again when the choice of binary may have changed.

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { findBinary } from "./binary";

const LANGUAGES = ["javascript", "javascriptreact", "typescript", "typescriptreact", "html", "vue", "svelte", "astro"];

let client: LanguageClient | undefined;
// Restarts wait for each other, so that two servers never run at once.
let lastRestart: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("jsvet.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("jsvet.path")) void restart();
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastRestart.then(stop);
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
  const command = findBinary({
    setting: workspace.getConfiguration("jsvet").get("path", ""),
    folders: (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    isTrusted: workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
  });
  const documentSelector = LANGUAGES.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]);
  client = new LanguageClient("jsvet", "jsvet", { command, args: ["lsp"] }, { documentSelector });
  await client.start();
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}
