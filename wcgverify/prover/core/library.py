"""What any proof may cite: the axioms, the standard lemmas, and those that the prover makes up."""

from collections import ChainMap
from collections.abc import Mapping
from functools import cache
from typing import Any

from wcgverify.formats.catalogue_file import load_standard
from wcgverify.kernel.proof.axioms import AXIOMS, Theorem

Citation = dict[str, Any]
"""As in a proof file: `cite`, and optionally `where`, `sum` and `defined`."""
Case = dict[str, Any]
"""As in a proof file: `citations` and `proof`."""
Lemma = dict[str, Any]
"""As in a proof file."""

made_up: dict[str, Lemma] = {}
"""The lemmas that the prover has made up and proved."""
made_up_theorems: dict[str, Theorem] = {}
"""What those say."""


@cache
def standard_theorems() -> Mapping[str, Theorem]:
    """They are taken for granted here. Those that a proof ends up citing are proved after it."""
    return {name: Theorem(x.claim.in_kernel) for name, x in load_standard().entries.items()}


@cache
def theorems() -> Mapping[str, Theorem]:
    return ChainMap({**AXIOMS, **standard_theorems()}, made_up_theorems)


@cache
def base_lemmas() -> tuple[str, ...]:
    """The lemmas over `numbers` whose instances the prover finds by itself."""
    entries = load_standard().entries.items()
    return tuple(name for name, x in entries if x.automatic and x.claim.over == "numbers")
