// SPDX-License-Identifier: GPL-2.0-only
/*
 * Nothing tells a panel that its connector has gone, and a reference to the
 * connector does not keep its memory. So hold the connector's sysfs device: DRM
 * unregisters that before it frees the connector.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>

#include "connectors.h"

void auo_lvds_connectors_add(struct auo_lvds_connectors *connectors,
			     struct drm_connector *connector)
{
	struct device *kdev = get_device(connector->kdev);
	struct device *replaced;

	/* It is not registered yet, and is probed again by the first client after that. */
	if (!kdev)
		return;

	guard(mutex)(&connectors->lock);

	replaced = xa_store(&connectors->kdevs, connector->index, kdev, GFP_KERNEL);
	put_device(xa_is_err(replaced) ? kdev : replaced);
}

struct drm_connector *auo_lvds_connectors_active(struct auo_lvds_connectors *connectors)
{
	struct drm_connector *connector;
	unsigned long index;
	struct device *kdev;

	guard(mutex)(&connectors->lock);

	xa_for_each(&connectors->kdevs, index, kdev) {
		if (!device_is_registered(kdev))
			continue;

		connector = dev_get_drvdata(kdev);
		if (connector->state && connector->state->crtc &&
		    connector->state->crtc->state->active)
			return connector;
	}

	return NULL;
}

static void auo_lvds_connectors_put(void *data)
{
	struct auo_lvds_connectors *connectors = data;
	unsigned long index;
	struct device *kdev;

	xa_for_each(&connectors->kdevs, index, kdev)
		put_device(kdev);
	xa_destroy(&connectors->kdevs);
}

int auo_lvds_connectors_init(struct auo_lvds_connectors *connectors, struct device *dev)
{
	mutex_init(&connectors->lock);
	xa_init(&connectors->kdevs);

	return devm_add_action_or_reset(dev, auo_lvds_connectors_put, connectors);
}
