// SPDX-License-Identifier: GPL-2.0-only
/* In a kernel tree a driver has the kernel's version. Out of tree, modinfo shows the project's. */

#include <linux/module.h>

MODULE_VERSION(AUO_LVDS_VERSION);
