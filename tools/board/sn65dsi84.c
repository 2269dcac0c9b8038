// SPDX-License-Identifier: GPL-2.0-only
/* An SN65DSI84. Its LVDS output starts at a soft reset with the PLL locked. */

#include <linux/bits.h>
#include <linux/string.h>

#include "chips.h"
#include "wires.h"

#define SOFT_RESET	0x09
#define PLL_STATUS	0x0a
#define PLL_LOCKED	BIT(7)
#define CLOCK_DIVIDER	0x0b
#define PLL_ENABLE	0x0d
#define FORMAT		0x18
#define ONE_CHANNEL	BIT(4)
#define LINE_LENGTH	0x20
#define IRQ_STATUS	0xe5

bool vboard_no_dsi_clock;

static u8 regs[256];
static u8 pointer;

static void dsi84_reset(void)
{
	memset(regs, 0, sizeof(regs));
}

static void dsi84_store(u8 reg, u8 value)
{
	if (reg != IRQ_STATUS)
		regs[reg] = value;
	regs[PLL_STATUS] &= ~PLL_LOCKED;

	if (!regs[PLL_ENABLE] || vboard_no_dsi_clock) {
		vboard_set(WIRE_TX, false);
		return;
	}

	regs[PLL_STATUS] |= PLL_LOCKED;
	if (reg == SOFT_RESET && value) {
		vboard_record("dsi84 %u %u", regs[FORMAT],
			      regs[LINE_LENGTH] | regs[LINE_LENGTH + 1] << 8);
		vboard_record_divider((regs[CLOCK_DIVIDER] >> 3) + 1,
				      regs[FORMAT] & ONE_CHANNEL ? 1 : 2);
		vboard_set(WIRE_TX, true);
	}
}

static void dsi84_write(const u8 *bytes, unsigned int length)
{
	unsigned int i;

	pointer = bytes[0];
	for (i = 1; i < length; i++)
		dsi84_store(pointer++, bytes[i]);
}

static u8 dsi84_read(void)
{
	return regs[pointer++];
}

const struct vboard_chip vboard_sn65dsi84 = {
	.address = 0x2c,
	.reset = dsi84_reset,
	.write = dsi84_write,
	.read = dsi84_read,
};
