# SPDX-License-Identifier: GPL-2.0-only
include $(BR2_EXTERNAL_PANEL_AUO_LVDS_PATH)/package/panel-auo-lvds/panel-auo-lvds.mk
