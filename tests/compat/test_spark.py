import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from segmenter import Segmenter
from tests.support import write


@pytest.fixture(scope="module")
def spark():
    sql = pytest.importorskip("pyspark.sql", reason="needs the extra `spark`")
    if not shutil.which("java"):
        pytest.skip("Spark needs Java 17")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        builder = sql.SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
        session = builder.config("spark.driver.host", "127.0.0.1").getOrCreate()
        yield session
        session.stop()


def test_the_udf_ships_its_files_and_keeps_nulls(spark, toy_model, tmp_path):
    from segmenter.compat.spark import cut_udf

    model, words = shutil.copy(toy_model, tmp_path / "m"), write(tmp_path / "words", "在北")
    texts = ["我们在北京研究历史。", None, "", "两行\n深度学习", None]
    custom = Segmenter(model, user_dict=words)
    udfs = [cut_udf(model, user_dict=words), cut_udf(model, user_dict=words), cut_udf(granularity="long")]
    model.unlink()
    words.unlink()
    frame = spark.createDataFrame([(text,) for text in texts], "text string").repartition(5)
    rows = frame.select("text", *(udf("text") for udf in udfs)).collect()
    assert len(rows) == len(texts)
    for text, *cuts in rows:
        assert cuts == [
            None if text is None else each.cut(text)
            for each in (custom, custom, Segmenter(granularity="long"))
        ]


def test_from_a_second_thread_and_on_a_column_that_is_not_text(spark):
    from segmenter.compat.spark import cut_udf

    with ThreadPoolExecutor(1) as pool:
        udf = pool.submit(cut_udf).result()
    frame = spark.createDataFrame([(7,), (None,)], "number int").coalesce(1)
    assert [row[0] for row in frame.select(udf(frame.number.cast("string"))).collect()] == [["7"], None]
    with pytest.raises(Exception, match="not text"):
        frame.select(udf("number")).collect()
