"""The run loop and what it records."""
