/* SPDX-License-Identifier: GPL-2.0-only */
/* The mode that the panel really gets, which need not be one that it offered. */

#ifndef AUO_LVDS_RUNNING_MODE_H
#define AUO_LVDS_RUNNING_MODE_H

#include <linux/mutex.h>
#include <linux/xarray.h>

#include <drm/drm_modes.h>

#include "model.h"

#define AUO_LVDS_NUM_WARNED_MODES 8

struct device;
struct drm_connector;

/**
 * struct auo_lvds_running_mode - the mode of the video, and the way to it
 * @dev: the panel's device
 * @model: the fitted model
 * @lock: protects the fields below
 * @connectors: the sysfs device of each connector that has asked for our modes,
 *	with a reference, by the connector's index
 * @is_known: the panel is enabled, and one of @connectors told its mode
 * @mode: that mode, as the controller and the bridges adjusted it
 * @warned: the last illegal modes that were logged, as a ring
 * @next_warned: the place in @warned that is used next
 */
struct auo_lvds_running_mode {
	struct device *dev;
	const struct auo_lvds_model *model;
	struct mutex lock;	/* a connector may be probed during a non-blocking commit */
	struct xarray connectors;
	bool is_known;
	struct drm_display_mode mode;
	struct drm_display_mode warned[AUO_LVDS_NUM_WARNED_MODES];
	unsigned int next_warned;
};

/* Sets up a zeroed @running. The connectors are let go when @dev is unbound. */
int auo_lvds_running_mode_init(struct auo_lvds_running_mode *running, struct device *dev,
			       const struct auo_lvds_model *model);

/* For .get_modes, the only hook that is told a connector. */
void auo_lvds_running_mode_add_connector(struct auo_lvds_running_mode *running,
					 struct drm_connector *connector);

/* For .enable: reads the mode, and warns once of each that is not legal. */
void auo_lvds_running_mode_check(struct auo_lvds_running_mode *running);

/* For .disable. */
void auo_lvds_running_mode_forget(struct auo_lvds_running_mode *running);

#endif
