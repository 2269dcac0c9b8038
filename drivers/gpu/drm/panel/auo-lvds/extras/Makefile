# SPDX-License-Identifier: GPL-2.0-only
# The upstream series lacks these, and its table of hooks is empty.
panel-auo-lvds-y += \
	extras/connectors.o \
	extras/deferral.o \
	extras/description.o \
	extras/gate-chips.o \
	extras/gate.o \
	extras/guard.o \
	extras/hooks.o \
	extras/output.o \
	extras/pwm-tick.o \
	extras/realtime.o \
	extras/running-mode.o \
	extras/status.o \
	extras/sysfs.o \
	extras/tap.o \
	extras/transmitter.o

subdir-ccflags-y += -DAUO_LVDS_OUT_OF_TREE
