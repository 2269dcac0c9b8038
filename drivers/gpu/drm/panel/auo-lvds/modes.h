/* SPDX-License-Identifier: GPL-2.0-only */
/* What the connector is told: the modes, and the format of the bus. */

#ifndef AUO_LVDS_MODES_H
#define AUO_LVDS_MODES_H

#include <video/videomode.h>

#include "model.h"

struct device;
struct drm_connector;
struct drm_edid;
struct seq_file;

/**
 * struct auo_lvds_modes - where the modes come from
 * @model: the fitted model
 * @edid: its EDID, or NULL
 * @override: the board's legal panel-timing; has no clock if there is none
 * @bus_format: MEDIA_BUS_FMT_*
 */
struct auo_lvds_modes {
	const struct auo_lvds_model *model;
	const struct drm_edid *edid;
	struct videomode override;
	u32 bus_format;
};

void auo_lvds_modes_init(struct auo_lvds_modes *modes, struct device *dev,
			 const struct auo_lvds_model *model, const struct drm_edid *edid,
			 u32 bus_format);
int auo_lvds_modes_add(const struct auo_lvds_modes *modes, struct drm_connector *connector);
void auo_lvds_modes_show(const struct auo_lvds_modes *modes, struct seq_file *m);

#endif
