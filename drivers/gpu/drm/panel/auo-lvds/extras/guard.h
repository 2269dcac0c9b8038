/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the panel alive for the devices that point at it. */

#ifndef AUO_LVDS_GUARD_H
#define AUO_LVDS_GUARD_H

#include <linux/atomic.h>

struct device;
struct drm_device;

/**
 * struct auo_lvds_guard - the panel's reference to this module
 * @dev: the panel's device
 * @pinned: 1 while there is such a reference, which is while the panel is prepared
 */
struct auo_lvds_guard {
	struct device *dev;
	atomic_t pinned;
};

void auo_lvds_guard_init(struct auo_lvds_guard *guard, struct device *dev);

/*
 * Returns when no device is in the middle of finding a panel. Last in insmod, it
 * lets a controller that waited for one stop the next rmmod; first in rmmod, it
 * keeps the panel for one that was too late for that.
 */
void auo_lvds_guard_wait_for_users(void);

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
 */
void auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm);

/* The same for the DRM device that the panel's bridge is attached to, if there is one. */
void auo_lvds_guard_add_bridge_user(struct auo_lvds_guard *guard);

/* For removal: unbinds the controller and the transmitters. They bind again when we do. */
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard);

#endif
