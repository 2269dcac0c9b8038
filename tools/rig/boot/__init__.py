"""Boots the virtual board, and reads what it recorded. Calls rig.kernels."""
