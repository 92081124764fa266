"""`segmenter.Classifier`."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from segmenter.analysis.classes.predictions import Predictions
from segmenter.api.destinations import Destination
from segmenter.api.documents import Documents, watched
from segmenter.api.files import adapted_to, write_each
from segmenter.api.jobs import Job
from segmenter.api.loading import load_model
from segmenter.api.pretokenized import taken_as_cut
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import Paths, StrPath
from segmenter.cutting.output.rendering import Renderer, cut_block
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import BARE
from segmenter.files.reading import Block, Reader

_REASONS = 5


class Classifier:
    """Gives each text a class. Its attribute `labels` lists them.

    Args:
        model: A file from `train(task="classify")`.
        segmenter: Should cut as the one that it was trained with. By default, `Segmenter()`.
    Raises:
        ModelError: The model is missing, damaged or no classifier.
    """

    def __init__(self, model: StrPath, segmenter: Segmenter | None = None) -> None:
        self._model, self._segmenter = load_model(model, "classify"), segmenter or Segmenter()
        self.labels = self._model.labels

    def _predictions(self, texts: Iterable[str]) -> Iterator[Predictions]:
        batches = self._segmenter._run(watched(texts, "", unwatched), BARE)
        pipeline = self._segmenter._pipeline()
        return (Predictions(pipeline.numbered(tokens), self._model) for tokens in batches)

    def classify(self, text: str) -> str:
        """Classify one text.

        Args:
            text: Any string.
        Returns:
            Its label, or "" if it has no words.
        """
        return next(self.classify_many([text]))

    def classify_many(self, texts: Iterable[str]) -> Iterator[str]:
        """`classify` for many texts.

        Args:
            texts: Strings, or `Documents`.
        Returns:
            Each one's label, in order.
        """
        return (label for predictions in self._predictions(texts) for label in predictions.labels())

    def explain(self, text: str) -> list[tuple[str, float]]:
        """Say why a text has its label.

        Args:
            text: Any string.
        Returns:
            (word, weight) pairs that speak for it over the runner-up, strongest first.
        """
        return next(self._predictions([text])).reasons()[0]

    def classify_files(
        self,
        inputs: Paths,
        output: Destination,
        *,
        text: str | None = None,
        column: str | int | None = None,
        sheet: str | int | None = None,
        explain: bool = False,
        adapt: bool = False,
        pretokenized: bool = False,
        encoding: str | None = None,
        errors: str = "strict",
        output_encoding: str = "utf-8",
        jobs: int | None = None,
        on_progress: OnProgress = unwatched,
        on_error: Callable[[InputError], object] | None = None,
    ) -> None:
        """Do `segmenter classify`: a label for each line or row.

        Args:
            inputs, output, adapt, output_encoding, jobs, on_progress, on_error: As for `cut_files`.
            text, column, sheet, encoding, errors: As for `Documents`.
            explain: Add the words that decided.
            pretokenized: As for `count`.
        Raises:
            InputError, OutputError, OptionError: As `cut_files` does.
        """

        def prepare(readers: Sequence[Reader]) -> Job:
            cutter = (
                adapted_to(readers, self._segmenter, on_progress)
                if adapt and not pretokenized
                else self._segmenter
            )
            pipeline = cutter._pipeline()
            renderer = Renderer(pipeline, BARE, Style(), readers)
            form = "{}\t{}" if column is None else "{} ({})"

            def work(block: Block, reader: Reader, lines_before: int) -> Iterator[bytes]:
                if pretokenized:
                    tokens = taken_as_cut(reader.decode(block).split("\n")[:-1], pipeline, BARE)
                else:
                    tokens = cut_block(pipeline, BARE, block, reader)
                predictions = Predictions(pipeline.numbered(tokens), self._model)
                lines = predictions.labels()
                for at, reasons in enumerate(predictions.reasons() if explain else ()):
                    lines[at] = lines[at] and form.format(
                        lines[at], " ".join(w for w, _ in reasons[:_REASONS])
                    )
                yield "\n".join([*lines, ""]).encode("utf-8", "replace")

            return Job("Classifying", work, renderer.is_compiled, "label", None)

        documents = Documents(inputs, text=text, column=column, sheet=sheet, encoding=encoding, errors=errors)
        read = [self._model.path, *self._segmenter._inputs()]
        write_each(documents, output, read, prepare, output_encoding, jobs, on_progress, on_error)
