"""The blocks of a document, and text, numbers and formulas to put in them."""
