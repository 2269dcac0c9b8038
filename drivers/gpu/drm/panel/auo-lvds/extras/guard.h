/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the panel alive for the devices that point at it. */

#ifndef AUO_LVDS_GUARD_H
#define AUO_LVDS_GUARD_H

#include <linux/atomic.h>
#include <linux/notifier.h>

struct auo_lvds_transmitter;
struct device;
struct device_node;
struct drm_device;
struct platform_driver;

/**
 * struct auo_lvds_guard - the panel's references to this module
 * @dev: the panel's device
 * @pinned: 1 while there is one for the panel being prepared
 * @transmitter: the node of a transmitter that must not be unbound, or NULL
 * @notifier: tells when that gets and loses its driver
 * @held_for_transmitter: 1 while there is one for that driver
 */
struct auo_lvds_guard {
	struct device *dev;
	atomic_t pinned;
	const struct device_node *transmitter;
	struct notifier_block notifier;
	atomic_t held_for_transmitter;
};

/*
 * For insmod. Returns when the panels have probed, and the devices that were waiting
 * for them, so that a controller can stop the next rmmod. It waits for no other device.
 */
int auo_lvds_guard_register(struct platform_driver *driver);

/* For rmmod. It first waits for every probe, as any device's may be the one that finds a panel. */
void auo_lvds_guard_unregister(struct platform_driver *driver);

/* Sets up a zeroed guard. */
void auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *dev);

/* Makes rmmod fail while @transmitter has a driver, if that driver must stay bound. */
int auo_lvds_guard_watch(struct auo_lvds_guard *guard,
			 const struct auo_lvds_transmitter *transmitter);

/*
 * Makes rmmod fail until the module is unpinned, as it would cut VDD under the
 * video. Returns -ENODEV if rmmod has begun. Either call may be repeated.
 */
int auo_lvds_guard_pin_module(struct auo_lvds_guard *guard);
void auo_lvds_guard_unpin_module(struct auo_lvds_guard *guard);

static inline bool auo_lvds_guard_is_pinned(const struct auo_lvds_guard *guard)
{
	return atomic_read(&guard->pinned);
}

/*
 * Makes rmmod fail while @drm exists. Also has its controller suspend, shut down
 * and unbind before the panel and the panel's suppliers. May be repeated.
 * Returns false if @drm does not hold the module, as when rmmod has begun.
 */
bool auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm);

/* The same for the DRM device that the panel's bridge is attached to, if there is one. */
void auo_lvds_guard_add_bridge_user(struct auo_lvds_guard *guard);

/* For removal: unbinds the controller and the transmitters. They bind again when we do. */
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard);

#endif
