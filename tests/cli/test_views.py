import io

import pytest
from rich.cells import cell_len

import segmenter
from segmenter.cli.views.drawing import new_console
from segmenter.cli.views.evaluation import evaluation_view
from segmenter.cli.views.explanation import explanation_view
from segmenter.cli.views.models import model_view
from tests.support import write

HOSTILE = "[bold]北京[/]\x1b[31m:smile:{0}"


def render(view, width):
    console = new_console(file=io.StringIO(), width=width)
    console.print(view)
    return console.file.getvalue()


def explained(text):
    return explanation_view(segmenter.explain(text))


@pytest.mark.parametrize("width", [40, 200])
def test_views_fit_and_lose_nothing(width, tmp_path):
    records = segmenter.evaluate(
        write(tmp_path / "gold", f"图书 馆 {HOSTILE}\n他 来 了"), baseline=True, errors=3
    )
    for view in (
        evaluation_view(records),
        explained("结婚的和尚未结婚的" + HOSTILE),
        model_view("general", segmenter.models.describe("general")),
    ):
        text = render(view, width)
        assert max(map(cell_len, text.split("\n"))) <= width
        assert "…" not in text and "\x1b" not in text
    assert f"{100 * records[0]['iv_recall']:.2f}" in render(evaluation_view(records), width)


@pytest.mark.parametrize("width", [40, 200])
def test_the_best_path_stands_under_its_characters(width):
    text, lines, marked = "乒乓球a拍卖完了", render(explained("乒乓球a拍卖完了"), width).split("\n"), ""
    for top in (at for at, line in enumerate(lines) if line.startswith("B ")):
        for offset, character in enumerate(lines[top - 1]):
            column = cell_len(lines[top - 1][:offset])
            if character != " " and sum(row[column - 2] == "[" for row in lines[top : top + 4]) == 1:
                marked += character
    assert marked == text
