/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Hooks for a transmitter that takes long to start: auo,transmitter-delay-us.
 * They do something only in the out-of-tree module, as the property tells of
 * other drivers' sleeps, and not of hardware.
 */

#ifndef AUO_LVDS_TRANSMITTER_H
#define AUO_LVDS_TRANSMITTER_H

#include <linux/types.h>

struct auo_lvds_vdd;
struct device;

#ifdef AUO_LVDS_OUT_OF_TREE
#include "alarm.h"

#define AUO_LVDS_LATE_VIDEO_HINT "; see auo,transmitter-delay-us"

/**
 * struct auo_lvds_transmitter - the time from prepare to the video, and VDD's place in it
 * @vdd: the panel's logic supply
 * @delay_us: the least such time; 0 if it is not declared, or has proved too long
 * @parents_us: how long the regulators that feed VDD's may take to start
 * @off_on_us: how long VDD's regulator, or one that feeds it, insists on staying off
 * @probed_at: the time of the probe, from which the first @off_on_us counts
 * @video_at: the earliest time for the video, according to @delay_us
 * @alarm: switches VDD on
 * @vdd_pending: VDD was left to @alarm, and the outcome has not been collected
 * @error: from switching VDD on in @alarm
 *
 * The sequence's lock protects these. While @alarm is set, it alone uses @vdd.
 */
struct auo_lvds_transmitter {
	struct auo_lvds_vdd *vdd;
	u32 delay_us;
	u64 parents_us;
	u32 off_on_us;
	ktime_t probed_at;
	ktime_t video_at;
	struct auo_lvds_alarm alarm;
	bool vdd_pending;
	int error;
};

/* Reads the property. Switches nothing, and does not look at @vdd yet. */
int auo_lvds_transmitter_init(struct auo_lvds_transmitter *tx, struct device *dev,
			      struct auo_lvds_vdd *vdd);

/*
 * For prepare. Returns true if VDD is left to the alarm, which the caller then
 * sets with auo_lvds_transmitter_starts(); and false if it has to switch VDD on now.
 */
bool auo_lvds_transmitter_schedule_vdd(struct auo_lvds_transmitter *tx);

/* Keeps a scheduled VDD off, unless it is on already. To be called before VDD is touched. */
void auo_lvds_transmitter_cancel_vdd(struct auo_lvds_transmitter *tx);

/* Returns when a VDD that was scheduled, and perhaps cancelled, is good; or with its error. */
int auo_lvds_transmitter_complete_vdd(struct auo_lvds_transmitter *tx);

/* To be called last in prepare: the delay counts from here. */
void auo_lvds_transmitter_starts(struct auo_lvds_transmitter *tx);

/* To be called first in enable. Gives up a delay that has not passed yet, as it is too long. */
void auo_lvds_transmitter_has_started(struct auo_lvds_transmitter *tx);

static inline u32 auo_lvds_transmitter_delay_us(const struct auo_lvds_transmitter *tx)
{
	return tx->delay_us;
}
#else
#define AUO_LVDS_LATE_VIDEO_HINT ""

struct auo_lvds_transmitter {
};

static inline int auo_lvds_transmitter_init(struct auo_lvds_transmitter *tx, struct device *dev,
					    struct auo_lvds_vdd *vdd)
{
	return 0;
}

static inline bool auo_lvds_transmitter_schedule_vdd(struct auo_lvds_transmitter *tx)
{
	return false;
}

static inline void auo_lvds_transmitter_cancel_vdd(struct auo_lvds_transmitter *tx) {}
static inline int auo_lvds_transmitter_complete_vdd(struct auo_lvds_transmitter *tx) { return 0; }
static inline void auo_lvds_transmitter_starts(struct auo_lvds_transmitter *tx) {}
static inline void auo_lvds_transmitter_has_started(struct auo_lvds_transmitter *tx) {}
static inline u32 auo_lvds_transmitter_delay_us(const struct auo_lvds_transmitter *tx) { return 0; }
#endif

#endif
