"""From a context of facts and choices to a contradiction."""
