"""The papers' idealised experiments: set-up in, dataset out."""
