# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += panel-auo-lvds-test.o
panel-auo-lvds-test-y := \
	edid-block.o \
	edid-test.o \
	fakes.o \
	fixture.o \
	handover-test.o \
	history-test.o \
	levels-test.o \
	modes-test.o \
	nodes.o \
	probe-test.o \
	pure-test.o \
	sequence-test.o \
	spec.o
ccflags-y += -I$(src)/..
