/* SPDX-License-Identifier: GPL-2.0-only */
/* The device tree node's own mistakes, found before any supplier is asked for. */

#ifndef AUO_LVDS_NODE_H
#define AUO_LVDS_NODE_H

#include <drm/drm_connector.h>

#include "lamp.h"
#include "model.h"

/**
 * struct auo_lvds_node - what the node says of the panel itself
 * @named: the model, or NULL if the EDID is to tell
 * @led_property: the first property that only an LED model has a pin for, or NULL
 * @get_lamp: how the light is wired, or NULL if it is the board's business
 * @has_ddc: the EEPROM is wired
 * @bus_format: MEDIA_BUS_FMT_* from data-mapping, or 0
 * @orientation: from rotation
 */
struct auo_lvds_node {
	const struct auo_lvds_model *named;
	const char *led_property;
	struct auo_lvds_lamp *(*get_lamp)(struct device *dev);
	bool has_ddc;
	u32 bus_format;
	enum drm_panel_orientation orientation;
};

int auo_lvds_node_read(struct auo_lvds_node *node, struct device *dev);

#endif
