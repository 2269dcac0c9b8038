// SPDX-License-Identifier: GPL-2.0-only
/* A TC358775. A register has a big-endian number of two bytes, and four little-endian bytes. */

#include <linux/bits.h>

#include "chips.h"
#include "wires.h"

#define LVCFG		0x049c
#define LVCFG_ENABLE	BIT(0)
#define LVCFG_DUAL_LINK	BIT(1)
#define IDREG		0x0580
#define CHIP_ID		0x75

static u16 pointer;

static void tc358775_reset(void)
{
	pointer = 0;
}

static void tc358775_write(const u8 *bytes, unsigned int length)
{
	if (length < 2)
		return;

	pointer = bytes[0] << 8 | bytes[1];
	if (pointer == LVCFG && length > 2) {
		vboard_record("tc358775 %u", bytes[2]);
		if (bytes[2] & LVCFG_ENABLE)
			vboard_record_divider(bytes[2] >> 4, bytes[2] & LVCFG_DUAL_LINK ? 2 : 1);
		vboard_set(WIRE_TX, bytes[2] & LVCFG_ENABLE);
	}
}

static u8 tc358775_read(void)
{
	return pointer++ == IDREG + 1 ? CHIP_ID : 0;
}

const struct vboard_chip vboard_tc358775 = {
	.address = 0x0f,
	.reset = tc358775_reset,
	.write = tc358775_write,
	.read = tc358775_read,
};
