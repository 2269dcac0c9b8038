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
#include <linux/platform_device.h>
#include <linux/xarray.h>

#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "guard.h"
#include "transmitter.h"

/* From the panel to the controller: an encoder, two chips, a DSI host, and one to spare. */
#define AUO_LVDS_MAX_STAGES 6

/* The DRM devices that hold a reference to this module, indexed by their address. */
static DEFINE_XARRAY(auo_lvds_guard_users);

void auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *dev)
{
	guard->dev = dev;
}

/* Keeps one reference in @held, however often it is called. Returns false if rmmod has begun. */
static bool auo_lvds_guard_hold(atomic_t *held)
{
	if (!try_module_get(THIS_MODULE))
		return false;

	if (atomic_xchg(held, 1))
		module_put(THIS_MODULE);

	return true;
}

static void auo_lvds_guard_let_go(atomic_t *held)
{
	if (atomic_xchg(held, 0))
		module_put(THIS_MODULE);
}

int auo_lvds_guard_pin_module(struct auo_lvds_guard *guard)
{
	return auo_lvds_guard_hold(&guard->pinned) ? 0 : -ENODEV;
}

void auo_lvds_guard_unpin_module(struct auo_lvds_guard *guard)
{
	auo_lvds_guard_let_go(&guard->pinned);
}

static int auo_lvds_guard_notify(struct notifier_block *notifier, unsigned long event, void *dev)
{
	struct auo_lvds_guard *guard = container_of(notifier, struct auo_lvds_guard, notifier);

	if (dev_of_node(dev) != guard->transmitter)
		return NOTIFY_DONE;

	/* At the probe's end too, as it may have begun before we listened. */
	if (event == BUS_NOTIFY_BIND_DRIVER || event == BUS_NOTIFY_BOUND_DRIVER)
		auo_lvds_guard_hold(&guard->held_for_transmitter);
	else if (event == BUS_NOTIFY_DRIVER_NOT_BOUND || event == BUS_NOTIFY_UNBOUND_DRIVER)
		auo_lvds_guard_let_go(&guard->held_for_transmitter);

	return NOTIFY_OK;
}

static void auo_lvds_guard_unwatch(void *data)
{
	struct auo_lvds_guard *guard = data;

	bus_unregister_notifier(&platform_bus_type, &guard->notifier);
	auo_lvds_guard_let_go(&guard->held_for_transmitter);
}

int auo_lvds_guard_watch(struct auo_lvds_guard *guard,
			 const struct auo_lvds_transmitter *transmitter)
{
	int ret;

	if (!transmitter->must_stay_bound)
		return 0;

	guard->transmitter = transmitter->node;
	guard->notifier.notifier_call = auo_lvds_guard_notify;
	ret = bus_register_notifier(&platform_bus_type, &guard->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(guard->dev, auo_lvds_guard_unwatch, guard);
}

static void auo_lvds_guard_drop_user(struct drm_device *drm, void *unused)
{
	xa_erase(&auo_lvds_guard_users, (unsigned long)drm);
	module_put(THIS_MODULE);
}

bool auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm)
{
	int ret;

	/* If rmmod has begun, auo_lvds_guard_unbind_users() deals with the controller. */
	if (!try_module_get(THIS_MODULE))
		return false;

	if (!device_link_add(drm->dev, guard->dev, DL_FLAG_AUTOREMOVE_CONSUMER))
		dev_dbg(guard->dev, "cannot link to the controller, %s\n", dev_name(drm->dev));

	/* This gives -EBUSY if @drm has its reference already. */
	ret = xa_insert(&auo_lvds_guard_users, (unsigned long)drm, drm, GFP_KERNEL);
	if (ret) {
		module_put(THIS_MODULE);
		return ret == -EBUSY;
	}

	ret = drmm_add_action_or_reset(drm, auo_lvds_guard_drop_user, NULL);
	if (ret)
		dev_warn(guard->dev, "cannot keep the module loaded for the controller\n");

	return !ret;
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
	struct device_node *np = auo_lvds_remote_device_node(endpoint);
	struct device *dev;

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

/* Probes @consumer now, or waits for its probe. With no panel, it is deferred. */
static void auo_lvds_guard_probe(struct device *panel, struct device *consumer)
{
	int ret = device_attach(consumer);

	if (ret < 0 && ret != -EPROBE_DEFER)
		dev_dbg(panel, "cannot probe %s\n", dev_name(consumer));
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
			auo_lvds_guard_probe(guard->dev, transmitter);
		put_device(transmitter);
	}

	if (unbound_controller)
		auo_lvds_guard_probe(guard->dev, controller);
	put_device(controller);
}

#ifdef MODULE
/* From the transmitter to the controller, as each waits for the one before. */
static int auo_lvds_guard_probe_users(struct device *panel, void *unused)
{
	struct device_node *np = of_node_get(panel->of_node);
	unsigned int stage;

	for (stage = 0; np && stage < AUO_LVDS_MAX_STAGES; stage++) {
		struct device_node *feeder = auo_lvds_feeder_node(np);
		struct device *user = feeder ? get_dev_from_fwnode(of_fwnode_handle(feeder)) : NULL;

		if (user)
			auo_lvds_guard_probe(panel, user);
		put_device(user);

		of_node_put(np);
		np = feeder;
	}
	of_node_put(np);

	return 0;
}

/* Not wait_for_device_probe(), nor the module loader's own wait: both are for every device. */
int auo_lvds_guard_register(struct platform_driver *driver)
{
	enum probe_type later = driver->driver.probe_type;
	int ret;

	THIS_MODULE->async_probe_requested = true;

	driver->driver.probe_type = PROBE_FORCE_SYNCHRONOUS;
	ret = platform_driver_register(driver);
	driver->driver.probe_type = later;
	if (ret)
		return ret;

	return driver_for_each_device(&driver->driver, NULL, NULL, auo_lvds_guard_probe_users);
}
#else
/* Built in, there is no insmod whose caller expects a display when it returns. */
int auo_lvds_guard_register(struct platform_driver *driver)
{
	return platform_driver_register(driver);
}
#endif

void auo_lvds_guard_unregister(struct platform_driver *driver)
{
	/* A probe of our own may be asynchronous, and its end sets off the deferred ones. */
	async_synchronize_full();
	wait_for_device_probe();
	platform_driver_unregister(driver);
}
