// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each write named here is the first in upstream's driver to touch the chip's
 * LVDS side, or a later one that a driver could not do without. No real chip has
 * confirmed that its pins are silent before them.
 */

#include <linux/i2c.h>
#include <linux/of.h>

#include "gate-chips.h"

#define SN65DSI8X_PLL_EN	0x0d

#define TC358775_LVCFG		0x049c
#define TC358775_LVPHY1		0x04a4
#define TC358775_REG_BYTES	4

#define LT9211_PAGE_SELECT	0xff
#define LT9211_TX_PHY		0x823b
#define LT9211_TX_PLL_START	0x8713

/* The byte that @write gives to @reg, or -1. Its first byte is an address, which counts up. */
static int auo_lvds_byte_for(const struct i2c_msg *write, u8 reg)
{
	if (write->len < 2 || reg < write->buf[0] || reg - write->buf[0] >= write->len - 1)
		return -1;

	return write->buf[1 + reg - write->buf[0]];
}

/* The LVDS clock comes from the PLL. The soft reset that follows only starts the data. */
static bool auo_lvds_sn65dsi8x_starts(const struct i2c_msg *write, int *page)
{
	return auo_lvds_byte_for(write, SN65DSI8X_PLL_EN) > 0;
}

/* LVCFG enables the output, but the driver sets up the PHY before that. */
static bool auo_lvds_tc358775_starts(const struct i2c_msg *write, int *page)
{
	unsigned int first, end;

	/* An address alone begins a read. */
	if (write->len <= 2)
		return false;

	first = write->buf[0] << 8 | write->buf[1];
	end = first + write->len - 2;

	return first < TC358775_LVPHY1 + TC358775_REG_BYTES && end > TC358775_LVCFG;
}

static int auo_lvds_lt9211_byte_for(const struct i2c_msg *write, int page, u16 reg)
{
	if (page != AUO_LVDS_ANY_PAGE && page != reg >> 8)
		return -1;

	return auo_lvds_byte_for(write, reg & 0xff);
}

/* A PHY that is on drives a level, also before its PLL gives it a clock. */
static bool auo_lvds_lt9211_starts(const struct i2c_msg *write, int *page)
{
	bool starts = auo_lvds_lt9211_byte_for(write, *page, LT9211_TX_PHY) >= 0 ||
		      auo_lvds_lt9211_byte_for(write, *page, LT9211_TX_PLL_START) > 0;
	int new_page = auo_lvds_byte_for(write, LT9211_PAGE_SELECT);

	if (new_page >= 0)
		*page = new_page;

	return starts;
}

static const struct auo_lvds_gate_chip auo_lvds_sn65dsi8x = {
	.reset_pin = "enable",
	.starts_output = auo_lvds_sn65dsi8x_starts,
};

static const struct auo_lvds_gate_chip auo_lvds_tc358775 = {
	.reset_pin = "reset",
	.starts_output = auo_lvds_tc358775_starts,
	.is_slow_to_stop = true,
};

static const struct auo_lvds_gate_chip auo_lvds_lt9211 = {
	.reset_pin = "reset",
	.starts_output = auo_lvds_lt9211_starts,
};

static const struct of_device_id auo_lvds_gate_chips[] = {
	{ .compatible = "lontium,lt9211", .data = &auo_lvds_lt9211 },
	{ .compatible = "ti,sn65dsi83", .data = &auo_lvds_sn65dsi8x },
	{ .compatible = "ti,sn65dsi84", .data = &auo_lvds_sn65dsi8x },
	{ .compatible = "toshiba,tc358765", .data = &auo_lvds_tc358775 },
	{ .compatible = "toshiba,tc358775", .data = &auo_lvds_tc358775 },
	{ }
};

const struct auo_lvds_gate_chip *auo_lvds_gate_chip_of(struct device_node *np)
{
	const struct of_device_id *id = np ? of_match_node(auo_lvds_gate_chips, np) : NULL;

	return id ? id->data : NULL;
}
