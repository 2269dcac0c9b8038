/* SPDX-License-Identifier: GPL-2.0-only */
/* The way from the panel to the state of the commit that is enabling it. */

#ifndef AUO_LVDS_CONNECTORS_H
#define AUO_LVDS_CONNECTORS_H

#include <linux/mutex.h>
#include <linux/xarray.h>

struct device;
struct drm_connector;

/**
 * struct auo_lvds_connectors - those that have asked for our modes
 * @lock: protects @kdevs
 * @kdevs: the sysfs device of each, with a reference, by the connector's index
 */
struct auo_lvds_connectors {
	struct mutex lock;	/* a connector may be probed during a non-blocking commit */
	struct xarray kdevs;
};

/* Sets up zeroed @connectors. They are let go when @dev is unbound. */
int auo_lvds_connectors_init(struct auo_lvds_connectors *connectors, struct device *dev);

/* For .get_modes, the only hook that is told a connector. */
void auo_lvds_connectors_add(struct auo_lvds_connectors *connectors,
			     struct drm_connector *connector);

/*
 * For .enable: the one that the video comes through, or NULL. Its state needs no
 * lock inside a commit, as the next one waits for this one before it replaces it.
 */
struct drm_connector *auo_lvds_connectors_active(struct auo_lvds_connectors *connectors);

#endif
