// Which documents the server is given.

import extensions from "./extensions.json";

/** These are checked whatever their file is called, as is a script with no extension. */
const LANGUAGES = ["javascript", "javascriptreact", "typescript", "typescriptreact", "html", "vue", "svelte", "astro"];

/** Letter case does not count, as in `Site.Master`. */
function inAnyCase(extension: string): string {
  return extension.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

export const documentSelector = [
  ...LANGUAGES.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  // A template's language depends on which other extensions are installed, so its name decides.
  { pattern: `**/*.{${extensions.map(inAnyCase).join(",")}}`, scheme: "file" },
];
