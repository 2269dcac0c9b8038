/* SPDX-License-Identifier: GPL-2.0-only */
/* A DSI bridge in front of the panel: a node, and an I2C client with a driver. */

#ifndef AUO_TEST_BRIDGE_H
#define AUO_TEST_BRIDGE_H

#include "../fixture.h"

struct auo_bridge {
	struct auo_rig *rig;
	struct auo_nodes nodes;
	struct i2c_adapter bus;
	struct i2c_client *client;
	bool starts_at_next_write;
	unsigned int transfers;		/* that have reached the bus */
};

/* One I2C write, with the register's address. */
struct auo_write {
	u8 bytes[8];
	unsigned int length;
};

#define AUO_WRITE(...) { { __VA_ARGS__ }, COUNT_ARGS(__VA_ARGS__) }

/* Until the case ends. The rig has been described. @reset_pin is a property, or NULL. */
struct auo_bridge *auo_bridge_add(struct auo_rig *rig, const char *compatible,
				  const char *reset_pin);

/* Links the panel's node, which has not been probed yet, to the bridge. */
void auo_bridge_link(struct auo_rig *rig);

/* Both write as the bridge's driver does. With the second, the video starts if it arrives. */
int auo_bridge_write(struct auo_bridge *bridge, const struct auo_write *write);
int auo_bridge_start(struct auo_bridge *bridge, const struct auo_write *write);

static inline bool auo_bridge_is_borrowed(const struct auo_bridge *bridge)
{
	return bridge->client->adapter != &bridge->bus;
}

#endif
