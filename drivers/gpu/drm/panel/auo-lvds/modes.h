/* SPDX-License-Identifier: GPL-2.0-only */
/* Which timings a model takes, and which modes the connector is offered. */

#ifndef AUO_LVDS_MODES_H
#define AUO_LVDS_MODES_H

#include <video/display_timing.h>
#include <video/videomode.h>

#include "model.h"

#define AUO_LVDS_TIMING_REASON_SIZE 160

struct device;
struct drm_connector;
struct drm_edid;

/**
 * struct auo_lvds_modes - where the modes come from. Nothing changes after probe.
 * @model: the fitted model
 * @drm_edid: its EDID, or NULL if there is none that is of this model
 * @bus_format: MEDIA_BUS_FMT_*
 * @has_override: the node has a legal timing, which is then the only mode
 * @override: that timing
 */
struct auo_lvds_modes {
	const struct auo_lvds_model *model;
	const struct drm_edid *drm_edid;
	u32 bus_format;
	bool has_override;
	struct videomode override;
};

/* Sets up zeroed @modes. A timing in @dev's node that is not legal is logged, and ignored. */
void auo_lvds_modes_init(struct auo_lvds_modes *modes, struct device *dev,
			 const struct auo_lvds_model *model, const struct drm_edid *drm_edid,
			 u32 bus_format);

/*
 * For .get_modes: adds each legal mode once, the preferred one first, and fills
 * in the display info. Returns how many it added, or a negative error.
 */
int auo_lvds_modes_add(const struct auo_lvds_modes *modes, struct drm_connector *connector);

/* For .get_timings: the datasheet's ranges, with the preferred mode as the typical values. */
void auo_lvds_timing_ranges(const struct auo_lvds_model *model, struct display_timing *timing);

/* If @vm is not legal for @model, @reason says why; it has AUO_LVDS_TIMING_REASON_SIZE bytes. */
bool auo_lvds_timing_is_legal(const struct auo_lvds_model *model, const struct videomode *vm,
			      char *reason);

#if IS_ENABLED(CONFIG_KUNIT)
bool auo_lvds_timing_looks_halved(const struct auo_lvds_model *model, const struct videomode *vm);
#endif

#endif
