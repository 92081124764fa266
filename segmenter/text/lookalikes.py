"""Characters that only look like ordinary Han ones: radicals, as PDFs have them, and compatibility forms."""

import unicodedata
from functools import cache

import numpy as np

from segmenter.base.arrays import I32, Array

_RANGES = ((0x2E80, 0x2FD6), (0xF900, 0xFB00), (0x2F800, 0x2FA1E))
# Unicode's normalisation leaves the radical supplement alone, and gives old forms of two Kangxi radicals.
_PAIRS = (
    "⺁厂 ⺂乛 ⺃乚 ⺄乙 ⺅亻 ⺆冂 ⺇几 ⺈刀 ⺉刂 ⺊卜 ⺋卩 ⺌小 ⺍小 ⺎兀 ⺏尣 ⺐尢 ⺒巳 ⺓幺 ⺔彑 ⺕彐 "
    "⺖忄 ⺗心 ⺘扌 ⺙攵 ⺛旡 ⺜日 ⺝月 ⺞歺 ⺠民 ⺡氵 ⺢氺 ⺣灬 ⺤爫 ⺥爫 ⺦丬 ⺧牛 ⺨犭 ⺩王 ⺪疋 ⺫目 "
    "⺬示 ⺭礻 ⺮竹 ⺯糹 ⺰纟 ⺱罓 ⺲罒 ⺶羊 ⺷羊 ⺹耂 ⺺肀 ⺻聿 ⺼肉 ⺽臼 ⺾艹 ⺿艹 ⻀艹 ⻁虎 ⻂衤 ⻃覀 "
    "⻄西 ⻅见 ⻆角 ⻇角 ⻈讠 ⻉贝 ⻊足 ⻋车 ⻌辶 ⻍辶 ⻎辶 ⻏阝 ⻐钅 ⻑長 ⻒镸 ⻓长 ⻔门 ⻖阝 ⻗雨 ⻘青 "
    "⻙韦 ⻚页 ⻛风 ⻜飞 ⻝食 ⻞食 ⻟飠 ⻠饣 ⻡首 ⻢马 ⻣骨 ⻤鬼 ⻥鱼 ⻦鸟 ⻧卤 ⻨麦 ⻩黄 ⻪黾 ⻫斉 ⻬齐 "
    "⻭歯 ⻮齿 ⻯竜 ⻰龙 ⻱龜 ⻲亀 ⾭青 ⼾户 "
)


@cache
def _meanings() -> dict[int, int]:
    return {ord(pair[0]): ord(pair[1]) for pair in _PAIRS.split()}


def ordinary(codes: Array) -> I32:
    """`codes`, with each lookalike replaced by the character that it stands for."""
    result = codes.astype(np.int32)
    for first, end in _RANGES:
        for at in np.flatnonzero((codes >= first) & (codes < end)).tolist():
            code = int(codes[at])
            result[at] = _meanings().get(code) or ord(unicodedata.normalize("NFKC", chr(code)))
    return result
