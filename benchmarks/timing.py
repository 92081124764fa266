"""Timing whole processes in alternating rounds, and the text that they are timed on. Needs Linux."""

import itertools
import os
import random
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import median

from benchmarks.common import SCRATCH, sentences, write_lines
from segmenter import read_lines
from segmenter.files.corpora.catalog import expand_groups, locate

ROUNDS = int(os.environ.get("ROUNDS", 5))
OURS, PEER = [sys.executable, "-m", "segmenter"], [sys.executable, "-m", "benchmarks.jobs"]
OUT = SCRATCH / "out"
# A child's peak memory includes its parent's at the fork, so a small process stands between.
MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / 1024)
sys.exit(status != 0)
"""


@dataclass
class Cost:
    seconds: float
    megabytes: float


def touch_free_memory(megabytes):
    """A virtual machine pays its host for the first write to a page. That is no part of any job."""
    with OUT.open("wb") as file:
        file.writelines(itertools.repeat(bytes(1 << 20), megabytes))


def read_inputs(command):
    """A host may drop idle files from memory, and the first job of a round would then pay for the disk."""
    for path in command:
        if isinstance(path, Path) and path.is_file():
            with path.open("rb") as file:
                exhaust(iter(partial(file.read, 1 << 20), b""))


def run(command, cores=1, environment=None, writes=0):
    """`writes` is about how many megabytes."""
    touch_free_memory(writes)
    OUT.unlink()
    read_inputs(command)
    usable = sorted(os.sched_getaffinity(0))[:cores]
    result = subprocess.run(
        [sys.executable, "-c", MEASURE, *map(str, command)],
        capture_output=True,
        text=True,
        env=os.environ | (environment or {}),
        preexec_fn=lambda: os.sched_setaffinity(0, usable),
    )
    if result.returncode:
        raise RuntimeError(result.stderr)
    return Cost(*map(float, result.stdout.split()))


def alternate(jobs, rounds=ROUNDS):
    """The median cost of each job, over rounds in which they take turns."""
    costs = [{name: job() for name, job in jobs.items()} for _ in range(rounds)]
    return {n: Cost(median(c[n].seconds for c in costs), max(c[n].megabytes for c in costs)) for n in jobs}


def seconds_of(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def alternate_calls(actions, rounds=3 * ROUNDS):
    """The same for functions, in seconds."""
    times = [{name: seconds_of(action) for name, action in actions.items()} for _ in range(rounds)]
    return {name: median(each[name] for each in times) for name in actions}


def exhaust(results):
    for _ in results:
        pass


@cache
def varied_lines():
    """The suite's sentences and all the raw text, shuffled: 31 MB."""
    lines = [sentence.text for name in expand_groups(["suite"]) for sentence in sentences(name, "test")]
    lines += [line for name in expand_groups(["pt", "raw"]) for line in read_lines(locate(name, "raw"))]
    return random.Random(0).sample(lines, len(lines))


@cache
def text_file(megabytes):
    """The lines, again and again if need be, each time in a new order."""
    path, shuffler, lines = SCRATCH / f"{megabytes}.txt", random.Random(0), varied_lines()
    with path.open("wb") as file:
        while (room := int(megabytes * 1e6) - file.tell()) > 20_000:
            data = "".join(f"{line}\n" for line in shuffler.sample(lines, len(lines))).encode()
            file.write(data[: data.rfind(b"\n", 0, room) + 1])
    return path


@cache
def jieba_entries(count):
    """Real words, and beyond the 350,000 of jieba's dictionary, pairs of them."""
    import jieba

    with jieba.get_dict_file() as file:
        words = [word for line in file if len(word := line.decode().split()[0]) > 1]
    picker = random.Random(0)
    chosen = picker.sample(words, min(count, len(words)))
    chosen += ["".join(picker.sample(words, 2)) for _ in range(count - len(chosen))]
    return write_lines(f"{count}.dict", (f"{word} 9 n" for word in chosen))
