"""Game files, catalogues, TNTP, Gambit and evidence."""
