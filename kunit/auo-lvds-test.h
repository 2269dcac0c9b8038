/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel node, bound by the real driver, on fake suppliers that judge every edge. */

#ifndef AUO_LVDS_TEST_H
#define AUO_LVDS_TEST_H

#include <linux/backlight.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <kunit/test.h>

/* The datasheets again, so that a slip in the driver's table shows. 0 is no limit. */
struct auo_spec {
	const char *name;
	const char *compatible;
	u32 width, height, width_mm, height_mm;
	u32 min_khz, max_khz, min_htotal, max_htotal, min_vtotal, max_vtotal, min_hz;
	u32 preferred_khz, preferred_htotal, preferred_vtotal;
	bool leds;
	/* In microseconds from the switch, so with the slowest ramp added. */
	u32 vdd_to_video, vled_to_pwm, max_pwm_lead, video_to_vdd_off, off_time;
};

enum { B170PW03, B170PW04, B170UW01, B173HW01, B173HW02, AUO_MODELS };
extern const struct auo_spec auo_specs[AUO_MODELS];

/* The rails come first. Each of these is a GPIO number too. */
enum auo_pin { PIN_VDD, PIN_VLED, PIN_EDID, PIN_SWITCH, PIN_LED_EN, PIN_PWM, PIN_VIDEO, AUO_PINS };
#define AUO_RAILS (PIN_EDID + 1)

/* The phandle of a rail's node, or with PIN_PWM of the node of all other suppliers. */
#define AUO_PHANDLE(pin) (0x7a0000 + (pin))
#define AUO_CHIP AUO_PHANDLE(PIN_PWM)

enum auo_light { NO_LIGHT, OWN_LIGHT, EXTERNAL_LIGHT };

enum auo_fake {
	FAKE_VDD = PIN_VDD,
	FAKE_VLED = PIN_VLED,
	FAKE_EDID = PIN_EDID,
	FAKE_GPIO,
	FAKE_PWM,
	FAKE_BACKLIGHT,
	FAKE_I2C,
	AUO_FAKES
};

struct auo_nodes {
	struct of_changeset changes;
	struct device_node *nodes[AUO_RAILS + 2];
	unsigned int count;
	bool applied;
};

struct auo_rig {
	struct kunit *test;
	const struct auo_spec *spec;
	enum auo_light light;

	bool level[AUO_PINS];
	ktime_t rose[AUO_PINS], fell[AUO_PINS];
	unsigned int edges;
	bool unjudged;			/* the case breaks the sequence on purpose */
	bool loose_video;		/* video may come late, or outlast an unprepare */
	bool has_vled, pwm_inverter;
	unsigned long failing_on, failing_off;	/* bit masks of pins */
	u32 slow_switch_us, ramp_us[AUO_RAILS];
	struct pwm_state pwm;
	u8 eeprom[EDID_LENGTH];

	unsigned long absent;		/* bit mask of fakes that are not there yet */
	struct device *fakes;
	struct device_node *rail_nodes[AUO_RAILS];
	struct gpio_chip gpio;
	struct i2c_adapter i2c;
	struct backlight_device *backlight;
	struct auo_nodes supplier_nodes, panel_nodes;

	struct device_node *node;
	struct platform_device *pdev;
	struct drm_panel *panel;
	char log[1024];
	unsigned int log_lines;
};

/* auo-lvds-spec.c */
void auo_pin_set(struct auo_rig *rig, enum auo_pin pin, bool level);
struct drm_connector *auo_expect_legal_modes(struct auo_rig *rig);

/* auo-lvds-fakes.c */
void auo_fake_add(struct auo_rig *rig, enum auo_fake fake);

/* auo-lvds-rig.c */
int auo_rig_init(struct kunit *test);
void auo_describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible,
		  enum auo_light light);
struct device_node *auo_add_child(struct auo_rig *rig, const char *name);
void auo_set_string(struct auo_rig *rig, const char *name, const char *value);
void auo_set_cells(struct auo_rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count);
bool auo_try_probe(struct auo_rig *rig);
void auo_probe(struct auo_rig *rig);
void auo_remove(struct auo_rig *rig);
struct drm_connector *auo_get_modes(struct auo_rig *rig);
unsigned int auo_count_modes(struct drm_connector *connector);
void auo_expect_log(struct auo_rig *rig, unsigned int lines, const char *text);

#define auo_set(rig, name, ...) \
	auo_set_cells(rig, NULL, name, (const u32[]){ __VA_ARGS__ }, COUNT_ARGS(__VA_ARGS__))

static inline struct drm_display_mode *auo_first_mode(struct drm_connector *connector)
{
	return list_first_entry(&connector->probed_modes, struct drm_display_mode, head);
}

#endif
