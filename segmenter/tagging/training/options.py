"""The options of a tagger or a chunker."""

from dataclasses import dataclass

from segmenter.training.options import Options


@dataclass(frozen=True)
class TaggerOptions(Options):
    task: str = "pos"
    vocabulary: str = ""  # the name of a typed word list, whose organisations are names
    reads_runs: bool = False  # whether a chunker looks runs of words up: see `listed_runs`
    takes_tags_loosely: bool = False  # a teacher's: see `allowed_labels`
    renames: bool = False  # whether it learns from copies too: see `renaming`
