/* SPDX-License-Identifier: GPL-2.0-only */
/* What the datasheets say of each model. */

#ifndef AUO_LVDS_MODEL_H
#define AUO_LVDS_MODEL_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

/* What every model's PWM input takes: 20 kHz to 100 Hz, and 5 % to 100 %. */
#define AUO_LVDS_PWM_MIN_PERIOD_NS	50000
#define AUO_LVDS_PWM_MAX_PERIOD_NS	10000000
#define AUO_LVDS_PWM_MIN_PERCENT	5

/* No rise is stated for the EEPROM's supply, so it is granted VDD's slowest. */
#define AUO_LVDS_EDID_RAMP_US		10000

enum auo_lvds_interval {
	AUO_LVDS_VDD_TO_VIDEO,
	AUO_LVDS_VIDEO_TO_LIGHT,
	AUO_LVDS_VLED_TO_PWM,
	AUO_LVDS_PWM_TO_LIGHT,
	AUO_LVDS_DARK_TO_PWM_OFF,
	AUO_LVDS_PWM_TO_VLED_OFF,
	AUO_LVDS_DARK_TO_VIDEO_OFF,
	AUO_LVDS_VIDEO_TO_VDD_OFF,
	AUO_LVDS_VDD_OFF_TIME,
	AUO_LVDS_INTERVALS
};

/**
 * struct auo_lvds_delay - one interval of the power sequence, in microseconds
 * @min: the shortest that the datasheet allows
 * @max: the longest, or 0 for no limit
 * @ramp: the slowest legal rise or fall of the rail that starts the interval.
 *	Software sees a switch, not a voltage, so this is waited on top of @min.
 */
struct auo_lvds_delay {
	u32 min;
	u32 max;
	u32 ramp;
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
 * struct auo_lvds_mode - a built-in timing, with negative syncs
 * @clock: pixel clock in kHz
 * @h: horizontal front porch, sync and back porch
 * @v: vertical front porch, sync and back porch
 */
struct auo_lvds_mode {
	u32 clock;
	u16 h[3];
	u16 v[3];
};

/**
 * struct auo_lvds_model - what the datasheet says of one model
 * @name: part number, as the EDID spells it
 * @short_name: how the EDID of a Dell-labelled unit spells it
 * @products: EDID product codes of the known revisions
 * @hactive: width in pixels
 * @vactive: height in pixels
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @bus_format: the native MEDIA_BUS_FMT_*
 * @clock: pixel clock in kHz, for both channels together
 * @htotal: line length in pixels, for both channels together
 * @vtotal: frame length in lines
 * @min_hz: least frame rate, or 0 if none is stated
 * @has_leds: the backlight is LEDs with their own driver, not a bare CCFL
 * @modes: built-in timings, the preferred one first; unused ones have no clock
 * @delays: the power sequence, indexed by &enum auo_lvds_interval
 */
struct auo_lvds_model {
	char name[9];
	char short_name[8];
	u16 products[5];
	u16 hactive;
	u16 vactive;
	u16 width_mm;
	u16 height_mm;
	u32 bus_format;
	struct auo_lvds_range clock;
	struct auo_lvds_range htotal;
	struct auo_lvds_range vtotal;
	u8 min_hz;
	bool has_leds;
	struct auo_lvds_mode modes[3];
	const struct auo_lvds_delay *delays;
};

extern const struct of_device_id auo_lvds_of_match[];
const struct auo_lvds_model *auo_lvds_model(unsigned int index);
void auo_lvds_strictest_delays(struct auo_lvds_delay *delays);

#endif
