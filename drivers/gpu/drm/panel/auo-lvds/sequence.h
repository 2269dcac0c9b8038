/* SPDX-License-Identifier: GPL-2.0-only */
/* The power sequence: the state machine over VDD and the backlight. */

#ifndef AUO_LVDS_SEQUENCE_H
#define AUO_LVDS_SEQUENCE_H

#include <linux/mutex.h>

#include "backlight.h"
#include "timeline.h"
#include "vdd.h"

/**
 * enum auo_lvds_state - the panel's place in the sequence
 * @AUO_LVDS_STATE_OFF: we do not power it
 * @AUO_LVDS_STATE_BOOT_ON: the bootloader powered it, and its video may be running
 * @AUO_LVDS_STATE_PREPARED: VDD is good, so the video may start or stop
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
 * @dev: the panel's device
 * @timeline: the panel's
 * @vdd: its logic supply
 * @backlight: its backlight
 * @times_video_was_late: how often the video has missed @video_by
 * @times_vdd_was_late: how often VDD has outlasted the video for too long
 * @lock: serialises the functions below, and protects the fields below
 * @state: the place in the sequence
 * @backlight_is_enabled: the backlight has been told that the pixels run
 * @video_by: when the video is due, after VDD came on for it; or KTIME_MAX
 * @held_for_restore: VDD was off in the hibernation image, and the restore found it up.
 *	Only the PM hooks use this, and they need no lock.
 * @suspended: the system is going to sleep, so the backlight stays off
 * @shut_down: the system is going down, so the backlight stays off. It is set without @lock.
 */
struct auo_lvds_sequence {
	struct device *dev;
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_vdd *vdd;
	struct auo_lvds_backlight *backlight;
	atomic_t times_video_was_late;
	atomic_t times_vdd_was_late;
	struct mutex lock;	/* held across waits, and taken before VDD's and the backlight's */
	enum auo_lvds_state state;
	bool backlight_is_enabled;
	ktime_t video_by;
	bool held_for_restore;
	bool suspended;
	bool shut_down;
};

/* Sets up a zeroed sequence. Switches nothing. */
void auo_lvds_sequence_init(struct auo_lvds_sequence *seq, struct device *dev,
			    struct auo_lvds_timeline *timeline, struct auo_lvds_vdd *vdd,
			    struct auo_lvds_backlight *backlight);

/*
 * Takes the panel over in its boot state, and keeps a splash on. From here on,
 * the unbinding of the device powers the panel down and waits out the off time.
 */
int auo_lvds_sequence_take_over(struct auo_lvds_sequence *seq);

/*
 * Does the long waits that come before a start: for a splash's backlight, for
 * VDD's off time and, after a shutdown, some seconds for the reset.
 */
void auo_lvds_sequence_prepare(struct auo_lvds_sequence *seq);

/* The output is about to start. Returns when VDD is good, or with its error. */
int auo_lvds_sequence_output_starts(struct auo_lvds_sequence *seq);

/* The transmitter is running. Warns if it was late, and returns -EPERM if there is no VDD. */
int auo_lvds_sequence_enable(struct auo_lvds_sequence *seq);

/* It sends a picture, so the backlight follows in its time. This does not wait for that. */
void auo_lvds_sequence_pixels_run(struct auo_lvds_sequence *seq);

/* Returns when the video may stop. */
void auo_lvds_sequence_disable(struct auo_lvds_sequence *seq);

/* The output has stopped. Returns with VDD off; during shutdown, after the off time as well. */
void auo_lvds_sequence_output_stopped(struct auo_lvds_sequence *seq);

/* The bootloader's video has stopped: powers down a panel that nobody has prepared since. */
void auo_lvds_sequence_boot_video_stopped(struct auo_lvds_sequence *seq);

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

#endif
