/* SPDX-License-Identifier: GPL-2.0-only */
/* The whole panel. The parts that it is made of never see this. */

#ifndef AUO_LVDS_CORE_H
#define AUO_LVDS_CORE_H

#include <linux/rwsem.h>

#include <drm/drm_panel.h>

#include "backlight.h"
#include "edid.h"
#include "model.h"
#include "modes.h"
#include "node.h"
#include "sequence.h"
#include "timeline.h"
#include "vdd.h"

#define AUO_LVDS_DRIVER_NAME "panel-auo-lvds"

/**
 * struct auo_lvds - one panel
 * @panel: what DRM sees
 * @model: the model that is fitted
 * @node: what the device tree says
 * @modes: what the connector is offered
 * @timeline: when each step of the sequence was taken
 * @vdd: the logic supply
 * @backlight: the backlight
 * @ddc: the way to the EEPROM
 * @sequence: the state machine over @vdd and @backlight
 * @hooks_lock: held for reading by each hook that uses anything but this structure
 * @removed: the driver has let go of the device. A kernel that counts references
 *	to the panel may still call its hooks, which then do nothing.
 * @extras: what only the out-of-tree module has
 */
struct auo_lvds {
	struct drm_panel panel;
	const struct auo_lvds_model *model;
	struct auo_lvds_node node;
	struct auo_lvds_modes modes;
	struct auo_lvds_timeline timeline;
	struct auo_lvds_vdd vdd;
	struct auo_lvds_backlight backlight;
	struct auo_lvds_ddc ddc;
	struct auo_lvds_sequence sequence;
	struct rw_semaphore hooks_lock;
	bool removed;
#ifdef AUO_LVDS_OUT_OF_TREE
	struct auo_lvds_extras *extras;
#endif
};

#endif
