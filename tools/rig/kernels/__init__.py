"""Gets and builds kernels, modules and device trees. Calls only rig.host."""
