"""HTML pages, which load nothing from the network."""
