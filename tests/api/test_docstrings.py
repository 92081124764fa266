"""Every public name explains itself where `help()` shows it, and the reference page lists it."""

import inspect
import re

import pytest

import segmenter
from tests.support import ROOT


def public_names():
    for name in segmenter.__all__:
        value = getattr(segmenter, name)
        if inspect.ismodule(value):
            yield from ((f"{name}.{each}", getattr(value, each)) for each in value.__all__)
            continue
        yield name, value
        for own, member in vars(value).items():
            if inspect.isfunction(member) and own[0] != "_":
                yield f"{name}.{own}", member


PUBLIC = {name: value for name, value in public_names() if callable(value)}


@pytest.mark.parametrize("name", PUBLIC)
def test_it_explains_its_parameters_and_its_result(name):
    value, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    assert vars(value).get("__doc__") or value.__doc__
    if inspect.isclass(value) and issubclass(value, BaseException):
        return
    signature = inspect.signature(value)
    is_record = hasattr(value, "_fields") or hasattr(value, "__dataclass_fields__")
    arguments = re.split(r"\n(?:Returns|Raises):", text.partition("Args:")[2])[0]
    listed = (
        re.findall(r"`(\w+)`", text)
        if is_record
        else ", ".join(re.findall(r"(?m)^    (\w[\w, ]*):", arguments)).split(", ")
    )
    parameters = {each for each in signature.parameters if each != "self" and each[0] != "_"}
    assert parameters <= set(listed) if is_record else parameters == set(listed) - {""}
    assert inspect.isclass(value) or ("Returns" in text) == (signature.return_annotation is not None)


def test_the_reference_page_lists_them_all():
    code = " ".join(re.findall(r"`([^`\n]+)`", (ROOT / "docs/python.md").read_text("utf-8")))
    assert [name for name in PUBLIC if name.rpartition(".")[2] not in re.findall(r"\w+", code)] == []
