"""How a column of real numbers, the genes, stands for a case."""
