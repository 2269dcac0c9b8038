/* SPDX-License-Identifier: GPL-2.0-only */
/* The logic supply: its regulator, its load switch, and its minimum off time. */

#ifndef AUO_LVDS_VDD_H
#define AUO_LVDS_VDD_H

#include <linux/atomic.h>
#include <linux/notifier.h>

#include "boot-state.h"
#include "rail.h"
#include "timeline.h"

/* The regulator's events after which VDD cannot be relied on. */
#define AUO_LVDS_VDD_FAILURES \
	(REGULATOR_EVENT_FORCE_DISABLE | REGULATOR_EVENT_FAIL | REGULATOR_EVENT_UNDER_VOLTAGE | \
	 REGULATOR_EVENT_OVER_CURRENT | REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_OVER_TEMP)

/**
 * enum auo_lvds_switch_state - what is known of the load switch
 * @AUO_LVDS_SWITCH_UNKNOWN: it has read as off, as some outputs always do; or a write has failed
 * @AUO_LVDS_SWITCH_OFF: we have opened it, so the panel does not see what the rail does
 * @AUO_LVDS_SWITCH_ON: it is closed
 */
enum auo_lvds_switch_state {
	AUO_LVDS_SWITCH_UNKNOWN,
	AUO_LVDS_SWITCH_OFF,
	AUO_LVDS_SWITCH_ON,
};

/**
 * struct auo_lvds_vdd - VDD at the panel
 * @dev: the panel's device
 * @timeline: the panel's
 * @rail: the regulator
 * @notifier: tells when @rail really rises, falls or fails, whoever switches it
 * @rose_at: when @rail last came up
 * @fell_at: when it last went down
 * @seen_up: it was up at the last look or event
 * @claimed: we are about to enable it, and rely on its being up
 * @failed: it has reported a failure, and has not been found up since
 * @load_switch: enable-gpios, a switch or buffer behind @rail; or NULL
 * @switch_state: of @load_switch
 * @awaits_video: we have raised VDD, and the video has not followed yet
 * @on_for_edid: we have enabled it only in order to read the EDID
 * @logged_shared: the notice about a VDD that stays up has been logged
 * @logged_short_rest: the warning about an off time that was cut short has been logged
 * @logged_late_video: the warning about late video has been logged
 * @logged_late_fall: the warning about VDD outlasting the video has been logged
 *
 * There is no lock here. The sequence calls with its own lock held, or leaves
 * one switch to a thread and waits for that before its next call. The EDID is
 * read during probe, before anything else can call. @notifier runs in any task,
 * and writes only the atomic fields.
 */
struct auo_lvds_vdd {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_rail rail;
	struct notifier_block notifier;
	atomic64_t rose_at;
	atomic64_t fell_at;
	atomic_t seen_up;
	atomic_t claimed;
	atomic_t failed;
	struct gpio_desc *load_switch;
	enum auo_lvds_switch_state switch_state;
	bool awaits_video;
	bool on_for_edid;
	bool logged_shared;
	bool logged_short_rest;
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

/*
 * Returns true when no more than @head_start_us are left of the off time, or
 * false at once if VDD is up. It waits once, whatever other consumers do meanwhile.
 */
bool auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd, u32 head_start_us);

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

/* Whether we do, and have closed the load switch as well. */
static inline bool auo_lvds_vdd_is_switched_on(const struct auo_lvds_vdd *vdd)
{
	return vdd->rail.enabled && (!vdd->load_switch || vdd->switch_state == AUO_LVDS_SWITCH_ON);
}

#endif
