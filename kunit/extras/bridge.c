// SPDX-License-Identifier: GPL-2.0-only

#include "bridge.h"

#define BRIDGE_NAME	"auo-fake-bridge"
#define BRIDGE_ADDRESS	0x2c
#define BRIDGE_ENDPOINT	AUO_PHANDLE(PIN_VIDEO)

static int bus_transfer(struct i2c_adapter *bus, struct i2c_msg *messages, int count)
{
	struct auo_bridge *bridge = container_of(bus, struct auo_bridge, bus);

	bridge->transfers++;
	if (bridge->starts_at_next_write && !(messages[0].flags & I2C_M_RD))
		auo_pin_set(&bridge->rig->pins, PIN_VIDEO, true);

	return count;
}

static u32 bus_functionality(struct i2c_adapter *bus)
{
	return I2C_FUNC_I2C | I2C_FUNC_NOSTART;
}

static const struct i2c_algorithm bus_algorithm = {
	.master_xfer = bus_transfer,
	.functionality = bus_functionality,
};

static int bridge_probe(I2C_PROBE_ARGUMENTS)
{
	return 0;
}

static const struct i2c_device_id bridge_ids[] = {
	{ .name = BRIDGE_NAME },
	{ }
};

static struct i2c_driver bridge_driver = {
	.driver.name = BRIDGE_NAME,
	.id_table = bridge_ids,
	.probe = bridge_probe,
};

static void remove_bridge(void *data)
{
	struct auo_bridge *bridge = data;

	auo_remove(bridge->rig);
	KUNIT_EXPECT_FALSE(bridge->rig->test, auo_bridge_is_borrowed(bridge));

	device_set_node(&bridge->client->dev, NULL);
	i2c_del_adapter(&bridge->bus);
	i2c_del_driver(&bridge_driver);
	auo_nodes_drop(&bridge->nodes);
}

static struct device_node *add_nodes(struct auo_nodes *set, const char *compatible,
				     const char *reset_pin)
{
	static const u32 pin[] = { AUO_CHIP, PIN_EDID, 0 };
	struct device_node *np = auo_nodes_add(set, NULL, BRIDGE_NAME);
	struct device_node *endpoint;

	auo_nodes_set_string(set, np, "compatible", compatible);
	if (reset_pin)
		auo_nodes_set_cells(set, np, reset_pin, pin, ARRAY_SIZE(pin));

	endpoint = auo_nodes_add(set, auo_nodes_add(set, np, "port"), "endpoint");
	auo_nodes_apply(set);
	endpoint->phandle = BRIDGE_ENDPOINT;

	return np;
}

struct auo_bridge *auo_bridge_add(struct auo_rig *rig, const char *compatible,
				  const char *reset_pin)
{
	static const struct i2c_board_info info = { I2C_BOARD_INFO(BRIDGE_NAME, BRIDGE_ADDRESS) };
	struct kunit *test = rig->test;
	struct auo_bridge *bridge = kunit_kzalloc(test, sizeof(*bridge), GFP_KERNEL);
	struct device_node *np;

	KUNIT_ASSERT_NOT_NULL(test, bridge);
	bridge->rig = rig;
	rig->bridge = bridge;
	bridge->nodes.test = test;
	np = add_nodes(&bridge->nodes, compatible, reset_pin);

	strscpy(bridge->bus.name, BRIDGE_NAME, sizeof(bridge->bus.name));
	bridge->bus.algo = &bus_algorithm;
	KUNIT_ASSERT_EQ(test, i2c_add_driver(&bridge_driver), 0);
	KUNIT_ASSERT_EQ(test, i2c_add_adapter(&bridge->bus), 0);
	bridge->client = i2c_new_client_device(&bridge->bus, &info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bridge->client);

	/* Only now, or the chip's real driver would be given it. */
	device_set_node(&bridge->client->dev, of_fwnode_handle(np));
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_bridge, bridge), 0);

	return bridge;
}

void auo_bridge_link(struct auo_rig *rig)
{
	static const u32 remote = BRIDGE_ENDPOINT;
	struct device_node *port = auo_add_child(rig, "port");

	auo_set_cells(rig, auo_nodes_add(&rig->panel_nodes, port, "endpoint"), "remote-endpoint",
		      &remote, 1);
}

int auo_bridge_write(struct auo_bridge *bridge, const struct auo_write *write)
{
	return min(i2c_master_send(bridge->client, write->bytes, write->length), 0);
}

int auo_bridge_start(struct auo_bridge *bridge, const struct auo_write *write)
{
	int ret;

	bridge->starts_at_next_write = true;
	ret = auo_bridge_write(bridge, write);
	bridge->starts_at_next_write = false;

	return ret;
}
