"""Audits each iteration of a run against claims."""
