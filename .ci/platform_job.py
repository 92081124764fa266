"""What .ci/platforms runs on each platform. It writes a digest of each job's output to the file `digests`."""

import hashlib
import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import segmenter
from segmenter.api.warm import compiled_code_status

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
if os.name == "nt":
    with open("locked.txt", "w"):
        try:
            segmenter.cut_files(None, "locked.txt", text="好")
            sys.exit("a file that was open has been replaced")
        except segmenter.OutputError as error:
            assert "Close it" in str(error)

print(sys.version, compiled_code_status(), sep="\n")
assert compiled_code_status().endswith("it came with the package") and "numba" not in sys.modules
digests = (f"{name} {hashlib.sha256(ascii(value).encode()).hexdigest()}\n" for name, value in outputs.items())
Path("digests").write_text("".join(digests))
