"""Cutting a column of an Apache Spark DataFrame. Needs the extra `spark`, and segmenter on every executor."""

import atexit
import os
import pickle
import shutil
import tempfile
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import pandas as pd
from pyspark import SparkFiles
from pyspark.sql import SparkSession
from pyspark.sql.functions import pandas_udf

from segmenter.api.pipeline import MODES
from segmenter.api.segmenter import Segmenter
from segmenter.errors import OptionError, require_choice
from segmenter.model.finding import BUNDLED
from segmenter.storage import StrPath, file_checksum


def _ship(spark: Any, source: StrPath) -> str:
    """Send a file to the executors, under a name that its content gives it, and return that name."""
    name = f"segmenter-{file_checksum(source)[:24]}"
    if not any(listed.endswith(name) for listed in spark.sparkContext.listFiles):
        folder = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, folder, ignore_errors=True)  # executors may join at any time
        spark.sparkContext.addFile(shutil.copyfile(source, os.path.join(folder, name)))
    return name


@lru_cache(maxsize=8)
def _on_worker(state_file: str) -> Segmenter:
    state = pickle.loads(Path(SparkFiles.get(state_file)).read_bytes())
    model = state["options"]["model"]
    return Segmenter._from_state(state, model=model if model in BUNDLED else SparkFiles.get(model))


def cut_udf(model: StrPath = "general", *, mode: str = "words", **options: Any) -> Any:
    """A UDF from a string column to an array of words. Nulls stay null.

    `options` are those of `Segmenter`. Files are read on the driver, and loaded once in each worker.
    """
    require_choice("mode", mode, MODES)
    if (spark := SparkSession.getActiveSession()) is None:
        raise OptionError("there is no active SparkSession. Start one before calling cut_udf.")
    state = Segmenter(model, **options).__getstate__()
    state["options"] |= {
        "model": model if model in BUNDLED else _ship(spark, model),
        "tagger": "pos",
        "chunker": "ner",
    }
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "state").write_bytes(pickle.dumps(state))
        state_file = _ship(spark, Path(folder, "state"))

    def cut(batches: Iterator[pd.Series]) -> Iterator[pd.Series]:
        segmenter = _on_worker(state_file)
        for batch in batches:
            texts = batch.tolist()
            words = segmenter.cut_many((text for text in texts if isinstance(text, str)), mode=mode)
            yield pd.Series([next(words) if isinstance(text, str) else None for text in texts], dtype=object)

    return pandas_udf(cut, "array<string>")
