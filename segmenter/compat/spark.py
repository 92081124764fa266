"""Cutting a column of an Apache Spark DataFrame. Needs the extra `spark`, and segmenter on every executor."""

import atexit
import hashlib
import pickle
import shutil
import tempfile
import threading
from collections.abc import Iterator
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from segmenter import OptionError, Segmenter, models

try:
    import pyarrow as pa
    from pyspark import SparkFiles
    from pyspark.errors import PySparkRuntimeError
    from pyspark.sql import SparkSession
    from pyspark.sql.functions import arrow_udf
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        f"{error}. Install segmenter with its extra `spark`.", name=error.name
    ) from None

_shipping = threading.Lock()


def _ship(spark: Any, content: bytes) -> str:
    """Send bytes to the executors as a file, under a name that its content gives it, and return that name."""
    name = f"segmenter-{hashlib.sha256(content).hexdigest()[:24]}"
    with _shipping:
        if not any(listed.endswith(name) for listed in spark.sparkContext.listFiles):
            folder = tempfile.mkdtemp()
            atexit.register(shutil.rmtree, folder, ignore_errors=True)  # executors may join at any time
            Path(folder, name).write_bytes(content)
            spark.sparkContext.addFile(str(Path(folder, name)))
    return name


@lru_cache(maxsize=8)
def _on_worker(words_file: str, model: str) -> Segmenter:
    segmenter: Segmenter = pickle.loads(Path(SparkFiles.get(words_file)).read_bytes())
    return segmenter.copy(model=model if model in models.bundled() else SparkFiles.get(model))


def cut_udf(model: str | PathLike[str] = models.DEFAULT, *, mode: str = "words", **options: Any) -> Any:
    """A UDF from a string column to an array of words. Nulls stay null.

    `options` are those of `Segmenter`. Files are read on the driver, and loaded once in each worker.
    """
    try:
        spark = SparkSession.active()  # this thread's, or else the process's
    except PySparkRuntimeError:
        raise OptionError("there is no active SparkSession. Start one before calling cut_udf.") from None
    segmenter = Segmenter(model, **options)
    segmenter.cut("", mode=mode)  # a wrong mode fails here, rather than in a task
    words_file = _ship(spark, pickle.dumps(segmenter.copy(model=models.DEFAULT, tagger=None, chunker=None)))
    shipped = str(model) if model in models.bundled() else _ship(spark, Path(model).read_bytes())

    def cut(batches: Iterator[pa.Array]) -> Iterator[pa.Array]:
        segmenter = _on_worker(words_file, shipped)
        return (segmenter.cut_arrow(texts, mode=mode) for texts in batches)

    return arrow_udf(cut, "array<string>")
