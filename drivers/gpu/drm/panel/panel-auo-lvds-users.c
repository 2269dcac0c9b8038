// SPDX-License-Identifier: GPL-2.0-only
/*
 * Outliving those who point at the panel.
 *
 * DRM devices and transmitters keep pointers to a panel, and nothing in the
 * core stops it from going away under them, or from suspending before them.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/xarray.h>

#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "panel-auo-lvds.h"

/* The DRM devices that hold a reference to this module, indexed by address. */
static DEFINE_XARRAY(users);

static void drop_user(struct drm_device *drm, void *unused)
{
	xa_erase(&users, (unsigned long)drm);
	module_put(THIS_MODULE);
}

/*
 * The link has the controller stop its video before we and our suppliers
 * suspend, shut down or unbind. The reference makes rmmod fail.
 */
void auo_lvds_add_user(struct auo_lvds *auo, struct drm_device *drm)
{
	if (!device_link_add(drm->dev, auo->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_dbg(auo->dev, "cannot link to the controller, %s\n", dev_name(drm->dev));

	if (!try_module_get(THIS_MODULE))
		return;

	if (xa_insert(&users, (unsigned long)drm, drm, GFP_KERNEL))
		module_put(THIS_MODULE);
	else if (drmm_add_action_or_reset(drm, drop_user, NULL))
		dev_warn(auo->dev, "cannot keep the module loaded for the controller\n");
}

/* The DRM device that our panel bridge is attached to, or NULL. */
static struct drm_device *attached_drm(struct auo_lvds *auo)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(auo->dev->of_node);
	struct drm_device *drm;

	if (!bridge)
		return NULL;

	drm = bridge->dev;
	drm_bridge_put(bridge);

	return drm;
}

/* For hooks that get no connector. */
void auo_lvds_add_bridge_user(struct auo_lvds *auo)
{
	struct drm_device *drm = attached_drm(auo);

	if (drm)
		auo_lvds_add_user(auo, drm);
}

static struct device *get_transmitter(struct device_node *endpoint)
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

/* The link binds @consumer again when we are back, and is refused if we depend on it. */
static void unbind_consumer(struct auo_lvds *auo, struct device *consumer)
{
	if (consumer && READ_ONCE(consumer->driver) &&
	    device_link_add(consumer, auo->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		device_release_driver(consumer);
}

/* The panel bridge and its connector are freed along with us, so their holders go first. */
void auo_lvds_unbind_consumers(struct auo_lvds *auo)
{
	struct drm_device *drm = attached_drm(auo);
	struct device_node *endpoint;

	/* A controller that has called none of our hooks yet holds no reference. */
	if (drm) {
		struct device *controller = get_device(drm->dev);

		unbind_consumer(auo, controller);
		put_device(controller);
	}

	for_each_endpoint_of_node(auo->dev->of_node, endpoint) {
		struct device *transmitter = get_transmitter(endpoint);

		unbind_consumer(auo, transmitter);
		put_device(transmitter);
	}
}
