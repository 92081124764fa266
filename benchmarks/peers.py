"""Other segmenters, as functions from a line to its words."""

import contextlib
import importlib.util
import io


def _jieba():
    import jieba

    jieba.setLogLevel("ERROR")
    return jieba.lcut


def _rjieba():
    import rjieba

    return rjieba.cut


def _thulac():
    import thulac

    cutter = thulac.thulac(seg_only=True)
    return lambda line: [word for word, _ in cutter.cut(line)]


def _pkuseg():
    import pkuseg

    return pkuseg.pkuseg().cut


def _wapic():
    import wapic

    return wapic.Segmenter().segment


_LOADERS = {"jieba": _jieba, "rjieba": _rjieba, "thulac": _thulac, "pkuseg": _pkuseg, "wapic": _wapic}


def installed_peers():
    with contextlib.redirect_stdout(io.StringIO()):
        return {name: load() for name, load in _LOADERS.items() if importlib.util.find_spec(name)}
