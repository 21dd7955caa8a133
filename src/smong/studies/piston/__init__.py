"""The pistons and sills of Derakhti et al. (2019)."""
