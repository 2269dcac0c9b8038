/* SPDX-License-Identifier: GPL-2.0-only */
/* The whole panel. The parts that it is made of never see this. */

#ifndef AUO_LVDS_CORE_H
#define AUO_LVDS_CORE_H

#include <linux/rwsem.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "backlight.h"
#include "edid.h"
#include "guard.h"
#include "model.h"
#include "modes.h"
#include "running-mode.h"
#include "sequence.h"
#include "timeline.h"
#include "vdd.h"

#define AUO_LVDS_DRIVER_NAME "panel-auo-lvds"

/**
 * struct auo_lvds_node - what the device tree node says of the panel itself
 * @model: the model that its compatible names, or NULL if the EDID is to tell
 * @wiring: what switches the backlight
 * @needs_leds: it has a property for a pin that only the LED models have
 * @has_ddc: it names the bus of the panel's EEPROM
 * @bus_format: MEDIA_BUS_FMT_* from data-mapping, or 0 for the model's own
 * @orientation: from rotation
 */
struct auo_lvds_node {
	const struct auo_lvds_model *model;
	enum auo_lvds_backlight_wiring wiring;
	bool needs_leds;
	bool has_ddc;
	u32 bus_format;
	enum drm_panel_orientation orientation;
};

/**
 * struct auo_lvds - one panel
 * @panel: what DRM sees
 * @model: the model that is fitted
 * @node: what the device tree says
 * @modes: what the connector is offered
 * @running_mode: what the panel gets
 * @timeline: when each step of the sequence was taken
 * @vdd: the logic supply
 * @backlight: the backlight
 * @ddc: the way to the EEPROM
 * @sequence: the state machine over @vdd and @backlight
 * @guard: keeps the panel alive for its users
 * @hooks_lock: held for reading by each hook that uses anything but this structure
 * @removed: the driver has let go of the device. A kernel that counts references
 *	to the panel may still call its hooks, which then do nothing.
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_model *model;
	struct auo_lvds_node node;
	struct auo_lvds_modes modes;
	struct auo_lvds_running_mode running_mode;
	struct auo_lvds_timeline timeline;
	struct auo_lvds_vdd vdd;
	struct auo_lvds_backlight backlight;
	struct auo_lvds_ddc ddc;
	struct auo_lvds_sequence sequence;
	struct auo_lvds_guard guard;
	struct rw_semaphore hooks_lock;
	bool removed;
};

#endif
