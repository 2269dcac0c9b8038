/* SPDX-License-Identifier: GPL-2.0-only */
/* The device's attributes. Documentation/ABI/testing/sysfs-driver-panel-auo-lvds describes them. */

#ifndef AUO_LVDS_SYSFS_H
#define AUO_LVDS_SYSFS_H

struct attribute_group;
struct device;

extern const struct attribute_group *auo_lvds_sysfs_groups[];

void auo_lvds_sysfs_count_supplier_error(struct device *dev);

#endif
