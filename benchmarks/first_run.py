"""A new install: one core, a cache that cannot be written, and no `warm`. Run it on an installed wheel."""

import itertools
import sys
from functools import partial

import segmenter
from benchmarks.common import SCRATCH, table, write_lines
from benchmarks.timing import (
    OURS,
    OUT,
    PEER,
    alternate,
    alternate_calls,
    exhaust,
    jieba_entries,
    run,
    text_file,
    varied_lines,
)
from segmenter.api.loading import load_model
from segmenter.cutting import choosing
from segmenter.cutting.kernel.backend import KernelBackend
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.plain.backend import PlainBackend
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter

FIRST = "import {0}; {0}.cut('我爱北京天安门')"
LOOP = "import sys, {0}\nfor line in open(sys.argv[1], encoding='utf-8'): {0}.cut(line)"


def cold(*command):
    """No one can make a folder below a file."""
    return partial(run, command, environment={"SEGMENTER_CACHE": str(write_lines("file", []) / "cache")})


def peer_rows():
    first = {name: cold(sys.executable, "-c", FIRST.format(name)) for name in ("segmenter", "rjieba")}
    ours, theirs = (cost.seconds for cost in alternate(first, 21).values())
    yield "Import and the first cut", ours, theirs, theirs / ours
    loops = {
        name: cold(sys.executable, "-c", LOOP.format(name), text_file(13)) for name in ("segmenter", "rjieba")
    }
    ours, theirs = (cost.seconds for cost in alternate(loops).values())
    yield "Import, then `cut` on each line of 13 MB", ours, theirs, theirs / ours
    small = text_file(1)
    jobs = {name: cold(*PEER, name, small, OUT) for name in ("rjieba_cut", "rjieba_cut_blocks")}
    jobs |= {flag: cold(*OURS, "cut", small, flag, OUT) for flag in ("-o", "--output")}
    by_line, by_block, short, long = (cost.seconds for cost in alternate(jobs, 21).values())
    theirs = min(by_line, by_block)
    yield "`cut` 1 MB, the whole process", short, theirs, theirs / short
    yield "… with `--output` for `-o`, which takes typer", long, theirs, theirs / long


def warm_rows():
    segmenter.warm()
    options = {"cut": [], "tag": [], "count": [], "cut --mode search": [], "cut -u": [jieba_entries(100_000)]}
    options |= {"cut -m open": [], "cut --granularity long": []}
    for name, more in (options | {"cut -m": [segmenter.train("sxu", SCRATCH / "own")]}).items():
        command = [*OURS, *name.split(), *more, text_file(30), "-o", OUT]
        run(command)
        first, warm = (
            cost.seconds for cost in alternate({1: cold(*command), 2: partial(run, command)}).values()
        )
        yield f"`{name}`", first, warm, first / warm


def delay_rows():
    """What `cutting.choosing` needs: building a dictionary's tables, in characters of the plain backend."""
    model, text = load_model("general"), "".join(varied_lines()[:2000])[:20_000]
    plain = partial(PlainBackend(Settings(model)).best_path, keep_chart=False, from_file=False)
    jobs = {"text": partial(plain, f"{text}\n".encode()), "call": partial(plain, b"\n")}
    for size in (1, 20_000):
        settings = segmenter.Segmenter(user_dict=jieba_entries(size))._pipeline().settings
        jobs[size] = lambda settings=settings: KernelBackend(settings, WordFilter()).as_function(list)("好")
    character, call, least, most = (
        each / len(text) ** (name == "text") for name, each in alternate_calls(jobs).items()
    )
    yield "`DELAY`", choosing.DELAY, round(least / character)
    yield "`DELAY_FOR_EACH_WORD`", choosing.DELAY_FOR_EACH_WORD, (most - least) / 20_000 / character
    yield "`CALL`", choosing.CALL, round(call / character)


def plain_rows():
    import jieba

    jieba.setLogLevel("ERROR")
    plain = Pipeline(Settings(load_model("general")))
    plain.backends._has_kernel = False
    lines = [line for line in varied_lines() if 10 <= len(line) < 60][:1000]
    calls = {cut: lambda cut=cut: exhaust(map(cut, lines)) for cut in (plain.cut, jieba.lcut)}
    ours, theirs = (seconds * 1e6 / len(lines) for seconds in alternate_calls(calls, 5).values())
    yield "`cut` on a sentence", round(ours), round(theirs), ours / theirs
    large = segmenter.Segmenter(user_dict=jieba_entries(300_000))
    words = (f"新词{chr(code)}" for code in itertools.count(0x4E00))
    jieba.load_userdict(str(jieba_entries(300_000)))

    def add_and_cut(add, cut):
        for line in lines[:100]:
            add(next(words))
            cut(line)

    pairs = {"ours": (large.add_word, large.cut), "jieba": (jieba.add_word, jieba.lcut)}
    ours, theirs = alternate_calls(
        {name: partial(add_and_cut, *pair) for name, pair in pairs.items()}, 5
    ).values()
    yield "`add_word`, then `cut`, with 300,000 words", round(ours * 1e4), round(theirs * 1e4), ours / theirs


def main():
    table("Against rjieba", ["Job", "Seconds", "rjieba's", "Speed ratio"], peer_rows())
    table("Against a warm cache", ["On 30 MB", "Seconds", "Warm", "× the warm time"], warm_rows())
    table("The plain backend", ["Job", "µs", "jieba's", "× jieba's time"], plain_rows())
    table("The delay after `add_word`", ["Constant", "In use", "Measured"], delay_rows())
