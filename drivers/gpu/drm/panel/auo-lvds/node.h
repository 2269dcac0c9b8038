/* SPDX-License-Identifier: GPL-2.0-only */
/* What the device tree node says of the panel itself. Each part gets its own suppliers. */

#ifndef AUO_LVDS_NODE_H
#define AUO_LVDS_NODE_H

#include <drm/drm_connector.h>

#include "backlight.h"
#include "levels.h"
#include "model.h"

/**
 * struct auo_lvds_node - the node's properties. Nothing changes after probe.
 * @model: the model that it names, or NULL if the EDID is to tell
 * @candidates: the models that may be fitted, and then NULL
 * @model_alone: what @candidates points at if only @model may be
 * @strictest: delays and PWM limits that suit all of @candidates; no other field is set
 * @strictest_delays: what its delays point at
 * @wiring: what switches the backlight
 * @levels: that backlight's
 * @led_property: a property that it has for a pin of the LED models, or NULL
 * @has_ddc: it names the bus of the panel's EEPROM
 * @bus_format: MEDIA_BUS_FMT_* from data-mapping, or 0 for the model's own
 * @orientation: from rotation
 */
struct auo_lvds_node {
	const struct auo_lvds_model *model;
	const struct auo_lvds_model * const *candidates;
	const struct auo_lvds_model *model_alone[2];
	struct auo_lvds_model strictest;
	struct auo_lvds_delay strictest_delays[AUO_LVDS_NUM_INTERVALS];
	enum auo_lvds_backlight_wiring wiring;
	struct auo_lvds_levels levels;
	const char *led_property;
	bool has_ddc;
	u32 bus_format;
	enum drm_panel_orientation orientation;
};

/* Finds the node's own mistakes, which a deferral for a supplier would otherwise hide. */
int auo_lvds_node_parse(struct auo_lvds_node *node, struct device *dev);

#endif
