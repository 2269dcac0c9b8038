/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel node, bound by the real driver, on fake suppliers. */

#ifndef AUO_TEST_FIXTURE_H
#define AUO_TEST_FIXTURE_H

#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "fakes.h"
#include "nodes.h"

/* The phandle of a rail's node, or with PIN_PWM of the node of all other suppliers. */
#define AUO_PHANDLE(pin) (0x7a0000 + (pin))
#define AUO_CHIP AUO_PHANDLE(PIN_PWM)

/* For a case that sleeps through real power sequences. */
#define AUO_SLOW_PARAM(test, generator) \
	KUNIT_CASE_PARAM_ATTR(test, generator, { .speed = KUNIT_SPEED_SLOW })

struct auo_rig {
	struct kunit *test;
	struct auo_pins pins;
	struct auo_fakes fakes;
	unsigned long absent;		/* bit mask of fakes that are not there yet */
	bool boot_on;			/* the rails are declared so */
	struct auo_nodes supplier_nodes, panel_nodes;

	struct device_node *node;
	struct platform_device *pdev;
	struct drm_panel *panel;
	struct backlight_device *backlight;
#ifdef AUO_LVDS_OUT_OF_TREE
	struct auo_bridge *bridge;	/* in front of the panel, or NULL */
#endif
	char log[1024];
	unsigned int log_lines;
};

void auo_needs_virtual_clock(struct kunit *test, const char *why);
int auo_rig_init(struct kunit *test);
void auo_describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible,
		  enum auo_backlight light);
struct device_node *auo_add_child(struct auo_rig *rig, const char *name);
void auo_set_string(struct auo_rig *rig, const char *name, const char *value);
void auo_set_cells(struct auo_rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count);
bool auo_try_probe(struct auo_rig *rig);
void auo_probe(struct auo_rig *rig);
void auo_remove(struct auo_rig *rig);
void auo_leave_on(struct auo_rig *rig, unsigned long pins);
void auo_await_light(struct auo_rig *rig);
void auo_turn_on(struct auo_rig *rig);
void auo_turn_off(struct auo_rig *rig);
void auo_expect_cycle(struct auo_rig *rig);
struct drm_connector *auo_expect_legal_modes(struct auo_rig *rig);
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
