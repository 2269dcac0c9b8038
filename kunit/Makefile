# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += panel-auo-lvds-test.o
panel-auo-lvds-test-y := \
	auo-lvds-edid-test.o \
	auo-lvds-fakes.o \
	auo-lvds-modes-test.o \
	auo-lvds-probe-test.o \
	auo-lvds-rig.o \
	auo-lvds-sequence-test.o \
	auo-lvds-spec.o
