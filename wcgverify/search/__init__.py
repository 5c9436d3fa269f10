"""The hunt for counterexamples. docs/search.md defines its terms, and says what each folder is."""
