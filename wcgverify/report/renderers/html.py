"""Documents as single HTML pages that need no network and no script."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup, escape

from wcgverify.report.typesetting.blocks import Document
from wcgverify.report.typesetting.text import visible


def document_html(document: Document) -> str:
    environment = Environment(
        loader=PackageLoader("wcgverify.report.renderers"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "kind": lambda part: type(part).__name__,
        "mathml": _mathml,
        "prose": _prose,
        "visible": visible,
    }
    return environment.get_template("page.html.j2").render(document=document)


def _prose(text: str) -> Markup:
    """Few text fonts can put a hat on a Greek capital."""
    shown = escape(visible(text))
    for letter, name in ("Φ", "Phi"), ("Ψ", "Psi"):
        shown = shown.replace(letter + "\u0302", _mathml(rf"\hat{{\{name}}}"))
    return shown


@cache
def _mathml(latex: str, wide: bool = False) -> Markup:
    """The LaTeX is the typesetter's own, so the result is safe as markup."""
    mathml = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # Browsers would space out slashes and bars, and slant capital Greek letters.
    mathml = re.sub(
        r"<mo[^>]*>(&#x0002F;|&#x0007C;)</mo>", r'<mi mathvariant="normal">\1</mi>', mathml
    )
    mathml = re.sub(r"<mi>(&#x003A[368];)", r'<mi mathvariant="normal">\1', mathml)
    if latex.startswith("{}"):
        mathml = mathml.replace("<math ", '<math class="goes-on" ', 1)
    return Markup(mathml.replace("<math ", '<math displaystyle="true" ', 1) if wide else mathml)
