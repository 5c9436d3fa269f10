"""The language of written proofs. Nothing in it is trusted.

`lines` reads a proof's text. `steps` turns each line into a small claim, and adds the claims that
join those up. The prover shows each as a lemma, so the kernel sees only lemmas and citations.
"""
