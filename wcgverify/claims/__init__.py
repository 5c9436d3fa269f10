"""The claim language: parser, vocabulary, evaluation and catalogues."""
