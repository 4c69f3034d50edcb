"""Converting a formula term by term gives what converting it whole would."""

import random

import pytest

from grader.plugin import maths

TERMS = r"""
12.5 0 3 .5 1.2.3 x^23 x_12 x^2.5 10^{-3} M_{AB} 2\,\text{kN} \text{4~m~-~x} \frac12 \frac{3~-~x}{7}
\left(2~+~a\right)^2 \left.4\right| \sqrt{3} \sqrt[4~-~1]{8} \theta_1' \sum_1^3 \int_0^4 \bf \over
\displaystyle \mathrm{d}4 \mathbf{K} 50\% 5%4 \{1\} 2em 3~in 7070707 \hspace{2em} \Delta \sin~30 a<4
\begin{bmatrix}1~&~-2\\3~&~4\end{bmatrix} \overline{12} \big( \not \color{red} \max_2 \circ ٣4 {,}5
""".split()  # noqa: SIM905
JOINS = [" + ", " - ", " = ", r" \times ", r" \quad ", " ", "", "-"]


@pytest.mark.parametrize("display", ["inline", "block"])
def test_terms_and_numbers_change_nothing(display):
    draw = random.Random(display)
    for _ in range(300):
        terms = [term.replace("~", " ") for term in draw.choices(TERMS, k=draw.randint(1, 4))]
        latex = terms[0] + "".join(draw.choice(JOINS) + term for term in terms[1:])
        try:
            whole = maths._convert(latex, display)
        except Exception:
            assert maths.mathml(latex, display).startswith("<code>"), latex
        else:
            expected = f'<math display="{display}"><mrow>{whole}</mrow></math>'
            assert maths.mathml(latex, display) == expected, latex


def test_a_form_is_converted_once(monkeypatch):
    maths.mathml(r"\frac{4 q}{5} = 0.8", "inline")
    monkeypatch.setattr(maths, "convert_to_element", None)
    assert "<mn>61</mn><mi>q</mi>" in maths.mathml(r"\frac{61 q}{2} = 30.5 = 30.50", "inline")
