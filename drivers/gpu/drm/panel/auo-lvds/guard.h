/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the panel alive, and in order, for those who point at it. */

#ifndef AUO_LVDS_GUARD_H
#define AUO_LVDS_GUARD_H

#include <linux/atomic.h>

struct device;
struct drm_device;

/**
 * struct auo_lvds_guard - the panel's hold on this module
 * @dev: the panel's device
 * @held: there is a reference for as long as the panel is prepared
 */
struct auo_lvds_guard {
	struct device *dev;
	atomic_t held;
};

#define AUO_LVDS_GUARD(device) ((struct auo_lvds_guard){ .dev = (device) })

bool auo_lvds_guard_hold(struct auo_lvds_guard *guard);
void auo_lvds_guard_release(struct auo_lvds_guard *guard);
void auo_lvds_guard_add_user(struct auo_lvds_guard *guard, struct drm_device *drm);
void auo_lvds_guard_unbind_users(struct auo_lvds_guard *guard);

#endif
