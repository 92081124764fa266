"""Make the README's pictures from real output."""

import io
from functools import partial

import matplotlib.pyplot as plt
from rich.text import Text

import segmenter
from benchmarks.accuracy import suite_scores
from benchmarks.peers import given_simplified, installed_peers
from benchmarks.svg import terminal_svg
from benchmarks.timing import seconds_of, varied_lines
from segmenter.base.storage import PACKAGE
from segmenter.cli.repl.prompt import PROMPT
from segmenter.cli.repl.session import Repl
from segmenter.cli.reviewing.screen import Screen
from segmenter.cli.views.drawing import new_console
from segmenter.cli.views.evaluation import segment_sheet
from segmenter.cli.views.explanation import explanation_view

FOLDER = PACKAGE.parent / "docs" / "pictures"
TYPED = ["乒乓球拍卖完了", ":nbest 3", "他喜欢研究量子纠缠和暗物质", ":add 量子纠缠", ":compare", ":pos"]


def save(name, width, draw):
    console = new_console(
        file=io.StringIO(), width=width, force_terminal=True, color_system="standard", no_color=False
    )
    draw(console)
    (FOLDER / f"{name}.svg").write_text(terminal_svg(console, console.file.getvalue()), "utf-8")


def draw_repl(console):
    repl = Repl(segmenter.Segmenter(), "general", console, console)
    for line in TYPED:
        console.print(Text(PROMPT + line, "bold"))
        repl.handle(line)


def draw_explain(console):
    console.print(Text("$ segmenter explain 结婚的和尚未结婚的", "bold"))
    console.print(explanation_view(segmenter.Segmenter().explain("结婚的和尚未结婚的")))


def draw_review(console):
    console.print(Text("$ segmenter review story.txt -o my.dict", "bold"))
    review = segmenter.Review(
        segmenter.Documents(PACKAGE.parent / "corpora/story.txt"), segmenter.Segmenter()
    )
    console.print(Screen(next(review)))


def draw_evaluation(console):
    console.print(Text("$ segmenter evaluate pku msr --baseline", "bold"))
    console.print(segment_sheet(segmenter.evaluate(["pku", "msr"], baseline=True)))


def plot():
    """Every system cuts the same sentences, one a call."""
    lines = varied_lines()[:6000]
    figure, axes = plt.subplots(figsize=(6.4, 3.4), layout="constrained")
    for name, cut in ({"segmenter": segmenter.Segmenter().cut} | installed_peers()).items():
        score = suite_scores(partial(map, cut if name == "segmenter" else given_simplified(cut)))[-2]
        seconds = min(seconds_of(lambda cut=cut: sum(len(cut(line)) for line in lines)) for _ in range(3))
        speed = sum(map(len, lines)) / seconds / 1e6
        axes.plot(speed, score, "o", color="tab:red" if name == "segmenter" else "tab:gray")
        axes.annotate(name, (speed, score), (0, 7), textcoords="offset points", ha="center")
        print(f"{name}: F1 {score:.2f}, {speed:.2f} million characters a second")
    axes.set(
        xscale="log", xlabel="Million characters a second, one sentence a call", ylabel="Mean F1 on the suite"
    )
    axes.xaxis.set_major_formatter("{x:g}")
    axes.margins(0.12)
    axes.spines[["top", "right"]].set_visible(False)
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "segmenter"}):
        figure.savefig(FOLDER / "accuracy-and-speed.svg", metadata={"Date": None, "Creator": None})


def main():
    segmenter.warm()
    FOLDER.mkdir(exist_ok=True)
    save("repl", 64, draw_repl)
    save("explain", 84, draw_explain)
    save("review", 60, draw_review)
    save("evaluate", 116, draw_evaluation)
    plot()
