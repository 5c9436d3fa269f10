"""Exact judgement of the cases that are proposed, and the account of them."""
