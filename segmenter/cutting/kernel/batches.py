"""The kernel's main loop: UTF-8 lines in, their words out, in one call."""

from segmenter.base.arrays import I32, U8
from segmenter.cutting.kernel import columns, scoring
from segmenter.cutting.kernel.arguments import (
    CHART,
    DECLINED,
    PACKED,
    ROWS,
    SEPARATOR_MASK,
    SURROGATES,
    Setup,
)
from segmenter.cutting.kernel.bit_lists import list_marked
from segmenter.cutting.kernel.dropping import drop_words
from segmenter.cutting.kernel.pairs import score_pairs
from segmenter.cutting.kernel.results import collect_rows, find_bounds, write_packed, write_separated
from segmenter.cutting.kernel.second_stage import score_doubts
from segmenter.cutting.kernel.tables.layout import CHAR_ROW, HMM_AT, Tables
from segmenter.cutting.kernel.user_words import match_user_words, reward_hints
from segmenter.cutting.kernel.utf8 import INVALID, classify, read_batch
from segmenter.cutting.kernel.workspace import HIDDEN, LANES, LINES, TILE, WORDS, Batch, Tile, Workspace
from segmenter.cutting.long_words.joining import ShortWords, join_long_words
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.steps.bmes import best_cuts
from segmenter.cutting.steps.constraints import UNTIED, force_words
from segmenter.cutting.steps.doubled_words import is_doubled_word, join_doubled_word, part_doubled_words
from segmenter.cutting.steps.fallback import defer_to_hmm
from segmenter.cutting.steps.stops import cut_beside_stops
from segmenter.native import inlined, step
from segmenter.native.intrinsics import add_lanes, pointer_to, shifted, trailing_zeros, widened
from segmenter.native.vectors import bits, load
from segmenter.text.gaps import B, E, S
from segmenter.text.invisible import hide_invisible
from segmenter.text.properties import DOUBLED, HAN, IN_NAME, INVISIBLE, MARK, TIED, UNSEEN
from segmenter.text.rules import forget_rules, mark_text
from segmenter.text.scanning import next_with


@step
def _prepare_fallback(tables: Tables, batch: Batch, tile: Tile, base: int, start: int, end: int) -> None:
    """Give each unseen character the HMM's scores. One inside a known word is left to the CRF."""
    matches, flags = tile.columns, shifted(batch.flags, base)
    i = next_with(flags, start, end, UNSEEN)
    while i < end:
        row = shifted(tables.char_rows, tile.ids[i] * CHAR_ROW + HMM_AT)
        batch.hmm_scores[base + i] = add_lanes(widened(row, 0), widened(row, 1))
        if matches[columns.STARTS + i] | matches[columns.SPANS + i] | matches[columns.ENDS + i]:
            flags[i] &= ~UNSEEN
        i = next_with(flags, i + 1, end, UNSEEN)


@step
def _flag_doubled_words(tile: Tile, flags: I32, gaps: U8, start: int, end: int) -> int:
    """List a tile's AABB words, and return their count. They are joined last, so that a user's word wins."""
    folded, matches, count = tile.folded, tile.columns, 0
    starts, spans = shifted(matches, columns.STARTS), shifted(matches, columns.SPANS)
    for i in range(start, end, LANES):
        first_pairs = load(folded, i, LANES) == load(folded, i + 1, LANES)
        second_pairs = load(folded, i + 2, LANES) == load(folded, i + 3, LANES)
        found = bits(first_pairs & second_pairs & (load(flags, i, LANES) & HAN != 0))
        while found:
            at, found = i + trailing_zeros(found), found & found - 1
            if at >= end:
                break
            part_doubled_words(folded, starts, gaps, at)
            if is_doubled_word(folded, flags, starts, spans, shifted(matches, columns.ENDS), at):
                flags[at] |= DOUBLED
                count += 1
    return count


@inlined
def _score_batch(setup: Setup, batch: Batch, tile: Tile, end: int, falls_back: bool) -> None:
    """Fill in the scores, and force the user's words. Each tile is read with its context on both sides."""
    tables, user, forced_until, doubled_words = setup.tables, setup.user, MARGIN, 0
    context, ended = tables.context + user.longest, 0
    for first in range(MARGIN, end, TILE):
        base, last = max(first - context, 0), min(first + TILE, end)
        size, start, stop = min(last + context, end + MARGIN) - base, first - base, last - base
        codes, gaps = shifted(batch.codes, base), shifted(batch.gaps, base)
        score_pairs(tables, codes, shifted(batch.characters, base), tile, size)
        columns.match_longer(tables, tile, size)
        if user.longest:
            match_user_words(user, codes, gaps, shifted(batch.forbidden, base), tile, size)
            starts, resume = tile.scratch.positions, max(forced_until - base, start)
            count = list_marked(tile.forced, stop, starts)
            forced_until = base + force_words(starts, count, tile.forced, user.splits, gaps, resume)
        columns.unpack_columns(tables, tile, size)
        columns.note_short_matches(tile, size)
        if setup.joins_doubled_words:
            doubled_words += _flag_doubled_words(tile, shifted(batch.flags, base), gaps, start, stop)
        columns.apply_formulas(tables, tile, size)
        scoring.score_distant(tables.distant, tile, start, stop)
        scoring.score_sparse(tables, tile, start, stop)
        if falls_back:
            _prepare_fallback(tables, batch, tile, base, start, stop)
        totals = shifted(batch.scores, base)
        scoring.score_dense(tables, tile, totals, start, stop)
        if tables.second_stage.templates:
            ended = score_doubts(tables.second_stage, tile, totals, start, stop, ended)
        if user.hints:
            reward_hints(tile, totals, shifted(batch.flags, base), start, stop)
    at = MARGIN - 1
    for _ in range(doubled_words):
        at = next_with(batch.flags, at + 1, end, DOUBLED)
        join_doubled_word(batch.gaps, at)


@step
def cut_batch(setup: Setup, batch: Batch, tile: Tile, end: int, seen: int) -> None:
    """From codes and flags to cuts. `seen` is all the flags, or-ed, so that absent cases cost nothing."""
    tables, flags, gaps, cuts = setup.tables, batch.flags, batch.gaps, batch.cuts
    falls_back = setup.falls_back != 0 and seen & UNSEEN != 0
    mark_text(batch.codes, flags, gaps, MARGIN, end, seen)
    for i in range(end + MARGIN if setup.user.forbids else 0):
        batch.forbidden[i] = 0
    _score_batch(setup, batch, tile, end, falls_back)
    if not setup.rules:
        forget_rules(flags, gaps, MARGIN, end)
    at = next_with(flags, MARGIN if seen & MARK else end, end, TIED)
    while at < end:
        batch.tag_scores[4 * at + B] = batch.tag_scores[4 * at + E] = UNTIED
        if flags[at] & IN_NAME and setup.joins_dotted_names:
            batch.tag_scores[4 * at + S] = UNTIED
        at = next_with(flags, at + 1, end, TIED)
    if falls_back:
        defer_to_hmm(flags, batch.hmm_tag_scores, tables.hmm_transitions, gaps, cuts, MARGIN, end)
    is_settled = False
    while not is_settled:
        best_cuts(batch.tag_scores, tables.transitions, gaps, cuts, MARGIN, end)
        is_settled = not cut_beside_stops(flags, gaps, cuts, MARGIN, end)
    for i in range(MARGIN):
        cuts[i] = cuts[end + i] = 1
        batch.scores[i] = batch.scores[end + i] = 0


@step
def finish_bare_cut(setup: Setup, batch: Batch, tile: Tile, end: int) -> None:
    """Join long words, and drop words. It holds no forbidden word. Other jobs have stages for all that."""
    if setup.joins_long_words:
        words = ShortWords(batch.codes, batch.gaps, batch.bounds, 0, batch.forbidden, batch.forbidden)
        join_long_words(setup.long_words, words, find_bounds(batch, end), batch.cuts, tile.scratch.int64s)
    if setup.dropped.punctuation or setup.dropped.matched:
        drop_words(setup.dropped, batch, end)


@inlined
def _batch_at(batch: Batch, base: int, chart_base: int) -> Batch:
    """The batch, with its output arrays moved on to position `base`, so that earlier results stay."""
    return Batch(
        shifted(batch.codes, base),
        shifted(batch.offsets, base),
        batch.characters,
        batch.flags,
        shifted(batch.gaps, chart_base),
        shifted(batch.cuts, chart_base),
        shifted(batch.scores, chart_base),
        shifted(batch.tag_scores, 4 * chart_base),
        batch.hmm_scores,
        batch.hmm_tag_scores,
        shifted(batch.forbidden, base),
        batch.bounds,
        batch.scratch,
        batch.more_scratch,
    )


@inlined
def _holds_forbidden(batch: Batch, end: int) -> bool:
    found = 0
    for i in range(end):
        found |= batch.forbidden[i]
    return found != 0


@step
def cut_lines(
    setup: Setup, workspace: Workspace, source_address: int, size: int, output_address: int, options: int
) -> int:
    """Cut `size` bytes of lines that each end in LF.

    With ROWS, batches follow one another in the workspace, with CHART their charts too, and the result is
    the number of positions. Without, each is written to the output at once, and the result is its size.
    """
    source, output, rows = pointer_to(source_address), pointer_to(output_address), workspace.rows
    at = base = written = rows.counts[WORDS] = rows.counts[LINES] = rows.counts[HIDDEN] = 0
    while at < size:
        batch = _batch_at(workspace.batch, base, base if options & CHART else 0)
        at, end = read_batch(source, at, size, setup.tables.reach, options & SURROGATES != 0, batch)
        if at == INVALID:
            return DECLINED
        seen = classify(setup.tables, batch, end + MARGIN)
        if seen & INVISIBLE:
            size_left = hide_invisible(batch.codes, batch.flags, batch.offsets, end + MARGIN)
            rows.counts[HIDDEN] += end + MARGIN - size_left
            end, seen = size_left - MARGIN, classify(setup.tables, batch, size_left)
        cut_batch(setup, batch, workspace.tile, end, seen)
        if options & ROWS:
            collect_rows(batch, base, end, setup.tables.reach, rows)
            base += end + MARGIN
            continue
        if setup.user.forbids and _holds_forbidden(batch, end):
            return DECLINED
        finish_bare_cut(setup, batch, workspace.tile, end)
        if options & PACKED:
            written = write_packed(source, batch, end, output, written, rows)
        else:
            written += write_separated(source, batch, end, options & SEPARATOR_MASK, shifted(output, written))
    return base if options & ROWS else written
