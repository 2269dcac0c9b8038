// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence. DRM starts and stops the video between the panel's hooks:
 *
 *             prepare      enable           disable      unprepare     prepare
 *                :           :                :              :            :
 *                :___________________________________________:            :___
 *   VDD       ___/           :                :              \____________/
 *                :        _____________________________      :            :
 *   video     ___________/   :                :        \______________________
 *                :           :         _______:              :            :
 *   backlight ________________________/       \_______________________________
 *                :           :                :              :            :
 *                |---a---|   |---b----|       |---c----|--d--|-----e------|
 *                :           :                         :     :            :
 *   state     OFF| PREPARED  |         ENABLED         |PREP.|    OFF     |
 *
 *   a, d: may have a maximum    b, c, e: have only a minimum
 *
 * model.c has the figures. A panel that the bootloader left powered starts in
 * BOOT_ON, from which prepare leads to PREPARED without a dip of VDD.
 *
 * VDD follows two facts: the transmitter's output is about to start, and it has
 * stopped. They are inputs of their own, as prepare and unprepare only stand in
 * for them.
 *
 * Each function moves the panel on from whatever state it is in, so a call that
 * is repeated or out of order is harmless. Those on the way down cannot fail:
 * after an error there, drm_panel would skip the next call on the way up.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "sequence.h"
#include "takeover.h"

/* Enough for the devices that shut down after the panel, as a rule. */
#define AUO_LVDS_WAIT_FOR_RESET_MS	5000

/* A transmitter's video may start this long before .enable, or stop this long after .disable. */
#define AUO_LVDS_TRANSMITTER_SETTLE_US	10000

static bool auo_lvds_sequence_has_vdd(const struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	return seq->state == AUO_LVDS_STATE_PREPARED || seq->state == AUO_LVDS_STATE_ENABLED;
}

/* Lets the backlight of an enabled panel come on. Its pixels run since now, at the latest. */
static void auo_lvds_sequence_backlight_on(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	if (seq->state != AUO_LVDS_STATE_ENABLED || seq->backlight_is_enabled)
		return;

	auo_lvds_stamp(seq->timeline, AUO_LVDS_VIDEO_ON);
	if (seq->suspended || READ_ONCE(seq->shut_down))
		return;

	seq->backlight_is_enabled = true;
	auo_lvds_backlight_enable(seq->backlight);
}

/* Returns when the backlight has been off for long enough that the video may stop. */
static void auo_lvds_sequence_backlight_off(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	seq->backlight_is_enabled = false;
	auo_lvds_backlight_disable(seq->backlight);
	auo_lvds_backlight_flush(seq->backlight);
	auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF));
}

static void auo_lvds_sequence_disable_locked(struct auo_lvds_sequence *seq)
{
	auo_lvds_sequence_backlight_off(seq);

	if (seq->state == AUO_LVDS_STATE_ENABLED) {
		auo_lvds_stamp(seq->timeline, AUO_LVDS_VIDEO_OFF);
		seq->state = AUO_LVDS_STATE_PREPARED;
	}
}

/* Returns when VDD has been on for long enough that the video may start. */
static int auo_lvds_sequence_power_up(struct auo_lvds_sequence *seq)
{
	int ret;

	lockdep_assert_held(&seq->lock);

	ret = auo_lvds_vdd_on(seq->vdd, &seq->video_by);
	if (ret) {
		seq->state = AUO_LVDS_STATE_OFF;
		return ret;
	}

	auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_VDD_TO_VIDEO));

	return 0;
}

static void auo_lvds_sequence_check_video_start(struct auo_lvds_sequence *seq)
{
	u32 max_us = auo_lvds_limits(seq->timeline, AUO_LVDS_VDD_TO_VIDEO)->max_us;
	ktime_t rose_at = auo_lvds_last_stamp(seq->timeline, AUO_LVDS_VDD_ON);
	ktime_t now = ktime_get();
	bool late = ktime_after(ktime_sub_us(now, AUO_LVDS_TRANSMITTER_SETTLE_US), seq->video_by);

	seq->video_by = KTIME_MAX;

	if (late && !atomic_fetch_inc(&seq->times_video_was_late))
		dev_warn(seq->dev,
			 "video came up to %lld ms after VDD: the transmitter probably missed the %u ms window\n",
			 ktime_ms_delta(now, rose_at), max_us / 1000);
}

static void auo_lvds_sequence_check_vdd_fall(struct auo_lvds_sequence *seq)
{
	const struct auo_lvds_delay *limits =
		auo_lvds_limits(seq->timeline, AUO_LVDS_VIDEO_TO_VDD_OFF);
	ktime_t stopped_at = auo_lvds_last_stamp(seq->timeline, AUO_LVDS_VIDEO_OFF);
	ktime_t rose_at = auo_lvds_last_stamp(seq->timeline, AUO_LVDS_VDD_ON);
	ktime_t fell_at = auo_lvds_last_stamp(seq->timeline, AUO_LVDS_VDD_OFF);
	bool had_video = ktime_after(stopped_at, rose_at);
	s64 took_us = ktime_us_delta(fell_at, stopped_at) - AUO_LVDS_TRANSMITTER_SETTLE_US;
	bool late = had_video && auo_lvds_has_maximum(limits) && took_us > limits->max_us;

	if (late && !atomic_fetch_inc(&seq->times_vdd_was_late))
		dev_warn(seq->dev,
			 "VDD went off up to %lld ms after the video: the transmitter or another output probably overran the %u ms window\n",
			 ktime_ms_delta(fell_at, stopped_at), limits->max_us / 1000);
}

static void auo_lvds_sequence_power_down(struct auo_lvds_sequence *seq)
{
	u32 min_us = auo_lvds_limits(seq->timeline, AUO_LVDS_VIDEO_TO_VDD_OFF)->min_us;

	auo_lvds_sequence_disable_locked(seq);

	if (auo_lvds_vdd_is_enabled(seq->vdd)) {
		/* The transmitter stopped the video at some time since disable: assume just now. */
		auo_lvds_sleep_until(ktime_add_us(ktime_get(), min_us));
		auo_lvds_vdd_off(seq->vdd);
		auo_lvds_sequence_check_vdd_fall(seq);
	}
	seq->state = AUO_LVDS_STATE_OFF;
}

void auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq)
{
	bool must_hold = false;

	mutex_lock(&seq->lock);

	/* The transmitter is about to stop and restart the bootloader's video. */
	if (seq->state == AUO_LVDS_STATE_BOOT_ON)
		auo_lvds_sequence_backlight_off(seq);

	if (!auo_lvds_sequence_has_vdd(seq)) {
		auo_lvds_vdd_wait_off_time(seq->vdd);
		must_hold = READ_ONCE(seq->shut_down);
	}

	mutex_unlock(&seq->lock);

	/*
	 * Clients run on during a reboot, and DRM starts their video whatever prepare
	 * returns. Only not returning keeps the panel off until the reset. That has to
	 * end, as a controller that has yet to shut down would wait for the modeset.
	 */
	if (must_hold)
		msleep(AUO_LVDS_WAIT_FOR_RESET_MS);
}

int auo_lvds_sequence_output_starts(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	if (auo_lvds_sequence_has_vdd(seq))
		return 0;

	seq->state = AUO_LVDS_STATE_PREPARED;

	return auo_lvds_sequence_power_up(seq);
}

int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	/* DRM enables a panel even when prepare has failed. */
	if (!auo_lvds_sequence_has_vdd(seq))
		return -EPERM;

	auo_lvds_sequence_check_video_start(seq);
	seq->state = AUO_LVDS_STATE_ENABLED;

	return 0;
}

void auo_lvds_sequence_pixels_run(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_sequence_backlight_on(seq);
}

void auo_lvds_sequence_disable(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_sequence_disable_locked(seq);
}

void auo_lvds_sequence_output_stopped(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_sequence_power_down(seq);

	/* auo_lvds_sequence_shutdown() found VDD still on, and so has left this wait to us. */
	if (READ_ONCE(seq->shut_down))
		auo_lvds_vdd_wait_off_time(seq->vdd);
}

void auo_lvds_sequence_suspend(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	seq->suspended = true;
	auo_lvds_sequence_backlight_off(seq);
	auo_lvds_backlight_suspend(seq->backlight);
}

/* A panel that was enabled while we were suspended gets its backlight now. */
static void auo_lvds_sequence_wake(struct auo_lvds_sequence *seq)
{
	seq->suspended = false;
	auo_lvds_sequence_backlight_on(seq);
	auo_lvds_backlight_flush(seq->backlight);
}

void auo_lvds_sequence_resume(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_backlight_resume(seq->backlight);
	auo_lvds_sequence_wake(seq);
}

void auo_lvds_sequence_shutdown(struct auo_lvds_sequence *seq)
{
	/* A modeset may hold the lock, and be waiting for its turn to switch something on. */
	WRITE_ONCE(seq->shut_down, true);
	auo_lvds_backlight_disable(seq->backlight);

	guard(mutex)(&seq->lock);

	auo_lvds_sequence_backlight_off(seq);

	/* Whoever powers the panel next cannot know when VDD fell, so wait for them. */
	auo_lvds_vdd_wait_off_time(seq->vdd);
}

static void auo_lvds_sequence_vdd_failed(void *data)
{
	struct auo_lvds_sequence *seq = data;

	auo_lvds_backlight_wake(seq->backlight);
}

/* The last call, as a devm action: on removal, and when the probe fails. */
static void auo_lvds_sequence_release(void *data)
{
	struct auo_lvds_sequence *seq = data;

	guard(mutex)(&seq->lock);

	auo_lvds_sequence_power_down(seq);
	auo_lvds_backlight_release(seq->backlight);
	auo_lvds_vdd_wait_off_time(seq->vdd);
}

/* Carries on after an error, so that VDD and the state are always dealt with. */
static int auo_lvds_sequence_follow_plan(struct auo_lvds_sequence *seq,
					 const struct auo_lvds_takeover *plan)
{
	int backlight_ret, ret;

	/* The backlight first, as VDD must not be switched off under a lit panel. */
	backlight_ret = auo_lvds_backlight_take_over(seq->backlight, plan);
	auo_lvds_backlight_flush(seq->backlight);

	/* In a restore the controller may have the panel prepared, and VDD is then ours. */
	if (auo_lvds_sequence_has_vdd(seq))
		return backlight_ret;

	seq->state = plan->keep_vdd ? AUO_LVDS_STATE_BOOT_ON : AUO_LVDS_STATE_OFF;

	ret = auo_lvds_vdd_take_over(seq->vdd, plan);
	if (ret)
		return ret;

	return backlight_ret;
}

int auo_lvds_sequence_take_over(struct auo_lvds_sequence *seq)
{
	struct auo_lvds_takeover plan;
	int ret;

	ret = auo_lvds_vdd_watch(seq->vdd, auo_lvds_sequence_vdd_failed, seq);
	if (ret)
		return ret;

	ret = auo_lvds_takeover_plan(&plan, seq->vdd, seq->backlight, false);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(seq->dev, auo_lvds_sequence_release, seq);
	if (ret)
		return ret;

	guard(mutex)(&seq->lock);

	return auo_lvds_sequence_follow_plan(seq, &plan);
}

/* A restore has nobody to report an error to; each is logged where it happens. */
void auo_lvds_sequence_restore(struct auo_lvds_sequence *seq)
{
	struct auo_lvds_takeover plan;

	guard(mutex)(&seq->lock);

	auo_lvds_takeover_plan(&plan, seq->vdd, seq->backlight, true);
	seq->held_for_restore = plan.keep_vdd && seq->state == AUO_LVDS_STATE_OFF;
	auo_lvds_sequence_follow_plan(seq, &plan);

	/* The controller is about to stop whatever video it finds. */
	auo_lvds_sequence_backlight_off(seq);

	/* A controller that did not unprepare the panel for the image will not prepare it now. */
	if (auo_lvds_sequence_has_vdd(seq))
		auo_lvds_sequence_power_up(seq);

	auo_lvds_sequence_wake(seq);
}

void auo_lvds_sequence_boot_video_stopped(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	if (seq->state == AUO_LVDS_STATE_BOOT_ON)
		auo_lvds_sequence_power_down(seq);
}

void auo_lvds_sequence_complete(struct auo_lvds_sequence *seq)
{
	if (seq->held_for_restore)
		auo_lvds_sequence_boot_video_stopped(seq);
	seq->held_for_restore = false;
}

void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct device *dev,
			    struct auo_lvds_timeline *timeline, struct auo_lvds_vdd *vdd,
			    struct auo_lvds_backlight *backlight)
{
	seq->dev = dev;
	seq->timeline = timeline;
	seq->vdd = vdd;
	seq->backlight = backlight;
	mutex_init(&seq->lock);
}
