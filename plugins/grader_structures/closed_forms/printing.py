"""A key such as `5*w*L^4/(384*EI)`, as a reader sees it."""

import re

_GREEK_NAMES = "alpha beta gamma delta Delta epsilon theta kappa lambda mu nu rho sigma tau phi psi"
_GREEK = dict(zip(f"{_GREEK_NAMES} pi".split(), "αβγδΔεθκλμνρστφψπ", strict=True))
_NAME = re.compile(r"(?<![\w.])(?!sqrt\b)([^\W\d_]+)_?(\w*)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_EXPONENT = re.compile(r"(?<=\d)e\+?(-?)0*(\d+)")


def in_plain_text(key: str) -> str:
    """As one word, such as `5wL⁴/(384EI)`."""

    def name(found: re.Match[str]) -> str:
        tail = found[2].translate(_LOWERED) if found[2].isdigit() else found[2] and f"_{found[2]}"
        return _GREEK.get(found[1], found[1]) + tail

    text = _EXPONENT.sub(r"×10^\1\2", _NAME.sub(name, key))
    text = re.sub(r"\^(-?\d+)", lambda found: found[1].translate(_RAISED), text)
    text = re.sub(r"sqrt\((\d+)\)(\*?)", lambda found: f"√{found[1]}{found[2] and '·'}", text)
    return re.sub("[* ]", "", text).replace("sqrt", "√").replace("-", "−")


def in_latex(key: str) -> str:
    latex = ""
    for term in _split(key, " "):
        top, *bottom = _split(term.removeprefix("-"), "/")
        if bottom:
            sign = "-" if term.startswith("-") else ""
            latex += rf"{sign}\frac{{{_flat(_bare(top))}}}{{{_flat(_bare(bottom[0]))}}}"
        else:
            latex += f" {term} " if term in "+-" else _flat(term)
    return latex


def is_a_sum(key: str) -> bool:
    return len(_split(key, " ")) > 1


def _split(text: str, sign: str) -> list[str]:
    """At each such sign that is outside all brackets."""
    pieces, depth = [""], 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if letter == sign and not depth:
            pieces.append("")
        else:
            pieces[-1] += letter
    return pieces


def _bare(text: str) -> str:
    is_bracketed = text.startswith("(") and text.endswith(")") and len(_split(text, "*")) == 1
    return text[1:-1] if is_bracketed else text


def _flat(text: str) -> str:
    def name(found: re.Match[str]) -> str:
        letter = f"\\{found[1]}" if found[1] in _GREEK else found[1]
        return f"{letter}_{{{found[2]}}}" if found[2] else letter

    text = re.sub(r"\^(\d+)", r"^{\1}", _NAME.sub(name, text))
    text = re.sub(r"sqrt\(([^()]*)\)", r"\\sqrt{\1}", text)
    return _EXPONENT.sub(r" \\times 10^{\1\2}", text).replace("*", r"\,")
