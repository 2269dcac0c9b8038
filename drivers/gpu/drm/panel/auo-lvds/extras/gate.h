/* SPDX-License-Identifier: GPL-2.0-only */
/* A watcher for DSI bridges: holds back the I2C write that starts the output, until VDD is good. */

#ifndef AUO_LVDS_GATE_H
#define AUO_LVDS_GATE_H

#include <linux/i2c.h>
#include <linux/mutex.h>
#include <linux/notifier.h>

#include "output.h"

/**
 * struct auo_lvds_gate - stands between the bridge and its bus, from prepare to the start
 * @dev: the panel's device
 * @output: whom it tells of the start
 * @bridge_node: the node in front of the panel
 * @chip: what that is; or NULL if it is not known, and the gate does nothing
 * @proxy: what the bridge's client points at meanwhile. It is never registered.
 * @notifier: tells when the bridge loses its driver
 * @host: the DSI host, with a reference, while its runtime suspend is put off; or NULL
 * @lock: protects the fields below
 * @bridge: its client, with a reference, while that points at @proxy; or NULL
 * @bus: its own adapter. A transfer that had picked @proxy may use this later still.
 * @page: of its registers
 * @error: why VDD did not come on for this start
 * @only_watches: a start has gone unseen, so VDD does not wait for one until one is seen
 * @times_stayed_off: how often the board has ruled the gate out
 */
struct auo_lvds_gate {
	struct device *dev;
	struct auo_lvds_output *output;
	struct device_node *bridge_node;
	const struct auo_lvds_gate_chip *chip;
	struct i2c_adapter proxy;
	struct notifier_block notifier;
	struct device *host;
	struct mutex lock;	/* taken under the bridge's regmap, and before the sequence's */
	struct i2c_client *bridge;
	struct i2c_adapter *bus;
	int page;
	int error;
	bool only_watches;
	unsigned int times_stayed_off;
};

/* Sets up a zeroed gate, until @dev is unbound. */
int auo_lvds_gate_init(struct auo_lvds_gate *gate, struct device *dev,
		       struct auo_lvds_output *output);

/* For prepare. Returns true if VDD can be left to the gate. It may be repeated. */
bool auo_lvds_gate_close(struct auo_lvds_gate *gate);

/* For enable. If the start has not been seen, VDD comes on now, and the gate is not relied on. */
void auo_lvds_gate_check_start(struct auo_lvds_gate *gate);

/* Gives the client back while the bridge may yet start, and so switches VDD on first. */
void auo_lvds_gate_open_early(struct auo_lvds_gate *gate);

/* Gives the client back when no start will come. */
void auo_lvds_gate_cancel(struct auo_lvds_gate *gate);

/* From disable until VDD is off, these put off the host's runtime suspend, which sleeps. */
void auo_lvds_gate_hold_host(struct auo_lvds_gate *gate);
void auo_lvds_gate_release_host(struct auo_lvds_gate *gate);

#endif
