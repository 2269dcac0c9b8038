/* SPDX-License-Identifier: GPL-2.0-only */
/* The DSI bridges that the gate knows, and the I2C writes that start their output. */

#ifndef AUO_LVDS_GATE_CHIPS_H
#define AUO_LVDS_GATE_CHIPS_H

#include <linux/types.h>

struct device_node;
struct i2c_msg;

/* For a chip with paged registers, until it is seen to be given a page. */
#define AUO_LVDS_ANY_PAGE (-1)

/**
 * struct auo_lvds_gate_chip - one kind of bridge
 * @reset_pin: the name of the GPIO with which its driver resets it between starts
 * @starts_output: whether @write may make it drive its LVDS pins. It keeps @page up to date.
 * @is_slow_to_stop: its driver sleeps for so long after the reset that the host's may not
 */
struct auo_lvds_gate_chip {
	const char *reset_pin;
	bool (*starts_output)(const struct i2c_msg *write, int *page);
	bool is_slow_to_stop;
};

/* Returns NULL if @np is NULL, or is no such bridge. */
const struct auo_lvds_gate_chip *auo_lvds_gate_chip_of(struct device_node *np);

#endif
