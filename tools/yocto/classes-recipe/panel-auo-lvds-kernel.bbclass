# SPDX-License-Identifier: GPL-2.0-only
# Gives the kernel's recipe the options that panel-auo-lvds needs, as a fragment.

FILESEXTRAPATHS:prepend := "${PANEL_AUO_LVDS_CHECKOUT}/tools/yocto/files:"
SRC_URI:append = " file://panel-auo-lvds.cfg"
