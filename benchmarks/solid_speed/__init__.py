"""The benchmark of solids."""
