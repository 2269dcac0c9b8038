/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's EEPROM, which is read at probe. */

#ifndef AUO_LVDS_DDC_H
#define AUO_LVDS_DDC_H

#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_edid.h>

#include "rail.h"
#include "vdd.h"

/**
 * struct auo_lvds_ddc - the way to the EEPROM
 * @dev: the panel's device
 * @adapter: its bus, until it has been read
 * @rail: its own supply
 * @vdd: what it hangs on otherwise
 * @work: does the transfer, so that a stuck bus cannot keep VDD on
 * @wait: where the reader sleeps meanwhile
 * @result: of the transfer, or -EINPROGRESS
 * @block: the bytes read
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
};

int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev, struct auo_lvds_vdd *vdd);
const struct drm_edid *auo_lvds_ddc_read(struct auo_lvds_ddc *ddc, bool insist, char *reason,
					 size_t size);

#define auo_lvds_ddc_show(ddc, m) auo_lvds_rail_show(&(ddc)->rail, m)

#endif
