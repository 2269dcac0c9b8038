/* SPDX-License-Identifier: GPL-2.0-only */
/* Switching one supply or pin, and what happens when that fails. */

#ifndef AUO_LVDS_RAIL_H
#define AUO_LVDS_RAIL_H

#include <linux/ktime.h>
#include <linux/regulator/consumer.h>

struct device;
struct gpio_desc;
struct seq_file;

/**
 * struct auo_lvds_rail - a supply, on which we hold at most one reference
 * @dev: the panel's device
 * @name: for messages
 * @supply: the regulator, or NULL if the board has none
 * @ramp_us: how long regulator_enable() is declared to wait after switching
 * @boot_on: the bootloader is declared to have left it on
 * @always_on: it is declared to have no switch
 * @held: we hold our reference
 */
struct auo_lvds_rail {
	struct device *dev;
	const char *name;
	struct regulator *supply;
	u32 ramp_us;
	bool boot_on;
	bool always_on;
	bool held;
};

int auo_lvds_switch(struct device *dev, const char *name, int (*set)(void *line, bool on),
		    void *line, bool on);
int auo_lvds_gpio_switch(struct device *dev, const char *name, struct gpio_desc *gpio, bool on);

int auo_lvds_rail_get(struct auo_lvds_rail *rail, struct device *dev, const char *name,
		      const char *id, bool optional);
void auo_lvds_rail_drop_if_same(struct auo_lvds_rail *rail, const struct auo_lvds_rail *other);
bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail);
int auo_lvds_rail_switch(struct auo_lvds_rail *rail, bool on);
int auo_lvds_rail_raise(struct auo_lvds_rail *rail, u32 allowance_us, ktime_t *switched_at);
void auo_lvds_rail_show(const struct auo_lvds_rail *rail, struct seq_file *m);

#define auo_lvds_rail_exists(rail)	(!!(rail)->supply)
#define auo_lvds_rail_is_held(rail)	((rail)->held)
#define auo_lvds_rail_is_boot_on(rail)	((rail)->boot_on)
#define auo_lvds_rail_has_switch(rail)	(!(rail)->always_on)
#define auo_lvds_rail_ramp_us(rail)	((rail)->ramp_us)
#define auo_lvds_rail_read(rail)	regulator_is_enabled((rail)->supply)
#define auo_lvds_rail_watch(rail, nb)	devm_regulator_register_notifier((rail)->supply, nb)

#endif
