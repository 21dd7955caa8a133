"""Linear finite elements on triangles (Alfiany and Watanabe 2018)."""
