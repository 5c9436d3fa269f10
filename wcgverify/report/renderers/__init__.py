"""Blocks in the terminal, as HTML and as LaTeX. No renderer knows what they say."""
