"""What engines build and shrinking edits: games and multisets as plain numbers and sets."""
