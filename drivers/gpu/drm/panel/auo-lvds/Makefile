# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
panel-auo-lvds-y := \
	backlight-external.o \
	backlight-led.o \
	backlight.o \
	core.o \
	edid.o \
	levels.o \
	model.o \
	modes.o \
	node.o \
	rail.o \
	sequence.o \
	takeover.o \
	timeline.o \
	vdd.o

# define_trace.h includes trace.h by its path.
CFLAGS_timeline.o := -I$(src)
