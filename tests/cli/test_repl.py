import os
import re

import pytest

from tests.support import COMMAND, run_process, write

pexpect = pytest.importorskip("pexpect")


def piped(*lines):
    result = run_process("repl", stdin="\n".join(lines).encode())
    assert result.returncode == 0
    return result.stdout.decode().replace("?", "").splitlines(), result.stderr.decode()


def test_corrections_are_made_undone_and_saved(tmp_path, cli):
    saved = write(tmp_path / "my words.txt", "原有 5 n\n")
    out, err = piped(
        "他去图书馆",
        ":add 他去",
        ":undo",
        ":split 图书 馆",
        ":remove 北京",
        ":add Series 7",
        f":save {saved}",
    )
    assert out[0:8:2] == ["他 去 图书馆", "他去 图书馆", "他 去 图书馆", "他 去 图书 馆"] and not err
    assert saved.read_text("utf-8") == "原有 5 n\n图书馆 = 图书 馆\n北京\t0\nSeries 7\t\n"
    assert cli("cut", "-t", "图书馆Series 7", "-u", saved, "-d", "/").out == "图书/馆/Series 7\n"


def test_mistakes_never_end_it():
    mistakes = [
        ":what",
        ":explain",
        ":add",
        ":split 甲",
        ":undo",
        ":dict absent",
        ":model absent",
        ":nbest 0 好",
        ":save /",
    ]
    out, err = piped(*mistakes, "[bold]好[/]\x1b[2J", ":add 甲乙", ":quit", "不到这里")
    assert err.count("error: ") == len(mistakes) and "unsaved" in err
    assert out[0].replace(" ", "") == "[bold]好[/]\\x1b[2J" and "这里" not in "".join(out)


def test_views():
    out, err = piped(
        ":tags 我爱北京",
        ":pos",
        ":nbest 2",
        ":compare 研究生命的起源",
        ":compare ud 图书馆",
        ":model ud",
        ":explain",
        ":help",
    )
    assert out[:2] == ["我/S 爱/S 北京/BE", "我/r 爱/v 北京/ns"] and not err
    assert all(
        fragment in "\n".join(out) for fragment in ("HMM", "[图书馆]", "Model: ud", "Alternatives", ":quit")
    )


@pytest.fixture
def terminal(tmp_path):
    def spawn(*arguments, **variables):
        environment = os.environ | {
            "TERM": "xterm",
            "PROMPT_TOOLKIT_NO_CPR": "1",
            "XDG_DATA_HOME": str(tmp_path),
        }
        return pexpect.spawn(
            COMMAND[0], [*COMMAND[1:], *arguments], env=environment | variables, encoding="utf-8"
        )

    return spawn


def type_in(repl, keys, answer):
    repl.expect_exact("\x1b[?2004h")  # the prompt is up
    repl.send(keys)
    repl.expect_exact(answer)


def test_on_a_terminal(terminal, tmp_path):
    repl = terminal(NO_COLOR="1", SEGMENTER_CACHE=str(tmp_path / "cache"))
    type_in(repl, "我北京错\x7f\x1b[D\x1b[D爱\r", "我 爱 北京")
    type_in(repl, "不要这行\x03", "\x1b[?2004l")
    type_in(repl, "\x1b[200~他去图书馆\n我们在上海\x1b[201~\r", "我们 在 上海")
    assert "他 去 图书馆" in repl.before
    type_in(repl, ":ta\t", "gs")
    repl.send("\r")
    repl.expect_exact("上海/BE")
    type_in(repl, ":add 在上\r", "Added")
    type_in(repl, "\x04", "unsaved")
    type_in(repl, "\r", "\x1b[?2004l")  # save to nowhere
    repl.expect(pexpect.EOF)
    assert repl.wait() == 0 and not (tmp_path / "cache").exists()
    again = terminal("repl")
    type_in(again, "\x1b[A", "在上")
    again.close()


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_cut_colours_a_terminal_and_never_passes_escapes_on(terminal, no_color, coloured):
    output = terminal("cut", "-t", "我爱\x1b[2J", NO_COLOR=no_color).read()
    assert ("\x1b[36m" in output) == coloured
    assert re.sub(r"\x1b\[(36|0)m| ", "", output) == "我爱\\x1b[2J\r\n"


def test_saving_never_drops_what_the_file_held(tmp_path):
    words = write(tmp_path / "words", "原有 5 n\n")
    piped(
        f":dict {words}",
        ":undo",
        ":add 甲乙",
        f":save {words}",
        ":add 丙丁",
        f":save {words}",
        ":undo",
        f":save {words}",
    )
    assert words.read_text("utf-8") == "原有 5 n\n甲乙\n"
    table = write(tmp_path / "words.csv", "词语,词频\n原有,5\n")
    assert (
        "misread" in piped(":add 甲乙", f":save {table}")[1]
        and table.read_text("utf-8") == "词语,词频\n原有,5\n"
    )


def test_help_and_exit_need_no_colon():
    out, err = piped("help", "exit", "不到这里")
    assert ":quit" in "\n".join(out) and "这里" not in "".join(out) and not err


def test_entities():
    assert piped(":entities 王小红在北京", ":ent 很好")[0] == ["王小红/nr 北京/ns", "No names."]
