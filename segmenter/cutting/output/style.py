"""What a writer is told."""

from segmenter.base.errors import OptionError, require_choice
from segmenter.base.records import record
from segmenter.cutting.pipeline import Request

FORMATS = ("text", "jsonl", "bmes", "conllu")


@record
class Style:
    format: str = "text"
    delimiter: str = " "

    def check(self, request: Request) -> None:
        require_choice("--format", self.format, FORMATS)
        if "\n" in self.delimiter or "\r" in self.delimiter:
            raise OptionError("--delimiter cannot hold a line break. For a word a line, use --format conllu.")
        overlapping = request.mode != "words" or request.nbest
        if (overlapping and self.format in ("bmes", "conllu")) or (
            request.confidence and self.format == "bmes"
        ):
            raise OptionError(f"--format {self.format} has no place for what you ask. Use text or jsonl.")
        if request.nbest and (request.confidence or request.tags) and self.format == "text":
            raise OptionError("--nbest goes with --confidence or tags only in --format jsonl.")
