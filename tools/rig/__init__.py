"""Builds kernels and guests, and runs the virtual board."""
