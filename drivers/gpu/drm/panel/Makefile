# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o
panel-auo-lvds-y := \
	panel-auo-lvds-backlight.o \
	panel-auo-lvds-core.o \
	panel-auo-lvds-debugfs.o \
	panel-auo-lvds-edid.o \
	panel-auo-lvds-models.o \
	panel-auo-lvds-modes.o \
	panel-auo-lvds-power.o \
	panel-auo-lvds-switch.o \
	panel-auo-lvds-timeline.o \
	panel-auo-lvds-users.o
CFLAGS_panel-auo-lvds-timeline.o := -I$(src)
