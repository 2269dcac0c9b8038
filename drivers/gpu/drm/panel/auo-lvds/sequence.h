/* SPDX-License-Identifier: GPL-2.0-only */
/* The power sequence: the state machine over VDD and the light. */

#ifndef AUO_LVDS_SEQUENCE_H
#define AUO_LVDS_SEQUENCE_H

#include <linux/mutex.h>

#include "light.h"
#include "timeline.h"
#include "vdd.h"

enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_INHERITED,	/* powered by the bootloader, whose video may be running */
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds_sequence - the panel's place in the sequence
 * @timeline: the panel's
 * @vdd: its logic supply
 * @light: its light
 * @lock: serialises the hooks, and protects @vdd and the fields below
 * @state: the place in the sequence
 * @suspended: the system is going to sleep
 * @shut_down: the system is going down
 */
struct auo_lvds_sequence {
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_vdd *vdd;
	struct auo_lvds_light *light;
	struct mutex lock;	/* held across waits */
	enum auo_lvds_state state;
	bool suspended;
	bool shut_down;
};

void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct auo_lvds_timeline *timeline,
			    struct auo_lvds_vdd *vdd, struct auo_lvds_light *light);
int auo_lvds_sequence_start(struct auo_lvds_sequence *seq, struct auo_lvds_start start);
void auo_lvds_sequence_restore(struct auo_lvds_sequence *seq, struct auo_lvds_start start);
int auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq);
int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq);
int auo_lvds_sequence_disable(struct auo_lvds_sequence *seq);
int auo_lvds_sequence_unprepare(struct auo_lvds_sequence *seq);
int auo_lvds_sequence_suspend(struct auo_lvds_sequence *seq);
int auo_lvds_sequence_resume(struct auo_lvds_sequence *seq);
void auo_lvds_sequence_shut_down(struct auo_lvds_sequence *seq);
void auo_lvds_sequence_release(void *sequence);
const char *auo_lvds_sequence_show(struct auo_lvds_sequence *seq, struct seq_file *m);

#endif
