"""The hunt for counterexamples: engines that propose cases, and exact checks of their finds."""
