/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The out-of-tree module works around gaps that, in a kernel, are for DRM to
 * close. That code is in extras/, and is reached through this table alone.
 */

#ifndef AUO_LVDS_EXTRAS_H
#define AUO_LVDS_EXTRAS_H

#include "timeline.h"

struct auo_lvds;
struct device;
struct drm_connector;
struct platform_driver;
struct pwm_device;

/**
 * struct auo_lvds_hooks - where the extras join in. In a kernel tree, all are NULL.
 * @register_driver: in place of platform_driver_register()
 * @unregister_driver: in place of platform_driver_unregister()
 * @probe: first in the probe
 * @read_model: the model that the node itself describes; NULL if it is no such
 *	node; or an ERR_PTR()
 * @adopt_pwm: the PWM is taken over. Returns true if it has to be disabled to be off.
 * @add: last in the probe, before DRM can find the panel
 * @remove: once DRM can no longer find it, while its hooks still work
 * @connect: a connector uses the panel. It is NULL while it is being made. This
 *	is called without the hooks' lock.
 * @prepare: in place of the panel's hook
 * @enable: the same
 * @disable: the same
 * @unprepare: the same
 * @quiesce: first in a suspend or a shutdown
 * @step: a step is about to be recorded. This may run in a regulator's notifier.
 * @supplier_failed: a supplier of the panel could not be switched, or read
 */
struct auo_lvds_hooks {
	int (*register_driver)(struct platform_driver *driver);
	void (*unregister_driver)(struct platform_driver *driver);
	int (*probe)(struct auo_lvds *auo);
	const struct auo_lvds_model *(*read_model)(struct device *dev);
	bool (*adopt_pwm)(struct device *dev, struct pwm_device *pwm);
	int (*add)(struct auo_lvds *auo);
	void (*remove)(struct auo_lvds *auo);
	void (*connect)(struct auo_lvds *auo, struct drm_connector *connector);
	int (*prepare)(struct auo_lvds *auo);
	int (*enable)(struct auo_lvds *auo);
	void (*disable)(struct auo_lvds *auo);
	void (*unprepare)(struct auo_lvds *auo);
	void (*quiesce)(struct auo_lvds *auo);
	void (*step)(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at);
	void (*supplier_failed)(struct device *dev);
};

#ifdef AUO_LVDS_OUT_OF_TREE
#define AUO_LVDS_DESCRIBED "panel-lvds-sequenced"

extern const struct auo_lvds_hooks auo_lvds_extras;
#else
static const struct auo_lvds_hooks auo_lvds_extras;
#endif

static inline void auo_lvds_supplier_failed(struct device *dev)
{
	if (auo_lvds_extras.supplier_failed)
		auo_lvds_extras.supplier_failed(dev);
}

#endif
