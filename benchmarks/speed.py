"""Speed and memory, each as a ratio to a peer in the same run. Needs Linux."""

import filecmp
import os

import pyarrow

import segmenter
from benchmarks.common import SCRATCH, table, train
from benchmarks.stages import stage_times
from benchmarks.timing import (
    OURS,
    OUT,
    PEER,
    ROUNDS,
    alternate,
    alternate_calls,
    exhaust,
    jieba_entries,
    run,
    text_file,
    varied_lines,
)
from segmenter import Segmenter, read_lines
from segmenter.files.corpora.catalog import locate


def ratio_row(job, ours, peer_name, peer):
    costs = ours.seconds, round(ours.megabytes), peer_name, peer.seconds, round(peer.megabytes)
    return job, *costs, peer.seconds / ours.seconds


def file_rows():
    """All but one row write to the null device: fresh pages for a file cost up to a second, at random."""
    big, small, words = text_file(200), text_file(30), jieba_entries(100_000)
    cut, to_file = [*OURS, "cut", big], [*OURS, "cut", big, "-o", OUT]
    segmenter.warm(own := train("peoples-daily"))
    run([*to_file, "-j", 1])
    OUT.rename(SCRATCH / "one-core")
    run(to_file, cores=2)
    if not filecmp.cmp(OUT, SCRATCH / "one-core", shallow=False):
        raise RuntimeError("two cores wrote other bytes than one")
    costs = alternate(
        {
            "one": lambda: run(cut),
            "lines": lambda: run([*PEER, "rjieba_cut", big, os.devnull]),
            "two": lambda: run(cut, cores=2),
            "blocks": lambda: run([*PEER, "rjieba_cut_blocks", big, os.devnull]),
            "words": lambda: run([*cut, "-u", words]),
            "own": lambda: run([*cut, "-m", own]),
            "open": lambda: run([*cut, "-m", "open"]),
            "tag": lambda: run([*OURS, "tag", small]),
            "rjieba.tag": lambda: run([*PEER, "rjieba_tag", small, os.devnull]),
        }
    )
    rjieba, script = costs["lines"], "rjieba_cut"
    if costs["blocks"].seconds < rjieba.seconds:
        rjieba, script = costs["blocks"], "rjieba_cut_blocks"
    ours, theirs = alternate(
        {"ours": lambda: run(to_file, writes=300), "peer": lambda: run([*PEER, script, big, OUT], writes=300)}
    ).values()
    yield ratio_row("`cut` 200 MB, one core", costs["one"], "rjieba", rjieba)
    yield ratio_row("… to a file", ours, "rjieba, to a file", theirs)
    yield ratio_row("… two cores, same bytes", costs["two"], "one core", costs["one"])
    yield ratio_row("… 100,000 user words", costs["words"], "without", costs["one"])
    yield ratio_row("… a model trained with the defaults", costs["own"], "`general`", costs["one"])
    yield ratio_row("… `-m open`", costs["open"], "`general`", costs["one"])
    yield ratio_row("`tag` 30 MB, one core", costs["tag"], "`rjieba.tag`", costs["rjieba.tag"])
    array, cutter = pyarrow.array(list(read_lines(big)), pyarrow.large_string()), Segmenter()
    (seconds,) = alternate_calls({"arrow": lambda: cutter.cut_arrow(array)}, ROUNDS).values()
    command = costs["one"].seconds
    yield "`cut_arrow` on the 200 MB", seconds, "", "the command", command, "", command / seconds


def call_rows(lines):
    import rjieba

    ours, theirs = Segmenter(), rjieba.Jieba().cut
    exhaust(ours.cut_many(lines))
    calls = {
        "`cut_many` on a list of sentences": lambda: exhaust(ours.cut_many(lines)),
        "`cut`, one sentence a call": lambda: exhaust(map(ours.cut, lines)),
        "peer": lambda: exhaust(map(theirs, lines)),
    }
    times = alternate_calls(calls)
    peer = times.pop("peer")
    for job, seconds in times.items():
        yield job, seconds, "", "rjieba", peer, "", peer / seconds


def start_rows():
    text, million = "我爱北京", jieba_entries(1_000_000)
    short, peer = [*OURS, "cut", "-t", text], [*PEER, "jieba_cut", text]
    run(peer)  # jieba builds its own cache
    costs = alternate({"ours": lambda: run(short), "jieba": lambda: run(peer)}, 11)
    yield ratio_row(f"`cut -t {text}`", costs["ours"], "jieba", costs["jieba"])
    loads = alternate({"ours": lambda: run([*short, "-u", million]), "jieba": lambda: run([*peer, million])})
    yield ratio_row("… with a million user words", loads["ours"], "jieba", loads["jieba"])


def training_rows():
    corpus, command = locate("peoples-daily", "train"), [*OURS, "train", "-o", OUT]
    jobs = {
        "ours": lambda: run([*command, corpus], cores=2),
        "peer": lambda: run([*PEER, "crfsuite_train", corpus, OUT], cores=2),
    }
    costs = alternate(jobs, 1)
    yield ratio_row("`train` on People's Daily, two cores", costs["ours"], "CRFsuite's SGD", costs["peer"])


def stage_rows(lines):
    times = stage_times(lines)
    ceiling = times["Decode UTF-8"] + times["Write"]
    times |= {"All": sum(times.values()), "The ceiling: decode and write only": ceiling}
    return ((stage, f"{nanoseconds:.1f}") for stage, nanoseconds in times.items())


def main():
    segmenter.warm()
    lines = varied_lines()[:40_000]
    table("The kernel's stages", ["Stage", "ns a character"], stage_rows(lines))
    groups = (file_rows(), call_rows(lines), start_rows(), training_rows())
    headers = ["Job", "Seconds", "MB", "Against", "Seconds", "MB", "Speed ratio"]
    table("Speed and memory", headers, (row for rows in groups for row in rows))
