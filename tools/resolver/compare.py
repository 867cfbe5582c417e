"""Compares jsvet with `require.resolve` and `ts.resolveModuleName` on seeded layouts.

Usage: compare.py JSVET TYPESCRIPT_PACKAGE

Every file that an import could mean exports a function that gives a promise. The importer drops
that promise, so the evidence of the finding names the file that jsvet chose. Where the reference
finds nothing jsvet may still find a file, as a bundler would.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

LAYOUTS_OF_EACH_KIND = 300
ENDINGS = [".js", ".jsx", ".mjs", ".cjs", ".json", ".ts", ".tsx", ".mts", ".d.ts", ".d.mts"]

REFERENCE = """
const ts = require(process.argv[1]);
const { createRequire } = require('node:module');
const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
function byTypeScript(importer, specifier) {
  const config = ts.findConfigFile(importer, ts.sys.fileExists);
  const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, host);
  const format = ts.getImpliedNodeFormatForFile(importer, undefined, ts.sys, options);
  const mode = options.module === ts.ModuleKind.NodeNext ? format : undefined;
  return ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, mode)
    .resolvedModule?.resolvedFileName;
}
function byNode(importer, specifier) {
  try { return createRequire(importer).resolve(specifier); } catch { return undefined; }
}
const imports = JSON.parse(require('node:fs').readFileSync(0, 'utf8'));
console.log(JSON.stringify(imports.map(([importer, specifier]) =>
  (importer.endsWith('.ts') ? byTypeScript : byNode)(importer, specifier) ?? null)));
"""


@dataclass
class Layout:
    """One small project, with one import in `src/main.js` or `src/main.ts`."""

    root: Path
    rng: random.Random

    def write(self, name: str, text: str) -> Path:
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def data(self, name: str, value: object) -> None:
        self.write(name, json.dumps(value))

    def some(self, table: dict[str, object]) -> dict[str, object]:
        """About half of the entries, in any order."""
        entries = [entry for entry in table.items() if self.rng.random() < 0.5]
        return dict(self.rng.sample(entries, len(entries)))

    def scatter(self, *stems: str, share: float = 0.25) -> None:
        for name in (stem + ending for stem in stems for ending in ENDINGS):
            if self.rng.random() < share:
                self.write(name, exporter(name))

    def link_package(self, name: str) -> None:
        (self.root / "node_modules").mkdir()
        (self.root / "node_modules" / name).symlink_to(f"../{name}")

    def compiler(self, options: dict[str, object], **rest: object) -> None:
        module, resolution = self.rng.choice(
            [("esnext", "bundler"), ("nodenext", "nodenext"), ("commonjs", "node10")]
        )
        base = {"module": module, "moduleResolution": resolution, "allowJs": True}
        self.data("tsconfig.json", {"compilerOptions": base | options, **rest})


def exporter(name: str) -> str:
    if name.endswith(".json"):
        return "{}"
    if ".d." in name:
        return "export declare function load(): Promise<void>;"
    if name.endswith(".cjs"):
        return "exports.load = async function () { await fetch('/'); };"
    return "export async function load() { await fetch('/'); }"


def relative_path(layout: Layout) -> str:
    layout.scatter("src/x", "src/x/index", "src/x/entry", "src/x/other")
    fields = {"main": layout.rng.choice(["entry", "entry.js"]), "module": "other.js"}
    layout.data("src/x/package.json", layout.some({**fields, "types": "other.d.ts"}))
    layout.compiler({})
    return layout.rng.choice(["./x", "./x", "./x/", "./x.js", "./x.jsx", "./x.mjs", "../src/x"])


def suffixes_and_roots(layout: Layout) -> str:
    layout.scatter("src/x", "src/x.ios", "src/x/index.ios", "made/x", "made/x.ios", share=0.12)
    layout.compiler(layout.some({"moduleSuffixes": [".ios", ""], "rootDirs": ["src", "made"]}))
    return layout.rng.choice(["./x", "./x.js"])


def mapped_name(layout: Layout) -> str:
    layout.scatter("a/x", "b/x", "base/a/x", "base/b/x", "a/x/index", "a/lib/x")
    paths = {"lib/*": ["./a/*", "./b/*"], "*": ["./b/x"], "lib/x": ["./b/x"], "l*": ["./a/x"]}
    layout.data("base/package.json", {"name": "base"})
    layout.data("base/tsconfig.json", {"compilerOptions": {"paths": layout.some({**paths})}})
    layout.link_package("base")
    base = layout.rng.choice(["base", "./base/tsconfig", "absent/base.json", "./.made/base.json"])
    scope = layout.some({"include": ["src/**/*.js"], "references": [{"path": "./absent"}]})
    options = layout.some({"paths": layout.some({**paths}), "baseUrl": "a"})
    layout.compiler(options, extends=base, **scope)
    return "lib/x"


def conditions(layout: Layout, folder: str) -> dict[str, object]:
    names = ["import", "require", "types", "custom", *MODULE_SYNC]
    layout.scatter(*(f"{folder}{name}/x" for name in [*names, "default"]), share=0.4)
    return layout.some({name: f"./{name}/*.js" for name in names}) | {"default": "./default/*.js"}


def linked_package(layout: Layout) -> str:
    layout.link_package("lib")
    layout.scatter("lib/index", "lib/entry", "lib/x")
    if layout.rng.random() < 0.5:
        layout.data("lib/package.json", layout.some({"main": "entry.js", "types": "x.d.ts"}))
        layout.compiler({})
        return layout.rng.choice(["lib", "lib/x"])
    layout.data("lib/package.json", {"exports": {"./*": conditions(layout, "lib/")}})
    layout.compiler(NODE_NEXT | layout.some({"customConditions": ["custom"]}))
    return "lib/x"


def own_package(layout: Layout) -> str:
    # Two sources with one output would be an error in the project.
    source = "src/x" + layout.rng.choice([".ts", ".tsx", ".js", ".jsx"])
    layout.write(source, exporter(source))
    target = layout.rng.choice([conditions(layout, ""), "./out/*.js"])
    manifest = {"name": "own", "imports": {"#own/*": target}, "exports": {"./*": target}}
    layout.data("package.json", manifest | layout.some({"type": "module"}))
    options = {"rootDir": "src", "outDir": "out"} | layout.some({"customConditions": ["custom"]})
    layout.compiler(NODE_NEXT | options)
    return layout.rng.choice(["#own/x", "own/x"])


def node_loads_modules() -> bool:
    command = ["node", "--print", "process.features.require_module"]
    return subprocess.check_output(command, text=True).strip() == "true"


NODE_NEXT: dict[str, object] = {"module": "nodenext", "moduleResolution": "nodenext"}
MODULE_SYNC = ["module-sync"] if node_loads_modules() else []
# Each kind of layout, with the languages whose reference reads all of its configuration.
KINDS: list[tuple[Callable[[Layout], str], list[str]]] = [
    (relative_path, ["js", "ts"]),
    (suffixes_and_roots, ["ts"]),
    (mapped_name, ["ts"]),
    (linked_package, ["js", "ts"]),
    (own_package, ["js", "ts"]),
]


def generate(top: Path) -> list[tuple[str, str]]:
    imports = []
    for kind, language in ((kind, it) for kind, languages in KINDS for it in languages):
        for index in range(LAYOUTS_OF_EACH_KIND):
            name = f"{kind.__name__}-{language}/{index}"
            layout = Layout(top / name, random.Random(name))
            layout.data("package.json", {})
            specifier = kind(layout)
            taken = f"const {{ load }} = require('{specifier}');"
            if language == "ts":
                taken = f"import {{ load }} from '{specifier}';"
            code = f"{taken}\nasync function run() {{ load(); }}\n"
            imports.append((str(layout.write(f"src/main.{language}", code)), specifier))
    return imports


def chosen_by_jsvet(jsvet: str, top: Path, importers: list[str]) -> dict[str, str]:
    command = [jsvet, "--select", "floating-promise", "--format", "json", *importers]
    run = subprocess.run(command, cwd=top, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(run.stderr)
    return {
        str(top / finding["file"]): str(top / finding["evidence"][0]["file"])
        for finding in json.loads(run.stdout)["diagnostics"]
    }


def main(jsvet: str, typescript: str) -> int:
    with tempfile.TemporaryDirectory() as name:
        top = Path(name).resolve()
        imports = generate(top)
        command = ["node", "--no-deprecation", "--eval", REFERENCE, typescript]
        answers = json.loads(subprocess.check_output(command, input=json.dumps(imports), text=True))
        chosen = chosen_by_jsvet(jsvet, top, [importer for importer, _ in imports])
        compared: Counter[str] = Counter()
        disagreements = 0
        for (importer, specifier), answer in zip(imports, answers, strict=True):
            if answer is None:
                continue
            compared[Path(importer).relative_to(top).parts[0]] += 1
            found = chosen.get(importer)
            if found != (None if answer.endswith(".json") else answer):
                disagreements += 1
                line = f"{importer}: `{specifier}` is {answer}, but jsvet took {found}"
                print(line.replace(f"{top}/", ""))
    for kind, count in compared.items():
        print(f"{kind}: {count} compared")
    print(f"{disagreements} of {compared.total()} disagree")
    is_thorough = len(compared) == sum(len(languages) for _, languages in KINDS)
    return 0 if is_thorough and not disagreements else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
