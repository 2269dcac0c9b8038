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
 *   a, d: at most 50 ms    b, c: at least 200 ms    e: the minimum off time
 *
 * model.c has the exact figures. A panel that the bootloader left powered starts
 * in BOOT_ON, from which prepare leads to PREPARED without a dip of VDD.
 *
 * Each function moves the panel on from whatever state it is in, so a call that
 * is repeated or out of order is harmless. Those on the way down cannot fail:
 * after an error there, drm_panel would skip the next call on the way up.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/module.h>

#include <kunit/visibility.h>

#include "sequence.h"

/* Enough for the devices that shut down after the panel, as a rule. */
#define AUO_LVDS_WAIT_FOR_RESET_MS 5000

static bool auo_lvds_defer_backlight;
module_param_named(defer_backlight, auo_lvds_defer_backlight, bool, 0644);
MODULE_PARM_DESC(defer_backlight, "Return from a modeset before the backlight is on (default: no)");

static bool auo_lvds_sequence_is_prepared(const struct auo_lvds_sequence *seq)
{
	return seq->state == AUO_LVDS_STATE_PREPARED || seq->state == AUO_LVDS_STATE_ENABLED;
}

/* The video has been running since now, at the latest. */
static void auo_lvds_sequence_backlight_on(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	auo_lvds_stamp(seq->timeline, AUO_LVDS_VIDEO_ON);
	if (seq->suspended || READ_ONCE(seq->shut_down))
		return;

	auo_lvds_backlight_enable(seq->backlight);
	if (!READ_ONCE(auo_lvds_defer_backlight))
		auo_lvds_backlight_flush(seq->backlight);
}

/* Returns when the backlight has been off for long enough that the video may stop. */
static void auo_lvds_sequence_backlight_off(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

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

/*
 * Clients run on during a reboot, and DRM starts their video whatever prepare
 * returns. Only not returning keeps the panel off until the reset. That has to
 * end, as a controller that has yet to shut down would wait for the modeset.
 */
static void auo_lvds_sequence_wait_for_reset(struct auo_lvds_sequence *seq)
{
	mutex_unlock(&seq->lock);
	msleep(AUO_LVDS_WAIT_FOR_RESET_MS);
	mutex_lock(&seq->lock);
}

/* Returns when VDD has been on for long enough that the video may start in @head_start_us. */
static int auo_lvds_sequence_power_up(struct auo_lvds_sequence *seq, u32 head_start_us)
{
	bool was_off = auo_lvds_vdd_wait_to_switch_on(seq->vdd);
	ktime_t good_at;
	int ret;

	if (READ_ONCE(seq->shut_down)) {
		auo_lvds_sequence_wait_for_reset(seq);
		was_off = auo_lvds_vdd_wait_to_switch_on(seq->vdd);
	}

	auo_lvds_realtime_raise(&seq->realtime);
	ret = auo_lvds_vdd_switch_on(seq->vdd, was_off);
	if (ret) {
		auo_lvds_realtime_lower(&seq->realtime);
		seq->state = AUO_LVDS_STATE_OFF;
		return ret;
	}

	good_at = auo_lvds_deadline(seq->timeline, AUO_LVDS_VDD_TO_VIDEO);
	auo_lvds_sleep_until(ktime_sub_us(good_at, head_start_us));

	return 0;
}

/* Returns when a panel that is prepared really has VDD. */
static int auo_lvds_sequence_complete_power_up(struct auo_lvds_sequence *seq)
{
	int ret;

	ret = auo_lvds_transmitter_complete_vdd(&seq->transmitter);
	if (ret)
		seq->state = AUO_LVDS_STATE_OFF;

	return ret;
}

static void auo_lvds_sequence_power_down(struct auo_lvds_sequence *seq)
{
	u32 min_us = auo_lvds_limits(seq->timeline, AUO_LVDS_VIDEO_TO_VDD_OFF)->min_us;

	auo_lvds_transmitter_cancel_vdd(&seq->transmitter);
	auo_lvds_sequence_disable_locked(seq);

	if (auo_lvds_vdd_is_enabled(seq->vdd)) {
		/* The transmitter stopped the video at some time since disable: assume just now. */
		auo_lvds_sleep_until(ktime_add_us(ktime_get(), min_us));
		auo_lvds_vdd_off(seq->vdd);
		auo_lvds_vdd_check_fall(seq->vdd);
	}
	auo_lvds_realtime_lower(&seq->realtime);
	seq->state = AUO_LVDS_STATE_OFF;
}

int auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq)
{
	struct auo_lvds_transmitter *tx = &seq->transmitter;
	int ret;

	guard(mutex)(&seq->lock);

	if (auo_lvds_sequence_is_prepared(seq))
		return 0;

	/* The transmitter is about to stop and restart the bootloader's video. */
	if (seq->state == AUO_LVDS_STATE_BOOT_ON)
		auo_lvds_sequence_backlight_off(seq);

	if (!auo_lvds_transmitter_schedule_vdd(tx)) {
		ret = auo_lvds_sequence_power_up(seq, auo_lvds_transmitter_delay_us(tx));
		if (ret)
			return ret;
	}

	seq->state = AUO_LVDS_STATE_PREPARED;

	/* In this order: the alarm's thread preempts us, and busy tasks would get the CPU next. */
	auo_lvds_realtime_raise(&seq->realtime);
	auo_lvds_transmitter_starts(tx);

	return 0;
}

int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq)
{
	int ret;

	guard(mutex)(&seq->lock);

	/* DRM enables a panel even when prepare has failed. */
	if (!auo_lvds_sequence_is_prepared(seq))
		return -EPERM;

	if (seq->state == AUO_LVDS_STATE_ENABLED)
		return 0;

	auo_lvds_transmitter_has_started(&seq->transmitter);
	ret = auo_lvds_sequence_complete_power_up(seq);
	if (!ret)
		auo_lvds_vdd_video_started(seq->vdd);
	auo_lvds_realtime_lower(&seq->realtime);
	if (ret)
		return ret;

	seq->state = AUO_LVDS_STATE_ENABLED;
	auo_lvds_sequence_backlight_on(seq);

	return 0;
}

void auo_lvds_sequence_disable(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_sequence_disable_locked(seq);

	/* The video stops next, and VDD has to follow it. */
	if (auo_lvds_sequence_is_prepared(seq))
		auo_lvds_realtime_raise(&seq->realtime);
}

void auo_lvds_sequence_unprepare(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_sequence_power_down(seq);

	/* auo_lvds_sequence_shutdown() found VDD still on, and so has left this wait to us. */
	if (READ_ONCE(seq->shut_down))
		auo_lvds_vdd_wait_off_time(seq->vdd, 0);
}

void auo_lvds_sequence_suspend(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	seq->suspended = true;
	auo_lvds_transmitter_cancel_vdd(&seq->transmitter);
	auo_lvds_sequence_backlight_off(seq);
	auo_lvds_backlight_suspend(seq->backlight);
}

void auo_lvds_sequence_resume(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_backlight_resume(seq->backlight);
	seq->suspended = false;

	/* A controller that had just prepared the panel may start its video at any time. */
	if (seq->state == AUO_LVDS_STATE_PREPARED)
		auo_lvds_sequence_complete_power_up(seq);

	if (seq->state == AUO_LVDS_STATE_ENABLED)
		auo_lvds_sequence_backlight_on(seq);
}

void auo_lvds_sequence_shutdown(struct auo_lvds_sequence *seq)
{
	/* A modeset may hold the lock, and be waiting for its turn to switch something on. */
	WRITE_ONCE(seq->shut_down, true);
	auo_lvds_backlight_disable(seq->backlight);

	guard(mutex)(&seq->lock);

	auo_lvds_transmitter_cancel_vdd(&seq->transmitter);
	auo_lvds_sequence_backlight_off(seq);

	/* Whoever powers the panel next cannot know when VDD fell, so wait for them. */
	auo_lvds_vdd_wait_off_time(seq->vdd, 0);
}

/* VDD's own notifier is older, and so has recorded the fall by now. */
static int auo_lvds_sequence_vdd_notify(struct notifier_block *notifier, unsigned long event,
					void *data)
{
	struct auo_lvds_sequence *seq = container_of(notifier, typeof(*seq), vdd_notifier);

	if (event & AUO_LVDS_VDD_FAILURES)
		auo_lvds_backlight_wake(seq->backlight);

	return NOTIFY_OK;
}

/* The last call, as a devm action: on removal, and when the probe fails. */
static void auo_lvds_sequence_release(void *data)
{
	struct auo_lvds_sequence *seq = data;

	guard(mutex)(&seq->lock);

	auo_lvds_sequence_power_down(seq);
	auo_lvds_backlight_release(seq->backlight);
	auo_lvds_vdd_wait_off_time(seq->vdd, 0);
}

/* Only a rail that is up is ever kept, so the take-over raises none. */
VISIBLE_IF_KUNIT
struct auo_lvds_takeover auo_lvds_plan_takeover(const struct auo_lvds_boot_state *boot)
{
	bool was_in_use = boot->backlight_on || boot->pwm_brightness || boot->from_hibernation;
	bool only_vled_tells = boot->vled_up && (boot->pwm_unknown || boot->vdd_unknown);
	bool shows_picture = boot->backlight_on && boot->vdd_up && !boot->vled_down;
	struct auo_lvds_takeover plan = { .backlight = AUO_LVDS_BOOT_ALREADY_OFF };
	bool may_be_lit;

	if (shows_picture && !boot->from_hibernation) {
		plan.backlight = AUO_LVDS_BOOT_KEEP_SPLASH;
		plan.brightness = boot->pwm_brightness;
		plan.restart_pwm = boot->pwm_unknown;
	} else if (was_in_use || only_vled_tells || boot->backlight_unknown) {
		plan.backlight = AUO_LVDS_BOOT_TURN_OFF;
	}
	may_be_lit = plan.backlight != AUO_LVDS_BOOT_ALREADY_OFF;

	plan.keep_vled = may_be_lit && !boot->vled_down;

	/*
	 * If VDD is up, the backlight is off and the bootloader did not leave VDD
	 * on, then another consumer has enabled it. Take no enable count.
	 */
	plan.keep_vdd = boot->vdd_up && (may_be_lit || boot->vdd_left_on);
	plan.vdd_is_foreign = boot->vdd_up && !plan.keep_vdd;

	/* With a sign that the panel is on, do not believe a load switch that reads as off. */
	if (boot->vdd_unknown && (was_in_use || only_vled_tells))
		plan.keep_vdd = true;

	/*
	 * A regulator's own probe cuts a rail that is not regulator-boot-on. So if
	 * VDD is down, and there is a sign that the panel was on, it has just fallen.
	 */
	plan.restart_off_time = !boot->vdd_up && (was_in_use || boot->vdd_left_on || boot->vled_up);

	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_plan_takeover);

/* Carries on after an error, so that VDD and the state are always dealt with. */
static int auo_lvds_sequence_apply_takeover(struct auo_lvds_sequence *seq,
					    const struct auo_lvds_takeover *takeover)
{
	int backlight_ret, ret;

	lockdep_assert_held(&seq->lock);

	/* The backlight first, as VDD must not be switched off under a lit panel. */
	backlight_ret = auo_lvds_backlight_take_over(seq->backlight, takeover);
	auo_lvds_backlight_flush(seq->backlight);

	/* In a restore the controller may have the panel prepared, and VDD is then ours. */
	if (auo_lvds_sequence_is_prepared(seq))
		return backlight_ret;

	seq->state = takeover->keep_vdd ? AUO_LVDS_STATE_BOOT_ON : AUO_LVDS_STATE_OFF;

	ret = auo_lvds_vdd_take_over(seq->vdd, takeover);
	if (ret)
		return ret;

	return backlight_ret;
}

int auo_lvds_sequence_take_over(struct auo_lvds_sequence *seq, struct device *dev)
{
	struct auo_lvds_boot_state boot = {};
	struct auo_lvds_takeover takeover;
	int ret;

	auo_lvds_backlight_read_boot_state(seq->backlight, &boot);
	ret = auo_lvds_vdd_read_boot_state(seq->vdd, &boot);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, auo_lvds_sequence_release, seq);
	if (ret)
		return ret;

	seq->vdd_notifier.notifier_call = auo_lvds_sequence_vdd_notify;
	ret = devm_regulator_register_notifier(seq->vdd->rail.supply, &seq->vdd_notifier);
	if (ret)
		return dev_err_probe(dev, ret, "cannot watch VDD\n");

	takeover = auo_lvds_plan_takeover(&boot);

	guard(mutex)(&seq->lock);

	return auo_lvds_sequence_apply_takeover(seq, &takeover);
}

/* A restore has nobody to report an error to; each is logged where it happens. */
void auo_lvds_sequence_restore(struct auo_lvds_sequence *seq)
{
	struct auo_lvds_boot_state boot = { .from_hibernation = true };
	struct auo_lvds_takeover takeover;

	guard(mutex)(&seq->lock);

	auo_lvds_transmitter_cancel_vdd(&seq->transmitter);
	auo_lvds_backlight_read_boot_state(seq->backlight, &boot);
	auo_lvds_vdd_read_boot_state(seq->vdd, &boot);
	takeover = auo_lvds_plan_takeover(&boot);
	seq->held_for_restore = takeover.keep_vdd && seq->state == AUO_LVDS_STATE_OFF;
	auo_lvds_sequence_apply_takeover(seq, &takeover);

	/* The controller is about to stop whatever video it finds. */
	auo_lvds_sequence_backlight_off(seq);
	seq->suspended = false;

	/* A controller that did not unprepare the panel for the image will not prepare it now. */
	if (auo_lvds_sequence_is_prepared(seq) && !boot.vdd_up)
		auo_lvds_sequence_power_up(seq, 0);
	if (seq->state == AUO_LVDS_STATE_PREPARED)
		auo_lvds_sequence_complete_power_up(seq);
	auo_lvds_realtime_lower(&seq->realtime);

	if (seq->state == AUO_LVDS_STATE_ENABLED)
		auo_lvds_sequence_backlight_on(seq);
}

void auo_lvds_sequence_complete(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	if (seq->held_for_restore && seq->state == AUO_LVDS_STATE_BOOT_ON)
		auo_lvds_sequence_power_down(seq);
	seq->held_for_restore = false;
}

void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct auo_lvds_timeline *timeline,
			    struct auo_lvds_vdd *vdd, struct auo_lvds_backlight *backlight)
{
	seq->timeline = timeline;
	seq->vdd = vdd;
	seq->backlight = backlight;
	mutex_init(&seq->lock);
}
