"""Search on a claim's margin. Floats propose here; nothing in this package decides."""
