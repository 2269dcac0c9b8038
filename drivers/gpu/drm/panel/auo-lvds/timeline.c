// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include <kunit/visibility.h>

#include "extras.h"
#include "timeline.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define AUO_LVDS_SLEEP_SLACK_US 20

/*
 * The time asleep may come from an RTC. That counts whole seconds, and
 * rtc_suspend() adds up to two more to make up for drift.
 */
#define AUO_LVDS_TIME_ASLEEP_DOUBT_MS 3000

/* User space reads these in the trace, so they do not change. */
const char * const auo_lvds_step_names[AUO_LVDS_NUM_STEPS] = {
	[AUO_LVDS_VDD_ON] = "VDD on",
	[AUO_LVDS_VIDEO_ON] = "video on",
	[AUO_LVDS_VLED_ON] = "VLED on",
	[AUO_LVDS_PWM_ON] = "PWM on",
	[AUO_LVDS_BACKLIGHT_ON] = "light on",
	[AUO_LVDS_BACKLIGHT_OFF] = "light off",
	[AUO_LVDS_PWM_OFF] = "PWM off",
	[AUO_LVDS_VLED_OFF] = "VLED off",
	[AUO_LVDS_VIDEO_OFF] = "video off",
	[AUO_LVDS_VDD_OFF] = "VDD off",
};

const enum auo_lvds_step auo_lvds_interval_starts[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = AUO_LVDS_VDD_ON,
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = AUO_LVDS_VIDEO_ON,
	[AUO_LVDS_VLED_TO_PWM] = AUO_LVDS_VLED_ON,
	[AUO_LVDS_PWM_TO_BACKLIGHT] = AUO_LVDS_PWM_ON,
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = AUO_LVDS_BACKLIGHT_OFF,
	[AUO_LVDS_PWM_TO_VLED_OFF] = AUO_LVDS_PWM_OFF,
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = AUO_LVDS_BACKLIGHT_OFF,
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = AUO_LVDS_VIDEO_OFF,
	[AUO_LVDS_VDD_OFF_TIME] = AUO_LVDS_VDD_OFF,
};

/* By how much the boottime is ahead of the monotonic clock. */
static ktime_t auo_lvds_time_asleep(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline, const char *name)
{
	timeline->name = name;
	timeline->time_asleep = auo_lvds_time_asleep();
	spin_lock_init(&timeline->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_init);

void auo_lvds_timeline_set_model(struct auo_lvds_timeline *timeline,
				 const struct auo_lvds_model *model)
{
	memcpy(timeline->delays, model->delays, sizeof(timeline->delays));
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_set_model);

void auo_lvds_timeline_restart(struct auo_lvds_timeline *timeline)
{
	ktime_t now = ktime_get();
	unsigned int i;

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_NUM_STEPS; i++)
		timeline->stamps[i] = now;
	spin_unlock(&timeline->lock);
}

/*
 * Move the steps that were taken before the last suspend back, by as much of it
 * as is certain. Our resume hook is too early for this: the RTC's may come later.
 */
static void auo_lvds_timeline_credit_sleep(struct auo_lvds_timeline *timeline)
{
	ktime_t total = auo_lvds_time_asleep();
	ktime_t certain = ktime_sub_ms(total - timeline->time_asleep,
				       AUO_LVDS_TIME_ASLEEP_DOUBT_MS);
	unsigned int i;

	lockdep_assert_held(&timeline->lock);

	timeline->time_asleep = total;
	if (certain <= 0)
		return;

	for (i = 0; i < AUO_LVDS_NUM_STEPS; i++)
		if (ktime_before(timeline->stamps[i], timeline->suspended_at))
			timeline->stamps[i] = ktime_sub(timeline->stamps[i], certain);
}

void auo_lvds_timeline_suspend(struct auo_lvds_timeline *timeline)
{
	spin_lock(&timeline->lock);
	auo_lvds_timeline_credit_sleep(timeline);
	timeline->suspended_at = ktime_get();
	spin_unlock(&timeline->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_suspend);

void auo_lvds_stamp_at(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at)
{
	trace_auo_lvds_step(timeline->name, auo_lvds_step_names[step]);

	if (auo_lvds_extras.step)
		auo_lvds_extras.step(timeline, step, at);

	spin_lock(&timeline->lock);
	timeline->stamps[step] = at;
	spin_unlock(&timeline->lock);
}

void auo_lvds_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step)
{
	auo_lvds_stamp_at(timeline, step, ktime_get());
}

ktime_t auo_lvds_last_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step)
{
	ktime_t at;

	spin_lock(&timeline->lock);
	at = timeline->stamps[step];
	spin_unlock(&timeline->lock);

	return at;
}

ktime_t auo_lvds_deadline(struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval)
{
	const struct auo_lvds_delay *delay = auo_lvds_limits(timeline, interval);
	ktime_t start;

	spin_lock(&timeline->lock);
	auo_lvds_timeline_credit_sleep(timeline);
	start = timeline->stamps[auo_lvds_interval_starts[interval]];
	spin_unlock(&timeline->lock);

	return ktime_add_us(start, auo_lvds_least_us(delay));
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_deadline);

/* Not fsleep() or msleep(): they overshoot by a share of the wait, or by jiffies. */
void auo_lvds_sleep_until(ktime_t deadline)
{
	ktime_t now = ktime_get();

	while (ktime_before(now, deadline)) {
		/* ktime_us_delta() rounds down. */
		unsigned long left_us = ktime_us_delta(deadline, now) + 1;

		usleep_range(left_us, left_us + AUO_LVDS_SLEEP_SLACK_US);
		now = ktime_get();
	}
}
