"""Compares jsvet's verdict on seeded strings with what real base64 decoders do.

Usage: compare.py JSVET

A decoder that throws must be reported as rejecting. One that returns must be reported as garbling
exactly when its bytes, encoded again, do not account for all of the text.
"""

import base64
import json
import random
import subprocess
import sys
import tempfile
from enum import Enum
from pathlib import Path

STRINGS = 4000
DIGITS = "ABQRagw059"
ODDITIES = [*"+/-_= \n\r\t\f\v*.,é€", "==", "\r\n"]

NODE_CALLS = ["atob({})", "Buffer.from({}, 'base64')"]
JAVA_GETTERS = ["getDecoder", "getUrlDecoder", "getMimeDecoder"]

NODE_PROGRAM = """
for (const text of JSON.parse(require('node:fs').readFileSync(0, 'utf8'))) {
  try { console.log(Buffer.from(CALL, 'latin1').toString('hex')); } catch { console.log('!'); }
}
"""
JAVA_PROGRAM = """
import java.util.*;
class Decode {
  public static void main(String[] arguments) throws Exception {
    var decoder = (Base64.Decoder) Base64.class.getMethod(arguments[0]).invoke(null);
    for (var lines = new Scanner(System.in); lines.hasNextLine(); ) {
      var text = new String(HexFormat.of().parseHex(lines.nextLine()), "UTF-8");
      try { System.out.println(HexFormat.of().formatHex(decoder.decode(text))); }
      catch (IllegalArgumentException refusal) { System.out.println("!"); }
    }
  }
}
"""


class Verdict(Enum):
    DECODES = "decodes"
    REJECTS = "rejects"
    GARBLES = "garbles"


def main(jsvet: str) -> int:
    texts = seeded_texts()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        results = {call: run_node(call, texts) for call in NODE_CALLS}
        for getter in JAVA_GETTERS:
            results[f"java.util.Base64.{getter}().decode({{}})"] = run_java(getter, texts, folder)
        disagreements = 0
        for call, outputs in results.items():
            real = [verdict(text, output) for text, output in zip(texts, outputs, strict=True)]
            ours = ask_jsvet(jsvet, call, texts, folder)
            for text, expected, found in zip(texts, real, ours, strict=True):
                if expected != found:
                    disagreements += 1
                    print(f"{call.format(ascii(text))} {expected.value}; jsvet: {found.value}")
            print(call.format("…"), {kind.value: real.count(kind) for kind in Verdict})
    print(f"{disagreements} disagreements on {len(texts)} strings")
    return 1 if disagreements else 0


def seeded_texts() -> list[str]:
    """Mostly near misses: digits of any length, perhaps padded, with up to two oddities."""
    generator = random.Random(1)
    texts: set[str] = set()
    while len(texts) < STRINGS:
        parts = generator.choices(DIGITS, k=generator.randrange(10))
        parts += "=" * generator.choice([0, -len(parts) % 4, generator.randrange(4)])
        for _ in range(generator.randrange(3)):
            parts.insert(generator.randrange(len(parts) + 1), generator.choice(ODDITIES))
        texts.add("".join(parts))
    return sorted(texts)


def verdict(text: str, output: str) -> Verdict:
    if output == "!":
        return Verdict.REJECTS
    written = [character for character in text if character not in "= \n\r\t\f"]
    accounted_for = base64.b64encode(bytes.fromhex(output)).rstrip(b"=")
    return Verdict.DECODES if len(written) == len(accounted_for) else Verdict.GARBLES


def run_node(call: str, texts: list[str]) -> list[str]:
    program = NODE_PROGRAM.replace("CALL", call.format("text"))
    return lines_from(["node", "--eval", program], json.dumps(texts))


def run_java(getter: str, texts: list[str], folder: Path) -> list[str]:
    program = folder / "Decode.java"
    program.write_text(JAVA_PROGRAM)
    return lines_from(
        ["java", str(program), getter], "".join(f"{t.encode().hex()}\n" for t in texts)
    )


def lines_from(command: list[str], text: str) -> list[str]:
    run = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True)
    return run.stdout.splitlines()


def ask_jsvet(jsvet: str, call: str, texts: list[str], folder: Path) -> list[Verdict]:
    script = folder / "calls.js"
    script.write_text("".join(f"use({call.format(json.dumps(text))});\n" for text in texts))
    flags = ["--select", "invalid-base64", "--format", "json"]
    run = subprocess.run([jsvet, *flags, str(script)], stdout=subprocess.PIPE, check=False)
    verdicts = [Verdict.DECODES] * len(texts)
    for finding in json.loads(run.stdout)["diagnostics"]:
        is_rejected = " rejects " in finding["message"]
        verdicts[finding["start"]["line"] - 1] = Verdict.REJECTS if is_rejected else Verdict.GARBLES
    return verdicts


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
