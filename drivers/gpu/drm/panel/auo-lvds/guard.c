// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM devices and transmitters keep pointers to a panel, and nothing in the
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

/* Unloading would cut VDD under the video that follows. Fails if that has begun. */
bool auo_lvds_guard_hold(struct auo_lvds_guard *guard)
{
	if (!try_module_get(THIS_MODULE))
		return false;

	if (atomic_xchg(&guard->held, 1))
		module_put(THIS_MODULE);

	return true;
}

void auo_lvds_guard_release(struct auo_lvds_guard *guard)
{
	if (atomic_xchg(&guard->held, 0))
		module_put(THIS_MODULE);
}

/* The DRM devices that hold a reference to this module, indexed by address. */
static DEFINE_XARRAY(users);

static void drop_user(struct drm_device *drm, void *unused)
{
	xa_erase(&users, (unsigned long)drm);
	module_put(THIS_MODULE);
}

/* The DRM device that our panel bridge is attached to, or NULL. */
static struct drm_device *attached_drm(struct auo_lvds_guard *guard)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(guard->dev->of_node);
	struct drm_device *drm = bridge ? bridge->dev : NULL;

	drm_bridge_put(bridge);

	return drm;
}

/*
 * The link has the controller stop its video before we and our suppliers
 * suspend, shut down or unbind. The reference makes rmmod fail. A hook that gets
 * no connector passes no @drm.
 */
void auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm)
{
	drm = drm ?: attached_drm(guard);
	if (!drm)
		return;

	if (!device_link_add(drm->dev, guard->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_dbg(guard->dev, "cannot link to the controller, %s\n", dev_name(drm->dev));

	if (!try_module_get(THIS_MODULE))
		return;

	if (xa_insert(&users, (unsigned long)drm, drm, GFP_KERNEL))
		module_put(THIS_MODULE);
	else if (drmm_add_action_or_reset(drm, drop_user, NULL))
		dev_warn(guard->dev, "cannot keep the module loaded for the controller\n");
}

static struct device *get_transmitter(struct device_node *endpoint)
{
	struct device_node *np = of_graph_get_remote_port_parent(endpoint);
	struct device *dev;

	/* An i.MX LDB's ports belong to a channel node, which is no device. */
	if (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	dev = np ? get_dev_from_fwnode(of_fwnode_handle(np)) : NULL;
	of_node_put(np);

	return dev;
}

/* The link binds @consumer again when we are back, and is refused if we depend on it. */
static void unbind_and_put(struct auo_lvds_guard *guard, struct device *consumer)
{
	if (consumer && READ_ONCE(consumer->driver) &&
	    device_link_add(consumer, guard->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		device_release_driver(consumer);
	put_device(consumer);
}

/* The panel bridge and its connector are freed along with us, so their holders go first. */
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = attached_drm(guard);
	struct device_node *endpoint;

	/* A controller that has called none of our hooks yet holds no reference. */
	if (drm)
		unbind_and_put(guard, get_device(drm->dev));

	for_each_endpoint_of_node(guard->dev->of_node, endpoint)
		unbind_and_put(guard, get_transmitter(endpoint));

	auo_lvds_guard_release(guard);
}
