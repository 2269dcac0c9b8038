"""Judges a compiled device tree."""
