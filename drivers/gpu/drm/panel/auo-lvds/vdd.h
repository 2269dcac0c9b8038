/* SPDX-License-Identifier: GPL-2.0-only */
/* The logic supply: its regulator, its load switch, and its minimum off time. */

#ifndef AUO_LVDS_VDD_H
#define AUO_LVDS_VDD_H

#include <linux/atomic.h>
#include <linux/notifier.h>

#include "boot-state.h"
#include "rail.h"
#include "timeline.h"

/**
 * struct auo_lvds_vdd - VDD at the panel
 * @dev: the panel's device
 * @timeline: the panel's
 * @rail: the regulator
 * @notifier: tells when @rail really rises and falls, whoever switches it
 * @rose_at: boottime at which @rail last came up
 * @load_switch: enable-gpios, a switch or buffer behind @rail; or NULL
 * @load_switch_on: @load_switch is asserted
 * @awaits_video: we have raised VDD, and the video has not followed yet
 * @on_for_edid: we have enabled it only in order to read the EDID
 * @logged_shared: the notice about a VDD that stays up has been logged
 * @logged_late_video: the warning about late video has been logged
 * @logged_late_fall: the warning about VDD outlasting the video has been logged
 *
 * There is no lock here. The sequence calls with its own lock held, or leaves
 * one switch to a thread and waits for that before its next call. The EDID is
 * read during probe, before anything else can call.
 */
struct auo_lvds_vdd {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_rail rail;
	struct notifier_block notifier;
	atomic64_t rose_at;
	struct gpio_desc *load_switch;
	bool load_switch_on;
	bool awaits_video;
	bool on_for_edid;
	bool logged_shared;
	bool logged_late_video;
	bool logged_late_fall;
};

/* Gets the regulator, without switching it. May defer the probe. */
int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline);

/* The same for enable-gpios. Call it last: a freed pin may fall, and so cut VDD. */
int auo_lvds_vdd_get_load_switch(struct auo_lvds_vdd *vdd);

/* Fills in VDD's part of @boot. What cannot be read is reported as off, with an error. */
int auo_lvds_vdd_read_boot_state(struct auo_lvds_vdd *vdd, struct auo_lvds_boot_state *boot);

/* Carries out VDD's part of @takeover. */
int auo_lvds_vdd_take_over(struct auo_lvds_vdd *vdd, const struct auo_lvds_takeover *takeover);

/* Waits out the off time, and switches VDD on. The caller waits for it to rise. */
int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd);

/* The two halves of that. The first returns @was_off for the second, which does not wait. */
bool auo_lvds_vdd_wait_to_switch_on(struct auo_lvds_vdd *vdd);
int auo_lvds_vdd_switch_on(struct auo_lvds_vdd *vdd, bool was_off);

/* Switches VDD off at once. A failure is only logged. */
void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd);

/* Returns true once VDD has been off for its minimum off time, or false as soon as it is up. */
bool auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd);

/* To be called when the video has started. Warns once if that was too long after VDD. */
void auo_lvds_vdd_video_started(struct auo_lvds_vdd *vdd);

/* To be called after auo_lvds_vdd_off(). Warns once if VDD fell too long after the video. */
void auo_lvds_vdd_check_fall(struct auo_lvds_vdd *vdd);

/*
 * Makes sure that VDD is on, with no video to follow. It is good from @good_at,
 * and must be off again by @off_by, which is KTIME_MAX if it was up anyway.
 */
int auo_lvds_vdd_on_for_edid(struct auo_lvds_vdd *vdd, ktime_t *good_at, ktime_t *off_by);

/* Undoes auo_lvds_vdd_on_for_edid(), if that switched anything. */
void auo_lvds_vdd_off_after_edid(struct auo_lvds_vdd *vdd);

/* Whether VDD reaches the panel, whoever has switched it on. */
bool auo_lvds_vdd_is_up(struct auo_lvds_vdd *vdd);

/* Whether we hold an enable count on the regulator. */
static inline bool auo_lvds_vdd_is_enabled(const struct auo_lvds_vdd *vdd)
{
	return vdd->rail.enabled;
}

#endif
