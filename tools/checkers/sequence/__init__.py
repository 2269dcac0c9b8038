"""Judges a recording of a panel's pins against its datasheet."""
