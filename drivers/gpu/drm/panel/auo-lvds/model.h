/* SPDX-License-Identifier: GPL-2.0-only */
/* What the datasheets say of each model. */

#ifndef AUO_LVDS_MODEL_H
#define AUO_LVDS_MODEL_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

#define AUO_LVDS_MAX_PRODUCT_CODES	5

/**
 * enum auo_lvds_interval - the intervals of the power sequence
 * @AUO_LVDS_VDD_TO_VIDEO: from VDD on to the start of the video
 * @AUO_LVDS_VIDEO_TO_BACKLIGHT: from the start of the video to backlight on
 * @AUO_LVDS_VLED_TO_PWM: from VLED on to the start of the PWM
 * @AUO_LVDS_PWM_TO_BACKLIGHT: from the start of the PWM to backlight on
 * @AUO_LVDS_BACKLIGHT_TO_PWM_OFF: from backlight off to the end of the PWM
 * @AUO_LVDS_PWM_TO_VLED_OFF: from the end of the PWM to VLED off
 * @AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF: from backlight off to the end of the video
 * @AUO_LVDS_VIDEO_TO_VDD_OFF: from the end of the video to VDD off
 * @AUO_LVDS_VDD_OFF_TIME: from VDD off to VDD on again
 * @AUO_LVDS_NUM_INTERVALS: how many there are
 *
 * "Backlight on" is LED_EN going high, or the enable of a CCFL's inverter.
 */
enum auo_lvds_interval {
	AUO_LVDS_VDD_TO_VIDEO,
	AUO_LVDS_VIDEO_TO_BACKLIGHT,
	AUO_LVDS_VLED_TO_PWM,
	AUO_LVDS_PWM_TO_BACKLIGHT,
	AUO_LVDS_BACKLIGHT_TO_PWM_OFF,
	AUO_LVDS_PWM_TO_VLED_OFF,
	AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF,
	AUO_LVDS_VIDEO_TO_VDD_OFF,
	AUO_LVDS_VDD_OFF_TIME,
	AUO_LVDS_NUM_INTERVALS
};

/**
 * struct auo_lvds_delay - the limits of one interval
 * @min_us: the shortest that the datasheet allows
 * @max_us: the longest, or 0 for no limit. Only these can be kept: the two between
 *	VDD and the video, and the four among VLED, the PWM and the backlight.
 * @ramp_us: the slowest legal rise or fall of the rail that starts the interval.
 *	Software sees a switch, not a voltage, so this is waited on top of @min_us.
 */
struct auo_lvds_delay {
	u32 min_us;
	u32 max_us;
	u32 ramp_us;
};

/**
 * struct auo_lvds_range - inclusive limits
 * @min: the least value, or 0 for no limit
 * @max: the greatest value, or 0 for no limit
 */
struct auo_lvds_range {
	u32 min;
	u32 max;
};

/**
 * struct auo_lvds_blanking - the blanking of a line in pixels, or of a frame in lines
 * @front: the front porch
 * @sync: the sync pulse, which is active low
 * @back: the back porch
 */
struct auo_lvds_blanking {
	u16 front;
	u16 sync;
	u16 back;
};

/**
 * struct auo_lvds_mode - a built-in timing
 * @clock_khz: the pixel clock
 * @h: the horizontal blanking
 * @v: the vertical blanking
 */
struct auo_lvds_mode {
	u32 clock_khz;
	struct auo_lvds_blanking h;
	struct auo_lvds_blanking v;
};

/**
 * struct auo_lvds_model - what the datasheet says of one model
 * @name: part number, as the EDID spells it
 * @short_name: how the EDID of a Dell-labelled unit spells it, or NULL
 * @edid_vendor: the three letters in its EDID. If NULL, any EDID of its size is its own.
 * @product_codes: EDID product codes of the known revisions; unused ones are 0
 * @hactive: width in pixels
 * @vactive: height in pixels
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @channels: 1, or 2 for odd and even pixels
 * @bus_format: its MEDIA_BUS_FMT_*, which gives the bits of a colour too
 * @bus_flags: DRM_BUS_FLAG_*
 * @clock_khz: pixel clock, for all channels together
 * @htotal: line length in pixels, for all channels together
 * @vtotal: frame length in lines
 * @frame_rate_hz: frame rate
 * @vdd_uv: VDD's voltage. The driver reports the voltages, and sets none.
 * @vled_uv: VLED's voltage
 * @pwm_hz: the PWM's frequency. Only a model with an LED driver of its own has a least one.
 * @pwm_min_percent: the PWM's least duty cycle
 * @modes: built-in timings, the preferred one first
 * @num_modes: how many there are
 * @delays: the power sequence, indexed by &enum auo_lvds_interval
 */
struct auo_lvds_model {
	const char *name;
	const char *short_name;
	const char *edid_vendor;
	u16 product_codes[AUO_LVDS_MAX_PRODUCT_CODES];
	u16 hactive;
	u16 vactive;
	u16 width_mm;
	u16 height_mm;
	u32 channels;
	u32 bus_format;
	u32 bus_flags;
	struct auo_lvds_range clock_khz;
	struct auo_lvds_range htotal;
	struct auo_lvds_range vtotal;
	struct auo_lvds_range frame_rate_hz;
	struct auo_lvds_range vdd_uv;
	struct auo_lvds_range vled_uv;
	struct auo_lvds_range pwm_hz;
	u32 pwm_min_percent;
	const struct auo_lvds_mode *modes;
	unsigned int num_modes;
	const struct auo_lvds_delay *delays;
};

extern const struct of_device_id auo_lvds_of_match[];

/* The models that auo,b17-lvds stands for, and then NULL. */
extern const struct auo_lvds_model * const auo_lvds_b17_family[];

static inline bool auo_lvds_has_leds(const struct auo_lvds_model *model)
{
	return model->pwm_hz.min;
}

static inline bool auo_lvds_has_maximum(const struct auo_lvds_delay *delay)
{
	return delay->max_us;
}

/* The least time from the switch that starts an interval. */
static inline u32 auo_lvds_least_us(const struct auo_lvds_delay *delay)
{
	return delay->ramp_us + delay->min_us;
}

#endif
