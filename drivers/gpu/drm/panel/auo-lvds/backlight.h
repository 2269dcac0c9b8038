/* SPDX-License-Identifier: GPL-2.0-only */
/* The backlight's part of the power sequence, over one of two back ends. */

#ifndef AUO_LVDS_BACKLIGHT_H
#define AUO_LVDS_BACKLIGHT_H

#include <linux/atomic.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/wait.h>

#include "boot-state.h"
#include "levels.h"
#include "rail.h"
#include "timeline.h"
#include "vdd.h"

/* No narrower window can be kept, as every sleep ends a little late. */
#define AUO_LVDS_NARROWEST_WINDOW_US 1000

struct auo_lvds_backend;
struct backlight_device;

/**
 * struct auo_lvds_backend_ops - one way to drive the backlight. A brightness of 0 is off.
 * @set_pwm: run or stop a PWM that is a step of its own, before LED_EN. Optional.
 * @set_backlight: switch the backlight itself. Without @set_pwm, this dims it too.
 * @read_state: fill in the backlight's and the PWM's part of a zeroed @state
 * @suspend: called last in suspend, with the backlight off. Optional.
 * @resume: called first in resume, with the backlight off. Optional.
 * @release: leave a backlight that is off so that another driver can use it. Optional.
 */
struct auo_lvds_backend_ops {
	int (*set_pwm)(struct auo_lvds_backend *backend, unsigned int brightness);
	int (*set_backlight)(struct auo_lvds_backend *backend, unsigned int brightness);
	void (*read_state)(struct auo_lvds_backend *backend, struct auo_lvds_boot_state *state);
	void (*suspend)(struct auo_lvds_backend *backend);
	void (*resume)(struct auo_lvds_backend *backend);
	void (*release)(struct auo_lvds_backend *backend);
};

/**
 * struct auo_lvds_backend - what each back end of the backlight embeds
 * @ops: its operations
 * @dev: the panel's device
 * @external: the other driver's backlight device that it switches, or NULL
 * @pwm_period_ns: its PWM may finish a period of this length before it obeys
 * @off_lag_ns: the backlight may stay on this long after it was switched off
 */
struct auo_lvds_backend {
	const struct auo_lvds_backend_ops *ops;
	struct device *dev;
	struct backlight_device *external;
	u32 pwm_period_ns;
	u32 off_lag_ns;
};

static inline bool auo_lvds_backend_has_pwm_step(const struct auo_lvds_backend *backend)
{
	return backend->ops->set_pwm;
}

/* Each gets its back end's suppliers, without switching them; or returns an ERR_PTR(). */
struct auo_lvds_backend *auo_lvds_led_get(struct device *dev, const struct auo_lvds_model *model,
					  const struct auo_lvds_levels *levels);
struct auo_lvds_backend *auo_lvds_external_get(struct device *dev,
					       const struct auo_lvds_model *model);

/* What we may ask of the PWM of a @model with LEDs, in ns. The limits cross if none will do. */
struct auo_lvds_range auo_lvds_pwm_periods(const struct auo_lvds_model *model);

/**
 * enum auo_lvds_backlight_wiring - what the node gives us to switch the backlight with
 * @AUO_LVDS_WIRING_NONE: nothing; the board switches it
 * @AUO_LVDS_WIRING_EXTERNAL: another driver's backlight device
 * @AUO_LVDS_WIRING_LED_PINS: the panel's PWM and LED_EN pins, or one of them
 */
enum auo_lvds_backlight_wiring {
	AUO_LVDS_WIRING_NONE,
	AUO_LVDS_WIRING_EXTERNAL,
	AUO_LVDS_WIRING_LED_PINS,
};

/**
 * enum auo_lvds_backlight_stage - how far the backlight is switched on
 * @AUO_LVDS_STAGE_OFF: not at all
 * @AUO_LVDS_STAGE_VLED: VLED is on
 * @AUO_LVDS_STAGE_PWM: the PWM runs too
 * @AUO_LVDS_STAGE_ON: the backlight is on
 *
 * A board that has no VLED switch, or no PWM step, still passes through each stage.
 */
enum auo_lvds_backlight_stage {
	AUO_LVDS_STAGE_OFF,
	AUO_LVDS_STAGE_VLED,
	AUO_LVDS_STAGE_PWM,
	AUO_LVDS_STAGE_ON,
};

/**
 * struct auo_lvds_backlight - the state that the backlight is in, and the one that is asked for
 * @timeline: the panel's
 * @vdd: its logic supply, whose failure keeps the backlight off
 * @levels: the brightnesses that it may have
 * @backend: the back end, or NULL for %AUO_LVDS_WIRING_NONE
 * @worker: the thread that runs @work
 * @work: takes each step towards the state that is asked for, at its deadline
 * @wait: where @work sleeps until a deadline
 * @request_changed: wakes @work before its deadline
 * @lock: protects the fields below, and serialises the steps
 * @vled: the LED supply
 * @enabled: the video is running, so the backlight may be on
 * @boot_splash: the bootloader's backlight may stay on, but not come on again
 * @brightness: what user space asked for
 * @error: why switching on or dimming failed; keeps it off until the next request
 * @stage: the state that it is in
 * @turning_off: it has begun to go off, and goes all the way before it comes on again
 */
struct auo_lvds_backlight {
	struct auo_lvds_timeline *timeline;
	const struct auo_lvds_vdd *vdd;
	const struct auo_lvds_levels *levels;
	struct auo_lvds_backend *backend;
	struct kthread_worker *worker;
	struct kthread_work work;
	wait_queue_head_t wait;
	atomic_t request_changed;
	struct mutex lock;	/* dropped while @work sleeps, so the request can change */
	struct auo_lvds_rail vled;
	bool enabled;
	bool boot_splash;
	unsigned int brightness;
	int error;
	enum auo_lvds_backlight_stage stage;
	bool turning_off;
};

/* Gets the backlight's suppliers, without switching them. May defer the probe. */
int auo_lvds_backlight_get(struct auo_lvds_backlight *bl, struct device *dev,
			   struct auo_lvds_timeline *timeline, const struct auo_lvds_vdd *vdd,
			   enum auo_lvds_backlight_wiring wiring,
			   const struct auo_lvds_levels *levels,
			   const struct auo_lvds_model *model);

/* Registers a backlight device for user space, unless another driver has done so. */
int auo_lvds_backlight_register(struct auo_lvds_backlight *bl, struct device *dev);

/* Fills in the part of @boot that is about the backlight, its PWM and VLED. */
void auo_lvds_backlight_read_boot_state(struct auo_lvds_backlight *bl,
					struct auo_lvds_boot_state *boot);

/*
 * These three change what is asked for, and return without waiting for the
 * steps. Once enabled, the backlight comes on unless its brightness is 0.
 */
int auo_lvds_backlight_take_over(struct auo_lvds_backlight *bl,
				 const struct auo_lvds_takeover *takeover);
void auo_lvds_backlight_enable(struct auo_lvds_backlight *bl);
void auo_lvds_backlight_disable(struct auo_lvds_backlight *bl);

/* To be called when VDD has failed, which turns the backlight off. It takes no mutex. */
void auo_lvds_backlight_wake(struct auo_lvds_backlight *bl);

/* Returns when the backlight is in the state that was asked for, or off after an error. */
void auo_lvds_backlight_flush(struct auo_lvds_backlight *bl);

/* Each passes its event on to the back end. The backlight must be disabled and flushed. */
void auo_lvds_backlight_suspend(struct auo_lvds_backlight *bl);
void auo_lvds_backlight_resume(struct auo_lvds_backlight *bl);
void auo_lvds_backlight_release(struct auo_lvds_backlight *bl);

#endif
