"""The referee's report on a catalogue of claims."""
