// SPDX-License-Identifier: GPL-2.0-only
/* A production kernel has no debugfs, and most breaches are logged only once. */

#include <linux/device.h>
#include <linux/sysfs.h>

#include "hooks.h"
#include "sysfs.h"

void auo_lvds_sysfs_count_supplier_error(struct device *dev)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	atomic_inc(&auo->extras->supplier_errors);
}

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", auo->model->name);
}
static DEVICE_ATTR_RO(model);

static ssize_t late_video_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&auo->sequence.times_video_was_late));
}
static DEVICE_ATTR_RO(late_video);

static ssize_t late_vdd_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&auo->sequence.times_vdd_was_late) +
				       atomic_read(&auo->vdd.times_stayed_up));
}
static DEVICE_ATTR_RO(late_vdd);

static ssize_t vdd_failures_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&auo->vdd.times_failed) +
				       atomic_read(&auo->vdd.times_cut_short));
}
static DEVICE_ATTR_RO(vdd_failures);

static ssize_t supplier_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&auo->extras->supplier_errors));
}
static DEVICE_ATTR_RO(supplier_errors);

static ssize_t illegal_modes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds *auo = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&auo->extras->running_mode.times_illegal));
}
static DEVICE_ATTR_RO(illegal_modes);

static struct attribute *auo_lvds_sysfs_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_late_video.attr,
	&dev_attr_late_vdd.attr,
	&dev_attr_vdd_failures.attr,
	&dev_attr_supplier_errors.attr,
	&dev_attr_illegal_modes.attr,
	NULL
};

static const struct attribute_group auo_lvds_sysfs_group = {
	.attrs = auo_lvds_sysfs_attrs,
};

const struct attribute_group *auo_lvds_sysfs_groups[] = {
	&auo_lvds_sysfs_group,
	NULL
};
