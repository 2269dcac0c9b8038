// SPDX-License-Identifier: GPL-2.0-only
/* An I2C bus with the panel's EEPROM and an SN65DSI84's registers, and a DSI host for that. */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>

#include <drm/drm_mipi_dsi.h>

#include "parts.h"
#include "wires.h"

#define EEPROM_ADDRESS		0x50
#define DSI84_ADDRESS		0x2c

#define DSI84_SOFT_RESET	0x09
#define DSI84_PLL_STATUS	0x0a
#define DSI84_PLL_LOCKED	BIT(7)
#define DSI84_PLL_ENABLE	0x0d
#define DSI84_FORMAT		0x18
#define DSI84_LINE_LENGTH	0x20
#define DSI84_IRQ_STATUS	0xe5

/* Nine clocks at 100 kHz. */
#define BYTE_US			90

struct chip {
	u8 bytes[256];
	u8 pointer;
};

static struct chip eeprom, dsi84;
static bool eeprom_fitted, lose_transfer;
static u32 eeprom_wire, stall_ms;

static void dsi84_reset(void)
{
	memset(&dsi84, 0, sizeof(dsi84));
	vboard_set(WIRE_TX, false);
}

/* The LVDS output starts at a soft reset with the PLL locked. */
static void dsi84_write(u8 reg, u8 value)
{
	u8 *regs = dsi84.bytes;

	if (reg != DSI84_IRQ_STATUS)
		regs[reg] = value;
	regs[DSI84_PLL_STATUS] &= ~DSI84_PLL_LOCKED;

	if (!regs[DSI84_PLL_ENABLE]) {
		vboard_set(WIRE_TX, false);
		return;
	}

	regs[DSI84_PLL_STATUS] |= DSI84_PLL_LOCKED;
	if (reg == DSI84_SOFT_RESET && value) {
		vboard_record("dsi84 %u %u", regs[DSI84_FORMAT],
			      regs[DSI84_LINE_LENGTH] | regs[DSI84_LINE_LENGTH + 1] << 8);
		vboard_set(WIRE_TX, true);
	}
}

static struct chip *answering(u16 address)
{
	if (address == DSI84_ADDRESS && vboard_get(WIRE_DSI_EN))
		return &dsi84;
	if (address == EEPROM_ADDRESS && eeprom_fitted && vboard_get(eeprom_wire))
		return &eeprom;

	return NULL;
}

static int transfer_one(struct i2c_msg *message)
{
	struct chip *chip = answering(message->addr);
	unsigned int us = (chip ? message->len + 1 : 1) * BYTE_US;
	unsigned int i;

	usleep_range(us, us + 1);
	/* It has to be powered from the first byte to the last. */
	if (!chip || !answering(message->addr))
		return -ENXIO;

	for (i = 0; i < message->len; i++) {
		if (message->flags & I2C_M_RD)
			message->buf[i] = chip->bytes[chip->pointer++];
		else if (!i)
			chip->pointer = message->buf[0];
		else if (chip == &dsi84)
			dsi84_write(chip->pointer++, message->buf[i]);
		else
			WARN(1, "the EEPROM was written to\n");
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

	return simple_write_to_buffer(eeprom.bytes, sizeof(eeprom.bytes), at, bytes, count);
}

static const struct file_operations eeprom_fops = {
	.write = eeprom_swap,
};

static int bus_probe(struct platform_device *pdev)
{
	static struct i2c_adapter adapter;
	struct device_node *np = pdev->dev.of_node;

	memset(eeprom.bytes, 0xff, sizeof(eeprom.bytes));
	eeprom_fitted = of_property_read_variable_u8_array(np, "vboard,edid", eeprom.bytes, 1,
							   sizeof(eeprom.bytes)) > 0;
	of_property_read_u32(np, "vboard,edid-wire", &eeprom_wire);
	of_property_read_u32(np, "vboard,stall-ms", &stall_ms);
	lose_transfer = of_property_read_bool(np, "vboard,loses-first-transfer");
	vboard_on_fall(WIRE_DSI_EN, dsi84_reset);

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

static int dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	return 0;
}

static const struct mipi_dsi_host_ops dsi_ops = {
	.attach = dsi_accept,
	.detach = dsi_accept,
};

static int dsi_probe(struct platform_device *pdev)
{
	static struct mipi_dsi_host host = { .ops = &dsi_ops };

	host.dev = &pdev->dev;

	return IS_ENABLED(CONFIG_DRM_MIPI_DSI) ? mipi_dsi_host_register(&host) : -ENODEV;
}

struct platform_driver vboard_dsi_driver = {
	.probe = dsi_probe,
	.driver = {
		.name = "vboard-dsi",
		.of_match_table = VBOARD_MATCH("dsi"),
	},
};
