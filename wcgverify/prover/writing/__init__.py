"""Putting in writing what the prover has found by itself.

A draft takes from the certificate what a reader needs: what is named, what is cited, and the
inequality that each resource comes down to. Then it is judged like any written proof. A passage
that is not proved gives way to a plainer one or is left out, so no line goes unchecked.
"""
