"""The weights of one linear chain. A CRF and an HMM differ only in how these were found."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from segmenter.base.arrays import F64, I8, I32, I64, U8, Array, Bools
from segmenter.base.records import record
from segmenter.model.chain.viterbi import IMPOSSIBLE
from segmenter.model.doubts import doubts_of
from segmenter.model.features.templates import Columns, Template, find, keys_of, reach_of

MAX_TEMPLATES = 200  # with int8 weights, so that no score can leave an int16
MAX_TRANSITION = 1 << 14


@record
class Weights:
    templates: tuple[Template, ...]
    keys: tuple[I64, ...]  # for each template, sorted
    rows: tuple[I8, ...]  # for each template, (keys, labels)
    transitions: I32  # (labels, labels)
    scale: float  # integer units in one unit of log-potential
    support: tuple[U8, ...] = ()  # of a CRF, for each template: log2 of each key's count in training
    second_stage: tuple[Template, ...] = ()  # those of `templates` that count only after a gap in doubt
    sure_lead: int = 0  # by which the others put a gap beyond doubt, or a word's own templates its tag

    @classmethod
    def quantise(
        cls,
        templates: Sequence[Template],
        keys: Sequence[I64],
        rows: Sequence[Array],
        transitions: F64,
        least: float = 0,
        counts: Sequence[Array] = (),
    ) -> "Weights":
        """Round to int8, and drop the features that are left with no weight of at least `least`."""
        scale = 127 / max(1.0, *(float(np.abs(row).max(initial=0)) for row in rows))
        rounded = [np.rint(row * scale).astype(np.int8) for row in rows]
        used = [(np.abs(row) >= max(least * scale, 1)).any(axis=1) for row in rounded]
        clipped = np.clip(np.rint(transitions * scale), -MAX_TRANSITION, MAX_TRANSITION)
        return cls(
            tuple(templates),
            tuple(key[keep] for key, keep in zip(keys, used, strict=True)),
            tuple(row[keep] for row, keep in zip(rounded, used, strict=True)),
            np.where(np.isfinite(transitions), clipped, IMPOSSIBLE).astype(np.int32),
            scale,
            tuple(
                np.rint(np.log2(np.maximum(count[keep], 1))).astype(np.uint8)
                for count, keep in zip(counts, used, strict=False)
            ),
        )

    @classmethod
    def of_transitions(cls, templates: Sequence[Template], transitions: F64) -> "Weights":
        """Without features, for an engine that has its own. The templates say which columns it reads."""
        keys, rows = [np.zeros(0, np.int64)] * len(templates), np.zeros((len(templates), 0, len(transitions)))
        return cls.quantise(templates, keys, list(rows), transitions, counts=keys)

    @cached_property
    def reach(self) -> int:
        return reach_of(self.templates)

    @cached_property
    def columns(self) -> frozenset[str]:
        return frozenset(column for template in self.templates for column, _ in template)

    @cached_property
    def stages(self) -> tuple["Weights", ...]:
        """Each as weights of its own. Most models have one."""
        if not self.second_stage:
            return (self,)
        first = [template for template in self.templates if template not in self.second_stage]
        return self._of_templates(first), self._of_templates(self.second_stage)

    def _of_templates(self, templates: Sequence[Template]) -> "Weights":
        chosen = list(map(self.templates.index, templates))
        keys, rows = tuple(self.keys[k] for k in chosen), tuple(self.rows[k] for k in chosen)
        return Weights(tuple(templates), keys, rows, self.transitions, self.scale)

    @property
    def feature_count(self) -> int:
        return sum(map(len, self.keys))

    def counts(self, index: int) -> F64:
        return np.exp2(self.support[index], dtype=np.float64)

    def real_transitions(self) -> F64:
        return np.where(self.transitions == IMPOSSIBLE, -np.inf, self.transitions / self.scale)

    def contribution(self, index: int, columns: Columns) -> I8:
        """What one template adds to each label at each position, but for `reach` at either end."""
        found = find(self.keys[index], keys_of(self.templates[index], columns, self.reach))
        if not len(self.keys[index]):
            return np.zeros((len(found), len(self.transitions)), np.int8)
        return self.rows[index].take(found, axis=0) * (found >= 0)[:, None]

    def doubts(self, columns: Columns) -> Bools:
        """The positions at which the second stage counts."""
        return doubts_of(self.stages[0].scores(columns), columns["char"], self.sure_lead)

    def combined(self, by_stage: Sequence[I32], columns: Columns) -> I32:
        """From the scores of each stage at every position."""
        if not self.second_stage:
            return by_stage[0]
        first, second = by_stage
        return first + second * doubts_of(first, columns["char"], self.sure_lead)[:, None]

    def scores(self, columns: Columns) -> I32:
        """(positions, labels); zero for the `reach` blanks at either end."""
        if self.second_stage:
            return self.combined([stage.scores(columns) for stage in self.stages], columns)
        total = np.zeros((len(next(iter(columns.values()))), len(self.transitions)), np.int32)
        for index in range(len(self.templates)):
            total[self.reach : -self.reach] += self.contribution(index, columns)
        return total
