/* SPDX-License-Identifier: GPL-2.0-only */
/* The mode that the panel really gets, which need not be one that it offered. */

#ifndef AUO_LVDS_RUNNING_MODE_H
#define AUO_LVDS_RUNNING_MODE_H

#include <linux/atomic.h>
#include <linux/mutex.h>

#include <drm/drm_modes.h>

#include "../model.h"

#define AUO_LVDS_NUM_WARNED_MODES 8

struct device;
struct drm_connector;

/**
 * struct auo_lvds_running_mode - the mode of the video
 * @dev: the panel's device
 * @model: the fitted model
 * @times_illegal: how often the panel was enabled in a mode that is not legal
 * @lock: protects the fields below
 * @is_known: the panel is enabled, and a connector told its mode
 * @mode: that mode, as the controller and the bridges adjusted it
 * @warned: the last illegal modes that were logged, as a ring
 * @next_warned: the place in @warned that is used next
 */
struct auo_lvds_running_mode {
	struct device *dev;
	const struct auo_lvds_model *model;
	atomic_t times_illegal;
	struct mutex lock;	/* the status file reads them */
	bool is_known;
	struct drm_display_mode mode;
	struct drm_display_mode warned[AUO_LVDS_NUM_WARNED_MODES];
	unsigned int next_warned;
};

/* Sets up a zeroed @running. */
void auo_lvds_running_mode_init(struct auo_lvds_running_mode *running, struct device *dev,
				const struct auo_lvds_model *model);

/* For .enable: reads the mode of @connector, if any, and warns once of each that is not legal. */
void auo_lvds_running_mode_check(struct auo_lvds_running_mode *running,
				 const struct drm_connector *connector);

/* For .disable. */
void auo_lvds_running_mode_forget(struct auo_lvds_running_mode *running);

/* As auo_lvds_timing_is_legal(). */
bool auo_lvds_mode_is_legal(const struct auo_lvds_model *model, const struct drm_display_mode *mode,
			    char *reason);

#endif
