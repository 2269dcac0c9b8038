// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM devices and transmitters keep pointers to a panel, and nothing in the DRM
 * core stops it from going away under them, or from suspending before them.
 * Module references, device links and forced unbinds fill that gap.
 */

#include <linux/async.h>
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

void auo_lvds_guard_wait_for_users(void)
{
	/* Our own probe is asynchronous, and its end sets off the deferred ones. */
	async_synchronize_full();
	wait_for_device_probe();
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
	/* If rmmod has begun, auo_lvds_guard_unbind_users() deals with the controller. */
	if (!try_module_get(THIS_MODULE))
		return;

	if (!device_link_add(drm->dev, guard->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_dbg(guard->dev, "cannot link to the controller, %s\n", dev_name(drm->dev));

	/* This fails if @drm has its reference already. */
	if (xa_insert(&auo_lvds_guard_users, (unsigned long)drm, drm, GFP_KERNEL)) {
		module_put(THIS_MODULE);
		return;
	}

	if (drmm_add_action_or_reset(drm, auo_lvds_guard_drop_user, NULL))
		dev_warn(guard->dev, "cannot keep the module loaded for the controller\n");
}

/* The DRM device that the first bridge of the node @np is attached to, or NULL. */
static struct drm_device *auo_lvds_guard_drm_of_bridge(struct device_node *np)
{
	struct drm_bridge *bridge = np ? of_drm_find_and_get_bridge(np) : NULL;
	struct drm_device *drm;

	if (!bridge)
		return NULL;

	drm = bridge->dev;
	drm_bridge_put(bridge);

	return drm;
}

/* The DRM device that drives the panel, or NULL. */
static struct drm_device *auo_lvds_guard_attached_drm(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_guard_drm_of_bridge(guard->dev->of_node);
	struct device_node *endpoint;

	/*
	 * A companion transmitter makes a panel bridge too, which is never attached,
	 * and hides the other if it is the older. So ask the transmitters as well.
	 */
	for_each_endpoint_of_node(guard->dev->of_node, endpoint) {
		struct device_node *transmitter = of_graph_get_remote_port_parent(endpoint);

		if (!drm)
			drm = auo_lvds_guard_drm_of_bridge(transmitter);
		of_node_put(transmitter);
	}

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

/* Returns false if @consumer had no driver, or has to keep it as the panel depends on it. */
static bool auo_lvds_guard_unbind(struct auo_lvds_guard *guard, struct device *consumer)
{
	struct device_link *link;

	if (!consumer || !READ_ONCE(consumer->driver))
		return false;

	/* Only a test for that dependency. A link that stayed would upset the next unbinding. */
	link = device_link_add(consumer, guard->dev, DL_FLAG_STATELESS);
	if (!link)
		return false;
	device_link_del(link);

	device_release_driver(consumer);

	return true;
}

/* This probe finds no panel, and so is deferred until there is one again. */
static void auo_lvds_guard_probe_again(struct auo_lvds_guard *guard, struct device *consumer)
{
	int ret = device_attach(consumer);

	if (ret < 0 && ret != -EPROBE_DEFER)
		dev_dbg(guard->dev, "cannot probe %s again\n", dev_name(consumer));
}

/* The panel's bridge and its connector are freed along with us, so their holders go first. */
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard)
{
	struct drm_device *drm = auo_lvds_guard_attached_drm(guard);
	struct device *controller = drm ? get_device(drm->dev) : NULL;
	struct device_node *endpoint;
	bool unbound_controller;

	/* A controller that has called none of our hooks has not stopped the rmmod. */
	unbound_controller = auo_lvds_guard_unbind(guard, controller);

	for_each_endpoint_of_node(guard->dev->of_node, endpoint) {
		struct device *transmitter = auo_lvds_guard_get_transmitter(endpoint);

		if (auo_lvds_guard_unbind(guard, transmitter))
			auo_lvds_guard_probe_again(guard, transmitter);
		put_device(transmitter);
	}

	if (unbound_controller)
		auo_lvds_guard_probe_again(guard, controller);
	put_device(controller);
}
