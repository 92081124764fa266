import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from segmenter import InputError, Segmenter, SegmenterError

TEXTS = ["我爱北京", None, "", "两行\n文字\r\n", " 😀 Wi-Fi\u200b很快 ", None, "长句。" * 3000]


@pytest.mark.parametrize("options", [{}, {"mode": "search"}, {"keep_whitespace": True}])
@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.string_view()])
def test_it_agrees_with_cut_and_keeps_nulls(each_path, kind, options):
    cutter, array = Segmenter(), pa.array(TEXTS, kind)
    expected = [None if text is None else cutter.cut(text, **options) for text in TEXTS]
    assert cutter.cut_arrow(array, **options).to_pylist() == expected
    assert cutter.cut_arrow(array[2:5], **options).to_pylist() == expected[2:5]
    assert (
        cutter.cut_arrow(pa.chunked_array([array[:1], array[:0], array[1:]]), **options).to_pylist()
        == expected
    )
    assert cutter.cut_arrow(array[:0], **options).to_pylist() == []


def test_pandas_and_polars():
    cutter, texts, expected = Segmenter(punctuation=False), ["我爱北京！", None], [["我", "爱", "北京"], None]
    assert cutter.cut_arrow(pd.Series(texts)).to_pylist() == expected
    assert pl.Series(cutter.cut_arrow(pl.Series(texts))).to_list() == expected


def test_a_column_of_numbers_is_refused():
    with pytest.raises((TypeError, SegmenterError), match="int64"):
        Segmenter().cut_arrow(pa.array([1]))


@pytest.mark.parametrize(
    "column", [["好", None, 5], pd.Series(["好", None, 5]), pd.Series([float("nan"), "好", 2.5])]
)
def test_a_column_of_text_and_numbers(column):
    with pytest.raises(InputError, match=r"row \d holds the .*, not text"):
        Segmenter().cut_arrow(column)
