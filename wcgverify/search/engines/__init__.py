"""Four ways to propose cases. Each reads only the claim's text, and none decides anything."""
