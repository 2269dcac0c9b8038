/* SPDX-License-Identifier: GPL-2.0-only */
/* AU Optronics 17-inch dual-channel LVDS panels */

#ifndef PANEL_AUO_LVDS_H
#define PANEL_AUO_LVDS_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mod_devicetable.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pwm.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <video/videomode.h>

struct dentry;
struct display_timing;
struct drm_edid;
struct gpio_desc;
struct i2c_adapter;
struct regulator;
struct seq_file;

#define AUO_LVDS_NAME "panel-auo-lvds"

/* What every model's PWM input takes: 20 kHz to 100 Hz, and 5 % to 100 %. */
#define AUO_LVDS_PWM_MIN_PERIOD_NS	50000
#define AUO_LVDS_PWM_MAX_PERIOD_NS	10000000
#define AUO_LVDS_PWM_MIN_PERCENT	5

enum auo_lvds_step {
	AUO_LVDS_VDD_ON,
	AUO_LVDS_VIDEO_ON,
	AUO_LVDS_VLED_ON,
	AUO_LVDS_PWM_ON,
	AUO_LVDS_LIGHT_ON,
	AUO_LVDS_LIGHT_OFF,
	AUO_LVDS_PWM_OFF,
	AUO_LVDS_VLED_OFF,
	AUO_LVDS_VIDEO_OFF,
	AUO_LVDS_VDD_OFF,
	AUO_LVDS_STEPS
};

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

/**
 * struct auo_lvds_timeline - when each step was last taken
 * @lock: for @at and @measured
 * @delays: the limits in force
 * @at: boottime of each step; 0, which is boot, until it has been taken
 * @measured: last length of each interval, 0 until there has been one
 */
struct auo_lvds_timeline {
	spinlock_t lock;	/* a regulator notifier writes a stamp too */
	struct auo_lvds_delay delays[AUO_LVDS_INTERVALS];
	ktime_t at[AUO_LVDS_STEPS];
	ktime_t measured[AUO_LVDS_INTERVALS];
};

/**
 * struct auo_lvds_rail - a supply, on which we hold at most one reference
 * @name: for messages
 * @supply: the regulator, or NULL if the board has none
 * @phandle: the regulator's node
 * @ramp_us: how long regulator_enable() is declared to wait after switching
 * @boot_on: the bootloader is declared to have left it on
 * @held: we hold our reference
 */
struct auo_lvds_rail {
	const char *name;
	struct regulator *supply;
	u32 phandle;
	u32 ramp_us;
	bool boot_on;
	bool held;
};

/* The light climbs and descends these one at a time. */
enum auo_lvds_stage {
	AUO_LVDS_DARK,
	AUO_LVDS_SUPPLIED,
	AUO_LVDS_PULSING,
	AUO_LVDS_LIT,
};

enum auo_lvds_permit {
	AUO_LVDS_LIGHT_FORBIDDEN,
	AUO_LVDS_LIGHT_TOLERATED,	/* the bootloader's may stay on, but not come back */
	AUO_LVDS_LIGHT_ALLOWED,
};

/**
 * struct auo_lvds_light - the backlight, our own or an external one
 * @external: the external backlight, or NULL
 * @pwm: our own PWM, or NULL
 * @pwm_state: its period and polarity
 * @enable_gpio: our own LED_EN
 * @vled: the LED supply
 * @work: takes every step, at its deadline
 * @wait: where @work sleeps
 * @lock: protects @vled and the fields below
 * @goal_changed: wakes @work before its deadline
 * @permit: what the state of the video allows
 * @level: the brightness asked for
 * @error: why the last attempt to light failed; keeps it dark until asked again
 * @stage: where the light is
 * @descending: a descent has begun, and will go all the way
 */
struct auo_lvds_light {
	struct backlight_device *external;
	struct pwm_device *pwm;
	struct pwm_state pwm_state;
	struct gpio_desc *enable_gpio;
	struct auo_lvds_rail vled;
	struct work_struct work;
	wait_queue_head_t wait;
	struct mutex lock;	/* dropped while waiting, so the goal can change */
	bool goal_changed;
	enum auo_lvds_permit permit;
	unsigned int level;
	int error;
	enum auo_lvds_stage stage;
	bool descending;
};

enum auo_lvds_state {
	AUO_LVDS_OFF,
	AUO_LVDS_INHERITED,	/* powered by the bootloader, whose video may be running */
	AUO_LVDS_PREPARED,
	AUO_LVDS_ENABLED,
};

/**
 * struct auo_lvds_power - VDD, and the panel's place in the sequence
 * @notifier: tells when VDD really rises and falls, whoever switches it
 * @rose_at: boottime at which the regulator last came up
 * @lock: serialises the hooks, and protects the fields below
 * @vdd: the logic supply
 * @enable_gpio: a load switch or buffer behind it, or NULL
 * @gpio_on: @enable_gpio is asserted
 * @state: the place in the sequence
 * @window_open: we raised VDD, and video has not followed yet
 * @suspended: the system is going to sleep
 * @shut_down: the system is going down
 * @noted_shared: the note on a VDD that stays on has been logged
 * @noted_late: the warning on late video has been logged
 */
struct auo_lvds_power {
	struct notifier_block notifier;
	atomic64_t rose_at;
	struct mutex lock;	/* held across waits */
	struct auo_lvds_rail vdd;
	struct gpio_desc *enable_gpio;
	bool gpio_on;
	enum auo_lvds_state state;
	bool window_open;
	bool suspended;
	bool shut_down;
	bool noted_shared;
	bool noted_late;
};

/**
 * struct auo_lvds - one panel
 * @panel: the DRM panel
 * @dev: its device
 * @model: the fitted model
 * @named: the model that the device tree names, or NULL
 * @ddc: the EEPROM's bus, or NULL
 * @edid_rail: the EEPROM's own supply
 * @edid: the EDID, if it identified the model
 * @override: the board's legal panel-timing; has no clock if there is none
 * @bus_format: MEDIA_BUS_FMT_* for the connector
 * @orientation: from the rotation property
 * @timeline: stamps and deadlines
 * @power: VDD and the state
 * @light: the backlight
 */
struct auo_lvds {
	struct drm_panel panel;
	struct device *dev;
	const struct auo_lvds_model *model;
	const struct auo_lvds_model *named;
	struct i2c_adapter *ddc;
	struct auo_lvds_rail edid_rail;
	const struct drm_edid *edid;
	struct videomode override;
	u32 bus_format;
	enum drm_panel_orientation orientation;
	struct auo_lvds_timeline timeline;
	struct auo_lvds_power power;
	struct auo_lvds_light light;
};

/* panel-auo-lvds-models.c */
extern const struct of_device_id auo_lvds_of_match[];
const struct auo_lvds_model *auo_lvds_model(unsigned int index);
void auo_lvds_strictest_delays(struct auo_lvds_delay *delays);

/* panel-auo-lvds-timeline.c */
void auo_lvds_stamp_at(struct auo_lvds *auo, enum auo_lvds_step step, ktime_t at);
void auo_lvds_stamp(struct auo_lvds *auo, enum auo_lvds_step step);
ktime_t auo_lvds_when(struct auo_lvds *auo, enum auo_lvds_step step);
ktime_t auo_lvds_deadline(struct auo_lvds *auo, enum auo_lvds_interval interval);
void auo_lvds_sleep_until(ktime_t deadline);
void auo_lvds_wait(struct auo_lvds *auo, enum auo_lvds_interval interval);
void auo_lvds_timeline_show(struct auo_lvds *auo, struct seq_file *m);

/* panel-auo-lvds-switch.c */
int auo_lvds_switch(struct auo_lvds *auo, const char *name, int (*set)(void *line, bool on),
		    void *line, bool on);
int auo_lvds_gpio_switch(struct auo_lvds *auo, const char *name, struct gpio_desc *gpio, bool on);
int auo_lvds_rail_get(struct auo_lvds *auo, struct auo_lvds_rail *rail, const char *name,
		      const char *id, bool optional);
int auo_lvds_rail_switch(struct auo_lvds *auo, struct auo_lvds_rail *rail, bool on);
int auo_lvds_rail_raise(struct auo_lvds *auo, struct auo_lvds_rail *rail,
			enum auo_lvds_interval next, ktime_t *switched_at);

/* panel-auo-lvds-backlight.c */
int auo_lvds_light_get(struct auo_lvds *auo);
int auo_lvds_light_take_over(struct auo_lvds *auo);
int auo_lvds_light_register(struct auo_lvds *auo);
void auo_lvds_light_release(struct auo_lvds *auo);
void auo_lvds_light_permit(struct auo_lvds *auo, enum auo_lvds_permit permit);
void auo_lvds_light_settle(struct auo_lvds *auo);

/* panel-auo-lvds-power.c */
int auo_lvds_power_get(struct auo_lvds *auo);
int auo_lvds_power_take_over(struct auo_lvds *auo);
int auo_lvds_vdd_on(struct auo_lvds *auo);
void auo_lvds_vdd_off(struct auo_lvds *auo);
bool auo_lvds_vdd_is_up(struct auo_lvds *auo);
int auo_lvds_prepare(struct drm_panel *panel);
int auo_lvds_enable(struct drm_panel *panel);
int auo_lvds_disable(struct drm_panel *panel);
int auo_lvds_unprepare(struct drm_panel *panel);
int auo_lvds_suspend(struct device *dev);
int auo_lvds_resume(struct device *dev);
void auo_lvds_power_shut_down(struct auo_lvds *auo);

/* panel-auo-lvds-modes.c */
void auo_lvds_read_override(struct auo_lvds *auo);
int auo_lvds_add_modes(struct auo_lvds *auo, struct drm_connector *connector);
void auo_lvds_fill_timing(const struct auo_lvds_model *model, struct display_timing *timing);

/* panel-auo-lvds-edid.c */
int auo_lvds_edid_get(struct auo_lvds *auo);
int auo_lvds_identify(struct auo_lvds *auo);

/* panel-auo-lvds-users.c */
void auo_lvds_add_user(struct auo_lvds *auo, struct drm_device *drm);
void auo_lvds_add_bridge_user(struct auo_lvds *auo);
void auo_lvds_unbind_consumers(struct auo_lvds *auo);

/* panel-auo-lvds-debugfs.c */
int auo_lvds_debugfs_add(struct auo_lvds *auo, struct dentry *parent);

static inline struct auo_lvds *to_auo_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds, panel);
}

#endif
