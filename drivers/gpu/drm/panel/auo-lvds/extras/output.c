// SPDX-License-Identifier: GPL-2.0-only

#include "output.h"

/* The lowest: the product's own real-time tasks come before a modeset. */
#define AUO_LVDS_MODESET_PRIORITY 1

static void auo_lvds_output_raise(struct auo_lvds_output *output, enum auo_lvds_interval interval)
{
	auo_lvds_realtime_raise(&output->modeset,
				auo_lvds_limits(output->sequence->timeline, interval)->max_us);
}

int auo_lvds_output_starts(struct auo_lvds_output *output)
{
	int ret;

	auo_lvds_output_raise(output, AUO_LVDS_VDD_TO_VIDEO);

	ret = auo_lvds_sequence_output_starts(output->sequence);
	if (ret) {
		auo_lvds_realtime_lower(&output->modeset);
		return ret;
	}

	/* Again, as a slow regulator may have used the time up before it switched. */
	auo_lvds_output_raise(output, AUO_LVDS_VDD_TO_VIDEO);

	return 0;
}

void auo_lvds_output_may_run(struct auo_lvds_output *output)
{
	auo_lvds_sequence_output_starts(output->sequence);
}

int auo_lvds_output_started(struct auo_lvds_output *output)
{
	int ret = auo_lvds_sequence_enable(output->sequence);

	auo_lvds_realtime_lower(&output->modeset);

	return ret;
}

void auo_lvds_output_stops(struct auo_lvds_output *output)
{
	auo_lvds_sequence_disable(output->sequence);
	auo_lvds_output_raise(output, AUO_LVDS_VIDEO_TO_VDD_OFF);
}

void auo_lvds_output_lingers(struct auo_lvds_output *output)
{
	WRITE_ONCE(output->lingers, true);
}

void auo_lvds_output_stopped(struct auo_lvds_output *output)
{
	auo_lvds_sequence_output_stopped(output->sequence);
	WRITE_ONCE(output->lingers, false);
	auo_lvds_realtime_lower(&output->modeset);
}

void auo_lvds_output_init(struct auo_lvds_output *output, struct auo_lvds_sequence *sequence)
{
	output->sequence = sequence;
	auo_lvds_realtime_init(&output->modeset, AUO_LVDS_MODESET_PRIORITY);
}
