# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "DRM driver for AU Optronics 17-inch dual-channel LVDS panels"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://COPYING;md5=b234ee4d69f5fce4486a80fdaf4a4263"

def panel_auo_lvds_version(d):
    changelog = d.expand("${PANEL_AUO_LVDS_CHECKOUT}/debian/changelog")
    bb.parse.mark_dependency(d, changelog)
    with open(changelog) as lines:
        return lines.readline().split()[1].strip("()")

PV := "${@panel_auo_lvds_version(d)}"

FILESEXTRAPATHS:prepend := "${PANEL_AUO_LVDS_CHECKOUT}:"
SRC_URI = "${@' '.join('file://%s;subdir=${BP}' % name for name in \
    'COPYING Kbuild Makefile compat debian/changelog drivers'.split())}"

inherit module

# With INSTALL_MOD_PATH, "make install" leaves the host's depmod alone.
EXTRA_OEMAKE += "KDIR=${STAGING_KERNEL_DIR} INSTALL_MOD_PATH=${D}"
MODULES_INSTALL_TARGET = "install"

RPROVIDES:${PN} += "kernel-module-panel-auo-lvds"
