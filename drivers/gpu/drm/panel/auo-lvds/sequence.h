/* SPDX-License-Identifier: GPL-2.0-only */
/* The power sequence: the state machine over VDD and the backlight. */

#ifndef AUO_LVDS_SEQUENCE_H
#define AUO_LVDS_SEQUENCE_H

#include <linux/mutex.h>

#include "backlight.h"
#include "boot-state.h"
#include "realtime.h"
#include "timeline.h"
#include "transmitter.h"
#include "vdd.h"

/**
 * enum auo_lvds_state - the panel's place in the sequence
 * @AUO_LVDS_STATE_OFF: we do not power it
 * @AUO_LVDS_STATE_BOOT_ON: the bootloader powered it, and its video may be running
 * @AUO_LVDS_STATE_PREPARED: the video may start or stop, and VDD is good by the time that it does
 * @AUO_LVDS_STATE_ENABLED: the video is running
 */
enum auo_lvds_state {
	AUO_LVDS_STATE_OFF,
	AUO_LVDS_STATE_BOOT_ON,
	AUO_LVDS_STATE_PREPARED,
	AUO_LVDS_STATE_ENABLED,
};

/**
 * struct auo_lvds_sequence - the state machine
 * @timeline: the panel's
 * @vdd: its logic supply
 * @backlight: its backlight
 * @lock: serialises the functions below, and protects @vdd and the fields below
 * @transmitter: has VDD come on after prepare, if the video takes long to start
 * @realtime: raises the task that runs the modeset
 * @vdd_notifier: wakes the backlight when VDD fails
 * @state: the place in the sequence
 * @held_for_restore: VDD was off in the hibernation image, and the restore found it up
 * @suspended: the system is going to sleep, so the backlight stays off
 * @shut_down: the system is going down, so the backlight stays off. It is set without @lock.
 */
struct auo_lvds_sequence {
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_vdd *vdd;
	struct auo_lvds_backlight *backlight;
	struct mutex lock;	/* held across waits, and taken before the backlight's */
	struct auo_lvds_transmitter transmitter;
	struct auo_lvds_realtime realtime;
	struct notifier_block vdd_notifier;
	enum auo_lvds_state state;
	bool held_for_restore;
	bool suspended;
	bool shut_down;
};

/* Sets up a zeroed sequence. Switches nothing. */
void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct auo_lvds_timeline *timeline,
			    struct auo_lvds_vdd *vdd, struct auo_lvds_backlight *backlight);

/*
 * Takes the panel over in its boot state, and keeps a splash on. From here on,
 * the unbinding of @dev powers the panel down and waits out the off time.
 */
int auo_lvds_sequence_take_over(struct auo_lvds_sequence *seq, struct device *dev);

/*
 * Returns when the transmitter may begin to start the video, or with VDD's
 * error. After a shutdown it first waits some seconds for the reset.
 */
int auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq);

/*
 * Returns when the backlight is on, or at once with defer_backlight. Without
 * VDD it returns an error, which is -EPERM if the panel is not prepared.
 */
int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq);

/* Returns when the video may stop. */
void auo_lvds_sequence_disable(struct auo_lvds_sequence *seq);

/* Returns with VDD off; during shutdown, only after the off time as well. */
void auo_lvds_sequence_unprepare(struct auo_lvds_sequence *seq);

/*
 * The controller has normally unprepared the panel before these two. If it has
 * not, its video may be running: they turn the backlight off, and leave VDD as it is.
 */
void auo_lvds_sequence_suspend(struct auo_lvds_sequence *seq);
void auo_lvds_sequence_shutdown(struct auo_lvds_sequence *seq);

/* Lets the backlight come on again, if the panel is enabled. */
void auo_lvds_sequence_resume(struct auo_lvds_sequence *seq);

/* The same after hibernation, when the bootloader and another kernel have had the panel. */
void auo_lvds_sequence_restore(struct auo_lvds_sequence *seq);

/* When every device is restored: powers down a panel that the controller has left blank. */
void auo_lvds_sequence_complete(struct auo_lvds_sequence *seq);

#if IS_ENABLED(CONFIG_KUNIT)
struct auo_lvds_takeover auo_lvds_plan_takeover(const struct auo_lvds_boot_state *boot);
#endif

#endif
