// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus with the panel's EEPROM and the DSI bridges, which takes as long as a real one. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>

#include "chips.h"
#include "parts.h"
#include "wires.h"

#define EEPROM_ADDRESS		0x50
#define CLOCKS_PER_BYTE		9

static const struct vboard_chip * const bridges[] = {
	&vboard_sn65dsi84,
	&vboard_tc358767,
	&vboard_tc358775,
	&vboard_lt9211,
};

static u8 eeprom_bytes[256], eeprom_pointer;
static bool eeprom_fitted, eeprom_always_on, lose_transfer;
static u32 eeprom_wire, stall_ms, bus_hz = I2C_MAX_STANDARD_MODE_FREQ;

static void eeprom_write(const u8 *bytes, unsigned int length)
{
	eeprom_pointer = bytes[0];
	WARN(length > 1, "the EEPROM was written to\n");
}

static u8 eeprom_read(void)
{
	return eeprom_bytes[eeprom_pointer++];
}

static const struct vboard_chip eeprom = {
	.address = EEPROM_ADDRESS,
	.write = eeprom_write,
	.read = eeprom_read,
};

static void reset_bridges(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bridges); i++)
		bridges[i]->reset();
	vboard_set(WIRE_TX, false);
}

static const struct vboard_chip *answering(u16 address)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bridges); i++)
		if (address == bridges[i]->address && vboard_get(WIRE_DSI_EN))
			return bridges[i];

	if (address == eeprom.address && eeprom_fitted &&
	    (eeprom_always_on || vboard_get(eeprom_wire)))
		return &eeprom;

	return NULL;
}

static int transfer_one(struct i2c_msg *message)
{
	const struct vboard_chip *chip = answering(message->addr);
	unsigned int clocks = (chip ? message->len + 1 : 1) * CLOCKS_PER_BYTE;
	unsigned long us = DIV_ROUND_UP(clocks * USEC_PER_SEC, bus_hz);
	unsigned int i;

	usleep_range(us, us + 1);
	/* It has to be powered from the first byte to the last. */
	if (!chip || !answering(message->addr))
		return -ENXIO;

	if (message->flags & I2C_M_RD) {
		for (i = 0; i < message->len; i++)
			message->buf[i] = chip->read();
	} else if (message->len) {
		chip->write(message->buf, message->len);
	}

	return 0;
}

static int bus_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	int i, ret = 0;

	if (messages[0].addr == EEPROM_ADDRESS) {
		vboard_record("ddc");
		ret = vboard_fault("I2C");
		if (lose_transfer)
			ret = -EREMOTEIO;
		lose_transfer = false;
		if (stall_ms) {
			msleep(stall_ms);
			ret = -ETIMEDOUT;
		}
	}

	for (i = 0; !ret && i < count; i++)
		ret = transfer_one(&messages[i]);

	return ret ? ret : count;
}

static u32 bus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm bus_algorithm = {
	.master_xfer = bus_transfer,
	.functionality = bus_functionality,
};

/* Fits another panel's EEPROM without another boot. */
static ssize_t eeprom_swap(struct file *file, const char __user *bytes, size_t count, loff_t *at)
{
	eeprom_fitted = true;

	return simple_write_to_buffer(eeprom_bytes, sizeof(eeprom_bytes), at, bytes, count);
}

static const struct file_operations eeprom_fops = {
	.write = eeprom_swap,
};

static int bus_probe(struct platform_device *pdev)
{
	static struct i2c_adapter adapter;
	struct device_node *np = pdev->dev.of_node;

	memset(eeprom_bytes, 0xff, sizeof(eeprom_bytes));
	eeprom_fitted = of_property_read_variable_u8_array(np, "vboard,edid", eeprom_bytes, 1,
							   sizeof(eeprom_bytes)) > 0;
	of_property_read_u32(np, "clock-frequency", &bus_hz);
	of_property_read_u32(np, "vboard,edid-wire", &eeprom_wire);
	eeprom_always_on = of_property_read_bool(np, "vboard,edid-always-on");
	of_property_read_u32(np, "vboard,stall-ms", &stall_ms);
	vboard_no_dsi_clock = of_property_read_bool(np, "vboard,no-dsi-clock");
	lose_transfer = of_property_read_bool(np, "vboard,loses-first-transfer");
	vboard_on_fall(WIRE_DSI_EN, reset_bridges);

	if (!adapter.algo)
		debugfs_create_file("eeprom", 0200, vboard_debugfs, NULL, &eeprom_fops);

	adapter = (struct i2c_adapter){ .name = "vboard", .algo = &bus_algorithm };
	adapter.dev.parent = &pdev->dev;
	adapter.dev.of_node = np;

	return devm_i2c_add_adapter(&pdev->dev, &adapter);
}

struct platform_driver vboard_i2c_driver = {
	.probe = bus_probe,
	.driver = {
		.name = "vboard-i2c",
		.of_match_table = VBOARD_MATCH("i2c"),
	},
};
