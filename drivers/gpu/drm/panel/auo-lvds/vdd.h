/* SPDX-License-Identifier: GPL-2.0-only */
/* The logic supply: its regulator, its load switch, and its minimum off time. */

#ifndef AUO_LVDS_VDD_H
#define AUO_LVDS_VDD_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/notifier.h>

#include "boot-state.h"
#include "rail.h"
#include "timeline.h"

/**
 * enum auo_lvds_vdd_state - what we have done with VDD
 * @AUO_LVDS_VDD_STATE_UNKNOWN: a switch has failed or is being written; or the load
 *	switch reads as off, as some outputs always do
 * @AUO_LVDS_VDD_STATE_OFF: switched it off. With no load switch, another consumer may hold it up.
 * @AUO_LVDS_VDD_STATE_JOINING: we rely on such a consumer until we have enabled it too
 * @AUO_LVDS_VDD_STATE_RISING: we are enabling a regulator that is down, with no load switch
 * @AUO_LVDS_VDD_STATE_ON: switched it on, or kept it as the bootloader left it
 */
enum auo_lvds_vdd_state {
	AUO_LVDS_VDD_STATE_UNKNOWN,
	AUO_LVDS_VDD_STATE_OFF,
	AUO_LVDS_VDD_STATE_JOINING,
	AUO_LVDS_VDD_STATE_RISING,
	AUO_LVDS_VDD_STATE_ON,
};

/**
 * struct auo_lvds_vdd - VDD at the panel. Only the functions below change these fields.
 * @dev: the panel's device
 * @timeline: the panel's
 * @load_switch: enable-gpios, a switch or buffer behind @rail; or NULL
 * @notifier: tells when @rail rises, falls or fails, whoever switches it
 * @on_failure: called by @notifier, perhaps under the regulator's lock
 * @on_failure_data: its argument
 * @rail_is_up: @rail was up at the last look or event
 * @has_failed: @rail has reported a failure, and has not been switched on since
 * @times_failed: how often it has done so while the panel was on it
 * @times_stayed_up: how often VDD has outlasted our enable count
 * @times_cut_short: how often another consumer has spoilt an off time
 * @lock: protects the fields below. @notifier cannot take it, and only reads @state.
 * @rail: the regulator
 * @state: what we have done with it, and with @load_switch
 * @rested_at: when the last wait for the off time ended
 */
struct auo_lvds_vdd {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct gpio_desc *load_switch;
	struct notifier_block notifier;
	void (*on_failure)(void *data);
	void *on_failure_data;
	atomic_t rail_is_up;
	atomic_t has_failed;
	atomic_t times_failed;
	atomic_t times_stayed_up;
	atomic_t times_cut_short;
	struct mutex lock;	/* held across the off time, and taken before the regulator's */
	struct auo_lvds_rail rail;
	enum auo_lvds_vdd_state state;
	ktime_t rested_at;
};

/* Gets the regulator, without switching it. May defer the probe. */
int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline);

/* The same for enable-gpios. Call it last: a freed pin may fall, and so cut VDD. */
int auo_lvds_vdd_get_load_switch(struct auo_lvds_vdd *vdd);

/* Follows the regulator until the device is unbound. @on_failure must take no mutex. */
int auo_lvds_vdd_watch(struct auo_lvds_vdd *vdd, void (*on_failure)(void *data), void *data);

/* Fills in VDD's part of @boot. What cannot be read is reported as down, with an error. */
int auo_lvds_vdd_read_boot_state(struct auo_lvds_vdd *vdd, struct auo_lvds_boot_state *boot);

/* Carries out VDD's part of @takeover. */
int auo_lvds_vdd_take_over(struct auo_lvds_vdd *vdd, const struct auo_lvds_takeover *takeover);

/* Waits out the off time, unless VDD is up. It waits once, whatever other consumers do. */
void auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd);

/*
 * Switches VDD on, after the off time if that has not been waited since it last
 * fell. The caller waits for it to rise. The video has to start, or VDD to go off
 * again, by the time @video_by. That is KTIME_MAX if VDD may have been up already.
 */
int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd, ktime_t *video_by);

/* Switches VDD off at once. A failure is only logged. */
void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd);

/* Whether we hold an enable count on the regulator. */
bool auo_lvds_vdd_is_enabled(struct auo_lvds_vdd *vdd);

/* Whether VDD has failed since it was last switched on. It takes no lock. */
static inline bool auo_lvds_vdd_has_failed(const struct auo_lvds_vdd *vdd)
{
	return atomic_read(&vdd->has_failed);
}

/* Whether we have switched it on, and so closed any load switch. It takes no lock. */
static inline bool auo_lvds_vdd_is_switched_on(const struct auo_lvds_vdd *vdd)
{
	return READ_ONCE(vdd->state) == AUO_LVDS_VDD_STATE_ON;
}

/* Whether the panel was last seen to have VDD, whoever switched it on. It takes no lock. */
static inline bool auo_lvds_vdd_was_up(const struct auo_lvds_vdd *vdd)
{
	return atomic_read(&vdd->rail_is_up) &&
	       (!vdd->load_switch || auo_lvds_vdd_is_switched_on(vdd));
}

/* Whether enabling @rail would power the panel. */
static inline bool auo_lvds_vdd_comes_with(const struct auo_lvds_vdd *vdd,
					   const struct auo_lvds_rail *rail)
{
	return !vdd->load_switch && auo_lvds_rail_raises(rail, &vdd->rail);
}

/* The regulator, to report, but not to switch. */
static inline const struct auo_lvds_rail *auo_lvds_vdd_rail(const struct auo_lvds_vdd *vdd)
{
	return &vdd->rail;
}

#endif
