"""A verdict for every claim of a catalogue, from evidence alone."""
