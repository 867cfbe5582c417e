// Shows a rule's page, which the binary holds, from a link in the hover.

import { execFile } from "node:child_process";
import { posix } from "node:path";
import { promisify } from "node:util";

import { commands, type Disposable, type Hover, MarkdownString, Uri, workspace } from "vscode";

const SCHEME = "jsvet-rule";
const COMMAND = "jsvet.explain";
const MENTION = /See `jsvet explain ([a-z][a-z0-9-]*)`\.$/;

export function registerPages(binary: () => string): Disposable[] {
  return [
    workspace.registerTextDocumentContentProvider(SCHEME, {
      async provideTextDocumentContent({ path }: Uri): Promise<string> {
        const { stdout } = await promisify(execFile)(binary(), ["explain", "--", posix.basename(path, ".md")]);
        return stdout;
      },
    }),
    commands.registerCommand(COMMAND, (rule: string) =>
      commands.executeCommand("markdown.showPreviewToSide", Uri.from({ scheme: SCHEME, path: `/${rule}.md` })),
    ),
  ];
}

/** Turns the command that the server's hover names into a link. */
export function linkPage(hover: Hover): void {
  for (const content of hover.contents) {
    if (!(content instanceof MarkdownString)) continue;
    content.value = content.value.replace(
      MENTION,
      (_, rule: string) => `[More about ${rule}](command:${COMMAND}?${encodeURIComponent(JSON.stringify([rule]))})`,
    );
    content.isTrusted = { enabledCommands: [COMMAND] };
  }
}
