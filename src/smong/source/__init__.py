"""How an earthquake moves the sea floor."""
