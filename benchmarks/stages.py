"""Where the kernel's time goes: its steps in their order, with a cycle counter between them."""

import time

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from segmenter.api.loading import load_model
from segmenter.cutting.kernel import columns, scoring
from segmenter.cutting.kernel.arguments import PADDING
from segmenter.cutting.kernel.pairs import score_pairs
from segmenter.cutting.kernel.results import write_separated
from segmenter.cutting.kernel.second_stage import score_doubts
from segmenter.cutting.kernel.tables.building import build_tables
from segmenter.cutting.kernel.utf8 import classify, read_batch
from segmenter.cutting.kernel.workspace import BATCH, TILE, new_workspace
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.native import Struct, inlined, kernel
from segmenter.native.intrinsics import pointer_to
from segmenter.text.rules import mark_text
from toolchain.trials import compiling_on_demand

STAGES = (
    "Decode UTF-8",
    "Look up properties",
    "Rules",
    "Match characters and pairs, add their weights",
    "Match longer words",
    "Unpack columns, the unigram model's cut",
    "Add the first stage's other templates",
    "Find the doubts, add the second stage",
    "Viterbi",
    "Write",
)


@intrinsic
def cycles(typing_context):
    def emit(context, builder, signature, values):
        kind = ir.FunctionType(ir.IntType(64), [])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.readcyclecounter"), [])

    return types.int64(), emit


@inlined
def lap(spent, stage, since):
    now = cycles()
    spent[stage] += now - since
    return now


@kernel
def timed_kernel(tables, workspace, source_address, size, output, spent) -> int:
    batch, tile, source, at, now = workspace.batch, workspace.tile, pointer_to(source_address), 0, cycles()
    while at < size:
        after, end = read_batch(source, at, size, tables.reach, False, batch)
        now = lap(spent, 0, now)
        seen = classify(tables, batch, end + MARGIN)
        now = lap(spent, 1, now)
        mark_text(batch.codes, batch.flags, batch.gaps, MARGIN, end, seen)
        now = lap(spent, 2, now)
        score_pairs(tables, batch.codes, batch.characters, tile, end + MARGIN)
        now = lap(spent, 3, now)
        columns.match_longer(tables, tile, end + MARGIN)
        now = lap(spent, 4, now)
        columns.unpack_columns(tables, tile, end + MARGIN)
        columns.note_short_matches(tile, end + MARGIN)
        columns.apply_formulas(tables, tile, end + MARGIN)
        now = lap(spent, 5, now)
        scoring.score_dense(tables, tile, batch.scores, MARGIN, end)
        now = lap(spent, 6, now)
        if tables.second_stage.templates:
            score_doubts(tables.second_stage, tile, batch.scores, MARGIN, end, 0)
        now = lap(spent, 7, now)
        best_cuts(batch.tag_scores, tables.transitions, batch.gaps, batch.cuts, MARGIN, end)
        now = lap(spent, 8, now)
        write_separated(source, batch, end, 32, pointer_to(output))
        now = lap(spent, 9, now)
        at = after
    return 0


@compiling_on_demand()
def stage_times(lines, name="general"):
    """Nanoseconds a character in each stage. Lines that would need a second tile are left out."""
    text = "".join(line + "\n" for line in lines if len(line) < TILE - BATCH)
    model = load_model(name)
    tables, workspace = Struct(build_tables(model, model.crf)), Struct(new_workspace(TILE))
    source, output = np.frombuffer(text.encode() + bytes(PADDING), np.uint8), np.empty(16 * TILE, np.uint8)
    arguments, rounds = (tables, workspace, source.ctypes.data, len(source) - PADDING, output.ctypes.data), []
    for _ in range(12):
        spent, start = np.zeros(len(STAGES), np.int64), time.perf_counter()
        timed_kernel(*arguments, spent)
        rounds.append(spent / spent.sum() * (time.perf_counter() - start) * 1e9 / len(text))
    return dict(zip(STAGES, min(rounds, key=sum), strict=True))
