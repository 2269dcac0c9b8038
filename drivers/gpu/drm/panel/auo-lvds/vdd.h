/* SPDX-License-Identifier: GPL-2.0-only */
/* The logic supply: its regulator, its load switch, and its rest. */

#ifndef AUO_LVDS_VDD_H
#define AUO_LVDS_VDD_H

#include <linux/atomic.h>
#include <linux/notifier.h>

#include "rail.h"
#include "start.h"
#include "timeline.h"

/**
 * struct auo_lvds_vdd - VDD at the panel. Its user serialises the calls.
 * @dev: the panel's device
 * @timeline: the panel's
 * @rail: the regulator
 * @notifier: tells when that really rises and falls, whoever switches it
 * @rose_at: boottime at which it last came up
 * @gpio: a load switch or buffer behind it, or NULL
 * @gpio_on: @gpio is asserted
 * @window_open: we raised VDD, and video has not followed yet
 * @lent: it is held only for a borrower
 * @noted_shared: the note on a VDD that stays on has been logged
 * @noted_late: the warning on late video has been logged
 */
struct auo_lvds_vdd {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_rail rail;
	struct notifier_block notifier;
	atomic64_t rose_at;
	struct gpio_desc *gpio;
	bool gpio_on;
	bool window_open;
	bool lent;
	bool noted_shared;
	bool noted_late;
};

int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline);
int auo_lvds_vdd_get_switch(struct auo_lvds_vdd *vdd);
int auo_lvds_vdd_inspect(struct auo_lvds_vdd *vdd, struct auo_lvds_found *found);
int auo_lvds_vdd_adopt(struct auo_lvds_vdd *vdd, const struct auo_lvds_start *start);
int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd);
void auo_lvds_vdd_video_came(struct auo_lvds_vdd *vdd);
void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd);
bool auo_lvds_vdd_rest(struct auo_lvds_vdd *vdd);
int auo_lvds_vdd_borrow(struct auo_lvds_vdd *vdd, ktime_t *good_at, ktime_t *off_by);
void auo_lvds_vdd_give_back(struct auo_lvds_vdd *vdd);
void auo_lvds_vdd_show(struct auo_lvds_vdd *vdd, struct seq_file *m);

#define auo_lvds_vdd_is_held(vdd)	auo_lvds_rail_is_held(&(vdd)->rail)
#define auo_lvds_vdd_claim(vdd, alias)	auo_lvds_rail_drop_if_same(alias, &(vdd)->rail)

#endif
