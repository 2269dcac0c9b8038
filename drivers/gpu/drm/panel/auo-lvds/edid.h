/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's EDID: read once at probe, to tell which model is fitted. */

#ifndef AUO_LVDS_EDID_H
#define AUO_LVDS_EDID_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_edid.h>

#include "model.h"
#include "node.h"
#include "rail.h"
#include "vdd.h"

/* The size of a reason, which completes a sentence that starts with "EDID". */
#define AUO_LVDS_EDID_REASON_SIZE 112

/**
 * struct auo_lvds_ddc - the way to the EEPROM
 * @dev: the panel's device
 * @timeline: the panel's
 * @adapter: its bus, until it has been read
 * @rail: its own supply, if the board has one
 * @vdd: what supplies it otherwise
 * @enabled_vdd: @vdd is enabled for the read alone
 * @work: does the transfer, so that a stuck bus cannot keep VDD on
 * @wait: where the reader sleeps meanwhile
 * @result: of the transfer, or -EINPROGRESS
 * @block: the bytes read
 * @had_failure: a try has failed
 */
struct auo_lvds_ddc {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct i2c_adapter *adapter;
	struct auo_lvds_rail rail;
	struct auo_lvds_vdd *vdd;
	bool enabled_vdd;
	struct work_struct work;
	wait_queue_head_t wait;
	int result;
	struct edid *block;
	bool had_failure;
};

/* Gets the EEPROM's bus and supply, if the node has them, and switches nothing. May defer. */
int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev,
		     struct auo_lvds_timeline *timeline, struct auo_lvds_vdd *vdd);

/*
 * Settles which @model is fitted, from @node and from the EDID if that names a bus.
 * @own_edid is an EDID of that model, which is freed on unbind; or NULL. Leaves
 * the supplies as they were and lets go of the bus, so call it only once.
 */
int auo_lvds_edid_identify(struct auo_lvds_ddc *ddc, const struct auo_lvds_node *node,
			   const struct auo_lvds_model **model, const struct drm_edid **own_edid);

#if IS_ENABLED(CONFIG_KUNIT)
const struct auo_lvds_model *auo_lvds_edid_find_model(const struct drm_edid *drm_edid,
						      const struct auo_lvds_model * const *models,
						      char *reason);
#endif

#endif
