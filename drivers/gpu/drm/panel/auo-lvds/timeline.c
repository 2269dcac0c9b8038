// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <kunit/visibility.h>

#include "timeline.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define AUO_LVDS_SLEEP_SLACK_US 20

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

const struct auo_lvds_span auo_lvds_spans[AUO_LVDS_NUM_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = { AUO_LVDS_VDD_ON, AUO_LVDS_VIDEO_ON },
	[AUO_LVDS_VIDEO_TO_BACKLIGHT] = { AUO_LVDS_VIDEO_ON, AUO_LVDS_BACKLIGHT_ON },
	[AUO_LVDS_VLED_TO_PWM] = { AUO_LVDS_VLED_ON, AUO_LVDS_PWM_ON },
	[AUO_LVDS_PWM_TO_BACKLIGHT] = { AUO_LVDS_PWM_ON, AUO_LVDS_BACKLIGHT_ON },
	[AUO_LVDS_BACKLIGHT_TO_PWM_OFF] = { AUO_LVDS_BACKLIGHT_OFF, AUO_LVDS_PWM_OFF },
	[AUO_LVDS_PWM_TO_VLED_OFF] = { AUO_LVDS_PWM_OFF, AUO_LVDS_VLED_OFF },
	[AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF] = { AUO_LVDS_BACKLIGHT_OFF, AUO_LVDS_VIDEO_OFF },
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = { AUO_LVDS_VIDEO_OFF, AUO_LVDS_VDD_OFF },
	[AUO_LVDS_VDD_OFF_TIME] = { AUO_LVDS_VDD_OFF, AUO_LVDS_VDD_ON },
};

/* Narrow the limits so that they are legal for @model too. */
static void auo_lvds_timeline_tighten(struct auo_lvds_timeline *timeline,
				      const struct auo_lvds_model *model)
{
	unsigned int i;

	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		struct auo_lvds_delay *delay = &timeline->delays[i];

		delay->min_us = max(delay->min_us, model->delays[i].min_us);
		delay->max_us = min_not_zero(delay->max_us, model->delays[i].max_us);
		delay->ramp_us = max(delay->ramp_us, model->delays[i].ramp_us);
	}
}

void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline, const char *name)
{
	const struct of_device_id *id;

	timeline->name = name;
	spin_lock_init(&timeline->lock);

	for (id = auo_lvds_of_match; id->data; id++)
		auo_lvds_timeline_tighten(timeline, id->data);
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
	unsigned int i;

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_NUM_STEPS; i++)
		timeline->stamps[i] = ktime_get_boottime();
	spin_unlock(&timeline->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_timeline_restart);

void auo_lvds_stamp_at(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at)
{
	unsigned int i;

	trace_auo_lvds_step(timeline->name, auo_lvds_step_names[step]);

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_NUM_INTERVALS; i++) {
		ktime_t start = timeline->stamps[auo_lvds_spans[i].from];
		bool still_open = ktime_after(start, timeline->stamps[step]);

		/* A step that is repeated does not end the same interval again. */
		if (auo_lvds_spans[i].to == step && still_open && ktime_after(at, start))
			timeline->measured[i] = ktime_sub(at, start);
	}
	timeline->stamps[step] = at;
	spin_unlock(&timeline->lock);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_stamp_at);

void auo_lvds_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step)
{
	auo_lvds_stamp_at(timeline, step, ktime_get_boottime());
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
	ktime_t start = auo_lvds_last_stamp(timeline, auo_lvds_spans[interval].from);

	return ktime_add_us(start, delay->ramp_us + delay->min_us);
}
EXPORT_SYMBOL_IF_KUNIT(auo_lvds_deadline);

/* Not fsleep() or msleep(): they overshoot by a share of the wait, or by jiffies. */
void auo_lvds_sleep_until(ktime_t deadline)
{
	ktime_t now = ktime_get_boottime();

	while (ktime_before(now, deadline)) {
		/* ktime_us_delta() rounds down. */
		unsigned long left_us = ktime_us_delta(deadline, now) + 1;

		usleep_range(left_us, left_us + AUO_LVDS_SLEEP_SLACK_US);
		now = ktime_get_boottime();
	}
}
