/* SPDX-License-Identifier: GPL-2.0-only */
/* Switching one supply or pin, and what happens when that fails. */

#ifndef AUO_LVDS_RAIL_H
#define AUO_LVDS_RAIL_H

#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

struct device;
struct gpio_desc;

/* Regulators in a row, from a rail towards the board's input. Any beyond are not looked at. */
#define AUO_LVDS_MAX_CHAIN 6

/**
 * struct auo_lvds_switch - a regulator that can be switched off
 * @regulator: our handle on it
 * @id: its GPIO, which another regulator may share; or else its node
 */
struct auo_lvds_switch {
	struct regulator *regulator;
	struct of_phandle_args id;
};

/**
 * struct auo_lvds_rail - a supply, on which we hold at most one enable count
 * @dev: the panel's device
 * @name: for messages
 * @supply: the first of @switches, or else the regulator that is named; or NULL for none
 * @switches: those in its chain of vin-supply, the nearest first
 * @num_switches: how many. With none, the rail is always on.
 * @ramp_us: how long after switching it is up, by the nodes
 * @converter_us: the part of that which regulators behind the first switch declare
 * @boot_on: that switch, or a regulator behind it, is regulator-boot-on
 * @enabled: we have enabled it. Another consumer may keep it up without us.
 */
struct auo_lvds_rail {
	struct device *dev;
	const char *name;
	struct regulator *supply;
	struct auo_lvds_switch switches[AUO_LVDS_MAX_CHAIN];
	unsigned int num_switches;
	u32 ramp_us;
	u32 converter_us;
	bool boot_on;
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

/* Returns 1 if every switch in its chain is on, whoever did that; or 0, or an error. */
int auo_lvds_rail_read(const struct auo_lvds_rail *rail);

/* The same, but a failed read is logged and counts as off, which costs only a wait. */
bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail);

/* Whether enabling @rail raises @other too. */
bool auo_lvds_rail_raises(const struct auo_lvds_rail *rail, const struct auo_lvds_rail *other);

/* Whether the regulator's node @np has a switch of its own. If so, this fills in @id. */
bool auo_lvds_regulator_has_switch(struct device_node *np, struct of_phandle_args *id);

static inline bool auo_lvds_is_same_switch(const struct of_phandle_args *a,
					   const struct of_phandle_args *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static inline bool auo_lvds_rail_exists(const struct auo_lvds_rail *rail)
{
	return rail->supply;
}

static inline bool auo_lvds_rail_has_switch(const struct auo_lvds_rail *rail)
{
	return rail->num_switches;
}

#endif
