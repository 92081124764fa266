"""CC-CEDICT, in either version of its syntax: `傳統 传统 [chuan2 tong3] /tradition/`, or with `[[ ]]`."""

import re
from collections import Counter, defaultdict

ENTRY = re.compile(r"(\S+) (\S+) \[\[?([^\]]*)\]\]? /(.*)")
# The first that a gloss matches gives a word's type. Capitalised pinyin marks a proper noun.
_PROPER = [
    ("surname", r"^surname"),
    ("person", r"^[^/(]*\(\d+-\d*\)"),  # even a firm's founder
    (
        "company",
        r"(?i)\b(compan(y|ies)|corporation|corp|inc|ltd|brand|manufacturer|maker|retailer|bank|"
        r"airlines?|group|software|website|platform|service|app|chain|trademark)\b|公司|集团",
    ),
    ("person", r"\(-?(c\. )?\d+( BC)?-|\(name\)|\b(emperor|poet|writer|politician|president|actor|singer)\b"),
    ("organisation", r"(?i)\b(university|institute|party|committee|agency|ministry|association|council)\b"),
    (
        "place",
        r"(?i)\b(county|city|district|province|capital|town(ship)?|river|islands?|mountains?|lake|state|"
        r"country|prefecture)\b",
    ),
]
_COMMON = {"idiom": r"\(idiom", "verb": r"^(\([^)]*\) )*to ", "noun": r"CL:", "sound": r"\((onom|interj)"}
_COMMON["adverb"] = r"^(\([^)]*\) )*[a-z]{3,}(?<!fami)(?<!emb)ly[/;]"
_COMMON["adjective"] = r"(^|/|; )[a-z-]{2,}(ous|ful|ive|[ai]ble|less|ish|ical|id|ed|[a-z]{2}ic)[/;]"
_PATTERNS = [[(name, re.compile(pattern)) for name, pattern in kinds] for kinds in (_COMMON.items(), _PROPER)]


def type_of(pinyin: str, gloss: str) -> str:
    is_proper = pinyin[:1].isupper()
    return next(
        (name for name, pattern in _PATTERNS[is_proper] if pattern.search(gloss)),
        "proper" if is_proper else "word",
    )


def simplified_forms(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """Each character's commonest simplified form, followed to a character that is its own."""
    forms: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for traditional, simplified in pairs:
        for old, new in zip(traditional, simplified, strict=False):
            forms[old][new] += 1
    commonest = {old: counts.most_common(1)[0][0] for old, counts in forms.items()}
    settled = {old: commonest.get(new, new) for old, new in commonest.items()}
    return {old: new for old, new in settled.items() if old != new and settled.get(new, new) == new}
