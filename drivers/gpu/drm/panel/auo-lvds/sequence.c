// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each hook moves the panel from whatever state it is in, so a call that is
 * repeated or out of order needs no case of its own. No hook on the way down
 * fails: the DRM core would skip the next one on the way up.
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/seq_file.h>

#include "sequence.h"

static bool defer_backlight;
module_param(defer_backlight, bool, 0644);
MODULE_PARM_DESC(defer_backlight, "Return from a modeset before the light is on (default: no)");

/* On return the video may stop. */
static void go_dark(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	auo_lvds_light_permit(seq->light, AUO_LVDS_LIGHT_FORBIDDEN);
	auo_lvds_light_settle(seq->light);
	auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_DARK_TO_VIDEO_OFF));
}

/* Video has been running since now, at the latest. */
static void start_light(struct auo_lvds_sequence *seq)
{
	lockdep_assert_held(&seq->lock);

	auo_lvds_stamp(seq->timeline, AUO_LVDS_VIDEO_ON);
	if (seq->suspended || seq->shut_down)
		return;

	auo_lvds_light_permit(seq->light, AUO_LVDS_LIGHT_ALLOWED);
	if (!READ_ONCE(defer_backlight))
		auo_lvds_light_settle(seq->light);
}

static void leave_video(struct auo_lvds_sequence *seq)
{
	go_dark(seq);
	if (seq->state == AUO_LVDS_ENABLED) {
		auo_lvds_stamp(seq->timeline, AUO_LVDS_VIDEO_OFF);
		seq->state = AUO_LVDS_PREPARED;
	}
}

static int power_up(struct auo_lvds_sequence *seq)
{
	int ret = auo_lvds_vdd_on(seq->vdd);

	if (!ret)
		auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_VDD_TO_VIDEO));

	return ret;
}

static void power_down(struct auo_lvds_sequence *seq)
{
	u32 least_us = auo_lvds_limits(seq->timeline, AUO_LVDS_VIDEO_TO_VDD_OFF)->min;

	leave_video(seq);

	if (auo_lvds_vdd_is_held(seq->vdd)) {
		/* The transmitter stopped at some time since disable: assume just now. */
		auo_lvds_sleep_until(ktime_add_us(ktime_get_boottime(), least_us));
		auo_lvds_vdd_off(seq->vdd);
	}
	seq->state = AUO_LVDS_OFF;
}

int auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq)
{
	int ret;

	guard(mutex)(&seq->lock);

	if (seq->state >= AUO_LVDS_PREPARED)
		return 0;

	/* The transmitter is about to restart the bootloader's video. */
	if (seq->state == AUO_LVDS_INHERITED)
		go_dark(seq);

	ret = power_up(seq);
	seq->state = ret ? AUO_LVDS_OFF : AUO_LVDS_PREPARED;

	return ret;
}

int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	/* DRM enables a panel even when prepare has failed. */
	if (seq->state < AUO_LVDS_PREPARED)
		return -EPERM;

	if (seq->state == AUO_LVDS_PREPARED) {
		auo_lvds_vdd_video_came(seq->vdd);
		seq->state = AUO_LVDS_ENABLED;
		start_light(seq);
	}

	return 0;
}

int auo_lvds_sequence_disable(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	leave_video(seq);

	return 0;
}

int auo_lvds_sequence_unprepare(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	power_down(seq);
	if (seq->shut_down)
		auo_lvds_vdd_rest(seq->vdd);

	return 0;
}

/*
 * The controller has normally switched us off before suspend or shutdown. If it
 * has not, its video may be live: only the light can go, and VDD must stay.
 */
int auo_lvds_sequence_suspend(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	seq->suspended = true;
	go_dark(seq);
	auo_lvds_light_suspend(seq->light, true);

	return 0;
}

int auo_lvds_sequence_resume(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	auo_lvds_light_suspend(seq->light, false);
	seq->suspended = false;
	if (seq->state == AUO_LVDS_ENABLED)
		start_light(seq);

	return 0;
}

/* Whoever powers the panel next cannot know when VDD fell, so it is left rested. */
void auo_lvds_sequence_shut_down(struct auo_lvds_sequence *seq)
{
	guard(mutex)(&seq->lock);

	seq->shut_down = true;
	go_dark(seq);
	auo_lvds_vdd_rest(seq->vdd);
}

/* The last call, as a devm action. */
void auo_lvds_sequence_release(void *sequence)
{
	struct auo_lvds_sequence *seq = sequence;

	guard(mutex)(&seq->lock);

	power_down(seq);
	auo_lvds_light_release(seq->light);
	auo_lvds_vdd_rest(seq->vdd);
}

/* The light comes first: VDD's switch may be all that still powers a lit panel. */
static int adopt(struct auo_lvds_sequence *seq, const struct auo_lvds_start *start)
{
	int ret = auo_lvds_light_adopt(seq->light, start);

	auo_lvds_light_settle(seq->light);
	if (seq->state >= AUO_LVDS_PREPARED)
		return ret;

	seq->state = start->hold_vdd ? AUO_LVDS_INHERITED : AUO_LVDS_OFF;

	return auo_lvds_vdd_adopt(seq->vdd, start) ?: ret;
}

int auo_lvds_sequence_start(struct auo_lvds_sequence *seq, struct auo_lvds_start start)
{
	guard(mutex)(&seq->lock);

	return adopt(seq, &start);
}

/* Resume from hibernation, after the bootloader and another kernel have had the panel. */
void auo_lvds_sequence_restore(struct auo_lvds_sequence *seq, struct auo_lvds_start start)
{
	guard(mutex)(&seq->lock);

	adopt(seq, &start);
	/* The controller is about to stop whatever video it finds. */
	go_dark(seq);
	seq->suspended = false;

	/* It never switched us off, so it will not switch us on. */
	if (seq->state >= AUO_LVDS_PREPARED && !start.hold_vdd && power_up(seq))
		seq->state = AUO_LVDS_OFF;
	if (seq->state == AUO_LVDS_ENABLED)
		start_light(seq);
}

/* Shows the state and the rails, and returns why the light is as it is. */
const char *auo_lvds_sequence_show(struct auo_lvds_sequence *seq, struct seq_file *m)
{
	static const char states[][21] = {
		[AUO_LVDS_OFF] = "off",
		[AUO_LVDS_INHERITED] = "left on by the boot",
		[AUO_LVDS_PREPARED] = "prepared",
		[AUO_LVDS_ENABLED] = "enabled",
	};

	guard(mutex)(&seq->lock);

	seq_printf(m, "state: %s\n", states[seq->state]);
	auo_lvds_vdd_show(seq->vdd, m);

	return auo_lvds_light_show(seq->light, m, seq->state == AUO_LVDS_ENABLED);
}

void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct auo_lvds_timeline *timeline,
			    struct auo_lvds_vdd *vdd, struct auo_lvds_light *light)
{
	*seq = (struct auo_lvds_sequence){ .timeline = timeline, .vdd = vdd, .light = light };
	mutex_init(&seq->lock);
}
