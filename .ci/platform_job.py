"""What .ci/platforms runs on each platform. It writes a digest of each job's output to the file `digests`."""

import hashlib
import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import segmenter
from segmenter.cli import run
from segmenter.native.library import status

lines, outputs = list(segmenter.read_lines("text.txt")), {}
bare, own = (
    segmenter.Segmenter(),
    segmenter.Segmenter(user_dict=[line[:3] for line in lines[:500]], hints=["轻断食"]),
)
own.remove_word("中国")
JOBS = {
    "cut": (bare, {}),
    "user words": (own, {}),
    "search": (bare, {"mode": "search"}),
    "confidence": (bare, {"confidence": True}),
    "entities": (bare, {"entities": True, "format": "jsonl"}),
    "ud": (segmenter.Segmenter("ud"), {"format": "conllu"}),
}
for name, (cutter, options) in JOBS.items():
    segmenter.cut_files("text.txt", output := io.BytesIO(), cutter, **options)
    outputs[name] = output.getvalue()
with ThreadPoolExecutor(4) as pool:
    outputs["threads"] = list(pool.map(bare.cut, lines))
outputs["cut_many"], outputs["count"] = list(own.cut_many(lines)), segmenter.count(lines, pos="n")
outputs["parse"] = str(bare.parse("我们常常一起上学"))
segmenter.cut_files("text.txt", os.devnull)
# Training rounds otherwise on each processor, so each model need only learn its corpus.
Path("gold.txt").write_text("".join(f"{' '.join(words)}\n" for words in outputs["threads"][:60]), "utf-8")
for flags in ("", "--optimizer lbfgs", "--engine memm", "--engine ldcrf"):
    assert run(["train", "gold.txt", "-o", "own.model", *flags.split()]) == 0
    learned = segmenter.Segmenter("own.model").cut_many(lines[:40])
    assert sum(map(list.__eq__, learned, outputs["threads"])) > 20, flags
    os.remove("own.model")
assert run(["count", "text.txt", "--top", "50", "-o", "counts.csv"]) == 0
outputs["command"] = Path("counts.csv").read_bytes()
if os.name == "nt":
    with open("locked.txt", "w"):
        try:
            segmenter.cut_files(None, "locked.txt", text="好")
            sys.exit("a file that was open has been replaced")
        except segmenter.OutputError as error:
            assert "Close it" in str(error)

print(sys.version, status(), sep="\n")
assert status().endswith("it came with the package") and "llvmlite" not in sys.modules

digests = (f"{name} {hashlib.sha256(ascii(value).encode()).hexdigest()}\n" for name, value in outputs.items())
Path("digests").write_text("".join(digests))
