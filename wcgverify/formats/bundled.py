"""Where the paper's catalogue, its witnesses, the standard lemmas and the example games are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel carries the two folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

PROOFS_CHECKS = _ROOT / "proofs_checks"
COUNTEREXAMPLES = _ROOT / "counterexamples"
STANDARD = _PACKAGE / "standard"
EXAMPLES = _PACKAGE / "examples"
DEFAULT_EXAMPLE = EXAMPLES / "commuters.json"
