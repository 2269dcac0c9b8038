/* SPDX-License-Identifier: GPL-2.0-only */
/* Switching one supply or pin, and what happens when that fails. */

#ifndef AUO_LVDS_RAIL_H
#define AUO_LVDS_RAIL_H

#include <linux/ktime.h>
#include <linux/regulator/consumer.h>

struct device;
struct gpio_desc;

/**
 * struct auo_lvds_rail - a supply, on which we hold at most one enable count
 * @dev: the panel's device
 * @name: for messages
 * @supply: the regulator, or NULL if the board has none
 * @ramp_us: how long its node tells regulator_enable() to wait after switching
 * @boot_on: its node has regulator-boot-on
 * @has_switch: its node describes a rail that can be switched off
 * @enabled: we have enabled it. Another consumer may keep it up without us.
 */
struct auo_lvds_rail {
	struct device *dev;
	const char *name;
	struct regulator *supply;
	u32 ramp_us;
	bool boot_on;
	bool has_switch;
	bool enabled;
};

/*
 * Calls @set, and once more if that fails. Logs one error for either failure,
 * and returns the result of the last call.
 */
int auo_lvds_switch_with_retry(struct device *dev, const char *name,
			       int (*set)(void *line, bool on), void *line, bool on);

/* The same for a GPIO, which it also makes an output. */
int auo_lvds_gpio_switch(struct device *dev, const char *name, struct gpio_desc *gpio, bool on);

/*
 * Gets the regulator that "@id-supply" names, without switching it. If there is
 * no such property, an @optional rail is absent and any other gets the dummy.
 */
int auo_lvds_rail_get(struct auo_lvds_rail *rail, struct device *dev, const char *name,
		      const char *id, bool optional);

/* Takes or drops our enable count. Does nothing to a rail that is absent, or already so. */
int auo_lvds_rail_switch(struct auo_lvds_rail *rail, bool on);

/*
 * Enables the rail, and sets @switched_at to the time from which the next
 * interval counts. The caller allows @max_ramp_us for the rise after that time.
 */
int auo_lvds_rail_enable(struct auo_lvds_rail *rail, u32 max_ramp_us, ktime_t *switched_at);

/* Whether anyone has it on. A failed read is logged and counts as off, which costs only a wait. */
bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail);

static inline bool auo_lvds_rail_exists(const struct auo_lvds_rail *rail)
{
	return rail->supply;
}

static inline bool auo_lvds_rail_is_same(const struct auo_lvds_rail *a,
					 const struct auo_lvds_rail *b)
{
	return a->supply && b->supply && regulator_is_equal(a->supply, b->supply);
}

/* Makes a rail that we have not enabled count as absent. */
static inline void auo_lvds_rail_forget(struct auo_lvds_rail *rail)
{
	rail->supply = NULL;
}

#endif
