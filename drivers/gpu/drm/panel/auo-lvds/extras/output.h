/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The sequence's two facts about the transmitter's output, with the task raised
 * in between. prepare and unprepare give them, or else a watcher does.
 */

#ifndef AUO_LVDS_OUTPUT_H
#define AUO_LVDS_OUTPUT_H

#include "../sequence.h"
#include "realtime.h"

/**
 * struct auo_lvds_output - what a watcher reports to
 * @sequence: the panel's
 * @modeset: the task that starts or stops the output
 * @lingers: the output outlasts unprepare, and a watcher will tell when it has stopped
 */
struct auo_lvds_output {
	struct auo_lvds_sequence *sequence;
	struct auo_lvds_realtime modeset;
	bool lingers;
};

void auo_lvds_output_init(struct auo_lvds_output *output, struct auo_lvds_sequence *sequence);

/* This task starts it next. Returns raised, when VDD is good; or with VDD's error. */
int auo_lvds_output_starts(struct auo_lvds_output *output);

/* A watcher has lost sight of it, so VDD has to be on. This raises no task. */
void auo_lvds_output_may_run(struct auo_lvds_output *output);

/* It has started, and the task is lowered. Returns -EPERM if there is no VDD. */
int auo_lvds_output_started(struct auo_lvds_output *output);

/* This task stops it next. Returns raised, when the backlight has been off for long enough. */
void auo_lvds_output_stops(struct auo_lvds_output *output);

/* It goes on after unprepare, until auo_lvds_output_stopped(). */
void auo_lvds_output_lingers(struct auo_lvds_output *output);

static inline bool auo_lvds_output_is_lingering(const struct auo_lvds_output *output)
{
	return READ_ONCE(output->lingers);
}

/* It has stopped. Returns with VDD off, and the task lowered. */
void auo_lvds_output_stopped(struct auo_lvds_output *output);

#endif
