// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM devices and transmitters keep pointers to a panel, and nothing in the DRM
 * core stops it from going away under them, or from suspending before them.
 * Module references, device links and forced unbinds fill that gap.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/xarray.h>

#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "guard.h"

/* The DRM devices that hold a reference to this module, indexed by their address. */
static DEFINE_XARRAY(auo_lvds_guard_users);

void auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *dev)
{
	guard->dev = dev;
	atomic_set(&guard->pinned, 0);
}

int auo_lvds_guard_pin_module(struct auo_lvds_guard *guard)
{
	if (!try_module_get(THIS_MODULE))
		return -ENODEV;

	/* Keep one reference, however often prepare is called. */
	if (atomic_xchg(&guard->pinned, 1))
		module_put(THIS_MODULE);

	return 0;
}

void auo_lvds_guard_unpin_module(struct auo_lvds_guard *guard)
{
	if (atomic_xchg(&guard->pinned, 0))
		module_put(THIS_MODULE);
}

static void auo_lvds_guard_drop_user(struct drm_device *drm, void *unused)
{
	xa_erase(&auo_lvds_guard_users, (unsigned long)drm);
	module_put(THIS_MODULE);
}

void auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm)
{
	if (!device_link_add(drm->dev, guard->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_dbg(guard->dev, "cannot link to the controller, %s\n", dev_name(drm->dev));

	if (!try_module_get(THIS_MODULE))
		return;

	/* This fails if @drm has its reference already. */
	if (xa_insert(&auo_lvds_guard_users, (unsigned long)drm, drm, GFP_KERNEL)) {
		module_put(THIS_MODULE);
		return;
	}

	if (drmm_add_action_or_reset(drm, auo_lvds_guard_drop_user, NULL))
		dev_warn(guard->dev, "cannot keep the module loaded for the controller\n");
}

/* The DRM device that the panel's bridge is attached to, or NULL. */
static struct drm_device *auo_lvds_guard_attached_drm(struct auo_lvds_guard *guard)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(guard->dev->of_node);
	struct drm_device *drm;

	if (!bridge)
		return NULL;

	drm = bridge->dev;
	drm_bridge_put(bridge);

	return drm;
}

void auo_lvds_guard_add_bridge_user(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_guard_attached_drm(guard);

	if (drm)
		auo_lvds_guard_add_user(guard, drm);
}

/* The device at the other end of @endpoint, with a reference; or NULL. */
static struct device *auo_lvds_guard_get_transmitter(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_port_parent(endpoint);
	struct device *dev;

	/* An i.MX LDB's ports belong to a channel node, which is no device. */
	if (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);
	if (!np)
		return NULL;

	dev = get_dev_from_fwnode(of_fwnode_handle(np));
	of_node_put(np);

	return dev;
}

static void auo_lvds_guard_unbind(struct auo_lvds_guard *guard, struct device *consumer)
{
	if (!READ_ONCE(consumer->driver))
		return;

	/*
	 * The link has the driver core probe @consumer again when the panel is
	 * back. It is refused if the panel depends on @consumer, which then stays.
	 */
	if (device_link_add(consumer, guard->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		device_release_driver(consumer);
}

/* The panel's bridge and its connector are freed along with us, so their holders go first. */
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_guard_attached_drm(guard);
	struct device_node *endpoint;
	struct device *consumer;

	/* A controller that has called none of our hooks has not stopped the rmmod. */
	if (drm) {
		consumer = get_device(drm->dev);
		auo_lvds_guard_unbind(guard, consumer);
		put_device(consumer);
	}

	for_each_endpoint_of_node(guard->dev->of_node, endpoint) {
		consumer = auo_lvds_guard_get_transmitter(endpoint);
		if (!consumer)
			continue;

		auo_lvds_guard_unbind(guard, consumer);
		put_device(consumer);
	}

	auo_lvds_guard_unpin_module(guard);
}
