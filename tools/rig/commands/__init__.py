"""One module a make target. Calls rig.boot and rig.kernels."""
