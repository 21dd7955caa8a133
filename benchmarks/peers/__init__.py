"""Other tsunami codes on the same case. They run in an environment of their own."""
