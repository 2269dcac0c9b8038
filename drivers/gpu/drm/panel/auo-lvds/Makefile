# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
panel-auo-lvds-y := \
	core.o \
	ddc.o \
	edid.o \
	guard.o \
	light-external.o \
	light-led.o \
	light.o \
	model.o \
	modes.o \
	node.o \
	rail.o \
	sequence.o \
	start.o \
	timeline.o \
	timing.o \
	trace.o \
	vdd.o
CFLAGS_trace.o := -I$(src)
