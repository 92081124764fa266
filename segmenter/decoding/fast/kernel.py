"""The kernel: UTF-8 lines in, their words out, in one call."""

from typing import NamedTuple

from segmenter.arrays import U8
from segmenter.decoding.bmes import best_cuts
from segmenter.decoding.fallback import STRANGE, defer_to_hmm
from segmenter.decoding.fast import columns, scoring
from segmenter.decoding.fast.tables import CHAR_ROW, HMM_AT, Tables
from segmenter.decoding.fast.user_tables import UserTables, match_user_words, reward_hints
from segmenter.decoding.fast.utf8 import INVALID, classify, read_batch
from segmenter.decoding.fast.workspace import TILE, Batch, Tile, Workspace
from segmenter.decoding.fast.writing import JsonPieces, write_json, write_separated
from segmenter.decoding.forbidding import Bans, avoid_forbidden
from segmenter.decoding.plain import MARGIN
from segmenter.decoding.user_words import force_words
from segmenter.jit import inlined, step
from segmenter.jit.intrinsics import add_lanes, pointer_to, shifted, widened
from segmenter.jit.structs import struct_loader
from segmenter.text.rules import forget_rules, mark_text

PADDING = 32  # bytes after the source and the output, so that whole words can be loaded and stored
JSON = -1  # in place of a separator byte
FROM_STR = 256  # added to a separator byte: the source came from a str, and may hold surrogates


class Job(NamedTuple):
    tables: Tables
    user: UserTables
    json: JsonPieces
    rules: int
    falls_back: int


load_job, load_workspace = struct_loader(Job), struct_loader(Workspace)


@step
def _prepare_fallback(tables: Tables, batch: Batch, tile: Tile, base: int, start: int, end: int) -> None:
    for i in range(start, end):
        if batch.flags[base + i] & STRANGE:
            row = shifted(tables.char_rows, tile.columns[columns.CHAR + i] * CHAR_ROW + HMM_AT)
            batch.spare[base + i] = add_lanes(widened(row, 0), widened(row, 1))
            if (
                tile.columns[columns.STARTS + i]
                | tile.columns[columns.SPANS + i]
                | tile.columns[columns.ENDS + i]
            ):
                batch.flags[base + i] &= ~STRANGE


@inlined
def _score_batch(job: Job, batch: Batch, tile: Tile, end: int, falls_back: bool) -> None:
    """Fill in the scores, and force the user's words. Each tile is read with its context on both sides."""
    tables, user, forced_until = job.tables, job.user, MARGIN
    context = tables.context + user.longest
    if user.forbids:
        for i in range(end + MARGIN):
            batch.forbidden[i] = 0
    for first in range(MARGIN, end, TILE):
        base, last = max(first - context, 0), min(first + TILE, end)
        size, start, stop = min(last + context, end + MARGIN) - base, first - base, last - base
        codes, gaps = shifted(batch.codes, base), shifted(batch.gaps, base)
        columns.look_up_characters(tables, codes, tile, size)
        columns.match_lexicon(tables, tile, size)
        if user.longest:
            match_user_words(user, codes, gaps, shifted(batch.forbidden, base), tile, size)
            resume = max(forced_until - base, start)
            forced_until = base + force_words(
                tile.forced, user.lengths, user.split_at, user.splits, gaps, resume, stop
            )
        columns.derive_lengths(tile.columns, size)
        scoring.score_windows(tables, tile, start, stop)
        scoring.score_sparse(tables, tile, start, stop)
        if user.hints:
            reward_hints(user.bonus, tile, start, stop)
        if falls_back:
            _prepare_fallback(tables, batch, tile, base, start, stop)
        scoring.score_dense(tables, tile, shifted(batch.scores, base), start, stop)


@inlined
def _cut_batch(job: Job, batch: Batch, tile: Tile, end: int) -> None:
    tables, gaps, cuts = job.tables, batch.gaps, batch.cuts
    seen = classify(tables, batch, end + MARGIN)
    falls_back = job.falls_back != 0 and seen & STRANGE != 0
    mark_text(batch.codes, batch.flags, gaps, MARGIN, end, seen)
    _score_batch(job, batch, tile, end, falls_back)
    if not job.rules:
        forget_rules(gaps, MARGIN, end)
    if falls_back:
        defer_to_hmm(batch.flags, batch.spare_scores, tables.hmm_moves, gaps, cuts, MARGIN, end)
    best_cuts(batch.tag_scores, tables.moves, gaps, cuts, MARGIN, end)
    if job.user.forbids:
        bans = Bans(batch.forbidden, job.user.lengths, job.user.shorter)
        avoid_forbidden(
            batch.codes,
            batch.tag_scores,
            tables.moves,
            gaps,
            bans,
            batch.spare,
            batch.origins,
            cuts,
            MARGIN,
            end,
        )


def cut_lines(
    padded: bytes, job_address: int, workspace_address: int, output_address: int, style: int
) -> int:
    """Cut lines that each end in LF, followed by PADDING bytes. Returns the output's size, or INVALID."""
    job, (batch, tile) = load_job(job_address), load_workspace(workspace_address)
    source: U8 = pointer_to(padded)
    output: U8 = pointer_to(output_address)
    at, size, written = 0, len(padded) - PADDING, 0
    while at < size:
        after, end = read_batch(source, at, size, job.tables.reach, style >= FROM_STR, batch)
        if after == INVALID:
            return INVALID
        _cut_batch(job, batch, tile, end)
        if style == JSON:
            written += write_json(job.json, shifted(source, at), batch, end, shifted(output, written))
        else:
            written += write_separated(shifted(source, at), batch, end, style, shifted(output, written))
        at = after
    return written
