"""One game and one case, worked out so that a reader can check them by hand."""
