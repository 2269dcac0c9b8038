# SPDX-License-Identifier: GPL-2.0-only
# Builds panel-auo-lvds.ko here, from sources that are laid out as in the kernel.
CONFIG_DRM_PANEL_AUO_LVDS := m
driver := drivers/gpu/drm/panel/auo-lvds

include $(src)/compat/features.mk
include $(src)/$(driver)/Makefile
include $(src)/$(driver)/extras/Makefile

panel-auo-lvds-y := $(addprefix $(driver)/,$(panel-auo-lvds-y)) compat/version.o
subdir-ccflags-y += -I$(src)/$(driver) $(compat-flags) -include $(src)/compat/compat.h

auo-lvds-version := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(src)/debian/changelog)
CFLAGS_compat/version.o := -DAUO_LVDS_VERSION='"$(auo-lvds-version)"'

# Only when asked, with CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST=m.
obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += kunit/
