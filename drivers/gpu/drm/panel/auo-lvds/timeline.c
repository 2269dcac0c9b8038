// SPDX-License-Identifier: GPL-2.0-only
/* Stamps are in boottime, so time spent suspended counts towards a wait. */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "timeline.h"
#include "trace.h"

#define SLEEP_SLACK_US 20

static const char step_names[AUO_LVDS_STEPS][10] = {
	[AUO_LVDS_VDD_ON] = "VDD on",
	[AUO_LVDS_VIDEO_ON] = "video on",
	[AUO_LVDS_VLED_ON] = "VLED on",
	[AUO_LVDS_PWM_ON] = "PWM on",
	[AUO_LVDS_LIGHT_ON] = "light on",
	[AUO_LVDS_LIGHT_OFF] = "light off",
	[AUO_LVDS_PWM_OFF] = "PWM off",
	[AUO_LVDS_VLED_OFF] = "VLED off",
	[AUO_LVDS_VIDEO_OFF] = "video off",
	[AUO_LVDS_VDD_OFF] = "VDD off",
};

static const struct {
	u8 from;
	u8 to;
} intervals[AUO_LVDS_INTERVALS] = {
	[AUO_LVDS_VDD_TO_VIDEO] = { AUO_LVDS_VDD_ON, AUO_LVDS_VIDEO_ON },
	[AUO_LVDS_VIDEO_TO_LIGHT] = { AUO_LVDS_VIDEO_ON, AUO_LVDS_LIGHT_ON },
	[AUO_LVDS_VLED_TO_PWM] = { AUO_LVDS_VLED_ON, AUO_LVDS_PWM_ON },
	[AUO_LVDS_PWM_TO_LIGHT] = { AUO_LVDS_PWM_ON, AUO_LVDS_LIGHT_ON },
	[AUO_LVDS_DARK_TO_PWM_OFF] = { AUO_LVDS_LIGHT_OFF, AUO_LVDS_PWM_OFF },
	[AUO_LVDS_PWM_TO_VLED_OFF] = { AUO_LVDS_PWM_OFF, AUO_LVDS_VLED_OFF },
	[AUO_LVDS_DARK_TO_VIDEO_OFF] = { AUO_LVDS_LIGHT_OFF, AUO_LVDS_VIDEO_OFF },
	[AUO_LVDS_VIDEO_TO_VDD_OFF] = { AUO_LVDS_VIDEO_OFF, AUO_LVDS_VDD_OFF },
	[AUO_LVDS_VDD_OFF_TIME] = { AUO_LVDS_VDD_OFF, AUO_LVDS_VDD_ON },
};

/* Until the model is known, the limits are those that suit every model. */
void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline, const char *name)
{
	timeline->name = name;
	spin_lock_init(&timeline->lock);
	auo_lvds_strictest_delays(timeline->delays);
}

void auo_lvds_timeline_set_model(struct auo_lvds_timeline *timeline,
				 const struct auo_lvds_model *model)
{
	memcpy(timeline->delays, model->delays, sizeof(timeline->delays));
}

void auo_lvds_stamp_at(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at)
{
	unsigned int i;

	trace_auo_lvds_step(timeline->name, step_names[step]);

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_INTERVALS; i++) {
		ktime_t from = timeline->at[intervals[i].from];

		/* Only the first such step after an interval's start ends it. */
		if (intervals[i].to == step && ktime_after(from, timeline->at[step]) &&
		    ktime_after(at, from))
			timeline->measured[i] = ktime_sub(at, from);
	}
	timeline->at[step] = at;
	spin_unlock(&timeline->lock);
}

void auo_lvds_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step)
{
	auo_lvds_stamp_at(timeline, step, ktime_get_boottime());
}

/* Nothing is known of the past: any step may have been taken just now. */
void auo_lvds_timeline_restart(struct auo_lvds_timeline *timeline)
{
	unsigned int i;

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_STEPS; i++)
		timeline->at[i] = ktime_get_boottime();
	spin_unlock(&timeline->lock);
}

ktime_t auo_lvds_when(struct auo_lvds_timeline *timeline, enum auo_lvds_step step)
{
	ktime_t at;

	spin_lock(&timeline->lock);
	at = timeline->at[step];
	spin_unlock(&timeline->lock);

	return at;
}

/* The earliest moment at which @interval may end. */
ktime_t auo_lvds_deadline(struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval)
{
	const struct auo_lvds_delay *delay = &timeline->delays[interval];

	return ktime_add_us(auo_lvds_when(timeline, intervals[interval].from),
			    delay->ramp + delay->min);
}

/* Not fsleep() or msleep(): they overshoot by a share of the wait, or by jiffies. */
void auo_lvds_sleep_until(ktime_t deadline)
{
	ktime_t now;

	while (ktime_before(now = ktime_get_boottime(), deadline)) {
		unsigned long left_us = ktime_us_delta(deadline, now) + 1;

		usleep_range(left_us, left_us + SLEEP_SLACK_US);
	}
}

static void show_ms(struct seq_file *m, u64 us, bool known)
{
	u32 fraction;
	u64 ms = div_u64_rem(us, USEC_PER_MSEC, &fraction);

	if (known)
		seq_printf(m, " %7llu.%03u", ms, fraction);
	else
		seq_printf(m, " %11s", "-");
}

void auo_lvds_timeline_show(struct auo_lvds_timeline *timeline, struct seq_file *m)
{
	unsigned int i;

	seq_printf(m, "%-22s %11s %11s %11s\n", "interval, ms", "last", "min", "max");

	spin_lock(&timeline->lock);
	for (i = 0; i < AUO_LVDS_INTERVALS; i++) {
		const struct auo_lvds_delay *delay = &timeline->delays[i];

		if (!delay->min && !delay->max)
			continue;

		seq_printf(m, "%-9s to %-9s", step_names[intervals[i].from],
			   step_names[intervals[i].to]);
		show_ms(m, ktime_to_us(timeline->measured[i]), timeline->measured[i]);
		show_ms(m, delay->ramp + delay->min, true);
		show_ms(m, delay->max, delay->max);
		seq_putc(m, '\n');
	}
	spin_unlock(&timeline->lock);
}
