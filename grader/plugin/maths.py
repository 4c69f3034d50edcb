"""LaTeX as MathML.

The converter is slow, and a solution repeats a few terms with other numbers. So a plain formula is
cut into terms, and each form of term is converted once, with stand-ins for its numbers.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

# These act on their arguments only. Others, such as \bf and \over, reach the rest of the formula.
_LOCAL = {
    *("frac", "dfrac", "tfrac", "sqrt", "text", "mathrm", "mathbf", "bar", "hat", "overline"),
    *("left", "right", "begin", "end", "quad", "qquad"),
}
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_STAND_IN = "7070707"
# A comment, an argument that is not in braces, digits that are no number, or a stand-in.
_UNUSUAL = re.compile(rf"(?<!\\)%|sqrt\s*\[|frac\s*[.\d]|\.\d+\.\d|&#|{_STAND_IN}", re.ASCII)
# After ^ or _ only the first digit counts, so those digits are part of the form.
_NUMBER = re.compile(r"(?<![\d._^])(\d+(?:\.\d+)?)", re.ASCII)
_BREAK = re.compile(
    r"(?P<open>\{|\\left\b|\\begin\b)|(?P<close>\}|\\right\b|\\end\b)"
    r"|\\.|(?P<sign>(?<=[^\s_^\\]) (?=[-+=]|\\times|\\q?quad))"
)
_LONGEST_KEPT = 2000


def mathml(latex: str, display: str) -> str:
    """`display` is "block" or "inline". LaTeX that cannot be read is shown as it was written."""
    try:
        if _UNUSUAL.search(latex) or not all(map(_is_local, _COMMAND.findall(latex))):
            row = _convert(latex, display)
        else:
            row = "".join([_term(term, display) for term in _terms(latex)])
    except Exception:  # The converter has no common base for its errors.
        return f"<code>{escape(latex)}</code>"
    return f'<math display="{display}"><mrow>{row}</mrow></math>'


def _convert(latex: str, display: str) -> str:
    [row] = convert_to_element(latex, display=display)
    # The converter's own output leaves `<` unescaped in text, where it would start a tag.
    for element in row.iter():
        if element.text and "&" in element.text:
            element.text = re.sub(r"&#?\w+;", lambda found: unescape(found[0]), element.text)
    whole = tostring(row, encoding="unicode", short_empty_elements=False)
    return whole.removeprefix("<mrow>").removesuffix("</mrow>")


@lru_cache(maxsize=1024)
def _is_local(command: str) -> bool:
    """Whether it is one of those listed, or a symbol such as \\theta."""
    if command in _LOCAL:
        return True
    try:
        alone = _convert(f"\\{command} x", "inline")
    except Exception:  # It takes arguments.
        return False
    return bool(re.fullmatch(r"<m[io]>[^<\\]+</m[io]><mi>x</mi>", alone))


def _terms(latex: str) -> Iterator[str]:
    """The formula, cut before each spaced sign that is in no group."""
    depth = start = 0
    for found in _BREAK.finditer(latex):
        if found.lastgroup == "open":
            depth += 1
        elif found.lastgroup == "close":
            depth -= 1
        elif found.lastgroup == "sign" and depth == 0:
            yield latex[start : found.start()]
            start = found.end()
    yield latex[start:]


def _term(term: str, display: str) -> str:
    if len(term) > _LONGEST_KEPT:
        return _convert(term, display)
    pieces = _NUMBER.split(term)
    return _template(tuple(pieces[::2]), display).format(*pieces[1::2])


@lru_cache(maxsize=8192)
def _template(between: tuple[str, ...], display: str) -> str:
    """The MathML of the texts that lie between a term's numbers, with a field for each number."""
    first, *rest = between
    latex = first + "".join(f"{_STAND_IN}{k:04}{text}" for k, text in enumerate(rest))
    row = _convert(latex, display).replace("{", "{{").replace("}", "}}")
    return re.sub(rf"{_STAND_IN}(\d{{4}})", r"{\1}", row)
