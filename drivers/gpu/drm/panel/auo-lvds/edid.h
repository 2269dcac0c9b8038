/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's EDID: read once at probe, to tell which model is fitted. */

#ifndef AUO_LVDS_EDID_H
#define AUO_LVDS_EDID_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_edid.h>

#include "model.h"
#include "rail.h"
#include "vdd.h"

/* The size of each @reason below. A reason completes a sentence that starts with "EDID". */
#define AUO_LVDS_EDID_REASON_SIZE 112

/**
 * struct auo_lvds_ddc - the way to the EEPROM
 * @dev: the panel's device
 * @adapter: its bus, until it has been read
 * @rail: its own supply, if the board has one
 * @vdd: what supplies it otherwise
 * @work: does the transfer, so that a stuck bus cannot keep VDD on
 * @wait: where the reader sleeps meanwhile
 * @result: of the transfer, or -EINPROGRESS
 * @block: the bytes read
 * @had_failure: a try has failed
 */
struct auo_lvds_ddc {
	struct device *dev;
	struct i2c_adapter *adapter;
	struct auo_lvds_rail rail;
	struct auo_lvds_vdd *vdd;
	struct work_struct work;
	wait_queue_head_t wait;
	int result;
	struct edid *block;
	bool had_failure;
};

/* Gets the EEPROM's bus and supply, if the node has them, and switches nothing. May defer. */
int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev, struct auo_lvds_vdd *vdd);

/*
 * Returns a valid EDID, which is freed on unbind; or NULL, and why in @reason.
 * Leaves the supplies as they were and lets go of the bus, so call it only once.
 * If the EDID is @required, a failure is worth further power-ups of the EEPROM.
 */
const struct drm_edid *auo_lvds_edid_read(struct auo_lvds_ddc *ddc, bool required, char *reason);

/* Returns the model that a valid EDID is of; or NULL, and what it is instead in @reason. */
const struct auo_lvds_model *auo_lvds_edid_find_model(const struct drm_edid *drm_edid,
						      char *reason);

#endif
