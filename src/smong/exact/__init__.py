"""Closed-form solutions and scaling laws."""
